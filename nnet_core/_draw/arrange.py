"""Turning and scaling a network so that it and its labels fill the page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.edges import WIDTHS
from nnet_core._draw.fonts import text_width
from nnet_core._draw.groups import WIDEST
from nnet_core._draw.level import level_places
from nnet_core._draw.page import LINE, MARGIN, WIDTH
from nnet_core._draw.places import LabelPlaces, LabelRequest
from nnet_core._draw.radial import free_places, radial_places
from nnet_core._layout import Layout, Points
from nnet_core._util.arrays import Floats, Ints

MOST_LEVEL = 45  # taxa with level labels
MOST_NAMED = 200  # taxa that all get their names
LEAST_SPAN = 170.0  # the page grows rather than let long names shrink the network below this
TALLEST = 580.0  # points, which leaves room on a page for the key and a caption
PADDING = 2.0  # at each end of a name, in points
TURNS = np.exp(1j * np.radians(np.arange(0, 180, 7.5)))


@dataclass(frozen=True, eq=False)
class Arrangement:
    turn_and_scale: complex  # takes a layout's points to the page
    rows: list[Ints]  # for each label wanted, the taxa that it names
    places: LabelPlaces
    font_size: float


@dataclass(frozen=True, eq=False)
class Subject:
    """A network to label."""

    outline: Layout
    cycle: Ints
    directions: Points  # for each taxon
    names: Sequence[str]  # for each taxon
    marker_radius: float

    def ink(self, turn_and_scale: complex) -> Boxes:
        """What the boundary and the markers cover, at the broadest."""
        points = self.outline.points * turn_and_scale
        start, end = points[self.outline.edges].T
        markers = Boxes.of(points[self.outline.tips], 2 * WIDEST * self.marker_radius * (1 + 1j))
        return Boxes.lines(start, end, max(WIDTHS)) + markers


Placer = Callable[[LabelRequest], LabelPlaces | None]


def arrange(subject: Subject, notable: Ints) -> Arrangement:
    """Name every taxon if that can be read, and else those of the `notable` that have room."""
    n = len(subject.cycle)
    size = float(np.interp(n, [20, 40, 70, 100, 160], [8, 7, 6.5, 6, 5]))
    if n > MOST_NAMED:
        found = _Fitting(subject, [*notable[:, None]], 5.5).fit(free_places)
    else:
        widest = max(text_width(name) for name in subject.names)
        size = round(max(5, min(size, 150 / max(widest, 1))), 1)
        found = _level(subject, size) if n <= MOST_LEVEL else None
        found = found or _Fitting(subject, [*subject.cycle[:, None]], size).fit(radial_places)
    assert found
    return found


def _level(subject: Subject, size: float) -> Arrangement | None:
    """Level labels, at the best of a few turns. Taxa that share a tip share a label."""
    tips = subject.outline.tips[subject.cycle]
    rows = [subject.cycle[tips == tip] for tip in dict.fromkeys(tips)]
    fitting = _Fitting(subject, rows, size, level=True)
    scores: dict[complex, float] = {}
    for tried, turn in enumerate([*TURNS[::6], *TURNS[3::6]]):
        if tried == 4 and not scores:
            return None
        scale = fitting.first_scale(turn)
        if found := level_places(fitting.wanted(turn * scale)):
            scores[turn] = (found[1] + 12) / scale  # short leaders, but also a large network

    def place(wanted: LabelRequest) -> LabelPlaces | None:
        found = level_places(wanted)
        return found[0] if found else None

    return fitting.fit(place, min(scores, key=scores.__getitem__))


class _Fitting:
    """A network with one label for each row of taxa, to be fitted to its room."""

    def __init__(
        self, subject: Subject, rows: list[Ints], font_size: float, *, level: bool = False
    ) -> None:
        self.subject, self.rows, self.font_size, self.level = subject, rows, font_size, level
        self.points = subject.outline.points
        self.tips = self.points[subject.outline.tips[[row[0] for row in rows]]]
        middles = [row[[(len(row) - 1) // 2, len(row) // 2]] for row in rows]
        self.directions = np.exp(1j * np.angle([subject.directions[m].sum() for m in middles]))
        widths = [max(text_width(subject.names[taxon]) for taxon in row) for row in rows]
        heights = LINE * np.array([len(row) for row in rows])
        self.sizes = font_size * (np.array(widths) + 1j * heights) + 2 * PADDING
        self.gap = 1.6 * subject.marker_radius + 1
        self.room = _room(subject)

    def wanted(self, turn_and_scale: complex) -> LabelRequest:
        outline = self.subject.outline
        return LabelRequest(
            tips=self.tips * turn_and_scale,
            directions=self.directions * turn_and_scale / abs(turn_and_scale),
            sizes=self.sizes,
            one_line=np.array([len(row) == 1 for row in self.rows]),
            gap=self.gap,
            edges=Boxes.lines(*(self.points[outline.edges] * turn_and_scale).T),
            ink=self.subject.ink(turn_and_scale),
        )

    def fit(self, place: Placer, turn: complex | None = None) -> Arrangement | None:
        """Shrink the network until it fits with its labels as they are really placed."""
        turn = turn or complex(max(TURNS, key=self.first_scale))
        scale = self.first_scale(turn)
        while places := place(self.wanted(turn * scale)):
            offsets = Boxes(places.boxes.centre - places.tips, places.boxes.axis, places.boxes.half)
            fits = self._scale(turn, places.label, offsets)
            if fits >= scale * (1 - 1e-9):
                return Arrangement(turn * scale, self.rows, places, self.font_size)
            scale = max(0.985 * fits, 0.75 * scale, self._least_scale(turn))
        return None

    def first_scale(self, turn: complex) -> float:
        """The scale if every label had room right at its tip."""
        outward = self.directions * turn
        axis = np.copysign(1, outward.real) if self.level else outward
        offsets = Boxes.of(outward * self.gap + axis * self.sizes.real / 2, self.sizes, axis)
        return self._scale(turn, np.arange(len(self.rows)), offsets)

    def _scale(self, turn: complex, labels: Ints, offsets: Boxes) -> float:
        """The largest scale that fits the room, with labels so placed about their tips."""
        points, tips = self.points * turn, self.tips[labels] * turn
        left, top, right, bottom = offsets.bounds
        across = _largest(points.real, tips.real, left, right, self.room.real - 2 * self.gap)
        down = _largest(points.imag, tips.imag, top, bottom, self.room.imag - 2 * self.gap)
        fits = min(across, down)
        return max(fits, self._least_scale(turn)) if np.isfinite(fits) else 1.0

    def _least_scale(self, turn: complex) -> float:
        points = self.points * turn
        span = max(np.ptp(points.real), np.ptp(points.imag))
        return LEAST_SPAN / span if span else 1.0


def _room(subject: Subject) -> complex:
    """Width + i × height: up to a journal's page, as the number and the nearness of tips ask."""
    tips = subject.outline.points[subject.outline.tips[subject.cycle]]
    steps = np.abs(tips - np.roll(tips, 1))
    steps = steps[steps > 0]
    detail = np.abs(tips - tips[0]).max() / np.quantile(steps, 0.35) if len(steps) else 0
    height = max(np.interp(len(steps), [4, 15, 60], [200, 340, TALLEST]), min(12 * detail, TALLEST))
    return complex(WIDTH - 2 * MARGIN, height)


def _largest(points: Floats, tips: Floats, low: Floats, high: Floats, room: float) -> float:
    """Along one axis: the largest s that keeps s × points, and s × tips + low or high, in room."""
    at = np.append(tips, [points.min(), points.max()])
    apart = at[:, None] - at
    spare = room - np.pad(high, (0, 2))[:, None] + np.pad(low, (0, 2))
    return np.min(spare[apart > 0] / apart[apart > 0], initial=np.inf)
