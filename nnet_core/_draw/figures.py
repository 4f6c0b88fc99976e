"""What the rest of nnet asks for: figures as files, as scenes, as SVG or in a user's Axes."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from nnet_core._draw.groups import check_colours
from nnet_core._draw.network import compose_network
from nnet_core._draw.network_figure import NetworkFigure
from nnet_core._draw.network_page import network_page
from nnet_core._draw.page import MM, Page
from nnet_core._draw.profiles import profiles_page
from nnet_core._draw.save import save
from nnet_core._draw.scene import Scene, network_scene
from nnet_core._draw.shape import outgroup
from nnet_core._draw.svg import to_svg
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._util.errors import warn

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLES = {"consensus": "Consensus network", "tree_consensus": "Consensus of gene trees"}


def check_drawing(labels: Sequence[str], groups: Groups | None, options: DrawingOptions) -> None:
    """Raise `InputError` for a root or a colour that would stop the drawing later."""
    outgroup(labels, groups, options.root)
    if groups:
        check_colours(groups)


def draw_figures(
    views: Mapping[str, NetworkView], folder: Path, options: DrawingOptions
) -> dict[str, Scene]:
    """Write a figure of each view, with its key as the file's stem, and return the scenes.

    Where the conflicts of the view "network" have profiles, there is also a figure "conflicts".
    """
    scenes = {}
    for stem, view in views.items():
        figure, page = _composed(view, options, stem)
        scenes[stem] = network_scene(figure, save(page, folder / stem, options.figures))
    if "network" in views and (profiles := profiles_page(views["network"], options)):
        scenes["conflicts"] = {"svg": save(profiles, folder / "conflicts", options.figures)}
    return scenes


def network_svg(view: NetworkView, options: DrawingOptions) -> str:
    return to_svg(_composed(view, options, "network")[1])


def plot_on(view: NetworkView, ax: "Axes", options: DrawingOptions) -> "Axes":
    """Draw into the Axes, with the names placed for its present size. `width` has no effect."""
    from nnet_core._draw.axes import axes_size, show_on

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


def _composed(view: NetworkView, options: DrawingOptions, stem: str) -> tuple[NetworkFigure, Page]:
    name = stem.replace("_", " ")
    figure = compose_network(view, options, name)
    page = network_page(figure, TITLES.get(stem, "Split network"))
    if options.width and page.size.real / MM > options.width + 0.05:
        warn(
            f"the figure of the {name} does not fit {options.width:g} mm with text of "
            f"{figure.arrangement.font_size:g} points, so it is {page.size.real / MM:.0f} mm wide. "
            "To keep the width, lower font_size, or set labels to groups or none"
        )
    return figure, page
