"""The weights that reproduce any distances exactly, if they may be negative."""

import numpy as np

from nnet_core._util.arrays import Floats
from nnet_core._util.compiling import inner_kernel, kernel


@inner_kernel
def _weight(d: Floats, start: int, stop: int) -> float:
    """Equation 4 of Levy and Pachter, whose x_j must be the first taxon after the run."""
    return (d[start, stop] + d[start - 1, stop - 1] - d[start, stop - 1] - d[start - 1, stop]) / 2


@kernel
def closed_form(distances: Floats) -> Floats:
    """Entry [start, stop] is the weight of that split. Distances are in the order of the cycle."""
    n = len(distances)
    weights = np.zeros((n, n))
    for start in range(n):
        for stop in range(start + 1, n):
            weights[start, stop] = _weight(distances, start, stop)
    return weights


@kernel
def is_circular_in_order(distances: Floats, rounding: float) -> bool:
    """Whether no weight is below −`rounding`. On real data this ends at once."""
    for start in range(len(distances)):
        for stop in range(start + 1, len(distances)):
            if _weight(distances, start, stop) < -rounding:
                return False
    return True
