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
SIZE_COST = 12.0  # a network of half the size is as bad as leaders so many points longer
LEAST_LEVEL_SCALE = 0.8  # of a rooted network with level names, beside that with radial ones
LONGEST_STAIRS = 2.5  # the mean length of leaders, in font sizes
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
    few = not naming.optional and 0 < len(naming.taxa) <= MOST_LEVEL
    if naming.style != "radial" and few:
        tips = subject.outline.tips[naming.taxa]  # taxa that share a tip share a label
        shared = fitting([naming.taxa[tips == tip] for tip in dict.fromkeys(tips)], True)
        found = _freely_level(shared, turn)
    either = subject.rooted and naming.style == "auto"  # level names make a wide fan wider still
    if either and few and not found:
        found = _staircase(fitting([*naming.taxa[:, None]], True), turn)
    if either or not found:
        single = fitting([*naming.taxa[:, None]], naming.style == "level")
        some = partial(free_places, required=naming.required)
        place = some if naming.optional else radial_places
        on_rays = single.fit(place, turn, shrink=not _grows_freely(naming, frame))
        assert on_rays
        if not found or found.scale < LEAST_LEVEL_SCALE * on_rays.scale:
            found = on_rays
    return found.enlarged(zoom)


def _room(subject: Subject, naming: Naming, size: float, frame: Frame) -> complex:
    """Many names in a row need more room than the frame suggests."""
    room = frame.room(subject)
    row = len(naming.taxa) * LINE * size * (2 if subject.rooted else 1)
    if _grows_freely(naming, frame):
        side = row / 2 + 2 * max(text_width(name, size) for name in subject.names)
        return complex(max(room.real, side), max(room.imag, side))
    if naming.style == "level" and len(naming.taxa) > MOST_LEVEL and not naming.optional:
        return (
            room if frame.height else complex(room.real, max(room.imag, 0.75 * row + room.real / 2))
        )
    return room


def _grows_freely(naming: Naming, frame: Frame) -> bool:
    """Whether very many taxa are all named, on a page that is as large as they need."""
    return len(naming.taxa) > MOST_NAMED and not naming.optional and not frame.width


def _staircase(fitting: Fitting, turn: complex | None) -> Arrangement | None:
    """Level labels on rays from their tips, unless their leaders are long."""
    found = fitting.fit(radial_places, turn)
    assert found
    leaders = np.abs(found.places.joints - found.places.tips)
    return found if leaders.mean() <= LONGEST_STAIRS * fitting.font_size else None


def _freely_level(fitting: Fitting, turn: complex | None) -> Arrangement | None:
    """Level labels in the best places near their tips, at the best of a few turns."""
    known: dict[bytes, LabelPlaces] = {}

    def key(wanted: LabelRequest) -> bytes:
        return wanted.tips.tobytes() + wanted.directions.tobytes()

    def place(wanted: LabelRequest) -> LabelPlaces | None:
        if key(wanted) in known:
            return known[key(wanted)]
        found = level_places(wanted)
        return found[0] if found else None

    if turn:
        return fitting.fit(place, turn)
    turns = [*TURNS[::6], *TURNS[3::6]]
    scales = [fitting.first_scale(option) for option in turns]
    scores = np.full(len(turns), np.inf)  # low for short leaders, but also for a large network
    for some in (range(4), range(4, 8)):
        for i in sorted(some, key=scales.__getitem__, reverse=True):
            useful = scores.min() * scales[i] - SIZE_COST + 1e-9
            wanted = fitting.wanted(turns[i] * scales[i])
            if useful >= 0 and (found := level_places(wanted, useful)):
                known[key(wanted)] = found[0]
                scores[i] = (found[1] + SIZE_COST) / scales[i]
        if not known:
            return None
    return fitting.fit(place, turns[scores.argmin()])
