"""Taxa with identical rows. They share one place on the cycle, since nothing tells them apart."""

from dataclasses import dataclass

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._model.tree import Tree
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel


@kernel
def first_identical_rows(distances: Floats) -> Ints:
    """For each taxon, the lowest taxon with the same row: most often itself."""
    n = len(distances)
    first = np.empty(n, np.int64)
    for i in range(n):
        first[i] = i
        for j in range(i):
            if distances[i, j] == 0 and first[j] == j:
                k = 0
                while k < n and distances[i, k] == distances[j, k]:
                    k += 1
                if k == n:
                    first[i] = j
                    break
    return first


@dataclass(frozen=True, eq=False)
class MergedTaxa:
    """The taxa gathered into places, which are numbered in the order of their lowest taxa."""

    taxa: Ints  # the lowest taxon of each place
    place: Ints  # of each taxon
    sizes: Floats

    @classmethod
    def of(cls, first: Ints) -> "MergedTaxa":
        """`first[i]` is the lowest taxon that shares the place of taxon i."""
        counts = np.bincount(first)
        taxa = counts.nonzero()[0]
        return cls(taxa, taxa.searchsorted(first), counts[taxa].astype(float))

    def expand(self, splits: SplitSystem) -> SplitSystem:
        """Splits of the places as splits of the taxa."""
        if len(self.taxa) == len(self.place):
            return splits
        cycle = splits.positions()[self.place].argsort(kind="stable")
        sizes = self.sizes[splits.cycle]
        before = (sizes.cumsum() - sizes).astype(np.int64)
        return SplitSystem(cycle, before[splits.start], before[splits.stop], splits.weight)

    def expand_tree(self, tree: Tree) -> Tree:
        """A tree on the places as one on the taxa, where twins hang on branches of length zero."""
        n, shared = len(self.place), np.flatnonzero(self.sizes > 1)
        number = np.arange(len(tree.parent)) + n + len(shared) - tree.taxa
        number[: tree.taxa] = self.taxa
        number[shared] = n + np.arange(len(shared))
        parent, length = np.full(number.max() + 1, -1), np.zeros(number.max() + 1)
        parent[:n] = number[self.place]
        parent[number], length[number] = np.append(number, -1)[tree.parent], tree.length
        return Tree(n, parent, length)


def twin_runs(cycle: Ints, first: Ints) -> tuple[Ints, Ints]:
    """The cycle, and the position where each run of twins in it starts.

    The cycle is turned if a run goes round its end.
    """
    twin = first[cycle]
    starts = np.flatnonzero(twin != np.roll(twin, 1))
    if not len(starts):
        return cycle, np.zeros(1, np.int64)
    return np.roll(cycle, -starts[0]), starts - starts[0]
