"""Choosing how the taxa are named, and in what size."""

from dataclasses import replace
from functools import partial

import numpy as np

from nnet_core._draw.arrangement import Arrangement
from nnet_core._draw.fitting import TURNS, Fitting
from nnet_core._draw.fonts import text_width
from nnet_core._draw.frame import Frame
from nnet_core._draw.level import level_places
from nnet_core._draw.naming import MOST_NAMED, Naming
from nnet_core._draw.page import LINE
from nnet_core._draw.places import LabelPlaces, LabelRequest
from nnet_core._draw.radial import free_places, radial_places
from nnet_core._draw.subject import Subject, ink
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._util.arrays import Ints

MOST_LEVEL = 45  # labels that can look for level places freely
SMALLEST_FONT = 5.0
USUAL_FONT = 8.0  # the lengths in label placement suit sizes up to this one
ROOTED_CROWDING = 1.5  # names have less than half the circle, but can fan out


def arrange(subject: Subject, naming: Naming, options: DrawingOptions, frame: Frame) -> Arrangement:
    """Fit the frame if possible, with smaller names if the user has not chosen their size."""
    size = options.font_size or _suitable_size(subject, naming, frame)
    turn = None
    if options.rotate is not None or subject.rooted:
        degrees = options.rotate or 0  # mirroring comes last here, and reverses the turn
        turn = complex(np.exp(1j * np.radians((degrees if options.flip else -degrees) % 360)))
    while True:
        found = _arranged(subject, naming, size, frame, turn)
        if options.font_size or size <= SMALLEST_FONT or frame.holds(drawn_size(subject, found)):
            return found.mirror_image() if options.flip else found
        size = max(SMALLEST_FONT, round(size - 1, 1))


def drawn_size(subject: Subject, arrangement: Arrangement) -> complex:
    """The width + i × the height of the network with its labels."""
    points = arrangement.to_page(subject.outline.points)
    covered = ink(subject.outline, points, subject.marker_radius) + arrangement.places.boxes
    low, high = covered.extent()
    return high - low


def _suitable_size(subject: Subject, naming: Naming, frame: Frame) -> float:
    if naming.font_size:
        return naming.font_size
    crowd = len(naming.taxa) * (ROOTED_CROWDING if subject.rooted else 1) / frame.share
    size = float(np.interp(crowd, [20, 40, 70, 100, 160], [USUAL_FONT, 7, 6.5, 6, SMALLEST_FONT]))
    widest = max((text_width(subject.names[taxon]) for taxon in naming.taxa), default=0)
    return round(max(SMALLEST_FONT, min(size, 150 * frame.share / max(widest, 1))), 1)


def _arranged(
    subject: Subject, naming: Naming, size: float, frame: Frame, turn: complex | None
) -> Arrangement:
    """A large font is placed as the usual one on a smaller page, which is then enlarged."""
    zoom = max(1, size / USUAL_FONT)
    room, least_span = _room(subject, naming, size, frame) / zoom, frame.least_span(size) / zoom
    subject = replace(subject, marker_radius=subject.marker_radius / zoom)

    def fitting(rows: list[Ints], level: bool) -> Fitting:
        return Fitting(subject, rows, size / zoom, room, least_span, level=level)

    found = None
    if naming.style != "radial" and not naming.optional and 0 < len(naming.taxa) <= MOST_LEVEL:
        tips = subject.outline.tips[naming.taxa]  # taxa that share a tip share a label
        shared = fitting([naming.taxa[tips == tip] for tip in dict.fromkeys(tips)], True)
        found = _freely_level(shared, turn)
    if not found:
        single = fitting([*naming.taxa[:, None]], naming.style == "level")
        some = partial(free_places, required=naming.required)
        found = single.fit(some if naming.optional else radial_places, turn)
    assert found
    return found.enlarged(zoom)


def _room(subject: Subject, naming: Naming, size: float, frame: Frame) -> complex:
    """Very many names need a long rim to stand on. Then the page grows, if it is free to."""
    room = frame.room(subject)
    if naming.optional or frame.height:
        return room
    rim = len(naming.taxa) * LINE * size * (2 if subject.rooted else 1)
    if naming.style == "level" and len(naming.taxa) > MOST_LEVEL:
        return complex(room.real, max(room.imag, 0.75 * rim + room.real / 2))
    if len(naming.taxa) <= MOST_NAMED or frame.width:
        return room
    side = 2.3 * rim / np.pi + 2 * max(text_width(name, size) for name in subject.names)
    return complex(max(room.real, side), max(room.imag, side))


def _freely_level(fitting: Fitting, turn: complex | None) -> Arrangement | None:
    """Level labels in the best places near their tips, at the best of a few turns."""
    known: dict[bytes, tuple[LabelPlaces, float] | None] = {}

    def search(wanted: LabelRequest) -> tuple[LabelPlaces, float] | None:
        key = wanted.tips.tobytes() + wanted.directions.tobytes()
        if key not in known:
            known[key] = level_places(wanted)
        return known[key]

    def place(wanted: LabelRequest) -> LabelPlaces | None:
        found = search(wanted)
        return found[0] if found else None

    if turn:
        return fitting.fit(place, turn)
    scores: dict[complex, float] = {}
    for tried, option in enumerate([*TURNS[::6], *TURNS[3::6]]):
        if tried == 4 and not scores:
            return None
        scale = fitting.first_scale(option)
        if found := search(fitting.wanted(option * scale)):
            scores[option] = (found[1] + 12) / scale  # short leaders, but also a large network
    return fitting.fit(place, min(scores, key=scores.__getitem__))
