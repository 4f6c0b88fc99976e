"""Where a network and its labels lie on the page."""

import cmath
import math
from dataclasses import dataclass, replace

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.places import LabelPlaces
from nnet_core._layout import Points
from nnet_core._util.arrays import Ints


@dataclass(frozen=True, eq=False)
class Arrangement:
    turn_and_scale: complex  # takes a layout's points to the page, before any mirroring
    rows: list[Ints]  # for each label wanted, the taxa that it names
    places: LabelPlaces
    font_size: float
    level: bool  # or else the labels point outwards
    mirrored: bool = False

    @property
    def scale(self) -> float:
        """Points to a unit of distance."""
        return abs(self.turn_and_scale)

    @property
    def degrees(self) -> float:
        """The value of the setting `rotate` that gives this turn."""
        clockwise = math.degrees(cmath.phase(self.turn_and_scale))
        return round(clockwise if self.mirrored else -clockwise, 6) % 360

    def to_page(self, points: Points) -> Points:
        placed = points * self.turn_and_scale
        return -placed.conj() if self.mirrored else placed

    def enlarged(self, factor: float) -> "Arrangement":
        old = self.places
        boxes = Boxes(old.boxes.centre * factor, old.boxes.axis, old.boxes.half * factor)
        return replace(
            self,
            turn_and_scale=self.turn_and_scale * factor,
            places=LabelPlaces(
                old.label, old.tips * factor, old.joints * factor, boxes, old.gap * factor
            ),
            font_size=self.font_size * factor,
        )

    def mirror_image(self) -> "Arrangement":
        """With left and right exchanged."""
        old = self.places
        boxes = Boxes(-old.boxes.centre.conj(), -old.boxes.axis.conj(), old.boxes.half)
        places = LabelPlaces(old.label, -old.tips.conj(), -old.joints.conj(), boxes, old.gap)
        return replace(self, places=places, mirrored=not self.mirrored)
