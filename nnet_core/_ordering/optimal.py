"""The shortest tour, by the integer programme of Dantzig, Fulkerson and Johnson (1954).

Each taxon has two links, and a set S of taxa holds at most |S| − 1 among its own. Such a set, a
cut, is added when a solution breaks it. The linear relaxation comes first: its bound is often the
length of a known tour already, and otherwise its reduced costs rule out most links.
"""

from time import monotonic
from typing import Any

import numpy as np
from scipy.optimize import linprog, milp
from scipy.sparse import csr_array

from nnet_core._ordering.agglomeration import join_paths
from nnet_core._ordering.cycles import tour_length
from nnet_core._ordering.links import from_links
from nnet_core._ordering.moves import shorten
from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.errors import warn

_LARGEST = 1e4  # distances are scaled to this, since the solver's tolerances are absolute
_SLACK = 1e-6


def optimal_cycle(distances: Floats, time_limit: float) -> Ints:
    if len(distances) < 4:
        return np.arange(len(distances))
    search = _Search(distances / distances.max() * _LARGEST, time_limit)
    search.solve()
    if not search.proven():
        gap = np.ceil(1e4 * (1 - search.bound / search.length)) / 100
        warn(
            f"ordering optimal did not prove its tour the shortest within {time_limit:g} s: the "
            f"shortest is at most {gap:g}% shorter. Raise time_limit to go on"
        )
    return search.cycle


class _Search:
    """`cycle` is the best tour so far, and no tour is shorter than `bound`."""

    def __init__(self, distances: Floats, time_limit: float) -> None:
        self.d, self.n = distances, len(distances)
        self.cycle = shorten(distances, join_paths(distances, "tsp").cycle)
        self.length = tour_length(distances, self.cycle)
        self.bound = float(np.sort(distances)[:, 1:3].sum() / 2)
        self._cuts = np.zeros((0, self.n), np.bool_)
        self._deadline = monotonic() + time_limit

    def proven(self) -> bool:
        return self.length <= self.bound + self.n * _SLACK

    def solve(self) -> None:
        floor = self._relax()
        while floor is not None and self._unfinished():
            i, j = self._links(floor < self.length)
            degrees, inside, most = self._constraints(i, j)
            result = milp(
                self.d[i, j],
                integrality=1,
                bounds=(0, 1),
                constraints=[(degrees, 2, 2), (inside, -np.inf, most)],
                options={"mip_rel_gap": 0, **self._time_left()},
            )
            if result.x is None:
                return
            self.bound = max(self.bound, result.mip_dual_bound)
            x = self._matrix(i, j, result.x.round())
            if not self._add_cuts(x):
                self._offer(from_links(np.argwhere(np.triu(x)).copy()))
                return
            self._follow(x)

    def _relax(self) -> Floats | None:
        """For each link, a length below that of every tour with it. None if the search is over.

        The programme starts with the shortest links, and takes in others that would lower it.
        """
        used = self.d.argsort(kind="stable").argsort() <= 8
        while self._unfinished():
            i, j = self._links(used)
            degrees, inside, most = self._constraints(i, j)
            two = np.full(self.n, 2)
            result = linprog(
                self.d[i, j], inside, most, degrees, two, (0, 1), options=self._time_left()
            )
            if not result.success:
                break
            # Weak duality: the bound holds for any multipliers, whichever links were used.
            taxon, cut = result.eqlin.marginals, np.minimum(result.ineqlin.marginals, 0)
            tight = self._cuts[cut < 0].astype(float)
            within = np.einsum("ci,cj->ij", tight * cut[cut < 0, None], tight)
            reduced = np.triu(self.d - taxon[:, None] - taxon - within, 1)
            bound = 2 * taxon.sum() + (cut * most).sum() + np.minimum(reduced, 0).sum()
            self.bound = max(self.bound, bound)

            used[i, j] = True
            wanted = np.where(used, 0, reduced)
            cheapest = wanted.argmin(axis=1)
            rows = np.flatnonzero(wanted.min(axis=1) < -_SLACK)
            used[rows, cheapest[rows]] = True
            x = self._matrix(i, j, result.x)
            if not self._add_cuts(x) and not len(rows):
                self._follow(x)
                return np.where(np.tri(self.n, dtype=bool), np.inf, bound + np.maximum(reduced, 0))
        return None

    def _unfinished(self) -> bool:
        return not self.proven() and monotonic() < self._deadline

    def _time_left(self) -> dict[str, float]:
        return {"time_limit": max(self._deadline - monotonic(), 0.001)}

    def _links(self, chosen: Bools) -> tuple[Ints, ...]:
        """The chosen links i < j, and those of the best tour, which keep the programme feasible."""
        chosen = chosen.copy()
        chosen[self.cycle, np.roll(self.cycle, 1)] = True
        return np.nonzero(np.triu(chosen | chosen.T, 1))

    def _constraints(self, i: Ints, j: Ints) -> tuple[Any, Any, Ints]:
        """Taxa × links, cuts × links, and the most links that each cut may hold."""
        taxa, cuts = np.eye(self.n, dtype=bool), self._cuts
        degrees, inside = taxa[:, i] | taxa[:, j], cuts[:, i] & cuts[:, j]
        return csr_array(degrees, dtype=float), csr_array(inside, dtype=float), cuts.sum(axis=1) - 1

    def _matrix(self, i: Ints, j: Ints, values: Floats) -> Floats:
        x = np.zeros((self.n, self.n))
        x[i, j] = x[j, i] = values
        return x

    def _follow(self, x: Floats) -> None:
        """Look for a better tour among those that use the links of a solution."""
        self._offer(shorten(self.d, join_paths(self.d * (1 - x) - _LARGEST * x, "tsp").cycle))

    def _offer(self, cycle: Ints) -> None:
        if (length := tour_length(self.d, cycle)) < self.length - _SLACK:
            self.cycle, self.length = cycle, length

    def _add_cuts(self, x: Floats) -> bool:
        """Keep merging the two most strongly linked groups, and add those that hold too much."""
        x, groups, found = x.copy(), np.eye(self.n, dtype=bool), []
        for _ in range(self.n - 2):
            a, b = divmod(int(x.argmax()), self.n)
            if x[a, b] <= 0:
                break
            groups[a] |= groups[b]
            x[a] = x[:, a] = x[a] + x[b]
            x[b] = x[:, b] = x[a, a] = 0
            if x[a].sum() < 2 - 1e-4:
                found.append(groups[a] ^ (2 * groups[a].sum() > self.n))  # the smaller side
        known = len(self._cuts)
        self._cuts = np.unique(np.vstack([self._cuts, *found]), axis=0)
        return len(self._cuts) > known
