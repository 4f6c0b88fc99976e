"""The shape that the settings give a network: its root, its cut edges and its hidden splits."""

from collections.abc import Sequence

import numpy as np

from nnet_core._layout import (
    Pieces,
    root_at_midpoint,
    root_on_split,
    shorten,
    smallest_side,
    with_stem,
)
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._model.taxon_names import TaxonNames
from nnet_core._util.arrays import Bools, Ints
from nnet_core._util.errors import InputError, short_list, suggestion, warn


def all_pieces(view: NetworkView, options: DrawingOptions, name: str) -> Pieces:
    """Rooted and shortened. Hidden splits count too, so that hiding moves no root and no cut."""
    taxa = outgroup(view.labels, view.groups, options.root)
    pieces = Pieces.of(view.splits)
    if options.root and len(view.splits):
        pieces = root_at_midpoint(view.splits) if taxa is None else _on_outgroup(view, taxa, name)
    if options.long_edges == "shorten":
        pieces = shorten(pieces)
    return with_stem(pieces) if pieces.is_rooted() else pieces


def has_support(view: NetworkView) -> bool:
    """Whether any inner split has a support value."""
    return view.support is not None and not np.isnan(view.support[view.splits.sizes() > 1]).all()


def hidden_splits(view: NetworkView, least: float) -> Bools:
    if view.support is None or not least:
        return np.zeros(len(view.splits), bool)
    return (view.splits.sizes() > 1) & ~(view.support + 1e-9 >= least)


def outgroup(labels: Sequence[str], groups: Groups | None, root: Sequence[str]) -> Ints | None:
    """The taxa that the setting `root` names, or None for no root and for the midpoint."""
    if [word.lower() for word in root] in ([], ["midpoint"]):
        return None
    group_of = groups.group if groups else ()
    group_names = sorted({group for group in group_of if group})
    known_taxa, known_groups = TaxonNames(labels), TaxonNames(group_names)
    taxa: set[int] = set()
    for word in root:
        taxon, group = known_taxa.find(word), known_groups.find(word)
        if taxon is None and group is None:
            raise InputError(
                f"root: {word} is not a taxon{' or a group' * bool(group_names)} of the data"
                + suggestion(word, [*labels, *group_names, "midpoint"])
            )
        if taxon is not None and (word in labels or word not in group_names):
            taxa.add(taxon)
        if group is not None and (word in group_names or word not in labels):
            taxa.update(i for i, own in enumerate(group_of) if own == group_names[group])
    if len(taxa) == len(labels):
        raise InputError("root: the outgroup holds every taxon. Name fewer, or use midpoint")
    return np.array(sorted(taxa))


def _on_outgroup(view: NetworkView, taxa: Ints, name: str) -> Pieces:
    problem = f"no split of the {name} separates the outgroup from all other taxa"
    found = smallest_side(view.splits, taxa)
    if found is None:
        warn(f"{problem}, so its figure is rooted at the midpoint")
        return root_at_midpoint(view.splits)
    split, side = found
    if others := [view.labels[taxon] for taxon in np.setdiff1d(side, taxa).tolist()]:
        warn(
            f"{problem}, so its figure is rooted on the smallest side that holds the outgroup. "
            f"That side also holds {short_list(others)}"
        )
    return root_on_split(view.splits, split, side)
