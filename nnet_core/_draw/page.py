"""A finished figure, for any format. Places are x + iy in points, and y runs down the page."""

import cmath
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from nnet_core._draw.fonts import printable
from nnet_core._layout import Points
from nnet_core._util.arrays import Ints

MM = 72 / 25.4
WIDTH = 180 * MM  # two columns of a journal
MARGIN = 4.0
INK = "#1a1a1a"
BASELINE = 0.34  # how far a baseline lies below the middle of its line, in font sizes
LINE = 1.15  # the height of a line, in font sizes
MARK_EDGE = 0.25  # the width of a marker's outline, where its radius is 2 points or more

Anchor = Literal["start", "middle", "end"]


@dataclass(frozen=True, eq=False)
class Lines:
    ends: Points  # lines × 2
    colour: str
    width: float
    dotted: bool = False
    owners: Ints | None = None  # for each line, its split or taxon; those of one come together
    kind: str = "split"  # with the owner, the name of a path in the SVG

    @property
    def dashes(self) -> tuple[float, float]:
        return 0.01, 2.6 * self.width


@dataclass(frozen=True, eq=False)
class Area:
    corners: Points
    colour: str


@dataclass(frozen=True, eq=False)
class Marks:
    centres: Points
    radius: float
    colour: str
    corners: Points | None = None  # of a polygon of radius about 1; None for a circle

    @property
    def edge(self) -> float:
        return MARK_EDGE * min(1, self.radius / 2)


@dataclass(frozen=True)
class Text:
    text: str
    at: complex  # halfway up the line
    size: float
    anchor: Anchor = "start"
    angle: float = 0  # degrees clockwise
    colour: str = INK
    id: str = ""  # in the SVG, where the report or an editor needs to find it

    @property
    def along(self) -> complex:
        """The direction in which it is read."""
        return cmath.rect(1, math.radians(self.angle))

    def start(self, width: float) -> complex:
        """Where its baseline starts, if it is so wide."""
        before = {"start": 0, "middle": 0.5, "end": 1}[self.anchor] * width
        return self.at + self.along * complex(-before, BASELINE * self.size)


@dataclass(frozen=True, eq=False)
class Picture:
    pixels: NDArray[np.uint8]  # rows × columns × RGB
    corner: complex
    size: complex


Item = Lines | Area | Marks | Text | Picture


@dataclass(frozen=True, eq=False)
class Page:
    title: str
    corner: complex  # top left
    size: complex
    layers: dict[str, list[Item]]  # bottom first

    def items(self) -> list[Item]:
        return [item for layer in self.layers.values() for item in layer]

    def characters(self) -> set[str]:
        return set(printable("".join(item.text for item in self.items() if isinstance(item, Text))))
