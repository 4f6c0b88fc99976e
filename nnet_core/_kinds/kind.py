"""What the rest of nnet may ask of a data set, whatever it holds."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from nnet_core._model.alignment import Alignment
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._model.runs import NotTestable, Runs
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats

Packed = tuple[dict[str, Any], dict[str, np.ndarray]]  # values that JSON can hold, and arrays


@dataclass(frozen=True)
class OwnResults:
    """What a kind of data adds to the results that all kinds have."""

    concordance: Floats | None = None  # for each split of the network
    views: dict[str, NetworkView] = field(default_factory=dict)  # by the stem of the figure's file


class Kind(ABC):
    """One data set under its settings. A subclass is a kind of data.

    `data` is what a reader gave. `groups` belong to its taxa, which need not be the network's tips.
    """

    data_type: ClassVar[type]
    stored_as: ClassVar[str]  # its name in stored files
    no_bootstrap: ClassVar[str] = ""  # the reason, for a kind that has no replicates
    has_own_results: ClassVar[bool] = False

    def __init__(self, data: Any, settings: Settings, groups: Groups | None = None) -> None:
        self.data, self.settings, self.groups = data, settings, groups

    @property
    def labels(self) -> tuple[str, ...]:
        """The tips of the network, in the code-point order of their names."""
        return self.data.labels

    @abstractmethod
    def distances(self) -> tuple[Floats, int]:
        """The tips × tips matrix, and the number of undefined pairs that were filled in."""

    def check_resampling(self) -> None:  # noqa: B027
        """Refuse a `resample` that the data cannot serve, and warn of one that serves badly."""

    def replicate(self, rng: np.random.Generator) -> Floats:
        """The distances of one bootstrap replicate."""
        raise NotImplementedError(self.no_bootstrap)

    def runs(self) -> Runs:
        """What the tree test works on."""
        raise NotTestable("it needs sites or gene trees")

    def sequences(self) -> Alignment:
        """What PHI works on."""
        raise NotTestable("it needs an alignment of DNA or protein")

    def sequences_of(self, tips: Sequence[int]) -> list[int]:
        """The rows of `sequences` that these tips stand for."""
        return list(tips)

    def numbers(self) -> dict[str, Any]:
        """For summary.json: those of `sites`, `variable_sites`, `alphabet`, `trees` that apply."""
        return {}

    def missing(self) -> Floats:
        """The share of missing data of each tip, or NaN."""
        return np.full(len(self.labels), np.nan)

    @abstractmethod
    def facts(self) -> Iterator[tuple[str, object]]:
        """The lines of `nnet check`, each as a title and a value."""

    def write_own_results(
        self, folder: Path, splits: SplitSystem, settings: Settings
    ) -> OwnResults:
        """Write the files that only this kind has. `settings` include those for writing."""
        return OwnResults()

    @staticmethod
    def populations(data: Any) -> tuple[str | None, ...] | None:
        """The group of each taxon, where the file itself has groups."""
        return None

    @staticmethod
    @abstractmethod
    def pack(data: Any) -> Packed: ...

    @staticmethod
    @abstractmethod
    def unpack(values: dict[str, Any], arrays: dict[str, np.ndarray]) -> Any: ...
