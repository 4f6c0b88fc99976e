"""Fitting the bend of the saturation curve, and the tree that goes with it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nnet_core._conflict.contrasts import Contrasts
from nnet_core._conflict.curve import change_of_curve, curve
from nnet_core._conflict.forks import Forks
from nnet_core._conflict.interchanges import mended
from nnet_core._conflict.pair_table import ROUNDING, PairTable
from nnet_core._util.arrays import Floats, Ints

_ROUNDS, _SETTLED = 3, 0.01
_MOST_TIPS = 100  # to fit the bend on. More share the same sites, so they add little but time


@dataclass(frozen=True, eq=False)
class BentTree:
    bend: float
    is_free: bool  # the bend is not at a limit, so it has absorbed some noise
    pull: Floats  # how far each run moves the fitted bend
    contrasts: Contrasts


def fit_bend(table: PairTable, most: float) -> BentTree:
    """Build the tree of the straightened distances and fit the bend on it, a few times in turn."""
    few = table if len(table.p) <= _MOST_TIPS else table.among(_spread_tips(table))
    bend = 0.0
    for _ in range(_ROUNDS):
        contrasts = _contrasts(few, bend)
        weights = _weights(contrasts, bend)
        lean = _Lean(few.p, *contrasts.coefficients(weights))
        last, bend = bend, lean.least_root(most)
        if abs(bend - last) < _SETTLED:
            break
    pull = np.zeros(len(table.rate))
    if bend > 0:
        for node, terms in contrasts.terms(*curve(few.p, bend)):
            pull += weights[node, node + 1 :] @ terms
        pull /= lean.of(*change_of_curve(few.p, bend)) or 1.0
    whole = contrasts if few is table else _contrasts(table, bend)
    return BentTree(bend, 0 < bend < most, pull, whole)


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


def _weights(contrasts: Contrasts, bend: float) -> Floats:
    """Nodes x nodes: how much each contrast says about the bend.

    Saturation makes a contrast lean with the product of the differences in depth at its two forks.
    The bend is chosen to remove that lean. To minimise the contrasts instead would reward noise.
    """
    table, forks = contrasts.table, contrasts.forks
    u, slope = curve(table.p, bend)
    variance = np.zeros((len(forks), len(forks)))
    for node, terms in contrasts.terms(u, slope):
        squares = np.vecdot(terms, terms) - terms.sum(axis=1) ** 2 / terms.shape[1]
        variance[node, node + 1 :] = squares
    mean = variance.sum() / (len(forks) * (len(forks) - 1) / 2)
    deeper = np.take_along_axis(forks.depth_differences(u), forks.facing(), axis=1)
    return np.triu(deeper * deeper.T / (variance + 0.1 * mean + table.least_variance), 1)


@dataclass(frozen=True, eq=False)
class _Lean:
    """The weighted sum of the contrasts, for any curve."""

    p: Floats
    on_value: Floats
    on_slope: Floats

    def of(self, value: Floats, slope: Floats) -> float:
        return float(np.vdot(self.on_value, value) + np.vdot(self.on_slope, slope))

    def least_root(self, most: float) -> float:
        """The least bend that removes the lean."""
        u, slope = curve(self.p, 0)
        if self.of(u, slope) >= -ROUNDING * np.vdot(abs(self.on_value), u):
            return 0.0
        # With patchy data the lean can change its sign again near the largest bend.
        for low, high in pairwise(np.linspace(0, most, 7).tolist()):
            if self.of(*curve(self.p, high)) > 0:
                while high - low > 1e-8:
                    middle = (low + high) / 2
                    too_far = self.of(*curve(self.p, middle)) > 0
                    low, high = (low, middle) if too_far else (middle, high)
                return float(high)
        return most
