"""A page as PDF or PNG, by matplotlib."""

import cmath
import logging
import math
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib import path as mpath
from matplotlib import text as mtext
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import BboxImage
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import PathPatch
from matplotlib.transforms import Affine2D, Bbox, Transform, TransformedBbox

from nnet_core._draw.fallback import font_settings
from nnet_core._draw.fonts import printable
from nnet_core._draw.page import BASELINE, INK, Area, Item, Lines, Marks, Page, Picture, Text
from nnet_core._util.files import whole_file

DPI = 300
MAX_PIXELS = 10_000  # along a side, which only absurdly long names reach
LINES_A_PATH = 1_000  # Agg refuses a path that covers too many pixels
_ALIGN: dict[str, Any] = {"start": "left", "middle": "center", "end": "right"}
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "text.hinting": "none",  # hinting would change the widths that were measured
    "path.snap": False,
    "path.simplify": False,
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "pdf": {"metadata": {"Creator": "nnet", "CreationDate": None}},
    "png": {"metadata": {"Software": "nnet"}, "pil_kwargs": {"compress_level": 3}},
}


def paint(page: Page, paths: Sequence[Path]) -> None:
    items = [item for layer in page.layers.values() for item in layer]
    fonts = font_settings(printable(item.text) for item in items if isinstance(item, Text))
    for chatty in ("fontTools.subset", "matplotlib.font_manager"):
        logging.getLogger(chatty).setLevel(logging.ERROR)
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing|Matplotlib currently does not")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE | fonts)
        width, height = page.size.real / 72, page.size.imag / 72
        figure = Figure(figsize=(width, height))
        to_inches = Affine2D().translate(-page.corner.real, -page.corner.imag)
        place = to_inches.scale(1 / 72, -1 / 72).translate(0, height) + figure.dpi_scale_trans
        for item in items:
            for artist in _artists(item, place):
                figure.add_artist(artist).set_zorder(1)
        dpi = min(DPI, MAX_PIXELS / max(width, height))
        for path in paths:
            kind = path.suffix[1:]
            with whole_file(path) as scratch:
                figure.savefig(scratch, format=kind, dpi=dpi, **_OPTIONS[kind])


def show_on(page: Page, ax: Axes) -> None:
    end = page.corner + page.size
    ax.set(xlim=(page.corner.real, end.real), ylim=(end.imag, page.corner.imag), aspect="equal")
    ax.set_axis_off()
    for layer in page.layers.values():
        for item in layer:
            for artist in _artists(item, ax.transData):
                ax.add_artist(artist).set_zorder(1)


def _artists(item: Item, place: Transform) -> Iterator[Artist]:
    match item:
        case Lines():
            yield from _lines(item, place)
        case Area(corners, colour):
            ring = mpath.Path(np.c_[corners.real, corners.imag])
            yield PathPatch(ring, facecolor=colour, linewidth=0, transform=place)
        case Marks():
            yield _marks(item, place)
        case Text():
            yield _text(item, place)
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


def _text(text: Text, place: Transform) -> Artist:
    base = text.at + 1j * cmath.rect(BASELINE * text.size, math.radians(text.angle))
    return mtext.Text(
        base.real,
        base.imag,
        printable(text.text),
        fontsize=text.size,
        color=text.colour,
        horizontalalignment=_ALIGN[text.anchor],
        verticalalignment="baseline",
        rotation=-text.angle,
        rotation_mode="anchor",
        transform=place,
    )
