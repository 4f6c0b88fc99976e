"""Figures. Each is composed once as a `Page`, which then becomes SVG, PDF or PNG."""

from nnet_core._draw.figures import (
    check_drawing,
    draw_figures,
    network_svg,
    plot_on,
)
from nnet_core._draw.heatmap import draw_heatmap

__all__ = [
    "check_drawing",
    "draw_figures",
    "draw_heatmap",
    "network_svg",
    "plot_on",
]
