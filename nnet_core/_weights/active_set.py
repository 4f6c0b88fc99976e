"""Non-negative least squares by an active set that changes in blocks.

The unknowns are numbered, and only those in the current set are ever stored.
"""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.compiling import kernel

# From a problem, sorted unknowns to start with, and the most unknowns to go on with.
Descent = Callable[[Any, Ints, int], tuple[Ints, Floats]]


class System(Protocol):
    """The normal equations of a set of unknowns."""

    @property
    def target(self) -> Floats: ...


def descent(
    system_of: Callable[[Any, Ints], System],
    solve: Callable[[Any, Bools], Floats],
    entering: Callable[[Any, Ints, Floats], Ints],
) -> Descent:
    """The algorithm for one kind of problem. If the three steps are kernels, it can be compiled.

    `solve` gives the least-squares values of the unknowns to keep, and zero for the others.
    `entering` gives other unknowns, sorted, that would lower the residual; none only if none would.
    """

    def descend(problem: Any, unknowns: Ints, most: int) -> tuple[Ints, Floats]:
        """The positive values of the optimum, or of the first set of more than `most` unknowns."""
        values, explained, rounds, previous, earlier = np.zeros(len(unknowns)), 0.0, 0, -1, -1
        while True:
            system = system_of(problem, unknowns)
            keep = np.ones(len(unknowns), np.bool_)
            free = best = solve(system, keep)
            dropped = False
            while _drop_negative(best, keep):
                best, dropped = solve(system, keep), True
            # Dropping every negative value at once is quick, but it can go in circles.
            if dropped and _dot(best, system.target) <= explained * (1 + 1e-14):
                best, keep = free, np.ones(len(unknowns), np.bool_)
                while _step_towards(values, best, keep):
                    best = solve(system, keep)
            explained = _dot(best, system.target)
            unknowns, values, state = _merged(unknowns, best, unknowns[:0])
            # A set comes back if all gains are rounding. Brent's method notices a circle of sets.
            if len(unknowns) > most or (state == previous) | (state == earlier):
                return unknowns, values
            new = entering(problem, unknowns, values)
            if not len(new):
                return unknowns, values
            rounds, previous = rounds + 1, state
            earlier = earlier if rounds & (rounds - 1) else state  # at each power of two
            unknowns, values, _ = _merged(unknowns, values, new)

    return descend


# For a problem that has these steps as methods.
descend = descent(
    lambda problem, unknowns: problem.system(unknowns),
    lambda system, keep: system.solve(keep),
    lambda problem, unknowns, values: problem.entering(unknowns, values),
)


@kernel
def _drop_negative(values: Floats, keep: Bools) -> bool:
    """Keep only the positive values. Returns whether that dropped any."""
    dropped = False
    for i in range(len(keep)):
        dropped |= keep[i] != (values[i] > 0)
        keep[i] = values[i] > 0
    return dropped


@kernel
def _step_towards(values: Floats, free: Floats, keep: Bools) -> bool:
    """Lawson and Hanson's step: move `values` towards `free`, and drop what reaches zero first.

    Returns whether anything did.
    """
    least, first = np.inf, -1
    for i in range(len(keep)):
        if keep[i] and free[i] <= 0 and values[i] / (values[i] - free[i] + 1e-300) < least:
            least, first = values[i] / (values[i] - free[i] + 1e-300), i
    for i in range(len(keep) if first >= 0 else 0):
        if free[i] <= 0 and values[i] / (values[i] - free[i] + 1e-300) <= least:
            keep[i] = False
        values[i] = max(values[i] + least * (free[i] - values[i]), 0.0)
    return first >= 0


@kernel
def _dot(one: Floats, other: Floats) -> float:
    """In two levels, which keeps the rounding of a long sum small."""
    total = part = 0.0
    for i in range(len(one)):
        part += one[i] * other[i]
        if i & 127 == 127:
            total, part = total + part, 0.0
    return total + part


@kernel
def _merged(unknowns: Ints, values: Floats, new: Ints) -> tuple[Ints, Floats, int]:
    """The unknowns with positive values and the new ones, sorted; and a hash of the former."""
    merged = np.empty(len(unknowns) + len(new), np.int64)
    merged_values, count, taken, state = np.zeros(len(merged)), 0, 0, 0
    for i in range(len(unknowns) + 1):
        while taken < len(new) and (i == len(unknowns) or new[taken] < unknowns[i]):
            merged[count], count, taken = new[taken], count + 1, taken + 1
        if i < len(unknowns) and values[i] > 0:
            merged[count], merged_values[count], count = unknowns[i], values[i], count + 1
            state = (state * 1_000_003 + unknowns[i] + 1) & (2**42 - 1)
    return merged[:count], merged_values[:count], state
