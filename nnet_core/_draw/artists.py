"""The items of a page as matplotlib's artists. Each names its own style."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import text as mtext
from matplotlib.artist import Artist
from matplotlib.image import BboxImage
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import PathPatch
from matplotlib.transforms import Bbox, Transform, TransformedBbox

from nnet_core._draw.fallback import font_properties
from nnet_core._draw.fonts import printable
from nnet_core._draw.page import INK, Area, Item, Lines, Marks, Picture, Text
from nnet_core._draw.paths import line_paths, ring

_ALIGN: dict[str, Any] = {"start": "left", "middle": "center", "end": "right"}


def artists(item: Item, place: Transform, families: Sequence[str]) -> Iterator[Artist]:
    """`place` takes the page's points to the display. Text tries the font families in order."""
    match item:
        case Lines():
            yield from _lines(item, place)
        case Area(corners, colour):
            yield PathPatch(ring(corners), facecolor=colour, linewidth=0, transform=place)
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
    for path in line_paths(lines.ends):
        yield PathPatch(
            path,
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
        shape = ring(marks.corners.conj())
        marker = MarkerStyle(shape)
        size *= np.abs(shape.vertices).max()  # matplotlib scales a marker to fill a square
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
    base = text.start(0)
    return mtext.Text(
        base.real,
        base.imag,
        printable(text.text),
        fontproperties=font_properties(families, text.size),
        parse_math=False,
        usetex=False,
        color=text.colour,
        horizontalalignment=_ALIGN[text.anchor],
        verticalalignment="baseline",
        rotation=-text.angle,
        rotation_mode="anchor",
        transform=place,
    )
