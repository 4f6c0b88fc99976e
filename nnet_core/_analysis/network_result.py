"""The one result object, for the Python API, `nnet network` and the pipeline."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core._analysis.provenance import Provenance
from nnet_core._analysis.roster import Roster
from nnet_core._bootstrap.support import Replicates
from nnet_core._conflict import TestResults
from nnet_core._kinds import KINDS, Kind
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._model.split_system import SplitSystem
from nnet_core._model.tree import Tree
from nnet_core._store import archive
from nnet_core._util.arrays import Floats


@dataclass(frozen=True, eq=False)
class NetworkResult:
    """The network of the observed data, and all that is known of it.

    The fields with defaults are not stored with it. Later stages add them, with `replace`.
    """

    roster: Roster
    kind_type: type[Kind]
    splits: SplitSystem
    tree: Tree | None
    taxa: dict[str, np.ndarray]  # by tip: first_twin, missing, delta, q_residual
    numbers: dict[str, Any]  # those of summary.json that need no bootstrap and no test
    provenance: Provenance
    distances: Floats | None = None
    kind: Kind | None = None  # the data, for the tests and for a kind's own results
    groups: Groups | None = None  # of the tips
    replicates: Replicates | None = None
    tests: TestResults | None = None

    @property
    def labels(self) -> tuple[str, ...]:
        return self.roster.tips

    def view(self, support: Floats | None = None, name: str = "Bootstrap support") -> NetworkView:
        """What a figure of the network shows, with this support for its splits."""
        in_tree = np.isin(self.splits.keys(), self.tree.keys()) if self.tree else None
        conflicts = self.tests.conflicts if self.tests else ()
        return NetworkView(self.labels, self.splits, support, name, in_tree, self.groups, conflicts)

    def save(self, path: Path, extra: archive.Arrays) -> None:
        meta = {
            "kind": self.kind_type.stored_as,
            "roster": vars(self.roster),
            "numbers": self.numbers,
            "record": vars(self.provenance),
        }
        arrays = archive.prefixed("splits.", vars(self.splits))
        arrays |= archive.prefixed("taxa.", self.taxa)
        if self.tree:
            arrays |= {"tree.parent": self.tree.parent, "tree.length": self.tree.length}
        archive.save(path, "network", meta, archive.prefixed("observed.", arrays) | dict(extra))

    @classmethod
    def load(cls, path: Path) -> "NetworkResult":
        meta, arrays = archive.load(path, "network", "observed.")
        roster, tree = Roster.of(meta["roster"]), archive.under("tree.", arrays)
        return cls(
            roster,
            KINDS[meta["kind"]],
            SplitSystem(**archive.under("splits.", arrays)),
            Tree(len(roster.tips), **tree) if tree else None,
            archive.under("taxa.", arrays),
            meta["numbers"],
            Provenance(**meta["record"]),
        )
