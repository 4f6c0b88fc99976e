"""A composed figure of a network."""

from dataclasses import dataclass

from nnet_core._draw.page import Page
from nnet_core._layout import Points
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView


@dataclass(frozen=True, eq=False)
class NetworkFigure:
    """The page, and the choices that were made for it."""

    view: NetworkView
    groups: Groups
    page: Page
    layout: str
    tips: Points
    turn_and_scale: complex
