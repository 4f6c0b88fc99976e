"""Solving the normal equations for a set of circular splits, by a multifrontal factorisation.

With N taxa, two splits whose runs hold a and b taxa and share c have the Gram entry ab + h, where
h = c(N − 2a − 2b + 2c). So the equations are those of the matrix of h, with one more unknown, the
sum of size × weight, that stands for the term ab.

h is zero for disjoint runs, and a(N − 2b) when one run lies inside the other. Seen from inside a
stretch of the cycle, all chords that pass it by therefore look alike, up to a factor, and one
*virtual* row stands for them. The matrix of h is positive definite on any stretch with under half
of the taxa. In the last front the extra unknown is eliminated first, which makes the rest so too.

A front is a square block of `pool`: its rows, then the virtual row, then the target.
"""

import numpy as np

from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.compiling import kernel, unsigned, vector_kernel
from nnet_core._util.threads import MANY_TAXA, thread_map
from nnet_core._weights.fronts import Fronts, plan_fronts

_LARGE = 2_000_000  # entries in all the fronts, from which threads pay


class FrontalSystem:
    """The normal equations of the given splits. `sizes[p]` counts the taxa at position p."""

    def __init__(self, sizes: Floats, start: Ints, stop: Ints, target: Floats) -> None:
        self.target, self._fronts = target, plan_fronts(sizes, start, stop)
        self._offset = _offsets(self._fronts.first)
        self._pool = np.empty(self._offset[-1])
        self._inverse = np.empty(len(target) + 1)  # of each pivot; zero for a split left out
        self._stale = np.ones(len(self._fronts.parent), np.bool_)

    def solve(self, keep: Bools) -> Floats:
        """The least-squares weights of the splits to keep, and zero for the others.

        Only the fronts that a change of `keep` reaches are factorised again.
        """
        fronts, factors = self._fronts, (self._offset, self._pool, self._inverse)

        def factorise(t: int) -> None:
            _factorise(fronts, *factors, self._stale, self.target, keep, t)

        last = len(fronts.parent) - 1
        if len(fronts.before) > MANY_TAXA and len(self._pool) > _LARGE:
            thread_map(factorise, np.flatnonzero(fronts.parent[:last] == last).tolist())
        factorise(last)
        return _substitute(fronts, *factors)


@kernel
def _offsets(first: Ints) -> Ints:
    offset = np.zeros(len(first), np.int64)
    for t in range(len(first) - 1):
        offset[t + 1] = offset[t] + (first[t + 1] - first[t] + 2) ** 2
    return offset


@kernel
def _factors(fronts: Fronts, unknowns: Ints, t: int, factors: Floats) -> None:
    """The multiple of front t's virtual row that each unknown is, if it has no row there."""
    before, low, high = fronts.before, fronts.low, fronts.high
    left, right = fronts.left[t], fronts.right[t]
    for r in range(len(unknowns)):
        i = unknowns[r]
        if i == len(low):
            factors[r] = 1.0
        else:
            passes = (low[i] < left) & (right < high[i])
            factors[r] = passes * (before[-1] - 2 * (before[high[i]] - before[low[i]]))


@kernel
def _factorise(
    fronts: Fronts,
    offset: Ints,
    pool: Floats,
    inverse: Floats,
    stale: Bools,
    target: Floats,
    keep: Bools,
    top: int,
) -> None:
    """Bring the front `top` and all below it up to date."""
    k, first, rows = len(target), fronts.first, fronts.rows
    row_of, source, scale = np.empty(k + 1, np.int64), np.empty(k + 3, np.int64), np.empty(k + 3)
    begins, ends = np.empty(k + 1), np.empty(k + 1)
    eldest, sibling = np.full(len(stale), -1), np.full(len(stale), -1)
    for t in range(top + 1):
        if not fronts.left[top] <= fronts.left[t] <= fronts.right[top]:
            continue
        if t < top:
            sibling[t], eldest[fronts.parent[t]] = eldest[fronts.parent[t]], t
        own, count = rows[first[t] : first[t + 1]], fronts.pivots[t]
        for r in range(count):
            if not stale[t] and own[r] < k and keep[own[r]] != (inverse[own[r]] != 0):
                stale[t] = True
        if not stale[t]:
            continue
        stale[fronts.parent[t]] = True
        stale[t] = False

        size = len(own)
        front = pool[offset[t] : offset[t + 1]].reshape(size + 2, size + 2)
        for r in range(size):
            row_of[own[r]] = r
            chord = min(own[r], k - 1)
            begins[r], ends[r] = fronts.before[fronts.low[chord]], fronts.before[fronts.high[chord]]
        _fill(front, own, count, begins, ends, fronts.before[-1], target)
        child = eldest[t]
        while child >= 0:
            virtual = first[child + 1] - first[child]
            source[:size] = virtual
            _factors(fronts, own, child, scale)
            for at in range(fronts.pivots[child], virtual):
                r = row_of[rows[first[child] + at]]
                source[r], scale[r] = at, 1.0
            source[size], source[size + 1] = virtual, virtual + 1
            scale[size] = scale[size + 1] = 1.0
            update = pool[offset[child] : offset[child + 1]].reshape(virtual + 2, virtual + 2)
            _add(front, update, source, scale)
            child = sibling[child]
        _eliminate(front, own, count, keep, inverse, scale)


@vector_kernel
def _fill(
    front: Floats, own: Ints, count: int, begins: Floats, ends: Floats, taxa: float, target: Floats
) -> None:
    """Write the equations of the unknowns to eliminate, and zeros below them."""
    size, extra = len(own), own[0] == len(target) if len(own) else False
    front[:] = 0.0
    if extra:
        front[0, 0] = -1
    for r in range(int(extra), count):
        u, begin, end = unsigned(r), begins[r], ends[r]
        for s in range(u, unsigned(size)):
            c = max(min(end, ends[s]) - max(begin, begins[s]), 0.0)
            front[u, s] = c * (taxa - 2 * (end - begin + ends[s] - begins[s] - c))
        front[r, size], front[r, size + 1] = end - begin, target[own[r]]
        if extra:
            front[0, r] = end - begin


@vector_kernel
def _add(front: Floats, update: Floats, source: Ints, scale: Floats) -> None:
    """Add to row i of the front `scale[i]` times row `source[i]` of a child's."""
    size = unsigned(len(front))
    for i in range(size):
        factor, row = scale[i], unsigned(source[i])
        if factor != 0:
            for j in range(i, size):
                front[i, j] += factor * scale[j] * update[row, unsigned(source[j])]


@vector_kernel
def _eliminate(
    front: Floats, own: Ints, count: int, keep: Bools, inverse: Floats, pivots: Floats
) -> None:
    """Gaussian elimination in the upper triangle. What is left is then made symmetric."""
    size = unsigned(len(front))
    for i in range(len(front) - 1):
        u, done, p = unsigned(i), min(i, count), 0
        while p + 4 <= done:
            p0, p1, p2, p3 = unsigned(p), unsigned(p + 1), unsigned(p + 2), unsigned(p + 3)
            c0, c1 = front[p0, u] * pivots[p0], front[p1, u] * pivots[p1]
            c2, c3 = front[p2, u] * pivots[p2], front[p3, u] * pivots[p3]
            for j in range(u, size):
                front[u, j] -= (
                    c0 * front[p0, j] + c1 * front[p1, j] + c2 * front[p2, j] + c3 * front[p3, j]
                )
            p += 4
        for p0 in range(unsigned(p), unsigned(done)):
            c0 = front[p0, u] * pivots[p0]
            for j in range(u, size):
                front[u, j] -= c0 * front[p0, j]
        if i < count:
            used = own[i] == len(keep) or keep[own[i]]
            inverse[own[i]] = pivots[i] = 1 / front[u, u] if used else 0.0
        else:
            for j in range(u, size):
                front[j, u] = front[u, j]


@vector_kernel
def _substitute(fronts: Fronts, offset: Ints, pool: Floats, inverse: Floats) -> Floats:
    first, rows, last = fronts.first, fronts.rows, len(fronts.parent) - 1
    weight, virtual, known = np.zeros(len(inverse)), np.zeros(last + 1), np.empty(len(inverse) + 2)
    for t in range(last, -1, -1):
        if t < last:
            parent = fronts.parent[t]
            above = rows[first[parent] : first[parent + 1]]
            _factors(fronts, above, t, known)
            virtual[t] = virtual[parent]
            for r in range(len(above)):
                virtual[t] += known[r] * weight[above[r]]
        own = rows[first[t] : first[t + 1]]
        size = len(own)
        for r in range(size):
            known[r] = weight[own[r]]
        known[size], known[size + 1] = virtual[t], -1.0
        for r in range(fronts.pivots[t] - 1, -1, -1):
            row, total = unsigned(offset[t] + r * (size + 2)), 0.0
            for s in range(unsigned(r + 1), unsigned(size + 2)):
                total -= pool[row + s] * known[s]
            weight[own[r]] = known[r] = total * inverse[own[r]]
    return weight[:-1]
