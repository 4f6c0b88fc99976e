"""The NANUQ distance of Allman, Baños and Rhodes (2019), from the quartets of gene trees."""

import math
from itertools import chain, combinations
from statistics import NormalDist

import numpy as np

from nnet_core._model.alignment import chunks
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._trees.paths import Paths
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel

_TREES_AT_ONCE = 1024
_CHERRIES = (((0, 1), (2, 3)), ((0, 2), (1, 3)), ((0, 3), (1, 2)))  # of ab|cd, ac|bd and ad|bc


class Nanuq:
    """For at most 127 taxa, so that the sum of two depths fits a byte."""

    def __init__(self, trees: GeneTrees, alpha: float, beta: float) -> None:
        self._trees, n = trees, len(trees.labels)
        resolving = trees.is_inner() & (trees.length != 0)
        self._meeting = Paths(trees, resolving.astype(np.float64)).meeting.astype(np.uint8)
        # The G at which the tail of χ² with one degree of freedom is alpha, and the X for beta.
        self._most_g = NormalDist().inv_cdf(alpha / 2) ** 2 if alpha / 2 else math.inf
        self._least_x = -2 * math.log(beta) if beta else math.inf
        taxa = chain.from_iterable(combinations(range(n), 4))
        self.quartets = np.fromiter(taxa, np.uint8, 4 * math.comb(n, 4)).reshape(-1, 4)

    def counts(self, times: Ints) -> Ints:
        """4 × quartets: the trees with ab|cd, with ac|bd, with ad|bc, and with all four taxa."""
        trees, n = self._trees, len(self._trees.labels)
        counts = np.zeros((4, len(self.quartets)), np.int32)
        # Trees that count equally often are compared together, in vector instructions.
        for weight in np.unique(times[times > 0]).tolist():
            equal = np.flatnonzero(times == weight)
            for part in chunks(len(equal), 1, _TREES_AT_ONCE):
                width = -(-len(equal[part]) // 32) * 32  # whole vectors; no taxon is in the rest
                meets, has = np.zeros((n, n, width), np.uint8), np.zeros((n, width), np.uint8)
                _tabulate(trees.tips, trees.first_tip, self._meeting, equal[part], meets, has)
                _count(meets, has, weight, counts)
        return counts

    def distances(self, counts: Ints) -> Floats:
        """d(x, y) = 2 Σρ + 2n − 4, where ρ is 1 less the share that x and y have of a cherry."""
        n = len(self._trees.labels)
        cherries = np.zeros(n * n)
        for part in chunks(len(self.quartets), 1, 2**15):
            taxa = self.quartets[part].T.astype(np.intp)
            for share, pairs in zip(self._shares(counts[:, part]), _CHERRIES, strict=True):
                for x, y in pairs:
                    cherries += np.bincount(taxa[x] * n + taxa[y], share, n * n)
        upper = cherries.reshape(n, n)
        d = (n - 2) * (n - 3) - 2 * (upper + upper.T) + 2 * n - 4
        np.fill_diagonal(d, 0)
        return d

    def _shares(self, counts: Ints) -> Floats:
        """3 × quartets: 1 for the topology of a tree, ½ for those of a cycle, and 0 for a star."""
        m = counts[3]
        c = counts[:3] + (m - counts[:3].sum(axis=0)) / 3
        low, high = np.minimum(c[0], c[1]), np.maximum(c[0], c[1])
        c1, c2, c3 = np.maximum(high, c[2]), np.clip(c[2], low, high), np.minimum(low, c[2])
        with np.errstate(all="ignore"):
            x = ((c1 - m / 3) ** 2 + (c2 - m / 3) ** 2 + (c3 - m / 3) ** 2) / (m / 3)
            e = (c2 + c3) / 2
            g = 2 * (c2 * np.log(c2 / e) + np.where(c3 > 0, c3 * np.log(c3 / e), 0))
        is_star = (c1 == c3) | (x < self._least_x)
        # With two equal best counts there is no one tree, and the names must not choose it.
        is_cycle = (c2 > c3) & ((g >= self._most_g) | (c1 == c2))
        return np.where(is_cycle, (c > c3) / 2, c == c1) * ~is_star


@kernel
def _tabulate(
    tips: Ints, first_tip: Ints, meeting: Ints, trees: Ints, meets: Ints, has: Ints
) -> None:
    """For each of the trees: which taxa it has, and the depth at which each two meet."""
    for column in range(len(trees)):
        stop = first_tip[trees[column] + 1]
        for i in range(first_tip[trees[column]], stop):
            has[tips[i], column], lowest = 1, meeting[i]
            for j in range(i + 1, stop):
                lowest = min(lowest, meeting[j - 1])
                meets[min(tips[i], tips[j]), max(tips[i], tips[j]), column] = lowest


@kernel
def _count(meets: Ints, has: Ints, weight: int, counts: Ints) -> None:
    """A tree shows ab|cd if those two pairs meet deeper, in sum, than the pairs of another way."""
    n, quartet, byte = len(has), 0, np.uint8
    for a in range(n):
        for b in range(a + 1, n):
            for c in range(b + 1, n):
                for d in range(c + 1, n):
                    first = second = third = all_four = np.uint16(0)
                    for t in range(has.shape[1]):
                        held = byte(has[a, t] & has[b, t] & has[c, t] & has[d, t])
                        ab = byte(meets[a, b, t] + meets[c, d, t])
                        ac = byte(meets[a, c, t] + meets[b, d, t])
                        ad = byte(meets[a, d, t] + meets[b, c, t])
                        first = np.uint16(first + (held & (ab > ac)))
                        second = np.uint16(second + (held & (ac > ab)))
                        third = np.uint16(third + (held & (ad > ab)))
                        all_four = np.uint16(all_four + held)
                    counts[0, quartet] += weight * first
                    counts[1, quartet] += weight * second
                    counts[2, quartet] += weight * third
                    counts[3, quartet] += weight * all_four
                    quartet += 1
