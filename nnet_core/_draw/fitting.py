"""Turning and scaling a network so that it and its labels fill their room."""

from collections.abc import Callable

import numpy as np

from nnet_core._draw.arrangement import Arrangement
from nnet_core._draw.boxes import Boxes
from nnet_core._draw.fonts import text_width
from nnet_core._draw.page import LINE
from nnet_core._draw.places import PADDING, LabelPlaces, LabelRequest
from nnet_core._draw.subject import Subject, ink
from nnet_core._util.arrays import Floats, Ints

TURNS = np.exp(1j * np.radians(np.arange(0, 180, 7.5)))

Placer = Callable[[LabelRequest], LabelPlaces | None]


class Fitting:
    """A network with one label for each row of taxa. `room` is width + i × height."""

    def __init__(
        self,
        subject: Subject,
        rows: list[Ints],
        font_size: float,
        room: complex,
        least_span: float,
        *,
        level: bool,
    ) -> None:
        self.subject, self.rows, self.font_size, self.level = subject, rows, font_size, level
        self.room, self.least_span = room, least_span
        self.points = subject.outline.points
        self.tips = self.points[subject.outline.tips[[row[0] for row in rows]]]
        middles = [row[[(len(row) - 1) // 2, len(row) // 2]] for row in rows]
        self.directions = np.exp(1j * np.angle([subject.directions[m].sum() for m in middles]))
        widths = [max(text_width(subject.names[taxon]) for taxon in row) for row in rows]
        self.lines = np.array([len(row) for row in rows])
        self.sizes = font_size * (np.array(widths) + 1j * (LINE * self.lines)) + 2 * PADDING
        self.gap = 1.6 * subject.marker_radius + 1

    def wanted(self, turn_and_scale: complex) -> LabelRequest:
        outline, points = self.subject.outline, self.points * turn_and_scale
        return LabelRequest(
            tips=self.tips * turn_and_scale,
            directions=self.directions * turn_and_scale / abs(turn_and_scale),
            sizes=self.sizes,
            one_line=self.lines == 1,
            level=self.level,
            gap=self.gap,
            edges=Boxes.lines(*points[outline.edges].T),
            ink=ink(outline, points, self.subject.marker_radius),
        )

    def fit(
        self, place: Placer, turn: complex | None, *, shrink: bool = True
    ) -> Arrangement | None:
        """Shrink the network until it fits with its labels as they are really placed.

        Without a `turn`, take the one at which the network is largest.
        """
        turn = turn or complex(max(TURNS, key=self.first_scale))
        scale = self.first_scale(turn)
        while places := place(self.wanted(turn * scale)):
            offsets = Boxes(places.boxes.centre - places.tips, places.boxes.axis, places.boxes.half)
            fits = self._scale(turn, places.label, offsets)
            if not shrink or fits >= scale * (1 - 1e-9):
                return Arrangement(turn * scale, self.rows, places, self.font_size, self.level)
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
        return self.least_span / span if span else 1.0


def _largest(points: Floats, tips: Floats, low: Floats, high: Floats, room: float) -> float:
    """Along one axis: the largest s that keeps s × points, and s × tips + low or high, in room."""
    at = np.concatenate([tips, [points.min(), points.max()]])
    apart = at[:, None] - at
    spare = room - np.concatenate([high, [0, 0]])[:, None] + np.concatenate([low, [0, 0]])
    return np.min(spare[apart > 0] / apart[apart > 0], initial=np.inf)
