"""The plan of a multifrontal factorisation: which splits are eliminated together, and when.

A split is a chord between two gaps of the cycle; gap g lies before position g. Neighbouring
stretches of gaps are merged, cheapest first, and a chord is eliminated once both its ends are in
one stretch. A *front* holds the chords that a stretch eliminates and those that leave it, and in a
Neighbor-Net those are few. No stretch but the last has half of the taxa.
"""

import heapq
from typing import NamedTuple

import numpy as np

from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel

_SMALL = 0.48  # the largest share of the taxa in a stretch
_FEW = 40  # fewer ends of chords than this do not pay for a front of their own


class Fronts(NamedTuple):
    """Children come before parents, and the last front is the whole cycle."""

    before: Floats  # the taxa before each gap, and last all taxa
    low: Ints  # the gaps of each chord
    high: Ints
    left: Ints  # the first and last gap of each front
    right: Ints
    parent: Ints
    pivots: Ints  # how many of its rows it eliminates, which come first
    first: Ints  # its rows are rows[first[t]:first[t + 1]]
    rows: Ints  # chords; the last front starts with one more unknown, numbered after them


def plan_fronts(sizes: Floats, start: Ints, stop: Ints) -> Fronts:
    """`sizes[p]` counts the taxa at position p."""
    before, low, high = _turn(sizes, start, stop)
    left, right, parent, home = _stretches(before, low, high)
    return Fronts(before, low, high, left, right, parent, *_rows(low, high, parent, home))


@kernel
def _turn(sizes: Floats, start: Ints, stop: Ints) -> tuple[Floats, Ints, Ints]:
    """Turn the cycle so that it is cut open where the fewest chords pass by."""
    n, k = len(sizes), len(start)
    change = np.zeros(n, np.int64)
    for i in range(k):
        sign = 1 if 2 * (stop[i] - start[i]) <= n else -1
        change[start[i]] += sign
        change[stop[i]] -= sign
    depth, least, shift = 0, k + 1, 0
    for p in range(n):
        depth += change[p]
        if depth < least:
            least, shift = depth, p + 1
    before = np.zeros(n + 1)
    for p in range(n):
        before[p + 1] = before[p] + sizes[(p + shift) % n]
    low, high = np.zeros(k, np.int64), np.zeros(k, np.int64)
    for i in range(k):
        one, other = (start[i] - shift) % n, (stop[i] - shift) % n
        low[i], high[i] = min(one, other), max(one, other)
    return before, low, high


@kernel
def _far_ends(n: int, low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """The chords at gap g have their other ends at the gaps `ends[first[g]:first[g + 1]]`."""
    first = np.zeros(n + 2, np.int64)
    for i in range(len(low)):
        first[low[i] + 2] += 1
        first[high[i] + 2] += 1
    for g in range(2, n + 2):
        first[g] += first[g - 1]
    ends = np.zeros(2 * len(low), np.int64)
    for i in range(len(low)):
        for g, other in ((low[i], high[i]), (high[i], low[i])):
            ends[first[g + 1]] = other
            first[g + 1] += 1
    return first, ends


@kernel
def _stretches(before: Floats, low: Ints, high: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Each front's first gap, last gap and parent, and for each gap the first front to hold it."""
    n = len(before) - 1
    first, ends = _far_ends(n, low, high)
    # At both ends of a stretch: its other end, the chords that leave it, and its front or −1.
    far, leaving, front = np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n, np.int64)
    left, right, parent = np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n, np.int64)
    home, cost = np.zeros(n, np.int64), np.zeros(n, np.int64)  # cost: of merging gap p and p + 1
    heap, changed, made = [0][:0], [0][:0], 0
    for g in range(n):
        far[g], leaving[g], front[g], home[g], parent[g] = g, first[g + 1] - first[g], -1, -1, -1
        changed.append(g)

    while changed or heap:
        if changed:
            p = changed.pop()
            if 0 <= p < n - 1:
                a, z, cost[p] = far[p], far[p + 1], -1
                if before[z] - before[a] <= _SMALL * before[n]:
                    begin, end, lo, hi = (a, p, p + 1, z) if p - a < z - p else (p + 1, z, a, p)
                    cost[p] = leaving[p] + leaving[p + 1]
                    for at in range(first[begin], first[end + 1]):
                        cost[p] -= 2 * (lo <= ends[at] <= hi)
                    heapq.heappush(heap, cost[p] * n + p)
            continue
        least, p = divmod(heapq.heappop(heap), n)
        if least != cost[p]:
            continue
        a, z, own = far[p], far[p + 1], -1
        if max(front[a], front[z]) >= 0 or first[z + 1] - first[a] >= _FEW:
            own, left[made], right[made] = made, a, z
            made += 1
            for begin, end in ((a, p), (p + 1, z)):
                if front[begin] >= 0:
                    parent[front[begin]] = own
                else:
                    home[begin : end + 1] = own
        far[a], far[z], cost[p] = z, a, -1
        leaving[a], leaving[z], front[a], front[z] = least, least, own, own
        changed.append(a - 1)
        changed.append(z)

    right[made] = n - 1
    for g in range(n):
        home[g] = made if home[g] < 0 else home[g]
        parent[g] = made if parent[g] < 0 else parent[g]
    return left[: made + 1], right[: made + 1], parent[: made + 1], home


@kernel
def _rows(low: Ints, high: Ints, parent: Ints, home: Ints) -> tuple[Ints, Ints, Ints]:
    """A chord is in every front on the way up from each of its gaps to where the two ways meet."""
    last, k = len(parent) - 1, len(low)
    count, first = np.zeros(last + 1, np.int64), np.zeros(last + 2, np.int64)
    count[last] = 1
    for i in range(k):
        one, other = home[low[i]], home[high[i]]
        while one != other:
            first[min(one, other) + 1] += 1
            one, other = parent[min(one, other)], max(one, other)
        count[one] += 1
    eliminated, leaving = np.zeros(last + 1, np.int64), np.zeros(last + 1, np.int64)
    for t in range(last + 1):
        eliminated[t], leaving[t] = first[t] + (t == last), first[t] + count[t]
        first[t + 1] += leaving[t]

    rows = np.zeros(first[last + 1], np.int64)
    rows[first[last]] = k
    for i in range(k):
        one, other = home[low[i]], home[high[i]]
        while one != other:
            rows[leaving[min(one, other)]] = i
            leaving[min(one, other)] += 1
            one, other = parent[min(one, other)], max(one, other)
        rows[eliminated[one]] = i
        eliminated[one] += 1
    return count, first, rows
