"""The saturation curve u = x / (1 − bend · x), where x is p over the largest p, and its fit."""

from dataclasses import dataclass

import numpy as np

from nnet_core._conflict.contrasts import Contrasts
from nnet_core._conflict.forks import Forks
from nnet_core._conflict.pair_table import PairTable
from nnet_core._util.arrays import Floats

MOST_BEND = 0.9
ROUNDING = 1e-6  # relative to the largest distance; counts may be stored in single precision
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
    forks: Forks
    contrasts: Contrasts
    weights: Floats  # nodes x nodes: the bend makes the sum of the contrasts with these weights 0


def fit_bend(table: PairTable) -> BentTree:
    """Build the tree of the straightened distances and fit the bend on it, a few times in turn.

    Saturation makes a contrast lean with the product of the differences in depth at its two forks.
    The bend is chosen to remove that lean. To minimise the contrasts instead would reward noise.
    """
    bend = 0.0
    for _ in range(_ROUNDS):
        u, slope = curve(table.p, bend)
        forks = Forks.of(u)
        contrasts = Contrasts(table, forks)
        variance = np.zeros((len(forks), len(forks)))
        for node, terms in contrasts.terms(u, slope):
            squares = np.vecdot(terms, terms) - terms.sum(axis=1) ** 2 / terms.shape[1]
            variance[node, node + 1 :] = squares
        mean = variance.sum() / (len(forks) * (len(forks) - 1) / 2)
        floor = 0.1 * mean + (ROUNDING * contrasts.mass.sum()) ** 2
        deeper = np.take_along_axis(forks.depth_differences(u), forks.facing(), axis=1)
        weights = np.triu(deeper * deeper.T / (variance + floor), 1) if floor else variance
        last, bend = bend, _without_lean(table.p, *contrasts.coefficients(weights))
        if abs(bend - last) < _SETTLED:
            break
    return BentTree(bend, forks, contrasts, weights)


def _without_lean(p: Floats, on_value: Floats, on_slope: Floats) -> float:
    from scipy.optimize import brentq

    def lean(bend: float) -> float:
        u, slope = curve(p, bend)
        return float(np.vdot(on_value, u) + np.vdot(on_slope, slope))

    if lean(0) >= -ROUNDING * np.vdot(abs(on_value), curve(p, 0)[0]):
        return 0.0
    return MOST_BEND if lean(MOST_BEND) <= 0 else float(brentq(lean, 0, MOST_BEND, xtol=1e-9))
