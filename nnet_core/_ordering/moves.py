"""2-opt and Or-opt moves, and the search for a shorter tour that uses them.

A move turns the cycle to start at some position, takes out its first `size` taxa, and puts them
back before position `gap`, perhaps flipped. With `gap == size` it is a 2-opt move.

`rules`, where given, is a second matrix of distances under which no move may lengthen the tour.
"""

import numpy as np

from nnet_core._ordering.cycles import TIE, canonical
from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.compiling import kernel

KICKS = 300
_KICK_SIZE = 30  # the most taxa in either run that a kick swaps
KINDS = np.array([(0, 1), (1, 0), (2, 0), (2, 1), (3, 0), (3, 1)])  # size (0 for `gap`), flip


def shorten(
    distances: Floats, cycle: Ints, rules: Floats | None = None, kicks: int = KICKS
) -> Ints:
    """A tour that is no longer than `cycle`, and that no move shortens.

    To leave a local optimum, a kick swaps two runs at random. It is undone unless the moves that
    follow it lead to a shorter tour.
    """
    n = len(cycle)
    if n < 4:
        return cycle
    most = min(_KICK_SIZE, (n - 1) // 2)
    draws = np.random.default_rng(0).integers((0, 1, 1), (n, most + 1, most + 1), (kicks, 3))
    return canonical(_search(distances, rules, cycle.copy(), draws, TIE * distances.max()))


@kernel
def changes(d: Floats, cycle: Ints, result: Floats) -> None:
    """Fill `result[kind, gap]` with what each move at position 0 adds to the tour's length."""
    n, first, last = len(cycle), cycle[0], cycle[-1]
    for gap in range(n):
        x, y = cycle[gap - 1], cycle[gap]
        link = d[x, y]
        result[0, gap] = d[last, x] + d[first, y] - d[last, first] - link
        for kind in range(1, len(KINDS)):
            size, flip = KINDS[kind, 0], KINDS[kind, 1]
            end, after = cycle[size - 1], cycle[size]
            put = d[end, x] + d[first, y] if flip else d[first, x] + d[end, y]
            taken = d[last, after] - d[last, first] - d[end, after]
            result[kind, gap] = taken + put - link if gap > size else np.inf
    result[0, 0] = result[0, 1] = result[0, n - 1] = np.inf


@kernel
def moved(cycle: Ints, kind: int, gap: int) -> Ints:
    """The cycle after a move at position 0."""
    return _shifted(cycle, KINDS[kind, 0] or gap, gap, KINDS[kind, 1] == 1)


@kernel
def _shifted(cycle: Ints, size: int, gap: int, flip: bool) -> Ints:
    result = cycle.copy()
    for p in range(size, gap):
        result[p - size] = cycle[p]
    for p in range(size):
        result[gap - 1 - p if flip else gap - size + p] = cycle[p]
    return result


@kernel
def _turned(cycle: Ints, taxon: int) -> Ints:
    first = 0
    while cycle[first] != taxon:
        first += 1
    return _shifted(cycle, first, len(cycle), False)


@kernel
def _length(d: Floats, cycle: Ints) -> float:
    total = 0.0
    for p in range(len(cycle)):
        total += d[cycle[p - 1], cycle[p]]
    return total


@kernel
def _wake(cycle: Ints, size: int, gap: int, awake: Bools) -> None:
    """Mark the taxa whose links a move is about to change."""
    for p in (-1, 0, size - 1, size, gap - 1, gap):
        awake[cycle[p]] = True


@kernel
def _descend(d: Floats, rules: Floats | None, cycle: Ints, awake: Bools, tolerance: float) -> Ints:
    """Make the best move at each taxon that is awake, until none is."""
    n = len(cycle)
    change, broken = np.empty((len(KINDS), n)), np.zeros((len(KINDS), n))
    taxon = asleep = 0
    while asleep < n:
        taxon, asleep = (taxon + 1) % n, asleep + 1
        if awake[taxon]:
            awake[taxon], cycle = False, _turned(cycle, taxon)
            changes(d, cycle, change)
            if rules is not None:
                changes(rules, cycle, broken)
            best, kind, gap = 0.0, 0, 0
            for k in range(len(KINDS)):
                for g in range(n):
                    if change[k, g] < best - tolerance and broken[k, g] <= 0:
                        best, kind, gap = change[k, g], k, g
            if gap:
                _wake(cycle, KINDS[kind, 0] or gap, gap, awake)
                cycle, asleep = moved(cycle, kind, gap), 0
    return cycle


@kernel
def _search(d: Floats, rules: Floats | None, cycle: Ints, kicks: Ints, tolerance: float) -> Ints:
    """Each kick is a taxon and the sizes of the two runs that start there."""
    n = len(cycle)
    cycle = _descend(d, rules, cycle, np.ones(n, np.bool_), tolerance)
    for kick in kicks:
        size, gap, awake = kick[1], kick[1] + kick[2], np.zeros(n, np.bool_)
        trial = _turned(cycle, kick[0])
        _wake(trial, size, gap, awake)
        trial = _shifted(trial, size, gap, False)
        if rules is None or _length(rules, trial) <= _length(rules, cycle):
            trial = _descend(d, rules, trial, awake, tolerance)
            if _length(d, trial) < _length(d, cycle) - tolerance:
                cycle = trial
    length = np.inf
    while _length(d, cycle) < length - tolerance:  # a move can open one at a taxon left asleep
        length = _length(d, cycle)
        cycle = _descend(d, rules, cycle, np.ones(n, np.bool_), tolerance)
    return cycle
