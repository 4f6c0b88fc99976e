"""The key under a network: its scale bar, its pens and its groups."""

import math
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from nnet_core._draw.edges import Pen
from nnet_core._draw.fonts import text_width
from nnet_core._draw.groups import Style
from nnet_core._draw.page import INK, Item, Lines, Text

SIZE = 7.0
ROW = 11.5
SPACE = 9.0
SWATCH = 13.0
LEAST_WIDTH = 480.0  # that the key may take, however narrow the network


class Key:
    """Entries flow from left to right and wrap at `width`. `end` is the bottom right corner."""

    def __init__(self, corner: complex, width: float) -> None:
        self.items: list[Item] = []
        self.end = corner
        self.left, self._width = corner.real, width
        self._at = corner + 0.5j * ROW

    def scale_bar(self, scale: float, longest: float) -> None:
        """A bar of a round length, at most `longest` points, at `scale` points to the unit."""
        power = 10.0 ** math.floor(math.log10(longest / scale))
        length = power * max(
            step for step in (1, 2, 5) if step == 1 or step * power * scale <= longest
        )
        bar = length * scale
        ends = np.array([[0, bar], [-2j, 2j], [bar - 2j, bar + 2j]])
        text = f"{length:,.10f}".rstrip("0").rstrip(".") if 1e-6 <= length < 1e9 else f"{length:g}"
        self._entry(text, bar, lambda at: Lines(at + ends, INK, 0.7))
        self._at += SPACE

    def pens(self, pens: list[Pen]) -> None:
        indent = self._at.real
        headings = dict.fromkeys(pen.heading for pen in pens if pen.meaning)
        column = max((text_width(heading, SIZE) for heading in headings), default=0)
        for row, heading in enumerate(headings):
            if row:
                self._at = complex(indent, self._at.imag + ROW)
            own = [pen for pen in reversed(pens) if pen.heading == heading]
            own.sort(key=lambda pen: pen.meaning.startswith("terminal"))
            needed = sum(text_width(pen.meaning, SIZE) + SWATCH + 3 + SPACE for pen in own)
            if self._at.real + column + needed > self.left + self._width:
                self.new_row()
                indent = self.left
            if heading:
                self.note(heading, column)
            for pen in own:
                self._entry(pen.meaning, SWATCH, partial(_stroke, pen))

    def groups(self, styles: dict[str, Style]) -> None:
        """In columns, if they need more than a row."""
        self.new_row()
        widths = [text_width(name, SIZE) for name in styles]
        one_row = sum(widths) + len(widths) * (9 + SPACE) <= self._width
        for name, style in styles.items():
            self._entry(name, 6, partial(_marker, style), 0 if one_row else max(widths))

    def note(self, text: str, column: float = 0) -> None:
        self._place([max(column, text_width(text, SIZE))], lambda at: [Text(text, at, SIZE)])

    def new_row(self) -> None:
        if self._at.real > self.left:
            self._at = complex(self.left, self._at.imag + ROW)

    def _entry(
        self, text: str, swatch: float, draw: Callable[[complex], Item], column: float = 0
    ) -> None:
        self._place(
            [swatch, 3, max(column, text_width(text, SIZE))],
            lambda at: [draw(at), Text(text, at + swatch + 3, SIZE)],
        )

    def _place(self, widths: list[float], draw: Callable[[complex], Iterable[Item]]) -> None:
        if self._at.real + sum(widths) > self.left + self._width:
            self.new_row()
        self.items += draw(self._at)
        self._at += sum(widths)
        self.end = complex(max(self.end.real, self._at.real), self._at.imag + ROW / 2)
        self._at += SPACE


def key_under(
    low: complex,
    high: complex,
    scale: float | None,
    pens: list[Pen],
    groups: dict[str, Style],
    note: str,
) -> Key:
    """The key, centred under the drawing with these corners. No `scale` means no edges."""

    def key_at(left: float) -> Key:
        key = Key(complex(left, high.imag + 8), max((high - low).real, LEAST_WIDTH))
        if scale:
            key.scale_bar(scale, 60)
            key.pens(pens)
        if note:
            key.note(note)
        if groups:
            key.groups(groups)
        return key

    return key_at((low.real + high.real - key_at(0).end.real) / 2)


def _stroke(pen: Pen, at: complex) -> Item:
    return Lines(np.array([[at, at + SWATCH]]), pen.colour, pen.width)


def _marker(style: Style, at: complex) -> Item:
    return style.marks(np.array([at + 3]), 2.7)
