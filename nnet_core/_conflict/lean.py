"""The bend that a given tree asks for.

Saturation makes a contrast lean with the product of the differences in depth at its two forks. The
bend is chosen to remove that lean. To minimise the contrasts instead would reward noise.
"""

from itertools import pairwise

import numpy as np

from nnet_core._conflict.contrasts import Contrasts
from nnet_core._conflict.curve import change_of_curve, curve
from nnet_core._conflict.pair_table import ROUNDING, ratio
from nnet_core._model.runs import MOST_BEND
from nnet_core._util.arrays import Floats

_USUAL = 0.5  # the size of a bend, before the data are seen


def free_bend(contrasts: Contrasts, without_fold: Floats, last: float) -> tuple[float, Floats]:
    """A better bend than the `last`, and the pull of each run on it."""
    table, weights = contrasts.table, _precisions(contrasts, last)
    leaning = contrasts.times(_depth_differences(contrasts, without_fold, last))
    bend = _without_lean(table.p, *leaning.coefficients(weights))
    if bend == 0:
        return 0.0, np.zeros(len(table.rate) + 1)
    lean, change = (
        np.sum([weights[node, node + 1 :] @ terms for node, terms in leaning.terms(*of)], axis=0)
        for of in (curve(table.p, bend), change_of_curve(table.p, bend))
    )
    pull = lean / (effect_of_bend(lean, change, (ROUNDING * abs(change).sum()) ** 2) or 1.0)
    # A bend that the data hardly fix is drawn towards 0, as by one more run. Left high, it would
    # magnify the noise.
    kept = 1 / (1 + float(pull @ pull) / _USUAL**2)
    drawn = (1 - kept) * bend
    return bend * kept, kept * np.append(pull - drawn * table.mass / table.mass.sum(), drawn)


def effect_of_bend(terms: Floats, change: Floats, least_variance: float) -> Floats:
    """How much the bend moves the sum of `terms` over the runs. `change` is their derivative.

    A larger bend also stretches the sum together with its noise, which leaves z as it is. That part
    is taken out. If it counted as an effect, a strong conflict would look uncertain.
    """
    stretch = np.vecdot(change, terms) / (np.vecdot(terms, terms) + least_variance)
    return np.asarray(change.sum(axis=-1) - stretch * terms.sum(axis=-1))


def _precisions(contrasts: Contrasts, bend: float) -> Floats:
    """Nodes x nodes: the inverse of each contrast's variance, with a limit for the steadiest."""
    table, nodes = contrasts.table, len(contrasts.forks)
    variance = np.zeros((nodes, nodes))
    for node, terms in contrasts.terms(*curve(table.p, bend)):
        squares = np.vecdot(terms, terms) - terms.sum(axis=1) ** 2 / terms.shape[1]
        variance[node, node + 1 :] = squares
    mean = variance.sum() / (nodes * (nodes - 1) / 2)
    rounding = (ROUNDING * table.mass.sum()) ** 2
    return np.triu(ratio(1.0, variance + 0.1 * mean + rounding), 1)


def _depth_differences(contrasts: Contrasts, without_fold: Floats, bend: float) -> Floats:
    """Nodes x 3 x runs: how much further branch b is from branch b + 1 than from b + 2.

    A run gets them from the other folds. Close relatives differ in depth mostly by the sites that
    they lack. If that noise met itself in their contrasts, it would hold the bend at 0.
    """
    width = np.stack([contrasts.forks.widths(curve(p, bend)[0]) for p in without_fold], axis=2)
    deeper = np.roll(width, -2, axis=1) - np.roll(width, -1, axis=1)
    return deeper[:, :, np.arange(len(contrasts.table.rate)) % len(without_fold)]


def _without_lean(p: Floats, on_value: Floats, on_slope: Floats) -> float:
    """The least bend that removes the lean."""

    def lean(bend: float) -> float:
        u, slope = curve(p, bend)
        return float(np.vdot(on_value, u) + np.vdot(on_slope, slope))

    if lean(0) >= -ROUNDING * np.vdot(abs(on_value), curve(p, 0)[0]):
        return 0.0
    # With patchy data the lean can change its sign again near the largest bend.
    for low, high in pairwise(np.linspace(0, MOST_BEND, 7).tolist()):
        if lean(high) > 0:
            while high - low > 1e-8:
                middle = (low + high) / 2
                low, high = (low, middle) if lean(middle) > 0 else (middle, high)
            return float(high)
    return MOST_BEND
