"""Placed labels as text, leaders and brackets."""

from collections.abc import Sequence

import numpy as np

from nnet_core._draw.arrangement import Arrangement
from nnet_core._draw.page import LINE, Anchor, Item, Lines, Text
from nnet_core._draw.places import PADDING, LabelPlaces
from nnet_core._layout import Points

LEADER_COLOUR = "#666666"


def name_texts(
    arrangement: Arrangement, names: Sequence[str], inks: Sequence[str], kind: str
) -> list[Item]:
    """Each name is anchored at the end near its tip, so that it stays there in any font.

    `kind` and the taxon's number make the name's id in the SVG.
    """
    places, size = arrangement.places, arrangement.font_size
    boxes = places.boxes
    texts: list[Item] = []
    for i, label in enumerate(places.label):
        axis = boxes.axis[i] if boxes.axis[i].real >= 0 else -boxes.axis[i]  # never upside down
        side = round(((places.joints[i] - boxes.centre[i]) / axis).real / boxes.half[i].real)
        anchors: tuple[Anchor, ...] = ("start", "middle", "end")
        at = boxes.centre[i] + side * axis * (boxes.half[i].real - PADDING)
        angle = float(np.angle(axis, deg=True))
        row = sorted(arrangement.rows[label].tolist())
        for line, taxon in enumerate(row):
            down = 1j * (line - (len(row) - 1) / 2) * LINE * size
            anchor, name = anchors[side + 1], f"{kind}-{taxon + 1}"
            texts.append(Text(names[taxon], at + down, size, anchor, angle, inks[taxon], name))
    return texts


def leader_lines(arrangement: Arrangement) -> list[Item]:
    """Dotted leaders, which cannot be taken for edges, and a bracket for names that share a tip."""
    places = arrangement.places
    taxa = np.array([arrangement.rows[label].min() for label in places.label], np.intp)
    led = places.needs_leader()
    shared = np.array([len(arrangement.rows[label]) > 1 for label in places.label], bool)
    lines = [
        Lines(places.leader_ends()[led], LEADER_COLOUR, 0.55, True, taxa[led], "leader"),
        Lines(
            _brackets(places[shared]), LEADER_COLOUR, 0.4, False, taxa[shared].repeat(3), "bracket"
        ),
    ]
    return [line for line in lines if len(line.ends)]


def _brackets(places: LabelPlaces) -> Points:
    """Three lines for each level label, on the side of its joint."""
    middle = places.joints.real + 1j * places.boxes.centre.imag
    half = 1j * (places.boxes.half.imag - 0.6)
    top, bottom = middle - half, middle + half
    inward = PADDING / 2 * np.sign(places.boxes.centre.real - middle.real)
    return np.c_[top + inward, top, top, bottom, bottom, bottom + inward].reshape(-1, 2)
