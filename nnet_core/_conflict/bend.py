"""Fitting the bend of the saturation curve, and the tree that goes with it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nnet_core._conflict.contrasts import Contrasts
from nnet_core._conflict.curve import change_of_curve, curve
from nnet_core._conflict.forks import Forks
from nnet_core._conflict.interchanges import mended
from nnet_core._conflict.pair_table import ROUNDING, PairTable, ratio
from nnet_core._model.runs import MOST_BEND
from nnet_core._util.arrays import Floats, Ints

_ROUNDS, _SETTLED = 3, 0.01
_USUAL = 0.5  # the size of a bend, before the data are seen
_FOLDS = 10
_MOST_TIPS = 100  # to fit the bend on. More share the same sites, so they add little but time


@dataclass(frozen=True, eq=False)
class BentTree:
    bend: float
    is_free: bool  # the bend is not at a limit, so it has absorbed some noise
    pull: Floats  # how far each run moves the fitted bend, and last its draw towards 0
    contrasts: Contrasts


def fit_bend(table: PairTable, most: float, start: float = 0.0) -> BentTree:
    """Build the tree of the straightened distances and fit the bend on it, a few times in turn."""
    few = table if len(table.p) <= _MOST_TIPS else table.among(_spread_tips(table))
    bend, without_fold = start, few.without_folds(_FOLDS)
    for _ in range(_ROUNDS):
        contrasts = _contrasts(few, bend)
        last, (found, pull) = bend, _free_bend(contrasts, without_fold, bend)
        bend = min(found, most)
        if abs(bend - last) < _SETTLED:
            break
    whole = contrasts if few is table else _contrasts(table, bend)
    return BentTree(bend, 0 < bend < most, pull, whole)


def _free_bend(contrasts: Contrasts, without_fold: Floats, last: float) -> tuple[float, Floats]:
    """A better bend for this tree, and the pull of each run on it.

    Saturation makes a contrast lean with the product of the differences in depth at its two forks.
    The bend is chosen to remove that lean. To minimise the contrasts instead would reward noise.
    """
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


def _spread_tips(table: PairTable) -> Ints:
    """The most distant pair. Then, each time, a tip far from all so far that has much data."""
    chosen = list(divmod(int(table.p.argmax()), len(table.p)))
    nearest, amount = table.p[chosen].min(axis=0), table.data.sum(axis=1)
    while len(chosen) < _MOST_TIPS:
        nearest[chosen] = -1
        chosen.append(int((nearest * amount).argmax()))
        nearest = np.minimum(nearest, table.p[chosen[-1]])
    return np.unique(chosen)


def _contrasts(table: PairTable, bend: float) -> Contrasts:
    value, slope = curve(table.p, bend)
    return Contrasts(table, mended(table, Forks.of(value), value, slope))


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
    return deeper[:, :, np.arange(len(contrasts.table.rate)) % _FOLDS]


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
