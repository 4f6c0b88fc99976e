"""Filters, which drop taxa and sites once, before anything is computed."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, TypeVar

from nnet_core._filters.sites import SITE_FILTERS, without_sites
from nnet_core._filters.subset import compacted, select_taxa
from nnet_core._filters.taxa import check_enough, included, with_enough_data
from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._model.groups import Groups
from nnet_core._settings import Settings, settings_of
from nnet_core._util.errors import short_list, warn

__all__ = ["Filtered", "apply_filters", "filter_facts"]

Data = TypeVar("Data", bound=Alignment | DistanceMatrix | GeneTrees)
# For each filter that was applied, in order: the names of the taxa or the number of sites dropped.
Filtered = dict[str, list[str] | int]


def apply_filters(
    data: Data, settings: Settings, groups: Groups | None = None, may_lack: Collection[str] = ()
) -> tuple[Data, Filtered]:
    """Apply each filter to what the one before it left. Sites keep their numbers.

    `groups` belong to the taxa of `data`. `may_lack` holds the names in `include` that may be meant
    for another file.
    """
    filtered: Filtered = {}
    left: Any = data
    for name in settings_of("filter"):
        if (value := getattr(settings, name)) == getattr(Settings, name):
            continue
        if reason := _why_unsuited(name, data):
            warn(f"{reason}, so {name} changed nothing")
        elif name in SITE_FILTERS:
            left, filtered[name] = without_sites(left, name, value)
        else:
            if name == "include":
                kept = included(left.labels, settings, groups, may_lack)
            else:
                kept = with_enough_data(left.missing(), value)
            filtered[name] = [label for i, label in enumerate(left.labels) if not kept[i]]
            check_enough(name, kept)
            left = select_taxa(left, kept)
    if isinstance(left, Alignment) and any(filtered.values()):
        left = compacted(left)
    return left, filtered


def _why_unsuited(name: str, data: object) -> str:
    if isinstance(data, DistanceMatrix) and name != "include":
        return "the input is a distance matrix"
    if isinstance(data, GeneTrees) and name in SITE_FILTERS:
        return "gene trees have no sites"
    if isinstance(data, Alignment) and name == "vcf_filter" and data.site_passes is None:
        return "the input is not a VCF"
    return ""


def filter_facts(filtered: Mapping[str, list[str] | int]) -> Iterator[tuple[str, str]]:
    """The lines of `nnet check`, each as a title and a value.

    >>> dict(filter_facts({"include": ["elm"], "thin": 1200}))
    {'include': 'dropped 1 taxon: elm', 'thin': 'dropped 1,200 sites'}
    """
    for name, dropped in filtered.items():
        if isinstance(dropped, int):
            yield name, f"dropped {dropped:,} {'site' if dropped == 1 else 'sites'}"
        else:
            taxa = f"{len(dropped):,} {'taxon' if len(dropped) == 1 else 'taxa'}"
            yield name, f"dropped {taxa}" + f": {short_list(dropped)}" * bool(dropped)
