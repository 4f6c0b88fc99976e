"""A network to label."""

from collections.abc import Sequence
from dataclasses import dataclass

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.edges import WIDTHS
from nnet_core._draw.groups import WIDEST
from nnet_core._layout import Layout, Points
from nnet_core._util.arrays import Ints


@dataclass(frozen=True, eq=False)
class Subject:
    outline: Layout
    cycle: Ints
    directions: Points  # for each taxon
    names: Sequence[str]  # for each taxon
    marker_radius: float
    rooted: bool


def ink(outline: Layout, points: Points, marker_radius: float) -> Boxes:
    """The most that the boundary and the markers can cover, with the vertices at these points."""
    start, end = points[outline.edges].T
    markers = Boxes.of(points[outline.tips], 2 * WIDEST * marker_radius * (1 + 1j))
    return Boxes.lines(start, end, max(WIDTHS)) + markers
