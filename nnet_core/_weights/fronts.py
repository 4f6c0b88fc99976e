"""The plan of a multifrontal factorisation: which splits are eliminated together, and when.

A split is a chord between two gaps of the cycle; gap g lies before position g. Neighbouring
stretches of gaps are merged, cheapest first, and a chord is eliminated once both its ends are in
one stretch. A *front* holds the chords that a stretch eliminates and those that leave it, and in a
Neighbor-Net those are few. No stretch but the last has half of the taxa.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import inner_kernel, kernel, pointer, signed
from nnet_core._util.lanes import LANES

_SMALL = 0.48  # the largest share of the taxa in a stretch
_FEW = 48  # fewer ends of chords than this do not pay for a front of their own
_ONE_FRONT = 56  # so few chords are quickest in one front
_NEVER = 2**62

# Places on the cycle are given as the number of taxa before them.
_FRONT = np.dtype(
    [
        ("left", "f8"),  # the place of its first gap
        ("right", "f8"),  # and of its last
        ("parent", "i8"),
        ("eldest", "i8"),  # its first child, or −1
        ("sibling", "i8"),  # its parent's next child, or −1
        ("size", "i8"),  # its rows are those from `first` to `first + size`
        ("first", "i8"),
        ("pivots", "i8"),  # how many of them it eliminates, which come first
        ("offset", "i8"),  # of its block in the pool
        ("stride", "i8"),  # the length of the block's rows: `size` + 2, filled up to whole lanes
        ("fresh", "i8"),  # whether its factors are up to date
    ],
    align=True,
)
Fronts = NDArray[Any]  # of that type


class Plan(NamedTuple):
    """The normal equations of some splits, with room for their factors."""

    fronts: Fronts  # children come before parents, and the last is the whole cycle
    rows: Ints  # chords; the last front starts with one more unknown, numbered after them
    begins: Floats  # the place of the first gap of each of the rows
    ends: Floats
    taxa: float
    target: Floats
    pool: Floats
    inverse: Floats  # of each unknown's pivot; zero for a split that is left out


@kernel
def plan_fronts(sums: Floats, sizes: Floats, splits: Ints) -> Plan:
    """For the splits numbered start × n + stop, whose targets are `sums[start, stop]`.

    `sizes[p]` counts the taxa at position p.
    """
    n, k = len(sizes), len(splits)
    low, high, target = np.zeros(k, np.int64), np.zeros(k, np.int64), np.zeros(k)
    for i in range(k):
        low[i], high[i] = divmod(splits[i], n)
        target[i] = sums[low[i], high[i]]
    before, space = np.zeros(n + 1), np.zeros(7 * n + 2 * k + 2, np.int64)
    home, fronts = np.zeros(n, np.int64), np.empty(n, _FRONT)
    _turn(sizes, low, high, before, home)
    fronts = fronts[: _stretches(before, low, high, home, fronts, space)]
    length, area = _measure(low, high, home, fronts)

    rows, begins, ends = np.zeros(length, np.int64), np.zeros(length), np.zeros(length)
    _fill_rows(low, high, home, fronts, space, rows)
    for r in range(length):
        if rows[r] < k:
            begins[r], ends[r] = before[low[rows[r]]], before[high[rows[r]]]
    pool = np.empty(area + LANES)
    skip = -(np.int64(pool.ctypes.data) // 8) % LANES  # so that lanes cross no line of the cache
    return Plan(fronts, rows, begins, ends, before[n], target, pool[skip:], np.zeros(k + 1))


@inner_kernel
def _turn(sizes: Floats, low: Ints, high: Ints, before: Floats, change: Ints) -> None:
    """Turn the cycle so that it is cut open where the fewest chords pass by, and fill `before`."""
    n, k = len(sizes), len(low)
    low, high = pointer(low, 0), pointer(high, 0)
    before, change = pointer(before, 0), pointer(change, 0)
    for i in range(k):
        sign = 1 if 2 * (high[i] - low[i]) <= n else -1
        change[low[i]] += sign
        change[high[i]] -= sign
    depth, least, shift = 0, k + 1, 0
    for p in range(n):
        depth += change[p]
        if depth < least:
            least, shift = depth, p + 1
    for p in range(n):
        before[p + 1] = before[p] + sizes[p + shift - n]
    for i in range(k):
        one = low[i] - shift + n * (low[i] < shift)
        other = high[i] - shift + n * (high[i] < shift)
        low[i], high[i] = min(one, other), max(one, other)


@inner_kernel
def _far_ends(n: int, k: int, low: Ints, high: Ints, first: Ints, ends: Ints) -> None:
    """The chords at gap g have their other ends at the gaps `ends[first[g]:first[g + 1]]`."""
    for i in range(k):
        first[low[i] + 2] += 1
        first[high[i] + 2] += 1
    for g in range(2, n + 2):
        first[g] += first[g - 1]
    for i in range(k):
        one, other = low[i] + 1, high[i] + 1
        ends[first[one]], ends[first[other]] = high[i], low[i]
        first[one] += 1
        first[other] += 1


@inner_kernel
def _stretches(
    before: Floats, low: Ints, high: Ints, home: Ints, fronts: Fronts, space: Ints
) -> int:
    """Make the fronts, and give their number. `home` gets the first front to hold each gap."""
    n, k = len(home), len(low)
    before, home = pointer(before, 0), pointer(home, 0)
    # At both ends of a stretch: its other end, the chords that leave it, and its front or −1.
    far, leaving, front = pointer(space, 0), pointer(space, n), pointer(space, 2 * n)
    # A tournament: place n + p has the cost of merging gap p and p + 1, and place 1 the least.
    cost, changed = pointer(space, 3 * n), pointer(space, 5 * n)
    first, ends = pointer(space, 6 * n), pointer(space, 7 * n + 2)
    _far_ends(n, k, pointer(low, 0), pointer(high, 0), first, ends)
    for g in range(n):
        far[g], leaving[g], front[g], home[g], changed[g] = g, first[g + 1] - first[g], -1, -1, g
        cost[g], cost[n + g], fronts[g].parent = _NEVER, _NEVER, -1

    made, waiting = 0, n - 1 if k > _ONE_FRONT else 0
    while waiting or cost[1] < _NEVER:
        if waiting:
            waiting -= 1
            p, price = changed[waiting], _NEVER
            if not 0 <= p < n - 1:
                continue
            a, z = far[p], far[p + 1]
            if before[z] - before[a] <= _SMALL * before[n]:
                begin, end, lo, hi = (a, p, p + 1, z) if p - a < z - p else (p + 1, z, a, p)
                between = 0
                for at in range(first[begin], first[end + 1]):
                    between += (lo <= ends[at]) & (ends[at] <= hi)
                price = (leaving[p] + leaving[p + 1] - 2 * between) << 32 | p
            _enter(cost, n + p, price)
            continue
        least, p = cost[1] >> 32, cost[1] & 0xFFFFFFFF
        a, z, own = far[p], far[p + 1], -1
        if front[a] >= 0 or front[z] >= 0 or first[z + 1] - first[a] >= _FEW:
            own, new = made, fronts[made]
            new.left, new.right = before[a], before[z]
            made += 1
            for begin, end in ((a, p), (p + 1, z)):
                if front[begin] >= 0:
                    fronts[front[begin]].parent = own
                else:
                    for g in range(begin, end + 1):
                        home[g] = own
        far[a], far[z] = z, a
        leaving[a], leaving[z], front[a], front[z] = least, least, own, own
        _enter(cost, n + p, signed(_NEVER))
        changed[0], changed[1], waiting = a - 1, z, 2

    fronts[made].left, fronts[made].right = 0.0, before[n]
    for g in range(n):
        home[g] = made if home[g] < 0 else home[g]
        fronts[g].parent = made if fronts[g].parent < 0 else fronts[g].parent
    return made + 1


@inner_kernel
def _enter(tournament: Ints, place: int, value: int) -> None:
    tournament[place] = value
    while place > 1:
        value = min(value, tournament[place ^ 1])
        place >>= 1
        tournament[place] = value


@inner_kernel
def _measure(low: Ints, high: Ints, home: Ints, fronts: Fronts) -> tuple[int, int]:
    """Complete the fronts, and give the length of all their rows and the size of the pool.

    A chord is in every front on the way up from each of its gaps to where the two ways meet.
    """
    last, k, length, area = len(fronts) - 1, len(low), 0, 0
    low, high, home = pointer(low, 0), pointer(high, 0), pointer(home, 0)
    for t in range(last + 1):
        front = fronts[t]
        front.size, front.pivots, front.eldest, front.fresh = 0, t == last, -1, 0
    for i in range(k):
        one, other = home[low[i]], home[high[i]]
        while one != other:
            lower = fronts[min(one, other)]
            lower.size += 1
            one, other = lower.parent, max(one, other)
        fronts[one].pivots += 1
    for t in range(last + 1):
        front, parent = fronts[t], fronts[fronts[t].parent]
        front.size += front.pivots
        front.first, front.offset, front.stride = length, area, (front.size + LANES + 1) & -LANES
        length, area = length + front.stride, area + front.stride * front.stride
        if t < last:
            front.sibling, parent.eldest = parent.eldest, t
    return length, area


@inner_kernel
def _fill_rows(low: Ints, high: Ints, home: Ints, fronts: Fronts, space: Ints, rows: Ints) -> None:
    """What fills up a front's last lanes has the number of the extra unknown."""
    last, k = len(fronts) - 1, len(low)
    low, high, home, rows = pointer(low, 0), pointer(high, 0), pointer(home, 0), pointer(rows, 0)
    eliminated, leaving = pointer(space, 0), pointer(space, last + 1)
    for t in range(last + 1):
        front = fronts[t]
        eliminated[t], leaving[t] = front.first + (t == last), front.first + front.pivots
        for r in range(front.first, front.first + front.stride):
            rows[r] = k
    for i in range(k):
        one, other = home[low[i]], home[high[i]]
        while one != other:
            lower = min(one, other)
            rows[leaving[lower]] = i
            leaving[lower] += 1
            one, other = fronts[lower].parent, max(one, other)
        rows[eliminated[one]] = i
        eliminated[one] += 1
