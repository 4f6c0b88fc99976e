"""A page in a user's own Axes. Data coordinates are the page's points."""

from collections.abc import Callable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from nnet_core._draw.artists import artists
from nnet_core._draw.fallback import fonts_for
from nnet_core._draw.page import Page


def axes_size(ax: Axes) -> complex:
    """Its width + i × its height, in points."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return complex(box.width, box.height) * 72 / ax.figure.dpi


def show_on(page: Page, ax: Axes) -> None:
    """The page lies in the middle of the Axes, at its true size or else as large as fits."""
    room = axes_size(ax)
    size = room * max(1, page.size.real / room.real, page.size.imag / room.imag)
    low = page.corner + (page.size - size) / 2
    ax.set(xlim=(low.real, (low + size).real), ylim=((low + size).imag, low.imag), aspect="equal")
    ax.set_axis_off()
    families = fonts_for(page.characters()).families
    made = [artist for item in page.items() for artist in artists(item, ax.transData, families)]
    for artist in made:
        ax.add_artist(artist).set(zorder=1, in_layout=False)
    shrinker = _Shrinker(made)
    ax.add_artist(shrinker).set(zorder=0, in_layout=False)
    shrinker.adjust()


class _Shrinker(Artist):
    """Draws nothing. It scales text and lines down if the Axes has become too small for them.

    A layout engine or the user can resize an Axes after the names were placed.
    """

    def __init__(self, made: list[Artist]) -> None:
        super().__init__()
        self._sizes: list[tuple[Callable[[float], None], float]] = []
        for artist in made:
            if isinstance(artist, Text):
                self._sizes.append((artist.set_fontsize, float(artist.get_fontsize())))
            elif isinstance(artist, Line2D):
                self._sizes.append((artist.set_markersize, artist.get_markersize()))
            elif isinstance(artist, Patch):
                self._sizes.append((artist.set_linewidth, artist.get_linewidth()))
        self._factor = 1.0

    def adjust(self) -> None:
        assert self.axes
        pixels = abs(self.axes.transData.get_matrix()[0, 0])
        factor = min(1, round(pixels * 72 / self.axes.figure.dpi, 3))
        if factor != self._factor:  # so sizes that the user sets later stay
            self._factor = factor
            for change, size in self._sizes:
                change(size * factor)

    def draw(self, renderer: Any) -> None:
        self.adjust()
