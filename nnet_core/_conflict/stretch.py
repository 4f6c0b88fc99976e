"""Where in the alignment a conflict lies."""

from statistics import NormalDist

import numpy as np

from nnet_core._conflict.draws import DRAWS
from nnet_core._util.arrays import Floats


def highest_stretch(
    profile: Floats, rate: Floats, rng: np.random.Generator
) -> tuple[int, int, float]:
    """The runs [first, stop) in which a profile is highest, and the p of that.

    The p is the share of random orders of the runs that have as high a range. But a range is also
    high where the tree's branch is only short, as in one gene of several. So the profile there must
    be above 0 too, and the larger of the two p counts.
    """
    runs = len(profile)
    values = _beyond_rate(profile, rate)
    orders = rng.permuted(np.tile(np.arange(runs), (DRAWS + 1, 1)), axis=1).T
    orders[:, 0] = np.arange(runs)
    sums = np.zeros((runs + 1, DRAWS + 1), np.float32)
    sums[1:] = np.cumsum((values / (abs(values).max() or 1))[orders], axis=0)
    lengths = np.arange(1, runs)
    highest = np.array([(sums[n:] - sums[:-n]).max(axis=0) for n in lengths])
    margin = runs / 20  # without it, one unusual run would hide a long stretch
    scores = highest / np.sqrt((lengths + margin) * (runs - lengths + margin))[:, None]
    length = int(lengths[scores[:, 0].argmax()])
    first = int((sums[length:, 0] - sums[:-length, 0]).argmax())
    best = scores.max(axis=0)
    p = float((best >= best[0] - 1e-6).mean())
    return first, first + length, max(p, _p_above_zero(profile[first : first + length]))


def _p_above_zero(values: Floats) -> float:
    z = values.sum() / (np.linalg.norm(values) or 1)
    return NormalDist().cdf(-float(z))


def _beyond_rate(profile: Floats, rate: Floats) -> Floats:
    """The profile less what the rate nearby explains. In a slow gene it is always near 0."""
    window = np.ones(len(rate) // 20 * 2 + 1)
    nearby = np.convolve(rate, window, "same") / np.convolve(np.ones(len(rate)), window, "same")
    return profile - nearby * profile.sum() / (nearby.sum() or 1)
