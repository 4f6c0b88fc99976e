"""Where in the alignment a conflict lies."""

import numpy as np

from nnet_core._conflict.scores import DRAWS
from nnet_core._util.arrays import Floats


def highest_stretch(values: Floats, rng: np.random.Generator) -> tuple[int, int, float]:
    """The range [first, stop) in which values with a sum of 0 are highest, and its p.

    The p is the share of random orders of the values that have as high a range.
    """
    runs = len(values)
    orders = rng.permuted(np.tile(np.arange(runs), (DRAWS + 1, 1)), axis=1).T
    orders[:, 0] = np.arange(runs)
    sums = np.zeros((runs + 1, DRAWS + 1), np.float32)
    sums[1:] = np.cumsum((values / (abs(values).max() or 1))[orders], axis=0)
    lengths = np.arange(1, runs)
    highest = np.array([(sums[n:] - sums[:-n]).max(axis=0) for n in lengths])
    scores = highest / np.sqrt(lengths * (runs - lengths))[:, None]
    length = int(lengths[scores[:, 0].argmax()])
    first = int((sums[length:, 0] - sums[:-length, 0]).argmax())
    best = scores.max(axis=0)
    return first, first + length, float((best >= best[0] - 1e-6).mean())
