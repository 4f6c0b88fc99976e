"""Solving the normal equations for a set of circular splits, by a multifrontal factorisation.

With N taxa, two splits whose runs hold a and b taxa and share c have the Gram entry ab + h, where
h = c(N − 2a − 2b + 2c). So the equations are those of the matrix of h, with one more unknown, the
sum of size × weight, that stands for the term ab.

h is zero for disjoint runs, and a(N − 2b) when one run lies inside the other. Seen from inside a
stretch of the cycle, all chords that pass it by therefore look alike, up to a factor, and one
*virtual* row stands for them. The matrix of h is positive definite on any stretch with under half
of the taxa. In the last front the extra unknown is eliminated first, which makes the rest so too.

A front is a square block of the pool: its rows, then the virtual row, then the target. Only its
upper triangle has a meaning. Rows are handled in whole lanes, which may reach below the diagonal.
"""

from typing import Any

import numpy as np

from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.compiling import inner_kernel, kernel, pointer
from nnet_core._util.lanes import LANES, greater, lane_sum, lesser, load, spread, store
from nnet_core._util.threads import thread_map
from nnet_core._weights.fronts import Plan

_LARGE = 2_000_000  # entries in all the fronts, from which threads pay


def solve_with_threads(plan: Plan, keep: Bools) -> Floats:
    """As `solve`, with the parts of the cycle side by side."""
    last = len(plan.fronts) - 1
    if len(plan.pool) > _LARGE:
        parts = np.flatnonzero(plan.fronts["parent"][:last] == last).tolist()
        thread_map(lambda top: solve(plan, keep, top), parts)
    return solve(plan, keep, last)


@kernel
def solve(plan: Plan, keep: Bools, top: int) -> Floats:
    """The least-squares weights of the splits to keep, and zero for the others.

    Only the fronts that a change of `keep` reaches are factorised again. If `top` is not the last
    front, that is done for it and those below it, and no weights are found.
    """
    widest = 0
    for t in range(top + 1):
        widest = max(widest, plan.fronts[t].stride)
    weight, space = np.zeros(len(keep) + 1), np.zeros(2 * widest + top + 1)
    _factorise(plan, keep, top, space, np.empty(len(keep) + 1 + widest, np.int64))
    if top == len(plan.fronts) - 1:
        _substitute(plan, weight, space, 2 * widest)
    return weight[:-1]


@inner_kernel
def _factorise(plan: Plan, keep: Bools, top: int, space: Floats, numbers: Ints) -> None:
    """`space` and `numbers` are room to work in. The kernels below get their arrays as pointers."""
    fronts, k, highest = plan.fronts, len(keep), plan.fronts[top]
    space, inverse = pointer(space, 0), pointer(plan.inverse, 0)
    row_of, places = pointer(numbers, 0), pointer(numbers, k + 1)
    for t in range(top + 1):
        front = fronts[t]
        if not highest.left <= front.left <= highest.right:
            continue
        own, block = pointer(plan.rows, front.first), pointer(plan.pool, front.offset)
        for r in range(front.pivots):
            if own[r] < k and keep[own[r]] != (inverse[own[r]] != 0):
                front.fresh = 0
        if front.fresh:
            continue
        fronts[front.parent].fresh = 0
        front.fresh = 1
        begins, ends = pointer(plan.begins, front.first), pointer(plan.ends, front.first)
        _fill(front, block, own, begins, ends, plan.taxa, plan.target)
        for r in range(front.size):
            row_of[own[r]] = r
        at = front.eldest
        while at >= 0:
            child = fronts[at]
            rows = pointer(plan.rows, child.first)
            for r in range(child.pivots, child.size):
                places[r] = row_of[rows[r]]
            places[child.size], places[child.size + 1] = front.size, front.size + 1
            _factors(front, child, begins, ends, plan.taxa, space)
            _add(front, block, child, pointer(plan.pool, child.offset), places, space)
            at = child.sibling
        _eliminate(front, block, own, keep, inverse, space)


@inner_kernel
def _fill(
    front: Any, block: Floats, own: Ints, begins: Floats, ends: Floats, taxa: float, target: Floats
) -> None:
    """Write the equations of the unknowns to eliminate, and zeros below them."""
    size, stride = front.size, front.stride
    for r in range(stride):
        row, begin, end = r * stride, begins[r], ends[r]
        if r >= front.pivots:
            for s in range(r & -LANES, stride, LANES):
                store(block, row + s, 0.0)
        elif own[r] == len(target):  # the extra unknown
            for s in range(0, stride, LANES):
                store(block, s, load(ends, s) - load(begins, s))
            block[0] = -1.0
        else:
            for s in range(r & -LANES, stride, LANES):
                begin_s, end_s = load(begins, s), load(ends, s)
                c = greater(lesser(end, end_s) - greater(begin, begin_s), 0.0)
                store(block, row + s, c * (taxa - 2.0 * (end - begin + end_s - begin_s - c)))
            block[row + size], block[row + size + 1] = end - begin, target[own[r]]


@inner_kernel
def _factors(
    front: Any, child: Any, begins: Floats, ends: Floats, taxa: float, factors: Floats
) -> None:
    """The multiple of the child's virtual row that each row of a front is, if it has none there."""
    left, right = child.left, child.right
    for r in range(front.stride):
        passes = (begins[r] < left) & (right < ends[r])
        factors[r] = taxa - 2 * (ends[r] - begins[r]) if passes else 0.0
    if front.right == taxa:  # the last front, with the extra unknown
        factors[0] = 1.0


@inner_kernel
def _add(
    front: Any, block: Floats, child: Any, update: Floats, places: Ints, space: Floats
) -> None:
    """Add what a child has left over. Its row r is the front's row `places[r]`.

    `space` starts with the `_factors`.
    """
    stride, virtual, end = front.stride, child.size, child.size + 2
    # Each column's entry in the child's virtual row.
    entries, corner = pointer(space, stride), update[virtual * child.stride + virtual]
    for s in range(0, stride, LANES):
        store(entries, s, corner * load(space, s))
    for r in range(child.pivots, end):
        entries[places[r]] = update[min(r, virtual) * child.stride + max(r, virtual)]
    for r in range(front.size + 1):
        scale, source = (space[r], stride) if space[r] != 0 else (entries[r], 0)
        if scale != 0:
            for s in range(r & -LANES, stride, LANES):
                at = r * stride + s
                store(block, at, load(block, at) + scale * load(space, source + s))
    for r in range(child.pivots, end - 1):
        one, row = places[r], r * child.stride
        for s in range(r, end):
            block[min(one, places[s]) * stride + max(one, places[s])] += update[row + s]


@inner_kernel
def _eliminate(
    front: Any, block: Floats, own: Ints, keep: Bools, inverse: Floats, pivots: Floats
) -> None:
    """Gaussian elimination in the upper triangle, four rows at a time."""
    stride, count = front.stride, front.pivots
    for i in range(0, front.size + 1, 4):
        for s in range(i & -LANES, stride, LANES):
            at = i * stride + s
            a, b = load(block, at), load(block, at + stride)
            c, d = load(block, at + 2 * stride), load(block, at + 3 * stride)
            for p in range(min(i, count)):
                above = p * stride + i
                scaled = pivots[p] * load(block, p * stride + s)
                a, b = a - block[above] * scaled, b - block[above + 1] * scaled
                c, d = (
                    c - block[above + 2] * scaled,
                    d - block[above + 3] * scaled,
                )
            store(block, at, a)
            store(block, at + stride, b)
            store(block, at + 2 * stride, c)
            store(block, at + 3 * stride, d)
        for p in range(i, min(i + 4, count)):
            used = own[p] == len(keep) or keep[own[p]]
            inverse[own[p]] = pivots[p] = 1 / block[p * stride + p] if used else 0.0
            for r in range(p + 1, i + 4 if used else 0):
                scale = block[p * stride + r] * pivots[p]
                for s in range(i & -LANES, stride, LANES):
                    at = r * stride + s
                    store(block, at, load(block, at) - scale * load(block, p * stride + s))


@inner_kernel
def _substitute(plan: Plan, weight: Floats, space: Floats, used: int) -> None:
    """Fill `weight`, which is zero. From `used` on, `space` gets those of the virtual rows."""
    fronts, weight, inverse = plan.fronts, pointer(weight, 0), pointer(plan.inverse, 0)
    known, virtual = pointer(space, 0), pointer(space, used)
    for t in range(len(fronts) - 1, -1, -1):
        front = fronts[t]
        own, block = pointer(plan.rows, front.first), pointer(plan.pool, front.offset)
        size, stride = front.size, front.stride
        for r in range(stride):
            known[r] = weight[own[r]] if r < size else 0.0
        known[size], known[size + 1] = virtual[t], -1.0
        for r in range(front.pivots - 1, -1, -1):
            if inverse[own[r]] != 0:
                total = spread(0.0)  # what is not yet known is zero, and so adds nothing
                for s in range(stride - LANES, r - LANES, -LANES):
                    total = total - load(block, r * stride + s) * load(known, s)
                weight[own[r]] = known[r] = lane_sum(total) * inverse[own[r]]
        at, factors = front.eldest, pointer(known, stride)
        begins, ends = pointer(plan.begins, front.first), pointer(plan.ends, front.first)
        while at >= 0:
            child = fronts[at]
            _factors(front, child, begins, ends, plan.taxa, factors)
            total = spread(0.0)
            for s in range(0, stride, LANES):
                total = total + load(factors, s) * load(known, s)
            virtual[at], at = virtual[t] + lane_sum(total), child.sibling
