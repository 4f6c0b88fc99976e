"""Cycles as arrays of taxa."""

from collections.abc import Iterable

import numpy as np

from nnet_core._util.arrays import Floats, Ints

# Criteria that differ by less than this times the largest distance are tied.
TIE = 1e-11


def canonical(cycle: Ints) -> Ints:
    """The same cycle, starting at its lowest taxon and going on to the lower neighbour."""
    first = int(cycle.argmin())
    turned = np.concatenate([cycle[first:], cycle[:first]])
    if len(turned) > 2 and turned[-1] < turned[1]:
        turned[1:] = turned[:0:-1]
    return turned


def from_links(n: int, links: Iterable[tuple[int, int]]) -> Ints:
    """The cycle in which these pairs of taxa, and no others, are neighbours."""
    neighbours: list[list[int]] = [[] for _ in range(n)]
    for x, y in links:
        neighbours[x].append(y)
        neighbours[y].append(x)
    cycle = [0, min(neighbours[0])]
    while len(cycle) < n:
        cycle.append(sum(neighbours[cycle[-1]]) - cycle[-2])
    return np.array(cycle)


def tour_length(distances: Floats, cycle: Ints) -> float:
    return float(distances[cycle, np.roll(cycle, 1)].sum())
