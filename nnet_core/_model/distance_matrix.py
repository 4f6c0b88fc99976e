"""A matrix of distances with its labels, and the checks that it must pass."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nnet_core._settings.limits import MAX_TAXA
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError


class DistanceMatrix(NamedTuple):
    distances: Floats  # n x n, exactly symmetric, with a zero diagonal
    labels: tuple[str, ...]


def checked_distances(distances: ArrayLike, labels: Sequence[str] | None = None) -> Floats:
    """The matrix as C-ordered floats, exactly symmetric. It is a copy only where it must be."""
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

    def fault(where: np.ndarray, problem: str) -> InputError:
        i, j = np.argwhere(where)[0]
        one, other = (f"row {k}" if labels is None else labels[k] for k in (i, j))
        return InputError(f"the distance from {one} to {other} is {d[i, j]:g}: {problem}")

    least, largest = d.min(), d.max()
    if not np.isfinite(least + largest):
        raise fault(~np.isfinite(d), "every distance must be a finite number")
    rounding = 1e-6 * largest
    if least < -rounding:
        raise fault(d < -rounding, "no distance may be negative")
    if d.diagonal().max() > rounding:
        similar = (d.diagonal() >= largest).all()
        raise fault(
            np.diag(d.diagonal() > rounding),
            "these are similarities, not distances" if similar else "the diagonal must be zero",
        )
    if least < 0 or d.diagonal().any() or not _symmetric(d):
        if (uneven := abs(d - d.T) > rounding).any():
            raise fault(uneven, "the other way round it differs, but the matrix must be symmetric")
        d = np.maximum((d + d.T) / 2, 0)
        np.fill_diagonal(d, 0)
    return d


def _symmetric(d: Floats) -> bool:
    """In strips, which spares memory and the cache."""
    return all((d[i : i + 128, i:] == d[i:, i : i + 128].T).all() for i in range(0, len(d), 128))
