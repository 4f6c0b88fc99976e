"""A network with every choice made for its figure."""

from dataclasses import dataclass, replace
from functools import cached_property

from nnet_core._draw.arrangement import Arrangement
from nnet_core._draw.edges import Pen
from nnet_core._draw.frame import Frame
from nnet_core._draw.groups import Style
from nnet_core._draw.legend import Legend
from nnet_core._draw.subject import Subject
from nnet_core._draw.topic import Topic
from nnet_core._layout import Layout, Pieces, Points, equal_angle
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.network_view import NetworkView
from nnet_core._util.arrays import Ints


@dataclass(frozen=True, eq=False)
class NetworkFigure:
    view: NetworkView
    topic: Topic
    options: DrawingOptions  # with the layout, the labels and the least support that were used
    frame: Frame
    all_pieces: Pieces
    pieces: Pieces  # those that are not hidden
    subject: Subject
    arrangement: Arrangement
    styles: list[Style]  # for each taxon
    pens: list[Pen]
    pen: Ints  # for each split
    conflict_pen: Pen
    legend: Legend
    marked: dict[int, int]  # the split of each conflict that can be seen

    @cached_property
    def outline(self) -> Layout:
        """The boundary, on the page."""
        return self._on_page(self.subject.outline)

    @cached_property
    def drawn(self) -> Layout:
        """The edges that are drawn, on the page."""
        if self.options.layout == "outline":
            return self.outline
        return self._on_page(equal_angle(self.pieces.runs, self.pieces.fan))

    @property
    def tips(self) -> Points:
        return self.outline.points[self.outline.tips]

    def _on_page(self, layout: Layout) -> Layout:
        return replace(layout, points=self.arrangement.to_page(layout.points))
