"""How many columns of a STRUCTURE file describe the individual, such as its population.

They hold small numbers, as alleles may. So each column gets a look, and the looks of the first
columns are weighed against those of the later ones, which are surely alleles.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from enum import Enum, auto

import numpy as np

from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError

MOST_LEADING = 12
TEXT = np.inf  # the value of a cell that is not a whole number; missing data is NaN


class Look(Enum):
    FOREIGN = auto()  # values that no allele of this file could have
    FLAG = auto()  # 0 in all rows, or 1, or no data
    NUMBERED = auto()  # all the values from 0 or 1 to the largest
    SORTED = auto()  # each value fills one run of rows
    IN_ORDER = auto()  # both numbered and sorted
    OTHER = auto()
    MIXED = auto()  # the rows of one individual differ


# Rough chances of each look: for a leading column, and for alleles before any are seen.
_IF_LEADING = dict(zip(Look, (0.5, 0.4, 0.1, 0.03, 0.4, 0.003, 0), strict=True))
_IF_ALLELES = dict(zip(Look, (1e-12, 0.05, 0.1, 0.05, 0.02, 0.5, 0.5), strict=True))
_WEIGHT = 2  # the second guess counts for as much as so many columns
_SURE = 50  # how much likelier than the others the best number must be


def count_leading(
    values: Floats,
    columns: int,
    step: int,
    ignored: Collection[int],
    least: int,
    priors: Sequence[float],
) -> tuple[int, bool]:
    """The likeliest number, and whether it is in doubt. The first arguments are `find_layout`'s.

    `priors` has the odds of each leading column after the `least` that there are.
    """
    most = min(MOST_LEADING, columns - step)
    late = min(most, columns // 2)
    alleles = values[:, :, late:]
    looks = [_look(values[:, :, j]) for j in range(values.shape[2])]
    seen = Counter(looks[late:])
    odds, chances = 1.0, {}
    for count in range(least, most + 1):
        if (columns - count) % step == 0:
            chances[count] = odds
        foreign = count in ignored or _is_foreign(values[:, :, count], alleles)
        look = Look.FOREIGN if foreign else looks[count]
        others = seen[look] - (count >= late and not foreign)
        if_alleles = (others + _WEIGHT * _IF_ALLELES[look]) / (seen.total() + _WEIGHT)
        odds *= priors[count - least] * _IF_LEADING[look] / if_alleles
    if not any(chances.values()):
        raise InputError(
            f"expected {step} columns for each locus, which do not fit the {columns:,} columns "
            "after each name"
        )
    best = max(chances, key=chances.__getitem__)
    return best, chances[best] < _SURE * (sum(chances.values()) - chances[best])


def _look(column: Floats) -> Look:
    """`column` is individuals × their rows."""
    own, absent = column[:, 0], np.isnan(column)
    if absent.all() or (column == 0).all() or (column == 1).all():
        return Look.FLAG
    if not np.array_equal(column, np.broadcast_to(own[:, None], column.shape), equal_nan=True):
        return Look.MIXED
    distinct = np.unique(own)
    if absent.any():
        return Look.OTHER
    numbered = distinct[0] <= 1 and distinct[-1] <= len(distinct)
    if np.count_nonzero(own[1:] != own[:-1]) + 1 == len(distinct) > 1:
        return Look.IN_ORDER if numbered else Look.SORTED
    return Look.NUMBERED if numbered else Look.OTHER


def _is_foreign(column: Floats, alleles: Floats) -> bool:
    """Whether it has text, or a large number among SNPs, or small ones among microsatellites."""
    own, used = column[~np.isnan(column)], alleles[np.isfinite(alleles)]
    if not len(own) or not used.any():
        return False
    if (own == TEXT).mean() > 0.5:
        return True
    if alleles.shape[2] >= 10 and used.max() <= 4:
        return bool(4 < own.max() < TEXT)
    return bool(np.mean(used[used > 0] >= 50) > 0.7 and np.mean(own < 30) > 0.5 and own.any())
