"""Support as numbers beside the major splits."""

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.fonts import text_width
from nnet_core._draw.page import Text
from nnet_core._layout import Layout, Points
from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats

MOST = 20
SHORTEST = 9.0  # points of edge; beside a shorter one, a number could belong to its neighbour
ALONG = np.array([0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8])
CLEARANCE = 2.0
COLOUR = "#10284f"


def support_numbers(
    splits: SplitSystem,
    support: Floats,
    outline: Layout,
    turn_and_scale: complex,
    obstacles: Boxes,
    size: float,
) -> tuple[list[Text], Boxes]:
    """A number for each of the heaviest splits that has a free spot beside a boundary edge."""
    length = splits.weight * abs(turn_and_scale)
    major = np.flatnonzero((splits.sizes() > 1) & (length >= SHORTEST) & ~np.isnan(support))
    texts: list[Text] = []
    taken = obstacles[:0]
    for split in major[np.argsort(-length[major], kind="stable")][:MOST]:
        text = str(int(support[split] + 1e-9))  # rounded down, so that 100 means all
        ends = outline.points[outline.edges[outline.split == split]] * turn_and_scale
        spots, lanes = _spots(ends, complex(text_width(text, size), 0.8 * size))
        free = np.flatnonzero(~(spots.hits(obstacles + taken) | lanes.hits(obstacles + taken)))
        if len(free):
            texts.append(Text(text, spots.centre[free[0]], size, "middle", colour=COLOUR))
            taken += spots[free[:1]]
    return texts, taken


def _spots(ends: Points, size: complex) -> tuple[Boxes, Boxes]:
    """Places beside a split's boundary edges, outside the network and nearest the middle first.

    Each has a lane, from the edge to well past the number. If that is empty too, then no other
    edge is near enough to claim the number.
    """
    step = ends[0, 1] - ends[0, 0]
    normal = 1j * step / abs(step)
    across = ((ends[0, 0] - ends[-1, 0]) / normal).real
    normal *= np.sign(across) or -np.sign(normal.imag) or 1
    depth = size.real * abs(normal.real) + size.imag * abs(normal.imag)
    feet = (ALONG[:, None] * step + ends[[0, -1], 0]).ravel()
    outward = np.resize([normal, -normal], len(feet))
    spots = Boxes.of(feet + outward * (CLEARANCE + depth / 2), size + 1.6 * (1 + 1j))
    return spots, Boxes.lines(feet + outward, feet + outward * (depth + 3.5 * CLEARANCE), 3)
