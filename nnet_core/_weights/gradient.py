"""Passes over all splits of a cycle in O(n²) time, without the design matrix A.

Matrices are in the order of the cycle, and `sizes[p]` counts the taxa at position p. A split is
the run of positions from `start` up to `stop`, and lists of splits are sorted by `start`.
"""

import numpy as np

from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel, unsigned
from nnet_core._util.threads import MANY_TAXA, thread_map


@kernel
def separated_sums(matrix: Floats, sizes: Floats) -> Floats:
    """Aᵀ matrix. Entry [start, stop] sums the matrix over the pairs that this split parts."""
    n = len(matrix)
    sums = np.zeros((n, n))
    for start in range(n - 2, -1, -1):
        here, below, parted = unsigned(start), unsigned(start + 1), 0.0
        for j in range(unsigned(n)):
            parted += matrix[here, j] * sizes[j]
        for stop in range(below, unsigned(n)):
            sums[here, stop] = sums[below, stop] + sizes[here] * parted
            parted -= 2 * matrix[here, stop] * sizes[stop]
    return sums


def gains(
    sums: Floats, sizes: Floats, start: Ints, stop: Ints, weight: Floats, tolerance: float
) -> tuple[Ints, Floats, float]:
    """Scan the gradient, sums − AᵀA weight.

    Returns the other splits where it has a peak above `tolerance`, as start × n + stop, with how
    much each promises; and the largest violation of the optimality conditions.
    """
    n = len(sizes)
    if n < MANY_TAXA:
        return _scan(sums, sizes, start, stop, weight, tolerance, 0, n - 1)
    bands = [(first, min(first + 256, n - 1)) for first in range(0, n - 1, 256)]
    parts = thread_map(
        lambda rows: _scan(sums, sizes, start, stop, weight, tolerance, *rows), bands
    )
    cells, promise, worst = zip(*parts, strict=True)
    return np.concatenate(cells), np.concatenate(promise), max(worst)


@kernel
def _fitted_to(first: int, before: Floats, start: Ints, stop: Ints, weight: Floats) -> Floats:
    """By position, the summed fitted distances to all taxa, and to those from `first` up to it."""
    n = len(before) - 1
    sums = np.zeros((2, n))
    for i in range(len(weight)):
        p, q, w = start[i], stop[i], weight[i]
        size = before[q] - before[p]
        sums[0, 0] += w * size
        sums[0, p] += w * (before[n] - 2 * size)
        sums[0, q] -= w * (before[n] - 2 * size)
        if q > first:
            ahead = before[max(p, first)] - before[first]
            sums[1, p] += w * ahead
            sums[1, q] += w * (before[q] - before[first] - 2 * ahead)
    for p in range(1, n):
        sums[0, p] += sums[0, p - 1]
        sums[1, p] += sums[1, p - 1]
    return sums


@kernel
def _scan(
    sums: Floats,
    sizes: Floats,
    start: Ints,
    stop: Ints,
    weight: Floats,
    tolerance: float,
    first: int,
    end: int,
) -> tuple[Ints, Floats, float]:
    """The `gains` of the splits with `first <= start < end`, a row at a time from the last."""
    n = len(sizes)
    before = np.zeros(n + 1)
    for p in range(n):
        before[p + 1] = before[p] + sizes[p]
    to = _fitted_to(end, before, start, stop, weight)
    fitted_sums, rows = np.zeros(n), np.zeros((3, n + 1))  # a row of AᵀA weight; 3 of the gradient
    for e in range(end + 1, n):
        fitted_sums[e] = fitted_sums[e - 1] + sizes[e - 1] * (to[0, e - 1] - 2 * to[1, e - 1])
        rows[end % 3, e] = sums[end, e] - fitted_sums[e]

    # From position s, the fitted distance steps by `step[j]` on reaching a position j > s: up
    # where a run to the right of s starts or a run around s stops, and down where the first stops.
    step, i = np.zeros(n), len(weight)
    for at in range(len(weight)):
        step[start[at]] -= weight[at]
        step[stop[at]] += weight[at]
    cells, promise, worst = [0][:0], [0.0][:0], 0.0
    for s in range(end - 1, first - 2, -1):
        above, row, below = rows[s % 3], rows[(s + 1) % 3], rows[(s + 2) % 3]
        if s >= 0:
            fitted, parted, u = 0.0, to[0, s], unsigned(s)
            while i > 0 and start[i - 1] > s:
                i -= 1
                step[start[i]] += 2 * weight[i]
                step[stop[i]] -= 2 * weight[i]
            for e in range(unsigned(s + 1), unsigned(n)):
                fitted_sums[e] += sizes[u] * parted
                above[e] = sums[u, e] - fitted_sums[e]
                fitted += step[e]
                parted -= 2 * fitted * sizes[e]
            own = i
            while own > 0 and start[own - 1] == s:
                own -= 1
                worst = max(worst, abs(above[stop[own]]))
                above[stop[own]] = 0.0
        else:
            above[:] = 0.0
        if s + 1 == end:
            continue
        for e in range(unsigned(s + 2), unsigned(n)):
            gain, at = row[e], int(e)
            if gain > tolerance:
                worst = max(worst, gain)
                if (gain >= max(above[e], row[at - 1])) & (gain > max(below[e], row[at + 1])):
                    size = before[at] - before[s + 1]
                    cells.append((s + 1) * n + at)
                    promise.append(gain / (size * (before[n] - size)))
    return np.array(cells), np.array(promise), worst
