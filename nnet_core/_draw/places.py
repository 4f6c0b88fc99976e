"""What label placement is asked, and what it answers."""

from dataclasses import dataclass, replace

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._layout import Points
from nnet_core._util.arrays import Bools, Ints

PADDING = 2.0  # at each end of a name, in points
SHORTEST_LEADER = 3.0  # a label that is pushed out less than this needs none


@dataclass(frozen=True, eq=False)
class LabelRequest:
    """Labels for tips. A ray from a tip in its direction meets no edge and no other such ray."""

    tips: Points
    directions: Points
    sizes: Points  # width + i × height
    one_line: Bools
    level: bool  # or else each points away from its tip
    gap: float  # between a tip and a label right beside it
    edges: Boxes  # the network's boundary, which no leader may cross
    ink: Boxes  # the same edges at their drawn width, and the markers, which no label may touch

    def first(self, count: int) -> "LabelRequest":
        return replace(
            self,
            tips=self.tips[:count],
            directions=self.directions[:count],
            sizes=self.sizes[:count],
            one_line=self.one_line[:count],
        )


@dataclass(frozen=True, eq=False)
class LabelPlaces:
    """Where labels are. Each hangs from a joint, to which its leader runs from its tip."""

    label: Ints  # which of those wanted
    tips: Points
    joints: Points
    boxes: Boxes
    gap: float

    def __getitem__(self, which: Ints | Bools | slice) -> "LabelPlaces":
        return LabelPlaces(
            self.label[which], self.tips[which], self.joints[which], self.boxes[which], self.gap
        )

    def leader_ends(self) -> Points:
        """Labels × 2. Leaders stop a little short of the label and the tip, which twins share."""
        outward = np.exp(1j * np.angle(self.joints - self.tips))
        return np.c_[self.tips + outward * self.gap * 0.6, self.joints - outward * 0.6]

    def leaders(self) -> Boxes:
        return Boxes.lines(*self.leader_ends().T)

    def needs_leader(self) -> Bools:
        return np.abs(self.joints - self.tips) >= self.gap + SHORTEST_LEADER


def beside(sizes: Points, outward: Points) -> Points:
    """Twice the step from a joint to the centre of a level label on its outer side."""
    return np.copysign(sizes.real, outward.real) + 1j * sizes.imag * outward.imag**3
