"""The kinds of data. Each gives its labels, its distances and a replicate."""

from typing import Any

from nnet_core._kinds.alignment_kind import AlignmentKind
from nnet_core._kinds.kind import Kind
from nnet_core._kinds.matrix_kind import MatrixKind
from nnet_core._model.groups import Groups
from nnet_core._settings import Settings

__all__ = ["KINDS", "Kind", "kind_of", "kind_type"]

KINDS: tuple[type[Kind], ...] = (AlignmentKind, MatrixKind)


def kind_type(data: Any) -> type[Kind]:
    return next(kind for kind in KINDS if isinstance(data, kind.data_type))


def kind_of(data: Any, settings: Settings, groups: Groups | None = None) -> Kind:
    return kind_type(data)(data, settings, groups)
