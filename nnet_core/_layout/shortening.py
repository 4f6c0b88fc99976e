"""Shortening the edges that would make the rest of a network small."""

from dataclasses import replace

import numpy as np

from nnet_core._layout.outline import boundary_walk
from nnet_core._layout.pieces import Pieces

# Each pair is a share of the width of the rest of the network, and a multiple of its longest edge.
# The greater of the two counts.
OUTLYING = 0.4, 1.5  # a longer edge is cut
SHORTEST = 0.12, 1.0  # what is left of such an edge
LONGEST = 0.33, 1.2
MOST_CUT = 20
_AXES = np.exp(1j * np.radians(np.arange(0, 180, 15)))


def shorten(pieces: Pieces) -> Pieces:
    """Cut the k longest edges, for the largest k at which they all dwarf what remains.

    At most a quarter of the edges are cut. A longer edge is never drawn shorter than another.
    """
    weight = pieces.weight
    longest = np.argsort(-weight, kind="stable")
    for count in range(min(MOST_CUT, max(1, len(weight) // 4), len(weight) - 1), 0, -1):
        cut, rest = longest[:count], longest[count:]
        walk = boundary_walk(pieces.runs.select(rest), pieces.fan)
        sizes = np.ptp((walk[:, None] * _AXES).real, axis=0).max(), weight[rest[0]]
        outlying, *left = np.multiply([OUTLYING, SHORTEST, LONGEST], sizes).max(axis=1)
        if weight[cut[-1]] > outlying:
            lengths, excess = weight.copy(), np.log(weight[cut] / outlying)
            lengths[cut] = np.interp(excess, [0, max(1, excess[0])], left)
            return replace(pieces, runs=replace(pieces.runs, weight=lengths))
    return pieces
