"""Fitting the bend of the saturation curve, and the tree that goes with it."""

from dataclasses import dataclass

import numpy as np

from nnet_core._conflict.contrasts import Contrasts
from nnet_core._conflict.curve import curve
from nnet_core._conflict.forks import Forks
from nnet_core._conflict.interchanges import mended
from nnet_core._conflict.lean import free_bend
from nnet_core._conflict.pair_table import PairTable
from nnet_core._util.arrays import Floats, Ints

_ROUNDS, _SETTLED = 3, 0.01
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
        last, (found, pull) = bend, free_bend(contrasts, without_fold, bend)
        bend = min(found, most)
        if abs(bend - last) < _SETTLED:
            break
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
