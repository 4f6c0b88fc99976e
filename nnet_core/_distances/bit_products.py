"""The compiled loops that count, for each pair of taxa, the sets of taxa that hold both.

A set is a row of 64-bit words, in which taxon 64 t + b is bit b of word t. Rows are gathered and
transposed, so that one word holds one taxon's place in 64 sets. One AND and one count of bits then
serve a pair for all 64.
"""

from typing import Any

import numpy as np
from numba.extending import intrinsic

from nnet_core._util.arrays import Floats, Ints, Keys
from nnet_core._util.compiling import inner_kernel, kernel, pointer, unsigned

_WORDS = 32  # of each taxon at a time, which keeps them all in the processor's cache


def _typed_bit_count(_: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


_bit_count = intrinsic(_typed_bit_count)


@kernel
def add_products(
    sets: Keys, first: Ints, patterns: Ints, counts: Ints, step: int, total: Floats
) -> None:
    """Add `step` × `counts[k]` to a pair for each set of `patterns[k]` that holds both taxa.

    The sets of pattern p are the rows `first[p]:first[p + 1]`. Counts are taken one binary digit
    at a time, so that all the sets of one pass have the same weight.
    """
    rows, digits = np.empty(64 * _WORDS, np.int64), 0
    space = np.empty(2 * 64 * _WORDS * sets.shape[1] + 64 * sets.shape[1], np.uint64)
    for count in counts:
        digits |= count
    digit = 1
    while digit <= digits:
        held = 0
        for k in range(len(counts) if digits & digit else 0):
            if counts[k] & digit:
                for row in range(first[patterns[k]], first[patterns[k] + 1]):
                    rows[held] = row
                    held += 1
                    if held == len(rows):
                        _add_sets(sets, rows, space, step * digit, total)
                        held = 0
        if held:
            _add_sets(sets, rows[:held], space, step * digit, total)
        digit *= 2
    for i in range(len(total)):
        for j in range(i):
            total[j, i] = total[i, j]


@inner_kernel
def _add_sets(sets: Keys, rows: Ints, space: Keys, weight: int, total: Floats) -> None:
    """Add `weight` to the lower triangle of `total` for each of these sets that holds a pair."""
    width, words = unsigned(sets.shape[1]), unsigned((len(rows) + 255) // 256 * 4)
    space = pointer(space, 0)
    one, lanes, taxa = unsigned(1), words * width, unsigned(64) * width
    # Three parts of the space: 64 × words × width, then words × taxa, then a sum for each taxon.
    planes, sums = words * taxa, unsigned(2) * words * taxa
    for at in range(planes):
        space[at] = 0
    for r in range(len(rows)):
        place, row = unsigned(r & 63) * lanes + unsigned(r >> 6) * width, unsigned(rows[r])
        for t in range(width):
            space[place + t] = sets[row, t]

    # Transpose all the squares of 64 × 64 bits, by swapping ever smaller quarters.
    shift, mask = unsigned(32), unsigned(0xFFFFFFFF)
    while shift:
        half = shift * lanes
        for square in range(unsigned(32) // shift):
            top = square * (half + half)
            for at in range(top, top + half):
                swapped = ((space[at] >> shift) ^ space[at + half]) & mask
                space[at] ^= swapped << shift
                space[at + half] ^= swapped
        shift >>= one
        mask ^= mask << shift
    for taxon in range(unsigned(len(total))):
        place = (taxon & unsigned(63)) * lanes + (taxon >> unsigned(6))
        for word in range(words):
            space[planes + word * taxa + taxon] = space[place + word * width]

    summed = pointer(space, sums)
    for i in range(unsigned(len(total))):
        end = (i | unsigned(31)) + one  # whole vectors are quicker; what lies beyond i is not used
        for j in range(end):
            summed[j] = 0
        for group in range(words >> unsigned(2)):
            a = planes + group * unsigned(4) * taxa
            b, c, d = a + taxa, a + taxa + taxa, a + taxa + taxa + taxa
            own_a, own_b, own_c, own_d = space[a + i], space[b + i], space[c + i], space[d + i]
            for j in range(end):
                summed[j] += (
                    _bit_count(own_a & space[a + j])
                    + _bit_count(own_b & space[b + j])
                    + _bit_count(own_c & space[c + j])
                    + _bit_count(own_d & space[d + j])
                )
        for j in range(i + one):
            total[i, j] += weight * np.int64(summed[j])


@kernel
def add_triangles(triangles: Ints, times: Ints, total: Floats) -> None:
    """Add `times[u]` × row u of `triangles`, the packed lower triangle of a symmetric matrix."""
    n = len(total)
    summed = np.zeros(triangles.shape[1])
    for unit in range(len(times)):
        if times[unit]:
            weight, row = float(times[unit]), triangles[unit]
            for at in range(unsigned(len(summed))):
                summed[at] += weight * row[at]
    for i in range(n):
        for j in range(i + 1):
            total[j, i] = total[i, j] = total[i, j] + summed[i * (i + 1) // 2 + j]
