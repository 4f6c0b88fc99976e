"""The saturation curve u = x / (1 − bend · x), where x is p over the largest p, and its fit."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nnet_core._conflict.contrasts import ROUNDING, Contrasts
from nnet_core._conflict.forks import Forks
from nnet_core._conflict.interchanges import mended
from nnet_core._conflict.pair_table import PairTable
from nnet_core._util.arrays import Floats

_ROUNDS, _SETTLED = 3, 0.01


def curve(p: Floats, bend: float) -> tuple[Floats, Floats]:
    """u, and its slope in p."""
    largest = p.max() or 1.0
    stretch = 1 / (1 - bend / largest * p)
    return p * stretch / largest, stretch * stretch / largest


def change_of_curve(p: Floats, bend: float) -> tuple[Floats, Floats]:
    """The derivatives of `curve` with respect to the bend."""
    u, slope = curve(p, bend)
    return u * u, 2 * u * slope


@dataclass(frozen=True, eq=False)
class BentTree:
    bend: float
    is_free: bool  # the bend is not at a limit, so it has absorbed some noise
    forks: Forks
    contrasts: Contrasts
    weights: Floats  # nodes x nodes: the bend makes the sum of the contrasts with these weights 0


def fit_bend(table: PairTable) -> BentTree:
    """Build the tree of the straightened distances and fit the bend on it, a few times in turn."""
    bend = 0.0
    for _ in range(_ROUNDS):
        tree = _fitted(table, Forks.of(curve(table.p, bend)[0]), bend)
        last, bend = bend, tree.bend
        if abs(bend - last) < _SETTLED:
            break
    forks = mended(table, tree.forks, *curve(table.p, bend))
    return tree if forks is tree.forks else _fitted(table, forks, bend)


def _fitted(table: PairTable, forks: Forks, bend: float) -> BentTree:
    """A better bend for this tree.

    Saturation makes a contrast lean with the product of the differences in depth at its two forks.
    The bend is chosen to remove that lean. To minimise the contrasts instead would reward noise.
    """
    u, slope = curve(table.p, bend)
    contrasts = Contrasts(table, forks)
    variance = np.zeros((len(forks), len(forks)))
    for node, terms in contrasts.terms(u, slope):
        squares = np.vecdot(terms, terms) - terms.sum(axis=1) ** 2 / terms.shape[1]
        variance[node, node + 1 :] = squares
    mean = variance.sum() / (len(forks) * (len(forks) - 1) / 2)
    deeper = np.take_along_axis(forks.depth_differences(u), forks.facing(), axis=1)
    weights = np.triu(deeper * deeper.T / (variance + 0.1 * mean + contrasts.least_variance), 1)
    bend = _without_lean(table.p, *contrasts.coefficients(weights), table.most_bend)
    return BentTree(bend, 0 < bend < table.most_bend, forks, contrasts, weights)


def _without_lean(p: Floats, on_value: Floats, on_slope: Floats, most: float) -> float:
    """The least bend that removes the lean."""
    from scipy.optimize import brentq

    def lean(bend: float) -> float:
        u, slope = curve(p, bend)
        return float(np.vdot(on_value, u) + np.vdot(on_slope, slope))

    if lean(0) >= -ROUNDING * np.vdot(abs(on_value), curve(p, 0)[0]):
        return 0.0
    # With patchy data the lean can change its sign again near the largest bend.
    for low, high in pairwise(np.linspace(0, most, 7)):
        if lean(high) > 0:
            return float(brentq(lean, low, high, xtol=1e-9))
    return most
