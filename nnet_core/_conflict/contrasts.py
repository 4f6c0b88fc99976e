"""The contrasts of a tree in each run, in a time of n² for a run of n tips.

Two inner nodes face each other as forks X, X′ and Y, Y′. Their contrast is d(X, Y) + d(X′, Y′) −
d(X, Y′) − d(X′, Y), for means in which a tip counts as much as it has data in the run. On a tree it
is 0. Here d is a curve of the p-distance, linearised around the p of all runs together.
"""

from collections.abc import Iterator
from copy import copy

import numpy as np

from nnet_core._conflict.curve import CurveInRuns
from nnet_core._conflict.forks import LEFT, REST, RIGHT, Forks
from nnet_core._conflict.pair_table import PairTable, ratio
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel


class Contrasts:
    """Arrays of tips x runs have the tips in the tree's order. Matrices keep the table's order."""

    def __init__(self, table: PairTable, forks: Forks) -> None:
        self.table, self.forks, self._facing = table, forks, forks.facing()
        # Nodes x facing branch x branch x runs: what turns sums into a difference of means.
        means = ratio(1.0, forks.sums(table.weight))
        self._factors = np.zeros((len(forks), 3, *means.shape[1:]))
        for facing, one, other in ((LEFT, RIGHT, REST), (RIGHT, REST, LEFT), (REST, LEFT, RIGHT)):
            self._factors[:, facing, one] = means[:, one] * (means[:, other] > 0)
            self._factors[:, facing, other] = -means[:, other] * (means[:, one] > 0)

    def times(self, scale: Floats) -> "Contrasts":
        """With each term times the scales of its two forks: nodes x facing branch x runs."""
        scaled = copy(self)
        scaled._factors = self._factors * scale[:, :, None]
        return scaled

    def terms(self, value: Floats, slope: Floats) -> Iterator[tuple[int, Floats]]:
        """Each node, with its contrasts against all later nodes, as later nodes x runs.

        `value` and `slope` are those of the curve, at each pair's p.
        """
        curve, cuts, order = (
            CurveInRuns(self.table, value, slope),
            self.forks.cuts,
            self.forks.order,
        )
        tips, runs = self.table.weight.shape
        before, depth = np.zeros((tips + 1, runs)), 0
        # The sums of the curve from a branch to each tip, for the branches that wait for a node.
        waiting = np.empty((tips.bit_length() + 1, tips, runs))
        for node, (start, middle, stop) in enumerate(cuts[:-1].tolist()):
            for place, end in (start, middle), (middle, stop):
                if end - place == 1:
                    curve.fill_row(order[place], order, waiting[depth])
                    depth += 1
            depth -= 1
            terms = np.empty((len(cuts) - node - 1, runs))
            _join(waiting[depth - 1], waiting[depth], self._factors[node, REST], before)
            _against(before, cuts, self._factors, self._facing[:, node], terms)
            yield node, terms

    def coefficients(self, weights: Floats) -> tuple[Floats, Floats]:
        """Matrices a and b such that Σ weights · terms = Σ (a · value + b · slope), for any curve.

        This does the steps of `terms` backwards. `weights` is nodes x nodes.
        """
        table, cuts, order = self.table, self.forks.cuts, self.forks.order
        on_value, on_slope = np.zeros((2, *table.p.shape))
        noise, weight = CurveInRuns(table, on_value * 0, on_value + 1), table.weight[order]
        steps, row = np.empty((len(order) + 1, len(table.mass))), np.empty_like(weight)
        pending = [np.zeros_like(weight) for _ in range(2)]  # the two sides of the root
        for node, (start, middle, stop) in reversed(list(enumerate(cuts.tolist()))):
            left, right = pending.pop(), np.empty_like(weight)
            _spread(weights[node], node + 1, cuts, self._factors, self._facing[:, node], steps)
            _part(left, right, self._factors[node, REST], steps)
            for shares, place, end in (left, start, middle), (right, middle, stop):
                if end - place > 1:
                    pending.append(shares)
                else:
                    noise.fill_row(tip := order[place], order, row)
                    on_slope[tip, order] = np.vecdot(shares, row)
                    shares *= weight
                    on_value[tip, order] = shares @ (table.mass * weight[place])
        return on_value, on_slope


@kernel
def _join(left: Floats, right: Floats, factors: Floats, before: Floats) -> None:
    """Prefix sums of the difference between the means of two branches. `left` becomes their sum."""
    for j in range(len(left)):
        one, other, last, sums = left[j], right[j], before[j], before[j + 1]
        for r in range(len(one)):
            sums[r] = last[r] + one[r] * factors[0, r] + other[r] * factors[1, r]
        for r in range(len(one)):
            one[r] += other[r]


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
def _part(left: Floats, right: Floats, factors: Floats, steps: Floats) -> None:
    """The reverse of `_join`: `left` holds what a node has, and both its branches get that too."""
    for j in range(len(left)):
        one, other, sums, following = left[j], right[j], steps[j], steps[j + 1]
        for r in range(len(one)):
            other[r] = one[r] + sums[r] * factors[1, r]
        for r in range(len(one)):
            one[r] += sums[r] * factors[0, r]
        for r in range(len(one)):
            following[r] += sums[r]
