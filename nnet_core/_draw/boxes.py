"""Rectangles at any angle, and which of them overlap. A line is a rectangle without height."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nnet_core._layout import Points
from nnet_core._util.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Boxes:
    centre: Points
    axis: Points  # the unit vector along the width
    half: Points  # half the width + i × half the height

    @classmethod
    def of(cls, centre: Points, size: Any, axis: Any = 1) -> "Boxes":
        """`size` is width + i × height. It and `axis` may each be one value for all."""
        return cls(*np.broadcast_arrays(centre, axis + 0j, size / 2 + 0j))

    @classmethod
    def lines(cls, start: Points, end: Points, width: float = 0) -> "Boxes":
        step = end - start
        return cls.of(start + step / 2, np.abs(step) + 1j * width, np.exp(1j * np.angle(step)))

    def __len__(self) -> int:
        return len(self.centre)

    def __getitem__(self, which: Ints | Bools | slice) -> "Boxes":
        return Boxes(self.centre[which], self.axis[which], self.half[which])

    def __add__(self, other: "Boxes") -> "Boxes":
        return Boxes(
            np.concatenate([self.centre, other.centre]),
            np.concatenate([self.axis, other.axis]),
            np.concatenate([self.half, other.half]),
        )

    @cached_property
    def bounds(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The left, top, right and bottom of each."""
        dx, dy = _reach(self.half, self.axis)
        x, y = self.centre.real, self.centre.imag
        return x - dx, y - dy, x + dx, y + dy

    def extent(self) -> tuple[complex, complex]:
        """The top left and bottom right corners of all together."""
        left, top, right, bottom = self.bounds
        return complex(left.min(), top.min()), complex(right.max(), bottom.max())

    def overlaps(self, other: "Boxes") -> tuple[Ints, Ints]:
        """Each pair (i, j) for which `self[i]` overlaps `other[j]`, by separating axes."""
        left, top, right, bottom = (side[:, None] for side in self.bounds)
        x0, y0, x1, y1 = other.bounds
        near = np.flatnonzero((left <= x1) & (x0 <= right) & (top <= y1) & (y0 <= bottom))
        i, j = np.divmod(near, max(len(other), 1))
        a, b = self[i], other[j]
        hit = ~(_parts(a, b) | _parts(b, a))
        return i[hit], j[hit]

    def hits(self, other: "Boxes") -> Bools:
        """For each, whether it overlaps any of the others."""
        return np.bincount(self.overlaps(other)[0], minlength=len(self)) > 0


def _reach(half: Points, axis: Points) -> tuple[Floats, Floats]:
    """How far turned boxes reach from their centres in x and in y."""
    cos, sin = np.abs(axis.real), np.abs(axis.imag)
    return half.real * cos + half.imag * sin, half.real * sin + half.imag * cos


def _parts(a: Boxes, b: Boxes) -> Bools:
    """For each pair, whether a side of the first box separates the two."""
    back = a.axis.conj()
    offset = (b.centre - a.centre) * back
    dx, dy = _reach(b.half, b.axis * back)
    return (np.abs(offset.real) >= a.half.real + dx) | (np.abs(offset.imag) >= a.half.imag + dy)
