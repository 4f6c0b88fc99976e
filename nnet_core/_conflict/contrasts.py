"""The contrasts of a tree in each run, in a time of n² for a run of n tips.

Two inner nodes face each other as forks X, X′ and Y, Y′. Their contrast is d(X, Y) + d(X′, Y′) −
d(X, Y′) − d(X′, Y), for means in which a tip counts as much as it has data in the run. On a tree it
is 0. Here d is a curve of the p-distance, linearised around the p of all runs together.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from nnet_core._conflict.forks import LEFT, REST, RIGHT, Forks
from nnet_core._conflict.pair_table import PairTable, ratio
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel

ROUNDING = 1e-6  # relative to the largest distance; counts may be stored in single precision
_LEAST_SITES = 0.1


class Contrasts:
    """Arrays of tips x runs have the tips in the tree's order. Matrices keep the table's order."""

    def __init__(self, table: PairTable, forks: Forks) -> None:
        self._table, self._forks, self._facing = table, forks, forks.facing()
        size = table.data.max(axis=0)
        self.mass = table.rate * size  # what each run counts for
        # A contrast that no site speaks for is tiny, but it can have the same sign in all runs.
        self.least_variance = (
            _LEAST_SITES / (table.p.max() or 1) + ROUNDING * self.mass.sum()
        ) ** 2
        weight = table.data * ratio(1.0, size)
        self.weight = weight[forks.order]
        self._inverse = ratio(1.0, self.weight)
        self._in_order = np.ix_(forks.order, forks.order)
        self._pair, self._p = table.pair[self._in_order], table.p[self._in_order]
        self._per_overlap = ratio(1.0, table.overlap[self._in_order])
        # Nodes x facing branch x branch x runs: what turns sums into a difference of means.
        means = ratio(1.0, forks.sums(weight))
        self._factors = np.zeros((len(forks), 3, *means.shape[1:]))
        for facing, one, other in ((LEFT, RIGHT, REST), (RIGHT, REST, LEFT), (REST, LEFT, RIGHT)):
            self._factors[:, facing, one] = means[:, one] * (means[:, other] > 0)
            self._factors[:, facing, other] = -means[:, other] * (means[:, one] > 0)

    def terms(self, value: Floats, slope: Floats) -> Iterator[tuple[int, Floats]]:
        """Each node, with its contrasts against all later nodes, as later nodes x runs.

        `value` and `slope` are those of the curve, at each pair's p.
        """
        cuts, before = self._forks.cuts, np.zeros((len(value) + 1, len(self.mass)))
        for node, left, right in islice(self.branch_sums(value, slope), len(cuts) - 1):
            terms = np.empty((len(cuts) - node - 1, len(self.mass)))
            _join(left, right, self._factors[node, REST], self.weight, before)
            _against(before, cuts, self._factors, self._facing[:, node], terms)
            yield node, terms

    def branch_sums(self, value: Floats, slope: Floats) -> Iterator[tuple[int, Floats, Floats]]:
        """Each node, with the weighted sums of the curve from its two branches to each tip.

        They are tips x runs. The two are then added to give the sums of the whole node, so a caller
        that scales them changes how the branches count from there on.
        """
        value, slope = value[self._in_order], slope[self._in_order] * self._per_overlap
        pending: list[Floats] = []
        for node, (start, middle, stop) in enumerate(self._forks.cuts.tolist()):
            right, left = (
                pending.pop() if end - tip > 1 else self._row(tip, value[tip], slope[tip])
                for tip, end in ((middle, stop), (start, middle))
            )
            yield node, left, right
            left += right
            pending.append(left)

    def coefficients(self, weights: Floats) -> tuple[Floats, Floats]:
        """Matrices a and b such that Σ weights · terms = Σ (a · value + b · slope), for any curve.

        This does the steps of `terms` backwards. `weights` is nodes x nodes.
        """
        n, cuts = len(self._p), self._forks.cuts
        on_value, on_slope, zeros = np.zeros((n, n)), np.zeros((n, n)), np.zeros(n)
        steps = np.empty((n + 1, len(self.mass)))
        pending = [np.zeros(self.weight.shape) for _ in range(2)]  # the two sides of the root
        for node, (start, middle, stop) in reversed(list(enumerate(cuts.tolist()))):
            left = pending.pop()
            right = np.empty_like(left)
            _spread(weights[node], node + 1, cuts, self._factors, self._facing[:, node], steps)
            _part(left, right, self._factors[node, REST], self.weight, steps)
            for shares, tip, end in ((left, start, middle), (right, middle, stop)):
                if end - tip > 1:
                    pending.append(shares)
                else:
                    noise = self._row(tip, zeros, self._per_overlap[tip])
                    on_value[tip] = shares @ (self.mass * self.weight[tip])
                    on_slope[tip] = np.vecdot(shares, noise)
        place = self._forks.order.argsort()
        return on_value[np.ix_(place, place)], on_slope[np.ix_(place, place)]

    def _row(self, tip: int, value: Floats, slope: Floats) -> Floats:
        table, row = self._table, np.empty(self.weight.shape)
        counts = table.differing, table.shared, self._pair[tip], self._p[tip], table.rate
        _linearise(*counts, value, slope, self.mass, self.weight[tip], self._inverse, tip, row)
        return row


@kernel
def _linearise(
    differing: NDArray[np.number],
    shared: NDArray[np.number],
    pairs: Ints,
    p: Floats,
    rate: Floats,
    value: Floats,
    slope: Floats,
    mass: Floats,
    weight: Floats,
    inverse: Floats,
    tip: int,
    row: Floats,
) -> None:
    """The curve between a tip and all others in each run, times the tip's weight.

    The differences beyond those expected are scaled up to a run in which the pair has all its data.
    """
    for j in range(len(pairs)):
        found, sites, mean = differing[pairs[j]], shared[pairs[j]], p[j]
        level, rise, one, other, out = value[j], slope[j], inverse[tip], inverse[j], row[j]
        for r in range(len(out)):
            scale = one[r] if one[r] > other[r] else other[r]
            excess = (found[r] - mean * rate[r] * sites[r]) * scale
            out[r] = weight[r] * (mass[r] * level + rise * excess)


@kernel
def _join(left: Floats, right: Floats, factors: Floats, weight: Floats, before: Floats) -> None:
    """Prefix sums of the difference between the means of two branches."""
    for j in range(len(left)):
        one, other, last, sums = left[j], right[j], before[j], before[j + 1]
        for r in range(len(one)):
            sums[r] = last[r] + weight[j, r] * (one[r] * factors[0, r] + other[r] * factors[1, r])


@kernel
def _against(before: Floats, cuts: Ints, factors: Floats, facing: Ints, terms: Floats) -> None:
    """From prefix sums, the difference of means across the fork of each of the last nodes."""
    for k in range(len(terms)):
        node = len(cuts) - len(terms) + k
        start, middle, stop = before[cuts[node, 0]], before[cuts[node, 1]], before[cuts[node, 2]]
        f, total, out = factors[node, facing[node]], before[-1], terms[k]
        for r in range(len(out)):
            out[r] = (
                (middle[r] - start[r]) * f[0, r]
                + (stop[r] - middle[r]) * f[1, r]
                + (total[r] - stop[r] + start[r]) * f[2, r]
            )


@kernel
def _spread(
    weights: Floats, first: int, cuts: Ints, factors: Floats, facing: Ints, steps: Floats
) -> None:
    """The reverse of `_against`: by how much a tip's factor differs from that of the tip before."""
    steps[:] = 0
    for node in range(first, len(cuts)):
        f, w = factors[node, facing[node]], weights[node]
        for cut in range(3):
            step, begins, ends = steps[cuts[node, cut]], f[cut], f[cut - 1]
            for r in range(len(step)):
                step[r] += w * (begins[r] - ends[r])
        if facing[node] != REST:
            for r in range(steps.shape[1]):
                steps[0, r] += w * f[REST, r]


@kernel
def _part(left: Floats, right: Floats, factors: Floats, weight: Floats, steps: Floats) -> None:
    """The reverse of `_join`: `left` holds what a node has, and both its branches get that too."""
    for j in range(len(left)):
        one, other, sums, following = left[j], right[j], steps[j], steps[j + 1]
        for r in range(len(one)):
            other[r] = one[r] + sums[r] * weight[j, r] * factors[1, r]
        for r in range(len(one)):
            one[r] += sums[r] * weight[j, r] * factors[0, r]
        for r in range(len(one)):
            following[r] += sums[r]
