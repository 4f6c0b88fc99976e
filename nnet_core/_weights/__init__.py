"""The weights of the splits of a given cycle."""

from dataclasses import dataclass

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import submatrix
from nnet_core._util.errors import warn
from nnet_core._weights.active_set import descend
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
    unit = 2.0 ** np.frexp(largest)[1]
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
    trivial = np.union1d(np.arange(n - 1) * (n + 1) + 1, n - 1)
    for cells, weights in descend(problem, trivial):  # noqa: B007, the last is the result
        if len(cells) > max(1000, 4 * n) and _is_dense(ordered, len(cells), rounding):
            from nnet_core._weights.dual import dense_optimum

            return dense_optimum(ordered, problem.pair_weights(), rounding)
    return cells, weights


def _is_dense(ordered: Floats, splits: int, rounding: float) -> bool:
    """Whether the dual solver will be quicker. On real data half the closed form is negative."""
    n, exact = len(ordered), closed_form(ordered)
    positive, negative = np.count_nonzero(exact > rounding), np.count_nonzero(exact < -rounding)
    return bool(splits > n**1.5 / 2 or positive > max(1.1 * negative, n**2 / 4))
