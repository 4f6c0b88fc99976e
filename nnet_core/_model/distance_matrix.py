"""A matrix of distances with its labels, and the checks for a file's or an array's."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nnet_core._settings.limits import MAX_TAXA
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError, warn

_ROUNDING = 1e-6  # of the largest distance
_LARGEST = 1e150  # beyond this, sums of squares overflow
_STRIP = 128  # rows that are compared at once, which spares memory and the cache


class DistanceMatrix(NamedTuple):
    distances: Floats  # n x n, exactly symmetric, with a zero diagonal
    labels: tuple[str, ...]


class SimilarityError(InputError):
    """The values are similarities."""


class RepairableError(InputError):
    """A fault that the setting `repair` can correct in a file."""

    def __init__(self, message: str, repair: str = "") -> None:
        super().__init__(message)
        self.repair = repair  # what the setting would do


def checked_distances(distances: ArrayLike, labels: Sequence[str] | None = None) -> Floats:
    """The user's array as a valid matrix of C-ordered floats, copied only where it must be."""
    try:
        given = np.asarray(distances)
        if given.ndim == 2 and len(given) > MAX_TAXA:
            raise InputError(f"the matrix has {len(given):,} rows; the limit is {MAX_TAXA:,} taxa")
        d = np.require(given, np.float64, ["C", "W"])
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError("distances must be a square matrix of numbers") from None
    if d.ndim != 2 or d.shape[0] != d.shape[1] or not len(d):
        raise InputError(f"distances must be a square matrix, not an array of shape {d.shape}")
    if labels is not None and len(labels) != len(d):
        raise InputError(f"there are {len(labels)} labels for the {len(d)} rows of the matrix")
    strips = range(0, len(d), _STRIP)
    symmetric = all((d[i : i + _STRIP, i:] == d[i:, i : i + _STRIP].T).all() for i in strips)
    if not (symmetric and 0 <= d.min() <= d.max() <= _LARGEST and not d.diagonal().any()):
        d = d.copy()
        mirror_triangle(d)
        make_valid(d, [f"row {i}" for i in range(len(d))] if labels is None else labels)
    return d


def mirror_triangle(d: Floats) -> None:
    """Where one triangle is all NaN or all zeros, copy the other into it."""
    n = len(d)
    for side in (d, d.T):
        if all(np.isnan(side[i, i + 1 :]).all() for i in range(n)):
            break
    else:
        for side in (d, d.T):
            zeros = n > 3 and not any(side[i, i + 1 :].any() for i in range(n))
            if zeros and 4 * np.count_nonzero(d) > n * n:
                warn("one triangle of the matrix is all zeros, so only the other was read")
                break
        else:
            return
    for i in range(n):
        side[i, i + 1 :] = side[i + 1 :, i]


def make_valid(d: Floats, names: Sequence[str]) -> None:
    """Remove the faults of rounding from a square matrix, in place, and refuse any other fault."""
    diagonal = np.nan_to_num(d.diagonal(), posinf=np.inf)
    np.fill_diagonal(d, 0.0)
    largest = float(np.nanmax(d))
    noise = _ROUNDING * largest if largest <= _LARGEST else 0.0
    refuse_similarities(diagonal, largest)
    if abs(diagonal[i := int(np.argmax(np.abs(diagonal)))]) > _ROUNDING * min(largest, _LARGEST):
        raise RepairableError(
            f"the distance from {names[i]} to itself is {diagonal[i]:g}, not 0: correct it",
            "make the diagonal 0",
        )
    if not -noise <= d.min() <= largest <= _LARGEST:
        i, j = divmod(int(np.argmin((d >= -noise) & (d <= _LARGEST))), len(d))
        raise _wrong_value(d[i, j], f"the distance between {names[i]} and {names[j]}")
    for start in range(0, len(d), _STRIP):
        upper, lower = d[start : start + _STRIP, start:], d[start:, start : start + _STRIP].T
        if (upper != lower).any():
            _check_symmetry(upper, lower, largest, names[start:])
            upper[:] = lower[:] = (upper + lower) / 2
    np.abs(np.maximum(d, 0.0, out=d), out=d)  # no −0.0


def refuse_similarities(diagonal: Floats, largest: float) -> None:
    """`largest` is the largest value off the diagonal."""
    if diagonal.max() >= largest and diagonal.min() > 0:
        raise SimilarityError(
            f"this is a similarity matrix, as its diagonal holds its maximum ({diagonal.max():g}), "
            "and similarities are not distances"
        )


def _wrong_value(value: float, subject: str) -> InputError:
    remedy = "correct it, or exclude one of them"
    if np.isnan(value):
        return RepairableError(f"{subject} is missing: {remedy}", "fill in the absent pairs")
    if value < 0:
        message = f"{subject} is negative ({value:g}): {remedy}"
        return RepairableError(message, "make negative values 0")
    return InputError(f"{subject} is too large ({value:g}): {remedy}")


def _check_symmetry(upper: Floats, lower: Floats, largest: float, names: Sequence[str]) -> None:
    """Two values may differ very slightly, or by one in a last decimal that is small enough."""
    gap = np.abs(upper - lower)
    allowed = np.full(gap.shape, _ROUNDING * largest)
    for decimals in range(12, 2, -1):
        if _ROUNDING * largest < (unit := 10.0**-decimals) <= largest / 500:
            rounded = (upper.round(decimals) == upper) | (lower.round(decimals) == lower)
            allowed[rounded] = 1.001 * unit
    if (gap > allowed).any():
        i, j = np.argwhere(gap > allowed)[0]
        raise RepairableError(
            f"the matrix is not symmetric: {names[i]} to {names[j]} is {upper[i, j]:.10g}, but "
            f"{names[j]} to {names[i]} is {lower[i, j]:.10g}. If its triangles hold different "
            "things, keep only one. Otherwise correct it",
            "average the two",
        )
