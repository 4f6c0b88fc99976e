"""The items of a page as matplotlib's artists. Each names its own style."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import path as mpath
from matplotlib import text as mtext
from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties
from matplotlib.image import BboxImage
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import PathPatch
from matplotlib.transforms import Bbox, Transform, TransformedBbox

from nnet_core._draw.fonts import printable
from nnet_core._draw.page import BASELINE, INK, Area, Item, Lines, Marks, Picture, Text

LINES_A_PATH = 1_000  # Agg refuses a path that covers too many pixels
_PLAIN: dict[str, Any] = dict.fromkeys(["style", "variant", "weight", "stretch"], "normal")
_ALIGN: dict[str, Any] = {"start": "left", "middle": "center", "end": "right"}


def artists(item: Item, place: Transform, families: Sequence[str]) -> Iterator[Artist]:
    """`place` takes the page's points to the display. Text tries the font families in order."""
    match item:
        case Lines():
            yield from _lines(item, place)
        case Area(corners, colour):
            ring = mpath.Path(np.c_[corners.real, corners.imag])
            yield PathPatch(ring, facecolor=colour, linewidth=0, transform=place)
        case Marks():
            yield _marks(item, place)
        case Text():
            yield _text(item, place, families)
        case Picture(pixels, corner, size):
            box = Bbox.from_bounds(corner.real, corner.imag, size.real, size.imag)
            image = BboxImage(TransformedBbox(box, place), interpolation="nearest")
            image.set_data(pixels)
            yield image


def _lines(lines: Lines, place: Transform) -> Iterator[Artist]:
    dashes = [length / lines.width for length in lines.dashes]
    for first in range(0, len(lines.ends), LINES_A_PATH):
        ends = lines.ends[first : first + LINES_A_PATH].ravel()
        codes = np.resize([mpath.Path.MOVETO, mpath.Path.LINETO], len(ends))
        yield PathPatch(
            mpath.Path(np.c_[ends.real, ends.imag], codes),
            fill=False,
            edgecolor=lines.colour,
            linewidth=lines.width,
            linestyle=(0, dashes) if lines.dotted else "solid",
            capstyle="round",
            snap=False,
            transform=place,
        )


def _marks(marks: Marks, place: Transform) -> Artist:
    marker, size = MarkerStyle("o"), 2 * marks.radius
    if marks.corners is not None:
        ring = np.append(marks.corners, marks.corners[0])
        corners = np.c_[ring.real, -ring.imag]
        marker = MarkerStyle(mpath.Path(corners, closed=True))
        size *= np.abs(corners).max()  # matplotlib scales a marker to fill a square
    return Line2D(
        marks.centres.real,
        marks.centres.imag,
        linestyle="none",
        marker=marker,
        markersize=size,
        markerfacecolor=marks.colour,
        markeredgecolor=INK,
        markeredgewidth=marks.edge,
        transform=place,
    )


def _text(text: Text, place: Transform, families: Sequence[str]) -> Artist:
    base = text.at + 1j * cmath.rect(BASELINE * text.size, math.radians(text.angle))
    return mtext.Text(
        base.real,
        base.imag,
        printable(text.text),
        fontproperties=FontProperties(family=[*families], size=text.size, **_PLAIN),
        parse_math=False,
        usetex=False,
        color=text.colour,
        horizontalalignment=_ALIGN[text.anchor],
        verticalalignment="baseline",
        rotation=-text.angle,
        rotation_mode="anchor",
        transform=place,
    )
