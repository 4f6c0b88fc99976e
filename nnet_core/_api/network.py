"""A network as the Python API gives it: by the names of the taxa."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from nnet_core._bootstrap.support import Tally
from nnet_core._ordering.cycles import tour_length
from nnet_core._statistics.fit import fit_statistics
from nnet_core._util.arrays import Floats, Ints
from nnet_core._write.newick import newick

if TYPE_CHECKING:
    from nnet_core._network import Solution


class Split:
    """A bipartition of the taxa. Without a bootstrap, support and its bounds are None."""

    __slots__ = ("_index", "_network", "lower", "support", "upper", "weight")

    def __init__(
        self,
        network: "Network",
        index: int,
        weight: float,
        support: float | None = None,
        lower: float | None = None,
        upper: float | None = None,
    ) -> None:
        self._network, self._index = network, index
        self.weight, self.support, self.lower, self.upper = weight, support, lower, upper

    @property
    def taxa(self) -> frozenset[str]:
        """The smaller side; on a tie, the side without the first name in code-point order."""
        return frozenset(self._network._names(self._network._solution.splits.members(self._index)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Split) and (self.weight, self.taxa) == (other.weight, other.taxa)

    def __hash__(self) -> int:
        return hash((self.weight, self.taxa))

    def __repr__(self) -> str:
        support = "" if self.support is None else f", support={self.support:g}"
        return f"Split({sorted(self.taxa)}, weight={self.weight:.6g}{support})"


class Network:
    """What `neighbor_net` and `bootstrap` return."""

    def __init__(
        self,
        labels: tuple[str, ...],
        rows: Ints,
        distances: Floats,
        solution: "Solution",
        counted: Tally | None = None,
    ) -> None:
        """Inside, taxon i is the caller's row `rows[i]`."""
        self.labels = labels
        self._rows, self._distances, self._solution = rows, distances, solution
        self._counted = counted

    def _names(self, taxa: Ints) -> list[str]:
        return [self.labels[row] for row in self._rows[taxa].tolist()]

    @cached_property
    def cycle(self) -> tuple[str, ...]:
        """The labels in circular order."""
        return tuple(self._names(self._solution.splits.cycle))

    @cached_property
    def splits(self) -> tuple[Split, ...]:
        """Heaviest first."""
        columns = [self._solution.splits.weight]
        if self._counted:
            own = self._counted.of(self._solution.splits.keys())
            columns += [own.support, own.lower, own.upper]
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return tuple(Split(self, index, *row) for index, row in enumerate(rows))

    def fitted_distances(self) -> Floats:
        """The distances through the network, n × n, with rows in the order of `labels`."""
        taxa = self._rows.argsort()
        return self._solution.splits.distances()[np.ix_(taxa, taxa)]

    @cached_property
    def _statistics(self) -> dict[str, float]:
        return fit_statistics(self._distances, self._solution.splits)

    @property
    def rss(self) -> float:
        return self._statistics["rss"]

    @property
    def fit(self) -> float:
        return self._statistics["fit"]

    @property
    def ls_fit(self) -> float:
        return self._statistics["ls_fit"]

    @property
    def optimality(self) -> float | None:
        """Below 1e-9 at the optimum; None for closed-form weights."""
        return self._solution.optimality

    @property
    def tour_length(self) -> float:
        return tour_length(self._distances, self._solution.splits.cycle)

    @property
    def tree(self) -> str | None:
        """In Newick, where the ordering builds a tree or was given one."""
        if not (tree := self._solution.tree):
            return None
        support = self._counted.of(tree.keys()).support if self._counted else None
        return newick(tree, self._names(np.arange(len(self.labels))), support)

    def __repr__(self) -> str:
        return f"<Network of {len(self.labels)} taxa and {len(self._solution.splits)} splits>"
