"""What an SVG figure holds, measured from the file with FreeType's layout of its text."""

import re
from functools import cache
from xml.etree import ElementTree

import numpy as np
from draw.views import options
from matplotlib.font_manager import findfont
from matplotlib.ft2font import FT2Font
from matplotlib.path import Path

from nnet_core._draw import network_svg

SVG = "{http://www.w3.org/2000/svg}"
FONT = FT2Font(findfont("DejaVu Sans"))
FONT.set_size(1000, 72)  # so large that hinting changes nothing
CIRCLE = Path.unit_regular_polygon(12).vertices @ [1, 1j]


def numbers(text):
    return [float(number) for number in re.findall(r"-?[\d.]+", text)]


@cache
def _glyphs(text):
    """The advance, and the corners of the ink, in font sizes with y down."""
    FONT.set_text(text)
    width, height = FONT.get_width_height()
    left, low = FONT.get_bitmap_offset()[0], FONT.get_descent()
    corners = complex(left, low) + np.array([0, width, width - 1j * height, -1j * height, 0])
    return (width + 2 * left) / 64_000, corners / 64_000


def place(element):
    return complex(*numbers(element.get("transform"))[:2])


def _path(points):
    return Path(np.c_[points.real, points.imag])


class Figure:
    def __init__(self, source):
        self.root = ElementTree.fromstring(source)
        self.page = np.reshape(numbers(self.root.get("viewBox")), (2, 2)).cumsum(axis=0)

    def find(self, layer, tag):
        return self.root.findall(f"{SVG}g[@id='{layer}']//{SVG}{tag}")

    def texts(self, layer):
        return [text.text for text in self.find(layer, "text")]

    def segments(self, layer):
        """Segments × 2 ends × (x, y)."""
        values = [value for path in self.find(layer, "path") for value in numbers(path.get("d"))]
        return np.reshape(values, (-1, 2, 2))

    def painted(self, layer, paint):
        """Each shape of a layer, with the group that gives it its `fill` or `stroke`."""
        return [(shape, g) for g in self.find(layer, "g") for shape in g if g.get(paint) != "none"]

    def outline_of(self, text):
        turn = np.exp(1j * np.radians(sum(numbers(text.get("transform"))[2:])))
        advance, corners = _glyphs(text.text)
        back = {None: 0, "middle": advance / 2, "end": advance}[text.get("text-anchor")]
        level = (corners - back) * float(text.get("font-size")) + 1j * float(text.get("y"))
        return place(text) + turn * level

    def shapes(self, layer):
        """The corners of each circle and marker."""
        for circle in self.find(layer, "circle"):
            yield place(circle) + CIRCLE * float(circle.get("r"))
        for polygon in self.find(layer, "polygon"):
            corners = np.reshape(numbers(polygon.get("points")), (-1, 2)) @ [1, 1j]
            yield np.append(corners, corners[0]) + (
                place(polygon) if polygon.get("transform") else 0
            )

    def faults(self):
        """Each thing that leaves the page, and each text that touches another, a line or a marker.

        A number in a disc hides what is under it, so there the disc stands for the number.
        """
        discs = {place(circle) for circle in self.root.iter(f"{SVG}circle")}
        texts = [t for t in self.root.iter(f"{SVG}text") if place(t) not in discs]
        things = [(text.text, self.outline_of(text)) for text in texts]
        for layer in ("edges", "leaders", "dendrogram", "root", "breaks", "tags", "key"):
            things += [(layer, ends) for ends in self.segments(layer) @ [1, 1j]]
        for layer in ("markers", "tags", "key"):
            things += [(f"a shape of the {layer}", corners) for corners in self.shapes(layer)]
        corners = np.concatenate([own for _, own in things]).view(float).reshape(-1, 2)
        first = np.cumsum([0, *(len(own) for _, own in things[:-1])])
        low, high = np.minimum.reduceat(corners, first), np.maximum.reduceat(corners, first)
        near = np.arange(len(texts))[:, None] < np.arange(len(things))
        for axis in 0, 1:
            near &= low[: len(texts), None, axis] <= high[:, axis]
            near &= high[: len(texts), None, axis] >= low[:, axis]
        path = cache(lambda i: _path(things[i][1]))
        found = [
            f"{things[i][0]} touches {things[j][0]}"
            for i, j in np.argwhere(near).tolist()
            if path(i).intersects_path(path(j), filled=True)
        ]
        outside = ((low < self.page[0]) | (high > self.page[1])).any(axis=1)
        return found + [f"{things[i][0]} leaves the page" for i in np.flatnonzero(outside)]

    def edges(self):
        """For each split's number from 0, the ends of its edges as complex numbers."""
        return {
            int(path.get("id").removeprefix("split-")) - 1: (
                np.reshape(numbers(path.get("d")), (-1, 2, 2)) @ [1, 1j]
            )
            for path in self.find("edges", "path")
        }

    def scale(self):
        """Points to a unit of distance, as the scale bar gives them."""
        return np.ptp(self.segments("key")[0, :, 0]) / float(self.texts("key")[0].replace(",", ""))

    def millimetres(self):
        return float(self.root.get("width").removesuffix("pt")) / 72 * 25.4


def figure_of(view, **settings):
    return Figure(network_svg(view, options(**settings)))
