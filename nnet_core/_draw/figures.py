"""What the rest of nnet asks for: figures as files, as scenes, as SVG or in a user's Axes."""

import math
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from nnet_core._draw.groups import check_colours
from nnet_core._draw.network import compose_like, compose_network
from nnet_core._draw.network_figure import NetworkFigure
from nnet_core._draw.network_page import network_page
from nnet_core._draw.page import MM, Page
from nnet_core._draw.profiles import profiles_page
from nnet_core._draw.save import save
from nnet_core._draw.scene import Scene, network_scene
from nnet_core._draw.shape import has_support, outgroup
from nnet_core._draw.svg import to_svg
from nnet_core._draw.topic import TOPICS
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._util.errors import warn

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def check_drawing(labels: Sequence[str], groups: Groups | None, options: DrawingOptions) -> None:
    """Raise `InputError` for a root or a colour that would stop the drawing later."""
    outgroup(labels, groups, options.root)
    if groups:
        check_colours(groups)


def draw_figures(
    views: Mapping[str, NetworkView], folder: Path, options: DrawingOptions
) -> dict[str, Scene]:
    """Write a figure of each view, with its key as the file's stem, and return the scenes.

    The view "network" must be among them. The others follow its figure, so that they are easy to
    compare with it. Where its conflicts have profiles, there is also a figure "conflicts".
    """
    _warn_of_idle_settings(views.values(), options)
    network = compose_network(views["network"], options)
    scenes = {}
    for stem, view in views.items():
        figure = (
            network if stem == "network" else compose_like(network, view, options, TOPICS[stem])
        )
        svg = save(_page(figure), folder / stem, options.figures)
        scenes[stem] = network_scene(figure, svg)
    if profiles := profiles_page(views["network"], options):
        scenes["conflicts"] = {"svg": save(profiles, folder / "conflicts", options.figures)}
    return scenes


def network_svg(view: NetworkView, options: DrawingOptions) -> str:
    _warn_of_idle_settings([view], options)
    return to_svg(_page(compose_network(view, options)))


def plot_on(view: NetworkView, ax: "Axes", options: DrawingOptions) -> "Axes":
    """Draw into the Axes, with the names placed for its present size. `width` has no effect."""
    from nnet_core._draw.axes import axes_size, show_on

    _warn_of_idle_settings([view], options)
    room = axes_size(ax)
    figure = compose_network(view, options, axes=room)
    page = network_page(figure)
    shrink = min(room.real / page.size.real, room.imag / page.size.imag)
    wanted = figure.arrangement.font_size
    if shrink < (0.9 if options.font_size else 0.8):
        warn(
            f"the Axes is too small for text of {wanted:g} points, so the text has "
            f"{wanted * shrink:.1f}: make the figure larger, or set labels to groups or none"
        )
    show_on(page, ax)
    return ax


def _warn_of_idle_settings(views: Collection[NetworkView], options: DrawingOptions) -> None:
    has_inner_splits = any((view.splits.sizes() > 1).any() for view in views)
    if options.show_support and has_inner_splits and not any(map(has_support, views)):
        warn("show_support hides nothing, since the splits have no support values")
    if options.labels == "groups" and not any(v.groups and any(v.groups.group) for v in views):
        warn("labels is groups, but the taxa have no groups, so the figure shows their names")


def _page(figure: NetworkFigure) -> Page:
    page, width = network_page(figure), figure.options.width
    if width and page.size.real / MM > width + 0.05:
        warn(
            f"the figure of the {figure.topic.name} does not fit {width:g} mm with text of "
            f"{figure.arrangement.font_size:g} points, so it is "
            f"{math.ceil(page.size.real / MM)} mm wide. "
            "To keep the width, lower font_size, or set labels to groups or none"
        )
    return page
