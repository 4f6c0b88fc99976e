"""Marks on single splits: the number of a conflict, and the break and true length of a cut edge."""

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.edges import CONFLICT_PEN
from nnet_core._draw.fonts import text_width
from nnet_core._draw.names import LEADER_COLOUR
from nnet_core._draw.numbers import outward_normal
from nnet_core._draw.page import INK, Item, Lines, Marks, Text
from nnet_core._layout import Layout, Points
from nnet_core._util.arrays import Floats

LEADERS = np.array([0, 5, 9, 14, 20, 28, 38, 50])  # points
TURNS = np.radians([0, 20, -20, 40, -40, 60, -60, 75, -75])
ALONG = np.array([0.5, 0.65, 0.35, 0.8, 0.2, 0.88])  # where on its edge a tag may be, best first
CLEARANCE = 3.0
SLASH = 2.4 * np.exp(1.15j)  # half of one stroke of a break mark, on an edge that points right
BREAK_SIZE = 4.5 + 4.4j  # what a break mark covers
TIP_ROOM = 7 + 7j  # about a tip, where no mark may lie
BREAK = 1.0  # half the distance between the two strokes


class Tags:
    """Places tags outside a network that is already on the page, clear of all that is there.

    The `obstacles` are all that is there, and `writing` is those that may never be covered.
    """

    def __init__(
        self, outline: Layout, drawn: Layout, obstacles: Boxes, writing: Boxes, size: float
    ) -> None:
        self._writing = writing + Boxes.of(drawn.points[drawn.tips], TIP_ROOM)
        self.items: list[Item] = []
        self.breaks: list[Item] = []
        self.taken = obstacles[:0]
        self._outline, self._drawn, self._obstacles, self._size = outline, drawn, obstacles, size

    def conflict(self, piece: int, number: int) -> None:
        """The conflict's number in a disc beside the split, or else on one of its edges."""
        size = 2 * disc_radius(str(number), self._size) * (1 + 1j)
        if found := self._place(piece, size, ALONG):
            self.items += disc(str(number), found[0], self._size)
            return
        start, end = self._drawn.points[self._drawn.edges[self._drawn.split == piece]].T
        spots = Boxes.of((start + ALONG[:, None] * (end - start)).ravel(), size)
        if len(free := spots[~spots.hits(self._writing + self.taken)][:1]):
            self.items += disc(str(number), free.centre[0], self._size)
            self.taken += free

    def cut(self, piece: int, text: str) -> bool:
        """Break marks on the piece's edges. Tell whether its true length has room beside one."""
        ends, own = self._drawn.points[self._drawn.edges], self._drawn.split == piece
        start, step = ends[own, 0], ends[own, 1] - ends[own, 0]
        axis = np.exp(1j * np.angle(step))
        tips = Boxes.of(self._drawn.points[self._drawn.tips], TIP_ROOM)
        others = Boxes.lines(*ends[~own].T) + tips + self.taken

        def marks(along: float) -> Boxes:
            return Boxes.of(start + along * step, BREAK_SIZE, axis)

        clear = np.array([along for along in ALONG if not marks(along).hits(others).any()])
        size = complex(text_width(text, self._size) + 2, self._size + 2)
        found = self._place(piece, size, clear)
        if found:
            self.items.append(Text(text, found[0], self._size, "middle"))
        chosen = marks(found[1] if found else [*clear, 0.5][0])
        self.breaks += break_marks(chosen.centre, axis)
        self.taken += chosen
        return found is not None

    def _place(self, piece: int, size: complex, starts_at: Floats) -> tuple[complex, float] | None:
        """The centre of the nearest free place, and how far along the edge its leader starts."""
        ends = self._outline.points[self._outline.edges[self._outline.split == piece]]
        if ends[0, 0] == ends[0, 1]:
            return None
        grid = np.meshgrid(LEADERS, TURNS, starts_at, [0, -1], indexing="ij")
        length, turn, along, edge = (axis.ravel() for axis in grid)
        feet = ends[edge, 0] + along * (ends[0, 1] - ends[0, 0])
        outward = outward_normal(ends) * (1 + 2 * edge) * np.exp(1j * turn)
        joints = feet + outward * (CLEARANCE + length)
        reach = 1 / np.maximum(abs(outward.real) / size.real, abs(outward.imag) / size.imag)
        spots = Boxes.of(joints + outward * reach / 2, size + 1.6 * (1 + 1j))
        starts = feet + outward * 0.75 / np.cos(turn)  # just outside the edge's own ink
        # Without a leader, no other edge may be near enough to claim the tag.
        lanes = Boxes.lines(starts, joints + outward * np.where(length, 0, reach + 2))
        obstacles = self._obstacles + self.taken
        free = np.flatnonzero(~lanes.hits(obstacles))
        free = free[~spots[free].hits(obstacles)]
        free = free[~spots[free].hits(Boxes.lines(*self._drawn.points[self._drawn.edges].T))]
        if not len(free):
            return None
        best = free[:1]
        self.taken += spots[best] + lanes[best]
        if length[best[0]]:
            self.items.append(
                Lines(np.c_[starts, joints - outward * 0.6][best], LEADER_COLOUR, 0.55, True)
            )
        return complex(spots.centre[best[0]]), float(along[best[0]])


def disc_radius(text: str, size: float) -> float:
    return abs(complex(text_width(text, size), 0.75 * size)) / 2 + 0.17 * size


def disc(text: str, at: complex, size: float) -> list[Item]:
    circle = Marks(np.array([at]), disc_radius(text, size), CONFLICT_PEN.colour)
    return [circle, Text(text, at, size, "middle")]


def break_marks(at: Points, axis: Points) -> list[Item]:
    """Two slanted strokes with a white gap between them, across edges with these directions."""
    gap = np.c_[at - 0.7 * SLASH * axis, at + 0.7 * SLASH * axis]
    middles = np.concatenate([at - BREAK * axis, at + BREAK * axis])
    half = SLASH * np.tile(axis, 2)
    return [
        Lines(gap, "#ffffff", 1.6 * BREAK),
        Lines(np.c_[middles - half, middles + half], INK, 0.5),
    ]
