"""The key under a network: its scale bar, its pens, its notes and its groups."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from nnet_core._draw.edges import CONFLICT_PEN, Pen
from nnet_core._draw.fonts import text_width, wrapped
from nnet_core._draw.groups import UNGROUPED, Style
from nnet_core._draw.page import INK, Item, Lines, Text
from nnet_core._draw.tags import break_marks

SIZE = 7.0  # the usual size of its text, which the lengths below suit
ROW = 11.5
SPACE = 9.0
SWATCH = 13.0
LONGEST_BAR = 60.0
LEAST_WIDTH = 480.0  # that the key may take, however narrow the network

Swatch = Callable[[complex], Iterable[Item]]


@dataclass(frozen=True)
class Note:
    text: str
    swatch: Swatch | None = None
    id: str = ""


@dataclass(frozen=True, eq=False)
class Legend:
    """What a key says."""

    pens: list[Pen]
    notes: Sequence[Note]
    groups: dict[str, Style]
    ungrouped: bool  # whether some taxa have the marker of no group
    size: float

    def key(self, corner: complex, width: float, scale: float | None) -> "Key":
        """`scale` is in points to the unit of distance. None means that there are no edges."""
        key = Key(corner, width, self.size)
        if scale:
            key.scale_bar(scale, min(LONGEST_BAR, width / 4))
            key.pens(self.pens)
        for note in self.notes:
            key.note(note)
        if self.groups:
            key.groups(self.groups, self.ungrouped)
        return key

    def key_under(self, low: complex, high: complex, width: float, scale: float | None) -> "Key":
        """Centred under the drawing with these corners."""
        left = (low.real + high.real - self.key(0j, width, scale).end.real) / 2
        return self.key(complex(left, high.imag + 8), width + 1e-9, scale)


class Key:
    """Entries flow from left to right and wrap at `width`. `end` is the bottom right corner."""

    def __init__(self, corner: complex, width: float, size: float) -> None:
        self.items: list[Item] = []
        self.end = corner
        self.left, self._width, self._size = corner.real, width, size
        self._row, self._space = ROW * size / SIZE, SPACE * size / SIZE
        self._at = corner + 0.5j * self._row

    def scale_bar(self, scale: float, longest: float) -> None:
        """A bar of a round length, at most `longest` points, at `scale` points to the unit."""
        power = 10.0 ** math.floor(math.log10(longest / scale))
        length = power * max(
            step for step in (1, 2, 5) if step == 1 or step * power * scale <= longest
        )
        bar = length * scale
        ends = np.array([[0, bar], [-2j, 2j], [bar - 2j, bar + 2j]])
        text = f"{length:,.10f}".rstrip("0").rstrip(".") if 1e-6 <= length < 1e9 else f"{length:g}"
        self._entry(text, lambda at: [Lines(at + ends, INK, 0.7)], bar)
        self._at += self._space

    def pens(self, pens: list[Pen]) -> None:
        indent = self._at.real
        headings = dict.fromkeys(pen.heading for pen in pens if pen.meaning)
        column = max((text_width(heading, self._size) for heading in headings), default=0)
        for row, heading in enumerate(headings):
            if row:
                self._at = complex(indent, self._at.imag + self._row)
            own = [pen for pen in reversed(pens) if pen.heading == heading and pen.meaning]
            own.sort(key=lambda pen: pen.meaning.startswith("terminal"))
            needed = sum(
                text_width(pen.meaning, self._size) + SWATCH + 3 + self._space for pen in own
            )
            if column + needed > self._width:  # the heading goes above its pens
                self._new_row()
                self._entry(heading)
                self._new_row()
                indent = self.left
            else:
                if self._at.real + column + needed > self.left + self._width:
                    self._new_row()
                    indent = self.left
                self._entry(heading, column=column)
            for pen in own:
                self._entry(pen.meaning, partial(_stroke, pen), SWATCH)

    def note(self, note: Note) -> None:
        indent = (SWATCH + 3) * bool(note.swatch)
        first, *more = wrapped(note.text, self._size, self._width - indent)
        if more:
            self._new_row()
        self._entry(first, note.swatch, SWATCH, name=note.id)
        for line in more:
            self._new_row()
            self._at += indent
            self._entry(line)

    def groups(self, styles: dict[str, Style], ungrouped: bool) -> None:
        """In columns, if they need more than a row."""
        self._new_row()
        entries = [(name, style, f"group-{i}") for i, (name, style) in enumerate(styles.items(), 1)]
        entries += [("(no group)", UNGROUPED, "")] * ungrouped
        radius = 2.7 * self._size / SIZE
        swatch = 2 * radius + 0.6
        widths = [text_width(text, self._size) for text, _, _ in entries]
        one_row = sum(widths) + len(widths) * (swatch + 3 + self._space) <= self._width
        for text, style, name in entries:
            marker = partial(_marker, style, radius)
            self._entry(text, marker, swatch, 0 if one_row else max(widths), name)

    def _new_row(self) -> None:
        if self._at.real > self.left:
            self._at = complex(self.left, self._at.imag + self._row)

    def _entry(
        self,
        text: str,
        swatch: Swatch | None = None,
        swatch_width: float = 0,
        column: float = 0,
        name: str = "",
    ) -> None:
        """A text after its swatch. It takes at least the width of its `column`."""
        if not text:
            return
        indent = swatch_width + 3 if swatch else 0
        width = indent + max(column, text_width(text, self._size))
        if self._at.real + width > self.left + self._width:
            self._new_row()
        self.items += swatch(self._at) if swatch else []
        self.items.append(Text(text, self._at + indent, self._size, id=name))
        self._at += width
        self.end = complex(max(self.end.real, self._at.real), self._at.imag + self._row / 2)
        self._at += self._space


def conflict_swatch(at: complex) -> list[Item]:
    ends = np.array([[at + 2, at + SWATCH - 2]])
    return [Lines(ends, CONFLICT_PEN.colour, CONFLICT_PEN.width), Lines(ends, INK, 0.7)]


def break_swatch(at: complex) -> list[Item]:
    line = Lines(np.array([[at, at + SWATCH]]), INK, 0.55)
    return [line, *break_marks(np.array([at + SWATCH / 2]), np.ones(1, complex))]


CONFLICT = Note(
    "Conflict that no tree explains (tree test), with its number", conflict_swatch, "conflict"
)
SHORTENED = Note("Shortened edge, with its true length", break_swatch, "shortened")


def _stroke(pen: Pen, at: complex) -> list[Item]:
    return [Lines(np.array([[at, at + SWATCH]]), pen.colour, pen.width)]


def _marker(style: Style, radius: float, at: complex) -> list[Item]:
    return [style.marks(np.array([at + radius + 0.3]), radius)]
