"""The room that a figure has."""

from dataclasses import dataclass

import numpy as np

from nnet_core._draw.page import MARGIN, WIDTH
from nnet_core._draw.subject import Subject

TALLEST = 580.0  # points, which leaves room on a page for the key and a caption
LEAST_SPAN = 170.0  # the page grows rather than let long names shrink the network below this


@dataclass(frozen=True)
class Frame:
    """Lengths are in points. What is None is chosen to suit the network."""

    width: float | None = None  # of the page
    height: float | None = None  # of the page less its key

    @property
    def share(self) -> float:
        """How large the frame is, beside the default page."""
        return min(self.width or WIDTH, 1.2 * (self.height or np.inf)) / WIDTH

    def least_span(self, font_size: float) -> float:
        """The size below which a network is too small to read."""
        return max(LEAST_SPAN * min(1, self.share), 10 * font_size)

    def room(self, subject: Subject) -> complex:
        """Width + i × height. Many taxa, or tips that are near each other, get more height."""
        tips = subject.outline.points[subject.outline.tips[subject.cycle]]
        steps = np.abs(tips - np.roll(tips, 1))
        steps = steps[steps > 0]
        detail = np.abs(tips - tips[0]).max() / np.quantile(steps, 0.35) if len(steps) else 0
        height = float(np.interp(len(steps), [4, 15, 60], [200, 340, TALLEST]))
        height = max(height, min(12 * detail, TALLEST))
        if self.width:  # a narrow page may be taller than it is wide
            height = min(2 * height, 1.2 * TALLEST) * self.share
        height = self.height - 2 * MARGIN if self.height else height
        return complex((self.width or WIDTH) - 2 * MARGIN, height)

    def holds(self, size: complex) -> bool:
        """Whether a drawing of this size fits, with its margins."""
        across, down = (side + 2 * MARGIN - 1e-6 for side in (size.real, size.imag))
        return across <= (self.width or np.inf) and down <= (self.height or np.inf)
