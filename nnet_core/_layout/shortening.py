"""Shortening the edges that would make the rest of a network small."""

from dataclasses import replace

import numpy as np

from nnet_core._layout.outline import boundary_walk
from nnet_core._layout.pieces import Pieces

OUTLYING = 0.4  # an edge is cut if it is longer than this share of the width of the rest
SHORTENED = (0.12, 0.33)  # the least and the greatest share that is left of it
MOST_CUT = 20
_AXES = np.exp(1j * np.radians(np.arange(0, 180, 15)))


def shorten(pieces: Pieces) -> Pieces:
    """Cut the k longest edges, for the largest k at which they all dwarf what remains.

    At most a quarter of the edges are cut. Among these, a longer one stays longer.
    """
    weight = pieces.weight
    longest = np.argsort(-weight, kind="stable")
    for count in range(min(MOST_CUT, max(1, len(weight) // 4)), 0, -1):
        cut, rest = longest[:count], longest[count:]
        walk = boundary_walk(pieces.runs.select(rest), pieces.fan)
        width = np.ptp((walk[:, None] * _AXES).real, axis=0).max()
        if len(rest) and weight[cut[-1]] > max(OUTLYING * width, 1.2 * weight[rest[0]]):
            lengths = weight.copy()
            excess = np.log(weight[cut] / (OUTLYING * width))
            lengths[cut] = width * np.interp(excess, [0, max(1, excess[0])], SHORTENED)
            return replace(pieces, runs=replace(pieces.runs, weight=lengths))
    return pieces
