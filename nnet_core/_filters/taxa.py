"""The filters that drop taxa."""

from collections.abc import Collection, Sequence

import numpy as np

from nnet_core._model.groups import Groups
from nnet_core._model.taxon_names import TaxonNames
from nnet_core._settings import Settings
from nnet_core._util.arrays import Bools, Floats
from nnet_core._util.errors import InputError, suggestion, warn

_ROUNDING = 1e-12  # so that a limit of 1 - 0.8 keeps a share of 1/5


def with_enough_data(missing: Floats, limit: float) -> Bools:
    return missing <= limit + _ROUNDING


def included(
    labels: Sequence[str], settings: Settings, groups: Groups | None, may_lack: Collection[str]
) -> Bools:
    """Whether `include` names each taxon or its group."""
    taxa, kept = TaxonNames(labels), np.zeros(len(labels), bool)
    group = np.array(groups.group if groups else [None] * len(labels), object)
    group_names = set(filter(None, group))
    for name in settings.include:
        is_group = name in group_names
        if is_group:
            kept |= group == name
        if taxa.is_exact(name) or not (is_group or name in settings.exclude):
            if (taxon := taxa.find(name)) is not None:
                kept[taxon] = True
                continue
            what = "neither a taxon nor a group" if groups else "not one of the taxa"
            hint = suggestion(name, [*labels, *sorted(group_names)])
            message = f"include names {name!r}, which is {what}{hint}"
            if name not in may_lack:
                raise InputError(message)
            warn(message)
    return kept


def check_enough(name: str, kept: Bools) -> None:
    """Refuse a filter that leaves no pair of taxa, and warn of one that leaves no four."""
    left = np.count_nonzero(kept)
    if left == len(kept):
        return
    leaves = f"{name} leaves {left or 'none'} of the {len(kept):,} taxa"
    if left < 2:
        remedy = "name more taxa" if name == "include" else "raise it"
        raise InputError(f"{leaves}, which is too few for a network: {remedy}")
    if left < 4:
        warn(f"{leaves}, and a network needs four to show any conflict")
