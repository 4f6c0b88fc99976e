"""What a layout is, and the directions that all layouts share.

Points and directions are complex numbers, x + iy.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Ints

Points = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Layout:
    """A network in the plane, in the units of the split weights."""

    points: Points  # for each vertex
    edges: Ints  # edges × 2: the vertex outside the split's run, then the one inside it
    split: Ints  # for each edge
    tips: Ints  # for each taxon: its vertex, which it shares with any that no split parts from it


def taxon_directions(splits: SplitSystem) -> Points:
    """For each taxon, the unit vector at the angle 2πp/n of its position p.

    Rays from the tips in these directions meet neither the network nor one another.
    """
    return np.exp(2j * np.pi * splits.positions() / len(splits.cycle))


def split_vectors(splits: SplitSystem) -> Points:
    """For each split, its edge: as long as its weight, at the mean angle of its run."""
    middle = (splits.start + splits.stop - 1) / 2
    return np.exp(2j * np.pi * middle / len(splits.cycle)) * splits.weight.astype(complex)
