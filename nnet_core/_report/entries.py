"""What the report is told of a run. A scene is what a drawing function returned."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from nnet_core._model.conflict import Conflict

Scene = dict[str, Any]


@dataclass(frozen=True)
class DatasetEntry:
    """A failed data set has an `error`, and neither summary nor scene."""

    name: str
    summary: dict[str, Any] | None
    scene: Scene | None
    warnings: Sequence[str]
    error: str | None
    _: KW_ONLY
    tree_q: float | None = None  # the tree test's p, adjusted over the run's data sets
    phi_q: float | None = None  # the same for PHI
    conflicts: Sequence[Conflict] = ()
    more_scenes: Mapping[str, Scene] = field(default_factory=dict)  # by the stem of their files
    drawing: Mapping[str, Any] = field(default_factory=dict)  # the settings of the stage `draw`
    concordance: Sequence[float | None] | None = None  # of the network's splits, for gene trees


@dataclass(frozen=True)
class ComparisonEntry:
    """There is no scene and no heat map where fewer than two data sets could be compared."""

    name: str
    datasets: Sequence[str]
    left_out: dict[str, str]  # the reason, by data set
    scene: Scene | None
    heatmap: Scene | None
    warnings: Sequence[str]
    drawing: Mapping[str, Any] = field(default_factory=dict)  # the settings of the stage `draw`
