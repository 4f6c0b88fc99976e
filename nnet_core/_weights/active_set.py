"""Non-negative least squares by an active set that changes in blocks.

The unknowns are numbered, and only those in the current set are ever stored.
"""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from nnet_core._util.arrays import Bools, Floats, Ints


class System(Protocol):
    """The normal equations of a set of unknowns."""

    target: Floats

    def solve(self, keep: Bools) -> Floats: ...


class Problem(Protocol):
    def system(self, unknowns: Ints) -> System: ...

    def entering(self, unknowns: Ints, values: Floats) -> Ints:
        """Other unknowns that would lower the residual; none only if there are none."""


def descend(problem: Problem, unknowns: Ints) -> Iterator[tuple[Ints, Floats]]:
    """Yield ever better positive values for sorted unknowns. The last are the optimum."""
    values, explained, seen = np.zeros(len(unknowns)), 0.0, set()
    while True:
        system = problem.system(unknowns)
        keep = np.ones(len(unknowns), np.bool_)
        free = best = system.solve(keep)
        while np.count_nonzero(positive := best > 0) < np.count_nonzero(keep):
            keep = positive
            best = system.solve(keep)
        # Dropping every negative value at once is quick, but it can go in circles.
        if best is not free and (best * system.target).sum() <= explained * (1 + 1e-14):
            best = _lawson_hanson(system, values, free)
            keep = best > 0
        explained = (best * system.target).sum()
        unknowns, values = unknowns[keep], best[keep]
        yield unknowns, values

        new = problem.entering(unknowns, values)
        state = hash(unknowns.tobytes())
        if not len(new) or state in seen:  # a set comes back only when all gains are rounding
            return
        seen.add(state)
        unknowns = np.concatenate([unknowns, new])
        order = unknowns.argsort()
        unknowns, values = unknowns[order], np.concatenate([values, np.zeros(len(new))])[order]


def _lawson_hanson(system: System, values: Floats, free: Floats) -> Floats:
    """Go from `values` towards the free solution, and drop only what reaches zero on the way."""
    keep = np.ones(len(values), np.bool_)
    while len(blocking := np.flatnonzero(keep & (free <= 0))):
        room = values[blocking] / (values[blocking] - free[blocking] + 1e-300)
        values = np.maximum(values + room.min() * (free - values), 0)
        keep[blocking[room <= room.min()]] = False
        free = system.solve(keep)
    return free
