"""The kinds of data. Each gives its labels, its distances and a replicate."""

from typing import Any

from nnet_core._kinds.alignment_kind import AlignmentKind
from nnet_core._kinds.frequency_kind import FREQUENCY_MODELS, FrequencyKind
from nnet_core._kinds.group_kind import GroupKind
from nnet_core._kinds.kind import Kind
from nnet_core._kinds.matrix_kind import MatrixKind
from nnet_core._kinds.population_kind import PopulationKind
from nnet_core._kinds.species_kind import SpeciesKind
from nnet_core._kinds.tree_kind import TreeKind
from nnet_core._model.groups import Groups
from nnet_core._settings import Settings

__all__ = ["KINDS", "Kind", "kind_of", "kind_type"]

KINDS: dict[str, type[Kind]] = {
    kind.stored_as: kind for kind in (AlignmentKind, MatrixKind, TreeKind)
}
_GROUP_KINDS: dict[type[Kind], type[GroupKind]] = {
    AlignmentKind: PopulationKind,
    TreeKind: SpeciesKind,
}


def kind_type(data: Any) -> type[Kind]:
    return next(kind for kind in KINDS.values() if isinstance(data, kind.data_type))


def kind_of(data: Any, settings: Settings, groups: Groups | None = None) -> Kind:
    kind = kind_type(data)
    if settings.level == "groups":
        return _GROUP_KINDS.get(kind, GroupKind)(kind, data, settings, groups)
    if kind is AlignmentKind and settings.model in FREQUENCY_MODELS:
        return FrequencyKind(data, settings)
    return kind(data, settings, groups)
