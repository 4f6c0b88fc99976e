"""The saturation curve u = x / (1 − bend · x), where x is p over the largest p."""

import numpy as np
from numpy.typing import NDArray

from nnet_core._conflict.pair_table import PairTable, ratio
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import inline_kernel, kernel, unsigned

# The table's differing, shared, pair, p, rate, mass and weight; then the curve's value and slope.
_Arrays = tuple[
    NDArray[np.number], NDArray[np.number], Ints, Floats, Floats, Floats, Floats, Floats, Floats
]


def curve(p: Floats, bend: float) -> tuple[Floats, Floats]:
    """u, and its slope in p."""
    largest = p.max() or 1.0
    stretch = 1 / (1 - bend / largest * p)
    return p * stretch / largest, stretch * stretch / largest


def change_of_curve(p: Floats, bend: float) -> tuple[Floats, Floats]:
    """The derivatives of `curve` with respect to the bend."""
    u, slope = curve(p, bend)
    return u * u, 2 * u * slope


class CurveInRuns:
    """A curve between two tips in each run, times the weights of both tips there.

    It is linearised around the p of all runs together, where it has this `value` and `slope`. The
    differences beyond those expected are scaled up to a run in which the pair has all its data.
    """

    def __init__(self, table: PairTable, value: Floats, slope: Floats) -> None:
        counts = table.differing, table.shared, table.pair, table.p
        self._arrays: _Arrays = (
            *counts,
            *(table.rate, table.mass, table.weight),
            *(value, ratio(slope, table.overlap)),
        )

    def fill_row(self, tip: int, others: Ints, row: Floats) -> None:
        """Write the curve from one tip to each of the others into `row`, as others x runs."""
        _fill_row(self._arrays, tip, others, row)

    def between(self, tips: Ints, group: Ints, share: Floats) -> Floats:
        """Groups x earlier groups x runs: the sums over their tips, times the tips' shares.

        `group` is ascending.
        """
        sums = np.zeros((group[-1] + 1, group[-1], len(self._arrays[4])))
        _add_between(self._arrays, tips, group, share, sums)
        return sums


@inline_kernel
def _add_pair(arrays: _Arrays, i: int, j: int, share: float, sums: Floats, kept: bool) -> None:
    differing, shared, pair, p, rate, mass, weight, value, slope = arrays
    i, j = unsigned(i), unsigned(j)
    at, mean, level, rise = unsigned(pair[i, j]), p[i, j], share * value[i, j], share * slope[i, j]
    for r in range(unsigned(len(sums))):
        one, other = weight[i, r], weight[j, r]
        # Both weights, over the lesser. Where that is 0, the pair has no counts.
        scale = one if one > other else other
        excess = differing[at, r] - mean * rate[r] * shared[at, r]
        term = one * other * mass[r] * level + rise * scale * excess
        sums[r] = sums[r] + term if kept else term


@kernel
def _fill_row(arrays: _Arrays, tip: int, others: Ints, row: Floats) -> None:
    for k in range(len(others)):
        _add_pair(arrays, tip, others[k], 1.0, row[k], False)


@kernel
def _add_between(arrays: _Arrays, tips: Ints, group: Ints, share: Floats, sums: Floats) -> None:
    for a in range(len(tips)):
        for b in range(a):
            if group[b] < group[a]:
                both = share[a] * share[b]
                _add_pair(arrays, tips[a], tips[b], both, sums[group[a], group[b]], True)
