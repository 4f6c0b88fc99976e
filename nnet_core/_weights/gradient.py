"""Passes over all splits of a cycle in O(n²) time, without the design matrix A.

Matrices are in the order of the cycle, and `sizes[p]` counts the taxa at position p. A split is
the run of positions from `start` up to `stop`, numbered start × n + stop. Lists are sorted.
"""

import math

import numpy as np

from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import inner_kernel, kernel, pointer, unsigned
from nnet_core._util.threads import MANY_TAXA, thread_map

_FEW_PEAKS = 100
_OCTAVES, _RANKS = 20, 256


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
    sums: Floats, sizes: Floats, splits: Ints, weight: Floats, tolerance: float
) -> tuple[Ints, Floats, float]:
    """The `scan` of all splits, with threads where they pay."""
    n = len(sizes)
    if n < MANY_TAXA:
        return scan(sums, sizes, splits, weight, tolerance, 0, n - 1)
    bands = [(first, min(first + 256, n - 1)) for first in range(0, n - 1, 256)][::-1]
    parts = thread_map(lambda rows: scan(sums, sizes, splits, weight, tolerance, *rows), bands)
    cells, promise, worst = zip(*parts, strict=True)
    return np.concatenate(cells), np.concatenate(promise), max(worst)


@kernel
def scan(
    sums: Floats,
    sizes: Floats,
    splits: Ints,
    weight: Floats,
    tolerance: float,
    first: int,
    end: int,
) -> tuple[Ints, Floats, float]:
    """Scan the gradient, sums − AᵀA weight, of the splits with `first <= start < end`.

    Returns the other splits where it has a peak above `tolerance`, from the last to the first, with
    how much each promises; and the largest violation of the optimality conditions.
    """
    n = len(sizes)
    room = (end - first) * (n - first + 1) // 2  # no two peaks are neighbours
    cells, promise = np.empty(room, np.int64), np.empty(room)
    space, runs = np.zeros(8 * (n + 1)), np.empty(2 * len(splits), np.int64)
    found, worst = _scan_rows(
        sums, sizes, splits, weight, tolerance, first, end, space, runs, cells, promise
    )
    return cells[:found], promise[:found], worst


@inner_kernel
def _scan_rows(
    sums: Floats,
    sizes: Floats,
    splits: Ints,
    weight: Floats,
    tolerance: float,
    first: int,
    end: int,
    space: Floats,
    runs: Ints,
    cells: Ints,
    promise: Floats,
) -> tuple[int, float]:
    """The work of `scan`, a row at a time from the last. Returns the number of peaks."""
    n, k, width = len(sizes), len(splits), len(sizes) + 1
    sizes, weight = pointer(sizes, 0), pointer(weight, 0)
    start, stop = pointer(runs, 0), pointer(runs, k)
    before, step = pointer(space, 0), pointer(space, width)
    to_all, to_some = pointer(space, 2 * width), pointer(space, 3 * width)
    fitted_sums = pointer(space, 4 * width)  # a row of AᵀA weight; then three of the gradient
    above, row, below = (
        pointer(space, 5 * width),
        pointer(space, 6 * width),
        pointer(space, 7 * width),
    )
    for p in range(n):
        before[p + 1] = before[p] + sizes[p]
    # From position s, the fitted distance steps by `step[j]` on reaching a position j > s: up
    # where a run to the right of s starts or a run around s stops, and down where the first stops.
    for i in range(k):
        start[i], stop[i] = divmod(splits[i], n)
        step[start[i]] -= weight[i]
        step[stop[i]] += weight[i]
    _fitted_to(n, k, end, before, start, stop, weight, to_all, to_some)
    for e in range(end + 1, n):
        fitted_sums[e] = fitted_sums[e - 1] + sizes[e - 1] * (to_all[e - 1] - 2 * to_some[e - 1])
        above[e] = sums[end, e] - fitted_sums[e]

    i, found, worst = k, 0, 0.0
    for s in range(end - 1, first - 2, -1):
        above, row, below = below, above, row
        if s >= 0:
            fitted, parted, observed, size = 0.0, to_all[s], pointer(sums, s * n), sizes[s]
            while i > 0 and start[i - 1] > s:
                i -= 1
                step[start[i]] += 2 * weight[i]
                step[stop[i]] -= 2 * weight[i]
            for e in range(s + 1, n):
                fitted_sums[e] += size * parted
                above[e] = observed[e] - fitted_sums[e]
                fitted += step[e]
                parted -= 2 * fitted * sizes[e]
            own = i
            while own > 0 and start[own - 1] == s:
                own -= 1
                worst = max(worst, abs(above[stop[own]]))
                above[stop[own]] = 0.0
        else:
            for e in range(width):
                above[e] = 0.0
        for e in range(n - 1 if s + 1 < end else 0, s + 1, -1):
            gain = row[e]
            worst = gain if gain > worst else worst
            earlier, later = max(above[e], row[e - 1]), max(below[e], row[e + 1])
            if (gain >= earlier) & (gain > max(later, tolerance)):
                size = before[e] - before[s + 1]
                cells[found], promise[found] = (s + 1) * n + e, gain / (size * (before[n] - size))
                found += 1
    return found, worst


@inner_kernel
def _fitted_to(
    n: int,
    k: int,
    first: int,
    before: Floats,
    start: Ints,
    stop: Ints,
    weight: Floats,
    to_all: Floats,
    to_some: Floats,
) -> None:
    """By position, the summed fitted distances to all taxa, and to those from `first` up to it."""
    for i in range(k):
        p, q, w = start[i], stop[i], weight[i]
        size = before[q] - before[p]
        to_all[0] += w * size
        to_all[p] += w * (before[n] - 2 * size)
        to_all[q] -= w * (before[n] - 2 * size)
        if q > first:
            ahead = before[max(p, first)] - before[first]
            to_some[p] += w * ahead
            to_some[q] += w * (before[q] - before[first] - 2 * ahead)
    for p in range(1, n):
        to_all[p] += to_all[p - 1]
        to_some[p] += to_some[p - 1]


@kernel
def most_promising(peaks: Ints, promise: Floats, splits: Ints, n: int) -> Ints:
    """The best of the peaks of a `scan`, sorted, among the splits of each length.

    Long splits cross one another, which makes large fronts, and most would leave again. So each
    length may cover the cycle only some eight times anew, or double its number.
    """
    count, chosen, taken = len(peaks), np.empty(len(peaks), np.int64), 0
    if count <= _FEW_PEAKS:
        for i in range(count):
            chosen[i] = peaks[count - 1 - i]
        return chosen
    # A peak's class is its octave of lengths, and then the rank of its promise: 0 is best.
    room, best, classes = np.zeros(_OCTAVES * _RANKS, np.int64), 0.0, np.empty(count, np.int64)
    for i in range(count):
        best = max(best, promise[i])
    for i in range(count):
        rank = min(8 * math.log2(best / promise[i]), _RANKS - 1.0)
        classes[i] = _octave(peaks[i], n) * _RANKS + int(rank)
        room[classes[i]] += 1
    left = np.zeros(_OCTAVES, np.int64)
    for split in splits:
        left[_octave(split, n)] += 1
    for octave in range(_OCTAVES):
        free = left[octave] + (8 * n >> octave)
        for at in range(octave * _RANKS, (octave + 1) * _RANKS if n >> octave else 0):
            room[at] = min(room[at], free)
            free -= room[at]
    for i in range(count - 1, -1, -1):
        if room[classes[i]]:
            room[classes[i]] -= 1
            chosen[taken], taken = peaks[i], taken + 1
    return chosen[:taken]


@inner_kernel
def _octave(split: int, n: int) -> int:
    """The number of binary digits in the size of the split's smaller side."""
    length = split % n - split // n
    length, digits = min(length, n - length), 0
    while length >> digits:
        digits += 1
    return digits
