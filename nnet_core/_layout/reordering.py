"""Another cycle for the same splits, so that two figures can be compared.

Splits that cross one another, directly or through others, form a knot. The ends of its runs cut
a knot into parts, whose order can only be reversed. Within a part, any order keeps all splits.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from nnet_core._layout.outline import boundary_steps
from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Ints


def reordered(splits: SplitSystem, wanted: Ints) -> SplitSystem:
    """The same splits on a cycle that is like the one wanted. It is that one if they all fit it."""
    n = len(wanted)
    gap = splits.positions()[wanted[-1]] + 1
    start, stop = np.sort([(splits.start - gap) % n, (splits.stop - gap) % n], axis=0)
    splits = SplitSystem(np.roll(splits.cycle, -gap), start, stop, splits.weight)

    old = np.argsort(wanted)[splits.cycle]  # for each position: the one that its taxon should have
    new = old.copy()
    block_stop = [*range(1, n + 1)]  # a block is a taxon or a finished knot, and moves as a whole

    def sorted_part(first: int, last: int) -> Ints:
        blocks = []
        while first < last:
            blocks.append(new[first : block_stop[first]])
            first = block_stop[first]
        return np.concatenate(sorted(blocks, key=np.mean))

    for ends in [*_knots(splits), [0, n]]:
        parts = [sorted_part(*part) for part in pairwise(ends)]
        ways = np.concatenate(parts), np.concatenate(parts[::-1])
        new[ends[0] : ends[-1]] = max(ways, key=lambda way: way @ np.arange(len(way)))
        block_stop[ends[0]] = ends[-1]

    moved_to = np.argsort(new)[old]
    first = np.array([moved_to[a:b].min() for a, b in zip(start, stop, strict=True)], np.intp)
    return SplitSystem(wanted[new], first, first + stop - start, splits.weight)


def _knots(splits: SplitSystem) -> Iterator[list[int]]:
    """The ends of each knot's runs, ascending. A knot comes after those that lie within it."""
    open_runs: list[set[int]] = []  # for each unfinished knot, the innermost last
    ends: list[set[int]] = []
    for split, outward, gap in zip(*(a.tolist() for a in boundary_steps(splits)), strict=True):
        if outward:
            open_runs.append({split})
            ends.append({gap})
            continue
        while split not in open_runs[-1]:  # this knot has a run that crosses the split's
            open_runs[-2:] = [open_runs[-2] | open_runs[-1]]
            ends[-2:] = [ends[-2] | ends[-1]]
        open_runs[-1].remove(split)
        ends[-1].add(gap)
        if not open_runs[-1]:
            open_runs.pop()
            yield sorted(ends.pop())
