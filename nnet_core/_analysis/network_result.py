"""The network of the observed data, with all that the result files say of it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core._analysis.loaded_input import Provenance
from nnet_core._model.split_system import SplitSystem
from nnet_core._model.tree import Tree
from nnet_core._store import archive


@dataclass(frozen=True, eq=False)
class NetworkResult:
    labels: tuple[str, ...]
    splits: SplitSystem
    tree: Tree | None
    taxa: dict[str, np.ndarray]  # by taxon: first_twin, missing, delta, q_residual
    numbers: dict[str, Any]  # those of summary.json that need no bootstrap
    provenance: Provenance

    def save(self, path: Path, extra: archive.Arrays) -> None:
        meta = {"labels": self.labels, "numbers": self.numbers, "record": vars(self.provenance)}
        arrays = archive.prefixed("splits.", vars(self.splits)) | archive.prefixed(
            "taxa.", self.taxa
        )
        if self.tree:
            arrays |= {"tree.parent": self.tree.parent, "tree.length": self.tree.length}
        archive.save(path, meta, archive.prefixed("observed.", arrays) | dict(extra))

    @classmethod
    def load(cls, path: Path) -> "NetworkResult":
        meta, arrays = archive.load(path, "observed.")
        labels, tree = tuple(meta["labels"]), archive.under("tree.", arrays)
        return cls(
            labels,
            SplitSystem(**archive.under("splits.", arrays)),
            Tree(len(labels), **tree) if tree else None,
            archive.under("taxa.", arrays),
            meta["numbers"],
            Provenance(**meta["record"]),
        )
