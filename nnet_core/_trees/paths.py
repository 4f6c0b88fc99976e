"""The path between every two tips of every tree, summed over the trees."""

import numpy as np

from nnet_core._model.gene_trees import GeneTrees
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel


class Paths:
    """Paths in which each edge of `trees` has the given length, which is not negative.

    Root a tree at its last tip. The depth at which two tips meet is then the least of the depths
    at which the neighbouring tips between them meet. So a tree is two numbers for each tip.
    """

    def __init__(self, trees: GeneTrees, length: Floats) -> None:
        self._trees = trees
        self.depth, self.meeting = _depths(len(trees.tips), trees.start, trees.stop, length)

    def sums(self, times: Ints) -> tuple[Floats, Floats]:
        """Taxa × taxa: the summed paths, and the number of trees that have both taxa.

        Each tree counts so many `times`. The second diagonal has the trees of each taxon.
        """
        trees, n = self._trees, len(self._trees.labels)
        paths, shared, weights = np.zeros((n, n)), np.zeros((n, n)), times.astype(np.float64)
        _add_trees(trees.tips, trees.first_tip, self.depth, self.meeting, weights, paths, shared)
        paths += paths.T
        shared += shared.T
        shared += times[trees.sizes() == n].sum()
        return paths, shared

    def means(self, times: Ints) -> Floats:
        """NaN for a pair that is in no tree together."""
        paths, shared = self.sums(times)
        with np.errstate(invalid="ignore"):
            paths /= shared
        np.fill_diagonal(paths, 0)
        return paths


@kernel
def _depths(tips: int, start: Ints, stop: Ints, length: Floats) -> tuple[Floats, Floats]:
    """The depth of each tip, and the depth at which it meets the next."""
    depth, meeting = np.zeros(tips), np.zeros(tips)
    stops, depths = np.zeros(tips + 1, np.int64), np.zeros(tips + 1)  # the edges above a tip
    edge = above = 0
    for tip in range(tips):
        while edge < len(start) and start[edge] == tip:
            stops[above + 1], depths[above + 1] = stop[edge], depths[above] + length[edge]
            edge, above = edge + 1, above + 1
        depth[tip] = depths[above]
        while above and stops[above] == tip + 1:
            above -= 1
        meeting[tip] = depths[above]
    return depth, meeting


@kernel
def _add_trees(
    tips: Ints,
    first_tip: Ints,
    depth: Floats,
    meeting: Floats,
    weights: Floats,
    paths: Floats,
    shared: Floats,
) -> None:
    """Add each pair in one of its two places. `shared` gets only the trees that lack taxa."""
    for tree in range(len(weights)):
        weight, first, stop = weights[tree], first_tip[tree], first_tip[tree + 1]
        if weight == 0:
            continue
        for i in range(first, stop):
            row, lowest = paths[tips[i]], depth[i]
            for j in range(np.uint64(i + 1), np.uint64(stop)):
                lowest = min(lowest, meeting[j - np.uint64(1)])
                row[np.uint32(tips[j])] += weight * ((depth[i] - lowest) + (depth[j] - lowest))
            if stop - first < len(paths):
                row = shared[tips[i]]
                row[tips[i]] += weight / 2
                for j in range(np.uint64(i + 1), np.uint64(stop)):
                    row[np.uint32(tips[j])] += weight
