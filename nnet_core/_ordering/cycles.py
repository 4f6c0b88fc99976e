"""Cycles as arrays of taxa."""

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


def tour_length(distances: Floats, cycle: Ints) -> float:
    return float(distances[cycle, np.roll(cycle, 1)].sum())
