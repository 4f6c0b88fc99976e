"""What a layout is.

Points and directions are complex numbers, x + iy.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nnet_core._util.arrays import Ints

Points = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Layout:
    """A network in the plane, in the units of the split weights."""

    points: Points  # for each vertex
    edges: Ints  # edges × 2: the vertex outside the split's run, then the one inside it
    split: Ints  # for each edge
    tips: Ints  # for each taxon: its vertex, which it shares with any that no split parts from it
