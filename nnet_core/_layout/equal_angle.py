"""The equal-angle network, with every box (Dress and Huson 2004).

A sweep round the cycle keeps the path from the last taxon to the current one. It has an edge for
each run that holds the current position, those that stop last coming first. A new run takes its
place in that order, and shifts the rest of the path by its own edge, which sweeps out one box for
each run that it crosses.
"""

from bisect import bisect_right
from collections.abc import Iterator

import numpy as np

from nnet_core._layout.fan import Fan, split_vectors
from nnet_core._layout.layout import Layout
from nnet_core._model.split_system import SplitSystem


def count_edges(splits: SplitSystem) -> int:
    """The edges of the equal-angle network: one a split, and two for each pair that crosses."""
    return sum(1 + 2 * (depth - place) for _, place, depth in _sweep(splits))


def equal_angle(splits: SplitSystem, fan: Fan | None = None) -> Layout:
    """The network in which the shortest path between two taxa is their fitted distance."""
    vectors = split_vectors(splits, fan).tolist()
    start, stop = splits.start.tolist(), splits.stop.tolist()
    points = [0j]
    tails: list[int] = []
    heads: list[int] = []
    owners: list[int] = []
    tips: list[int] = []  # by position
    path = [0]
    runs: list[int] = []  # the split of each edge of the path

    def advance(until: int) -> None:
        for position in range(len(tips), until):
            while runs and stop[runs[-1]] <= position:
                del runs[-1], path[-1]
            tips.append(path[-1])

    for split, place, depth in _sweep(splits):
        advance(start[split])
        old = path[place : depth + 1]
        new = range(len(points), len(points) + len(old))
        points += [points[vertex] + vectors[split] for vertex in old]
        tails += [*old, *new[:-1]]
        heads += [*new, *new[1:]]
        owners += [split] * len(old) + runs[place:depth]
        path[place + 1 :] = new
        runs[place:] = [split, *runs[place:depth]]
    advance(len(splits.cycle))
    return Layout(
        points=np.array(points),
        edges=np.array([tails, heads], dtype=np.intp).T,
        split=np.array(owners, dtype=np.intp),
        tips=np.array(tips)[splits.positions()],
    )


def _sweep(splits: SplitSystem) -> Iterator[tuple[int, int, int]]:
    """Each split as its run starts, with its place among the open runs and their number."""
    order = np.lexsort((-splits.stop, splits.start))
    stops: list[int] = []  # of the open runs, negated so that they ascend
    for split, start, stop in np.c_[order, splits.start[order], splits.stop[order]].tolist():
        while stops and -stops[-1] <= start:
            stops.pop()
        place = bisect_right(stops, -stop)
        yield split, place, len(stops)
        stops.insert(place, -stop)
