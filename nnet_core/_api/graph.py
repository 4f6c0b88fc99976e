"""A network as points and edges."""

from typing import NamedTuple

import numpy as np

from nnet_core._layout import chosen_layout, equal_angle, outline, with_leaves
from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats, Ints


class Graph(NamedTuple):
    """What `Network.graph` returns.

    Attributes
    ----------
    points : array of shape (vertices, 2)
        x and y, in the units of the distances.
    edges : array of shape (edges, 2)
        Pairs of rows of `points`.
    edge_splits : array of shape (edges,)
        Each edge's index in `Network.splits`, from 0. A taxon without a split of its own gets an
        edge of length zero, so that it has its own tip; such an edge has -1.
    tips : array of shape (taxa,)
        For each of `Network.labels`, its row of `points`.
    """

    points: Floats
    edges: Ints
    edge_splits: Ints
    tips: Ints


def graph_of(splits: SplitSystem, layout: str, taxa: Ints) -> Graph:
    """The tips are those of these `taxa`, in their order."""
    lay_out = outline if chosen_layout(layout, splits) == "outline" else equal_angle
    drawn = lay_out(with_leaves(splits))
    return Graph(
        np.c_[drawn.points.real, drawn.points.imag],
        drawn.edges,
        np.where(drawn.split < len(splits), drawn.split, -1),
        drawn.tips[taxa],
    )
