"""Local search for a cycle whose splits fit the distances better."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._ordering.agglomeration import join_paths
from nnet_core._ordering.classic import classic_cycle
from nnet_core._ordering.cycles import TIE, canonical
from nnet_core._ordering.moves import KINDS, changes, moved, shorten
from nnet_core._util.arrays import Floats, Ints

_GAIN = 1e-9  # the least share by which a residual must fall
_PER_POSITION = 8  # moves worth a fit

Links = frozenset[int]


class _Trial(NamedTuple):
    cycle: Ints
    fitted: Floats
    residual: float


def best_fitting(
    distances: Floats,
    cycle: Ints,
    fit: Callable[[Ints], SplitSystem],
    sizes: Floats,
    rules: Floats | None = None,
) -> Ints:
    """A cycle that fits no worse than `cycle`. Taxon i stands for `sizes[i]` twins.

    The search starts from the best of several cycles, and spends at most 300 fits on moves, or
    fewer above 200 taxa. `rules` are as for `shorten`.
    """
    n, unit = len(cycle), float(distances.max())
    if n < 4 or unit == 0:
        return cycle

    def trial(cycle: Ints) -> _Trial:
        fitted = fit(cycle).distances()
        squares = ((distances - fitted) / unit) ** 2
        return _Trial(cycle, fitted, float(np.einsum("i,ij,j", sizes, squares, sizes)))

    best = trial(cycle)
    if best.residual <= (TIE * sizes.sum()) ** 2:
        return cycle
    starts = {_links(start): start for start in _starts(distances, cycle, rules)}
    for start in map(trial, starts.values()):
        if start.residual < best.residual * (1 - _GAIN):
            best = start

    tried: set[Links] = set()  # each move by the links that it breaks and makes
    budget = min(max(60_000 // n, 20), 300)
    while len(tried) < budget:
        links = _links(best.cycle)
        # Under the fitted distances a move adds twice the weight of the splits that it breaks.
        # The refit wins part of that back, so half of it is forgiven.
        for cycle in _neighbours((distances - best.fitted / 2) / unit, best.cycle, rules):
            move = links ^ _links(cycle)
            if move and move not in tried:
                tried.add(move)
                if (new := trial(cycle)).residual < best.residual * (1 - _GAIN):
                    best = new
                    break
                if len(tried) == budget:
                    break
        else:
            break
    return best.cycle


def _starts(distances: Floats, cycle: Ints, rules: Floats | None) -> list[Ints]:
    """The greedy orderings, each also shortened. None of them would keep any `rules`."""
    greedy = []
    if rules is None:
        names = ("tsp", "tree", "hybrid", "bionj", "unreduced")
        greedy = [classic_cycle(distances)] + [join_paths(distances, name).cycle for name in names]
    shortened = [shorten(distances, start, rules, kicks=0) for start in [cycle, *greedy]]
    return [*greedy, *shortened, shorten(distances, cycle, rules)]


def _neighbours(cost: Floats, cycle: Ints, rules: Floats | None) -> Iterator[Ints]:
    """Cycles that are one move away, in the order of their tours under `cost`."""
    n = len(cycle)
    change, broken = np.zeros((2, len(KINDS), n))
    moves = []
    for position in range(n):
        turned = np.roll(cycle, -position)
        changes(cost, turned, change)
        if rules is not None:
            changes(rules, turned, broken)
        allowed = np.where(broken <= 0, change.round(10), np.inf).ravel()
        bar = np.partition(allowed, _PER_POSITION)[_PER_POSITION]
        cells = np.flatnonzero((allowed <= bar) & (allowed < np.inf))
        cells = cells[allowed[cells].argsort(kind="stable")[:_PER_POSITION]]
        moves += [(allowed[cell], position, *divmod(cell, n)) for cell in cells.tolist()]
    for _, position, kind, gap in sorted(moves):
        yield canonical(moved(np.roll(cycle, -position), kind, gap))


def _links(cycle: Ints) -> Links:
    after = np.roll(cycle, 1)
    return frozenset((np.minimum(cycle, after) * len(cycle) + np.maximum(cycle, after)).tolist())
