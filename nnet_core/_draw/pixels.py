"""A page as pixels, by matplotlib's renderer Agg.

Agg is called directly, since a matplotlib Figure takes far longer to import and to draw.
"""

import warnings
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgb
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray
from PIL import Image

from nnet_core._draw.fallback import MISSING_GLYPH, Fonts, font_properties
from nnet_core._draw.fonts import printable
from nnet_core._draw.page import INK, Area, Item, Lines, Marks, Page, Picture, Text
from nnet_core._draw.paths import line_paths, ring


def paint(page: Page, fonts: Fonts, dpi: float) -> NDArray[np.uint8]:
    """Rows × columns × RGBA."""
    painter = _Painter(page, fonts, dpi)
    for item in page.items():
        painter.paint(item)
    return painter.pixels


class _Painter:
    def __init__(self, page: Page, fonts: Fonts, dpi: float) -> None:
        self._corner, self._zoom, self._families = page.corner, dpi / 72, fonts.families
        size = page.size * self._zoom
        renderer: Any = RendererAgg  # it has no annotations
        self._agg = renderer(int(size.real), int(size.imag), dpi)
        self.pixels = np.asarray(self._agg.buffer_rgba())
        self.pixels.fill(255)

    def paint(self, item: Item) -> None:
        match item:
            case Lines():
                pen = self._pen(item.colour, item.width)
                pen.set_dashes(0, item.dashes if item.dotted else None)
                for path in line_paths(item.ends):
                    self._agg.draw_path(pen, path, self._place())
            case Area(corners, colour):
                self._agg.draw_path(self._pen(), ring(corners), self._place(), to_rgb(colour))
            case Marks():
                pen, fill = self._pen(INK, item.edge), to_rgb(item.colour)
                shape = Path.unit_circle() if item.corners is None else ring(item.corners)
                for at in item.centres.tolist():
                    self._agg.draw_path(pen, shape, self._place(at, item.radius), fill)
            case Text():
                letters, width = _letters(printable(item.text), self._families)
                place = self._place(item.start(width * item.size), item.along * item.size)
                self._agg.draw_path(self._pen(), letters, place, to_rgb(item.colour))
            case Picture():
                self._paste(item)

    def _pen(self, colour: str = INK, width: float = 0) -> GraphicsContextBase:
        pen = self._agg.new_gc()
        pen.set_foreground(colour)
        pen.set_linewidth(width)
        pen.set_capstyle("round")
        pen.set_snap(False)
        return pen

    def _place(self, at: complex = 0, unit: complex = 1) -> Affine2D:
        """For a shape whose point z lies on the page at `at + unit × z`. Agg's y runs upwards."""
        at, unit = (at - self._corner) * self._zoom, unit * self._zoom
        across = [unit.real, -unit.imag, at.real]
        up = [-unit.imag, -unit.real, len(self.pixels) - at.imag]
        return Affine2D(np.array([across, up, [0, 0, 1]], float))

    def _paste(self, picture: Picture) -> None:
        corners = (picture.corner + np.array([0, picture.size]) - self._corner) * self._zoom
        left, top, right, bottom = corners.view(float).round().astype(int).tolist()
        size = right - left, bottom - top
        image = Image.fromarray(picture.pixels).resize(size, Image.Resampling.NEAREST)
        self.pixels[top:bottom, left:right, :3] = image


@lru_cache(4096)  # the figures of a study repeat the same names
def _letters(text: str, families: tuple[str, ...]) -> tuple[Path, float]:
    """The outline of a text of size 1 with y running down, and its width."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", MISSING_GLYPH)
        points, codes = text_to_path.get_text_path(font_properties(families, 1), text)
    path = Path(np.reshape(points, (-1, 2)) * [1, -1] / text_to_path.FONT_SCALE, codes)
    path.should_simplify = False
    x = np.asarray(path.vertices)[np.not_equal(codes, Path.CLOSEPOLY), 0]
    return path, x.min() + x.max() if len(x) else 0  # with as much space after it as before it
