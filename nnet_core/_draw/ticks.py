"""Round values for an axis."""

import math

import numpy as np

from nnet_core._util.arrays import Floats


def round_ticks(low: float, high: float, steps: float) -> Floats:
    """The multiples of a round step in the range. At most so many steps cover the range.

    >>> round_ticks(-0.3, 1.7, 5).tolist()
    [0.0, 0.5, 1.0, 1.5]
    """
    power = 10.0 ** math.floor(math.log10((high - low) / steps))
    step = next(power * s for s in (1, 2, 5, 10) if 1.0002 * steps * power * s >= high - low)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return step * np.arange(first, last + 1, dtype=float)
