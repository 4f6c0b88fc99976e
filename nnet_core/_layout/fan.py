"""The directions that all layouts share."""

from dataclasses import dataclass

import numpy as np

from nnet_core._layout.layout import Points
from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats, Ints

ROOTED_DEGREES = 160


@dataclass(frozen=True)
class Fan:
    """Position p of the cycle points at the angle 2π (first + p) / period."""

    period: float
    first: float = 0

    @classmethod
    def rooted(cls, taxa: int) -> "Fan":
        """From the left over the top to the right, on a page whose y runs downwards."""
        period = (taxa - 1) * 360 / ROOTED_DEGREES
        return cls(period, -period / 4 - (taxa - 1) / 2)

    def angles(self, positions: Ints | Floats) -> Floats:
        return 2 * np.pi * (positions + self.first) / self.period

    def at(self, positions: Ints | Floats) -> Points:
        return np.exp(2j * np.pi * (positions + self.first) / self.period)


def taxon_directions(splits: SplitSystem, fan: Fan | None = None) -> Points:
    """For each taxon, the unit vector of its position. The default fan is the full circle.

    Rays from the tips in these directions meet neither the network nor one another.
    """
    return (fan or Fan(len(splits.cycle))).at(splits.positions())


def split_vectors(splits: SplitSystem, fan: Fan | None = None) -> Points:
    """For each split, its edge: as long as its weight, at the mean angle of its run."""
    middle = (splits.start + splits.stop - 1) / 2
    return (fan or Fan(len(splits.cycle))).at(middle) * splits.weight.astype(complex)
