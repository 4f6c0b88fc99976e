"""Support as numbers beside the major splits."""

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.fonts import text_width
from nnet_core._draw.page import Item, Text
from nnet_core._layout import Layout, Pieces, Points
from nnet_core._model.network_view import NetworkView

MOST = 20
SHORTEST = 9.0  # points of edge; beside a shorter one, a number could belong to its neighbour
ALONG = np.array([0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8])
CLEARANCE = 2.0
COLOUR = "#10284f"


def support_numbers(
    view: NetworkView,
    pieces: Pieces,
    outline: Layout,
    scale: float,
    obstacles: Boxes,
    size: float,
    banded: list[int],
) -> tuple[list[Item], Boxes]:
    """A number for each of the heaviest splits that has a free spot beside a boundary edge.

    The splits that are `banded` have the band of a conflict, which a number must not touch.
    """
    texts: list[Item] = []
    taken = obstacles[:0]
    if view.support is None:
        return texts, taken
    rated = np.flatnonzero((view.splits.sizes() > 1) & ~np.isnan(view.support))
    length = pieces.runs.weight * scale
    major = np.flatnonzero(np.isin(pieces.split, rated) & (length >= SHORTEST))
    numbered = set()  # the split of a root has two pieces, and needs one number
    for piece in major[np.argsort(-length[major], kind="stable")][:MOST]:
        if (split := pieces.split[piece]) in numbered:
            continue
        text = str(int(view.support[split] + 1e-9))  # rounded down, so that 100 means all
        ends = outline.points[outline.edges[outline.split == piece]]
        clearance = CLEARANCE + 1.5 * (split in banded)
        spots, lanes = _spots(ends, complex(text_width(text, size), 0.8 * size), clearance)
        free = np.flatnonzero(~(spots.hits(obstacles + taken) | lanes.hits(obstacles + taken)))
        if len(free):
            texts.append(Text(text, spots.centre[free[0]], size, "middle", colour=COLOUR))
            taken += spots[free[:1]]
            numbered.add(split)
    return texts, taken


def outward_normal(ends: Points) -> complex:
    """For a piece's one or two boundary edges: the way out of the network from the first."""
    step = ends[0, 1] - ends[0, 0]
    normal = 1j * step / abs(step)
    across = ((ends[0, 0] - ends[-1, 0]) / normal).real
    return normal * (np.sign(across) or -np.sign(normal.imag) or 1)


def _spots(ends: Points, size: complex, clearance: float) -> tuple[Boxes, Boxes]:
    """Places beside a split's boundary edges, outside the network and nearest the middle first.

    Each has a lane, from the edge to well past the number. If that is empty too, then no other
    edge is near enough to claim the number.
    """
    step = ends[0, 1] - ends[0, 0]
    normal = outward_normal(ends)
    depth = size.real * abs(normal.real) + size.imag * abs(normal.imag)
    feet = (ALONG[:, None] * step + ends[[0, -1], 0]).ravel()
    outward = np.resize([normal, -normal], len(feet))
    spots = Boxes.of(feet + outward * (clearance + depth / 2), size + 1.6 * (1 + 1j))
    return spots, Boxes.lines(feet + outward, feet + outward * (depth + 3.5 * CLEARANCE), 3)
