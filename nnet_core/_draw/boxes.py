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
        zeros = np.zeros(len(centre), complex)
        return cls(centre, axis + zeros, size / 2 + zeros)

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
        dx, dy = _reach(self.half, np.abs(self.axis.real), np.abs(self.axis.imag))
        x, y = self.centre.real, self.centre.imag
        return x - dx, y - dy, x + dx, y + dy

    def extent(self) -> tuple[complex, complex]:
        """The top left and bottom right corners of all together."""
        left, top, right, bottom = self.bounds
        return complex(left.min(), top.min()), complex(right.max(), bottom.max())

    def overlaps(self, other: "Boxes") -> tuple[Ints, Ints]:
        """Each pair (i, j) for which `self[i]` overlaps `other[j]`, sorted by the shorter one."""
        if len(self) > len(other):  # NumPy is quicker with the longer axis last
            j, i = _overlaps(other, slice(None), self)
            return i, j
        return _overlaps(self, slice(None), other)

    def hits(self, other: "Boxes") -> Bools:
        """For each, whether it overlaps any of the others."""
        return np.bincount(self.overlaps(other)[0], minlength=len(self)) > 0

    def touching(self, which: list[int]) -> Ints:
        """Those that overlap any of the chosen few. Some may appear twice."""
        return _overlaps(self, np.array(which), self)[1]


def _overlaps(a: Boxes, which: Ints | slice, b: Boxes) -> tuple[Ints, Ints]:
    """Of the pairs whose bounds meet, keep those that no side of either box separates."""
    left, top, right, bottom = (side[which, None] for side in a.bounds)
    x0, y0, x1, y1 = b.bounds
    near = (left <= x1) & (x0 <= right) & (top <= y1) & (y0 <= bottom)
    i, j = np.divmod(near.ravel().nonzero()[0], max(len(b), 1))
    if not isinstance(which, slice):
        i = which[i]
    back, axis, half, other_half = a.axis[i].conj(), b.axis[j], a.half[i], b.half[j]
    offset, turn = b.centre[j] - a.centre[i], axis * back
    cos, sin = np.abs(turn.real), np.abs(turn.imag)
    hit = _meets(offset * back, half, _reach(other_half, cos, sin))
    hit &= _meets(offset * axis.conj(), other_half, _reach(half, cos, sin))
    return i[hit], j[hit]


def _reach(half: Points, cos: Floats, sin: Floats) -> tuple[Floats, Floats]:
    """How far boxes reach from their centres in x and in y, when they are so turned."""
    return half.real * cos + half.imag * sin, half.real * sin + half.imag * cos


def _meets(offset: Points, half: Points, reach: tuple[Floats, Floats]) -> Bools:
    """Whether things of this reach, so far from the centres of level boxes, reach into them."""
    return (np.abs(offset.real) < half.real + reach[0]) & (
        np.abs(offset.imag) < half.imag + reach[1]
    )
