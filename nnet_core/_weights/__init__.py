"""The weights of the splits of a given cycle."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import submatrix
from nnet_core._util.errors import warn
from nnet_core._weights.closed_form import closed_form, is_circular_in_order
from nnet_core._weights.problems import Ordinary, Weighted

ROUNDING = 1e-12  # a weight below this times the largest distance is zero
CERTIFIED = 1e-9
_POWERS = {"inverse": 1, "inverse-square": 2}


@dataclass(frozen=True, eq=False)
class Fit:
    splits: SplitSystem
    optimality: float | None  # the closed form seeks no optimum


def fit_weights(distances: Floats, cycle: Ints, sizes: Floats, method: str = "nnls") -> Fit:
    """Fit the splits of `cycle`, where taxon i stands for `sizes[i]` identical taxa."""
    n = len(cycle)
    ordered = submatrix(distances, cycle)
    largest = float(ordered.max())
    # A power of two changes no digit, and keeps squares of extreme units in range.
    unit = 2.0 ** math.frexp(largest)[1]
    ordered /= unit
    rounding = ROUNDING * largest / unit

    optimality: float | None
    if method == "closed-form" or largest == 0:
        cells, weights = _positive(closed_form(ordered), rounding)
        optimality = None if method == "closed-form" else 0.0
    else:
        problem = (
            Weighted(ordered, sizes[cycle], _POWERS[method])
            if method in _POWERS
            else Ordinary(ordered, sizes[cycle])
        )
        cells, weights = _optimum(problem, ordered, rounding)
        optimality = problem.optimality(cells, weights)
        if not optimality < CERTIFIED:
            warn(f"rounding kept the weights from their optimum: optimality is {optimality:.1e}")
    real = weights > rounding
    start, stop = np.divmod(cells[real], n)
    return Fit(SplitSystem(cycle, start, stop, weights[real] * unit), optimality)


def _positive(weights: Floats, rounding: float) -> tuple[Ints, Floats]:
    cells = np.flatnonzero(weights > rounding)
    return cells, weights.take(cells)


def _optimum(problem: Ordinary, ordered: Floats, rounding: float) -> tuple[Ints, Floats]:
    n = problem.n
    if is_circular_in_order(ordered, rounding):
        exact = _positive(closed_form(ordered), rounding)
        if problem.optimality(*exact) < CERTIFIED / 10:
            return exact
    many = max(1000, 4 * n)
    cells, weights = problem.descend(_trivial_splits(n), many)
    if len(cells) > many and not _is_nearly_circular(ordered, rounding):
        many = max(many, int(n**1.5 / 2))
        if len(cells) <= many:
            cells, weights = problem.descend(cells, many)
    if len(cells) > many:  # then the dual solver is quicker
        from nnet_core._weights.dual import dense_optimum

        return dense_optimum(ordered, problem.pair_weights(), rounding)
    return cells, weights


@lru_cache(64)
def _trivial_splits(n: int) -> Ints:
    return np.union1d(np.arange(n - 1) * (n + 1) + 1, n - 1)


def _is_nearly_circular(ordered: Floats, rounding: float) -> bool:
    """On real data, half of the closed form is negative."""
    n, exact = len(ordered), closed_form(ordered)
    positive, negative = np.count_nonzero(exact > rounding), np.count_nonzero(exact < -rounding)
    return bool(positive > max(1.1 * negative, n**2 / 4))
