"""Planar drawings of a circular split system."""

from nnet_core._layout.choice import chosen_layout
from nnet_core._layout.equal_angle import count_edges, equal_angle
from nnet_core._layout.fan import taxon_directions
from nnet_core._layout.layout import Layout, Points
from nnet_core._layout.leaves import with_leaves
from nnet_core._layout.outline import boundary_walk, outline
from nnet_core._layout.pieces import STEM, Pieces
from nnet_core._layout.reordering import reordered
from nnet_core._layout.rooting import root_at_midpoint, root_on_split, smallest_side, with_stem
from nnet_core._layout.shortening import shorten

__all__ = [
    "STEM",
    "Layout",
    "Pieces",
    "Points",
    "boundary_walk",
    "chosen_layout",
    "count_edges",
    "equal_angle",
    "outline",
    "reordered",
    "root_at_midpoint",
    "root_on_split",
    "shorten",
    "smallest_side",
    "taxon_directions",
    "with_leaves",
    "with_stem",
]
