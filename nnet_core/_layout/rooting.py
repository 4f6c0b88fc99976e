"""Putting a root on the boundary of a network, from which it then opens upwards.

The root lies on a boundary edge of one split. That edge belongs to one of the two gaps of the
cycle at which the split's run begins and ends. Gap g comes before position g.
"""

from dataclasses import replace

import numpy as np

from nnet_core._layout.fan import Fan
from nnet_core._layout.outline import boundary_walk
from nnet_core._layout.pieces import STEM, Pieces
from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats, Ints

STEM_SHARE = 0.04  # of the distance from the root to the farthest point


def smallest_side(splits: SplitSystem, taxa: Ints) -> tuple[int, Ints] | None:
    """The split with the smallest side that holds all these taxa, and the taxa of that side."""
    n = len(splits.cycle)
    before = np.pad(np.cumsum(np.isin(splits.cycle, taxa)), (1, 0))
    inside: Ints = before[splits.stop] - before[splits.start]
    run = splits.stop - splits.start
    size = np.select([inside == len(taxa), inside == 0], [run, n - run], n)
    if size.min(initial=n) == n:
        return None
    split = int(np.lexsort((-splits.weight, size))[0])
    first = int(splits.start[split] if inside[split] else splits.stop[split])
    return split, np.roll(splits.cycle, -first)[: size[split]]


def root_on_split(splits: SplitSystem, split: int, side: Ints) -> Pieces:
    """Root halfway along a split. On a tie between its two boundary edges, `side` is on the left.

    Of the two edges, the one that is nearer to the taxa gives the more compact figure.
    """
    gaps = [int(splits.start[split]), int(splits.stop[split])]
    if splits.cycle[gaps[0]] not in side:
        gaps.reverse()
    return _most_compact([_rooted(splits, split, gap, 0.5) for gap in gaps])


def root_at_midpoint(splits: SplitSystem) -> Pieces:
    """Root at a point that is equally far from the two taxa that are farthest apart."""
    a, b = _farthest_positions(splits)
    n = len(splits.cycle)
    holds_a, holds_b = ((splits.start <= p) & (p < splits.stop) for p in (a, b))
    parting = np.flatnonzero(holds_a != holds_b)
    first = np.where(holds_a, splits.start, splits.stop)[parting]  # the gaps around a's side
    last = np.where(holds_a, splits.stop, splits.start)[parting]
    size = (last - first) % n
    options = []
    for gaps, steps, a_is_left in ((first, (a - first) % n, True), (last, last - a, False)):
        order = np.lexsort((size, steps))  # as a walk from a to b along the boundary meets them
        walked = np.cumsum(splits.weight[parting[order]])
        i = int(np.searchsorted(walked, walked[-1] / 2))
        split = int(parting[order[i]])
        towards_b = float(np.clip((walked[i] - walked[-1] / 2) / splits.weight[split], 0, 1))
        share = 1 - towards_b if a_is_left else towards_b
        options.append(_rooted(splits, split, int(gaps[order[i]]), share))
    return _most_compact(options)


def with_stem(pieces: Pieces) -> Pieces:
    """Add the short line that shows where the root is."""
    runs = pieces.runs
    length = STEM_SHARE * np.abs(boundary_walk(runs, pieces.fan)).max()
    runs = replace(
        runs,
        start=np.append(runs.start, 0),
        stop=np.append(runs.stop, len(runs.cycle)),
        weight=np.append(runs.weight, length),
    )
    return Pieces(runs, pieces.fan, np.append(pieces.split, STEM), np.append(pieces.weight, length))


def _rooted(splits: SplitSystem, split: int, gap: int, share: float) -> Pieces:
    """Open the cycle at the gap. The left piece of the root's split gets this share of it."""
    n = len(splits.cycle)
    start, stop = np.sort([(splits.start - gap) % n, (splits.stop - gap) % n], axis=0)
    cut = stop[split]
    right = (start == 0) & (stop > cut)  # it ends at the gap too, and the root lies before it
    start, stop = np.where(right, stop, start), np.where(right, n, stop)
    weight: Floats = np.append(splits.weight, (1 - share) * splits.weight[split])
    weight[split] *= share
    runs = SplitSystem(
        np.roll(splits.cycle, -gap), np.append(start, cut), np.append(stop, n), weight
    )
    pieces = Pieces(runs, Fan.rooted(n), np.append(np.arange(len(splits)), split), weight)
    return pieces.select(weight > 0)


def _most_compact(options: list[Pieces]) -> Pieces:
    """Of two rootings, the one with the smaller sum of distances from the root to the taxa."""
    first, second = (option.weight @ (option.runs.stop - option.runs.start) for option in options)
    return options[int(second < first * (1 - 1e-9))]


def _farthest_positions(splits: SplitSystem) -> tuple[int, int]:
    farthest, pair = 0.0, (0, 0)
    for first, strip in splits.distance_strips():
        i, j = np.unravel_index(strip.argmax(), strip.shape)
        if strip[i, j] > farthest:
            farthest, pair = strip[i, j], (first + int(i), first + int(j))
    return pair
