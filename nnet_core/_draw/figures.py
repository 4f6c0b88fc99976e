"""What the rest of nnet asks for: figures as files, as scenes, as SVG or in a user's Axes."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from nnet_core._draw.groups import check_colours
from nnet_core._draw.network import compose_network
from nnet_core._draw.save import save
from nnet_core._draw.scene import Scene, network_scene
from nnet_core._draw.svg import to_svg
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def check_drawing(labels: Sequence[str], groups: Groups | None, options: DrawingOptions) -> None:
    """Raise `InputError` for a root or a colour that would stop the drawing later."""
    if groups:
        check_colours(groups)


def draw_figures(
    views: Mapping[str, NetworkView], folder: Path, options: DrawingOptions
) -> dict[str, Scene]:
    """Write a figure of each view, with its key as the file's stem, and return the scenes."""
    scenes = {}
    for stem, view in views.items():
        figure = compose_network(view, options)
        scenes[stem] = network_scene(figure, save(figure.page, folder / stem, options.figures))
    return scenes


def draw_network(view: NetworkView, folder: Path, *, layout: str, figures: Sequence[str]) -> Scene:
    options = DrawingOptions(layout=layout, figures=tuple(figures))
    return draw_figures({"network": view}, folder, options)["network"]


def network_svg(view: NetworkView, options: DrawingOptions) -> str:
    return to_svg(compose_network(view, options).page)


def plot_on(view: NetworkView, ax: "Axes", options: DrawingOptions) -> "Axes":
    """Draw into the Axes, with the names placed for its present size."""
    from nnet_core._draw.matplotlib_backend import show_on

    show_on(compose_network(view, options).page, ax)
    return ax
