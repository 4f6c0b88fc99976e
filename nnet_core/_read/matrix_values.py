"""From the values that a file gives for pairs of taxa to distances: `values` and `repair`."""

from collections.abc import Sequence

import numpy as np

from nnet_core._model.alignment import chunks
from nnet_core._model.distance_matrix import (
    DistanceMatrix,
    RepairableError,
    SimilarityError,
    make_valid,
    mirror_triangle,
    refuse_similarities,
)
from nnet_core._read.matrix import number
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError, warn

_DIRECTIONS_DIFFER = 0.03  # of the greatest similarity: what ANI's two directions may differ by
_LEAST_ANI = 70  # percent; programs give no value below about this


def finish_matrix(
    matrix: DistanceMatrix,
    taxa: Sequence[int],
    settings: Settings,
    absent: float = np.nan,
    note: str = "",
) -> tuple[DistanceMatrix, str]:
    """The distances of these taxa in this order, and their size in words.

    `matrix` is as the file has it, with NaN for no value, and is overwritten. Where `absent` is
    infinite, a pair has no value because it is too distant to measure.
    """
    d, names = matrix
    for value in filter(lambda value: value is not None, map(number, settings.missing)):
        d[d == value] = np.nan
    mirror_triangle(d)
    if list(taxa) != list(range(len(d))):
        d, names = _reordered(d, taxa), tuple(names[i] for i in taxa)
    notes, hint, span = [note], "", _span_of_identities(d)
    if settings.values == "similarity":
        notes.append(f"{_from_similarities(d):g} minus each similarity")
        absent = np.inf if span else absent
    elif span and settings.format not in ("matrix", "pairs") and not (d.diagonal() > 0).any():
        hint = (
            f"the values lie between {span}, as identities such as ANI do. If they are "
            "similarities, set values to similarity; if they are distances, set format to matrix"
        )
        warn(hint)
    try:
        if settings.repair:
            _repair(d, settings, absent)
        make_valid(d, names)
    except SimilarityError as error:
        raise InputError(f"{error}: set values to similarity") from None
    except RepairableError as error:
        remedy = "" if settings.repair else f", or set repair to {error.repair}"
        raise InputError(f"{error}{remedy}" + (f". Also, {hint}" if hint else "")) from None
    details = "; ".join(filter(None, notes))
    return DistanceMatrix(d, names), f"distances of {len(d):,} taxa" + f" ({details})" * bool(
        details
    )


def _reordered(d: Floats, taxa: Sequence[int]) -> Floats:
    """These rows and columns. They are moved within `d`, since a large copy is slow to make."""
    order = np.array([*taxa, *sorted(set(range(len(d))) - set(taxa))])
    done = np.zeros(len(d), bool)
    for first in range(len(d)):
        i, saved = first, d[first].copy()
        while not done[i]:
            d[i], done[i] = (saved if order[i] == first else d[order[i]]).take(order), True
            i = order[i]
    return np.ascontiguousarray(d[: len(taxa), : len(taxa)])


def _span_of_identities(d: Floats) -> str:
    """The range of the values, if they look like percentages or shares of identity; else empty.

    Zeros do not count: skani writes 0 where it has no value.
    """
    high, diagonal = float(np.fmax.reduce(d, axis=None, initial=0)), d.diagonal()
    top = 100 if high > 1 else 1
    if len(d) < 3 or not _LEAST_ANI / 100 <= high / top <= 1:
        return ""
    low = min(float(row.min(where=row > 0, initial=top)) for row in d)
    if (diagonal == 0).all():  # as for distances, so the sign must be strong
        likely = bool(top == 100 and low >= _LEAST_ANI and np.count_nonzero(d) > d.size / 2)
    else:  # distances whose largest is near 100% seldom have no small one
        likely = low / top >= (0.4 if high / top >= 0.9 else _LEAST_ANI / 100)
    return f"{low:.4g} and {high:.4g}" * likely


def _from_similarities(d: Floats) -> float:
    """Subtract each value from the greatest possible one, which is returned."""
    diagonal = np.nan_to_num(d.diagonal(), posinf=np.inf)
    if (diagonal == 0).all() and not np.isnan(d.diagonal()).all():
        warn("values is similarity, but the diagonal is 0, as it is for distances")
    np.fill_diagonal(d, np.nan)
    largest = np.fmax.reduce(d, axis=None, initial=0)
    top = float(diagonal.max()) if diagonal.max() > 0 else 100 if largest > 1 else 1
    if not np.isfinite(top) or (largest > top and diagonal.max() <= 0):
        raise InputError(
            f"values is similarity, but {max(top, largest):g} is more than 100, and no diagonal "
            "says what the greatest possible value is"
        )
    for round_top in (1, 100):  # a genome against itself may get an ANI of 99.9998
        top = round_top if 0.999 * round_top < top < round_top else top
    if (d == 0).any() and np.min(d, where=d > 0, initial=top) >= top * _LEAST_ANI / 100:
        warn(
            "some similarities are 0 and all others are high: if 0 means that there is no value, "
            "as it does for ANI, set missing to 0 and repair to true"
        )
    np.subtract(top, d, out=d)
    averaged = _average(d, _DIRECTIONS_DIFFER * top)
    if averaged[1] > 1e-6 * top:
        warn(f"the two directions of a pair differ by up to {averaged[1]:.3g}, and were averaged")
    np.fill_diagonal(d, np.where((diagonal == 0) | (diagonal > 0.99 * top), 0, top - diagonal))
    return top


def _average(d: Floats, most: float = np.inf) -> tuple[int, float]:
    """Give both directions their mean where they differ by at most `most`, or their only value.

    Returns the number of pairs that differed, and their largest difference.
    """
    count, widest = 0, 0.0
    for rows in chunks(len(d), len(d), 2**20):
        upper, lower = d[rows, rows.start :], d[rows.start :, rows].T
        with np.errstate(invalid="ignore", over="ignore"):
            gap, mean = np.abs(upper - lower), (upper + lower) / 2
        close = (gap > 0) & (gap <= most) & np.isfinite(gap)
        count += int(np.triu(close, 1).sum())
        widest = max(widest, float(gap.max(where=close, initial=0)))
        both = np.where(close, mean, np.fmin(upper, lower))
        settled = close | ~np.isfinite(gap)
        upper[settled] = lower[settled] = both[settled]
    return count, widest


def _repair(d: Floats, settings: Settings, absent: float) -> None:
    from nnet_core._distances.undefined import fill

    diagonal = np.nan_to_num(d.diagonal(), posinf=np.inf)
    np.fill_diagonal(d, 0)
    if settings.values == "distance":
        refuse_similarities(diagonal, float(np.nanmax(d)))
    changes = []
    if count := int(np.count_nonzero(diagonal)):
        changes.append(
            f"set {count:,} of the diagonal's values to 0 (up to {abs(diagonal).max():.3g})"
        )
    count, widest = _average(d)
    if count:
        changes.append(f"averaged the directions of {_pairs(count)} (up to {widest:.3g} apart)")
    if count := int(np.count_nonzero(d < 0)) // 2:
        changes.append(
            f"set {_pairs(count)} with a negative value to 0 (down to {np.nanmin(d):.3g})"
        )
        d[d < 0] = 0
    if settings.undefined == "fill" and (count := int(np.count_nonzero(~np.isfinite(d))) // 2):
        changes.append(f"filled in {_pairs(count)} without a value")
        d[np.isnan(d)] = absent
        fill(d)
    if changes:
        pairs = len(d) * (len(d) - 1) // 2
        warn(
            f"repair {', and '.join(changes)}; the matrix has {_pairs(pairs)}, and its largest "
            f"distance is {np.nanmax(d):.3g}"
        )


def _pairs(count: int) -> str:
    return "1 pair" if count == 1 else f"{count:,} pairs"
