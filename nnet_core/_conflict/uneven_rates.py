"""The conflict that saturation makes where lineages are fast in one region and slow in another.

The tree test straightens each distance once, for the whole alignment. A distance that varies among
regions is more saturated than its mean shows, so it stays too short.
"""

import numpy as np

from nnet_core._conflict.events import Sets
from nnet_core._conflict.pair_table import PairTable
from nnet_core._model.conflict import Conflict
from nnet_core._util.arrays import Floats, Ints

_NEIGHBOURS = 3  # earlier runs that are taken to lie in the same region
_SUSPECT = 0.15  # the share of a contrast that this must explain; in hybrids it is about 0.01
_SURE = 2  # and its least z


def may_come_from_rates(conflict: Conflict, sets: Sets, table: PairTable, bend: float) -> bool:
    """`sets` has the conflict's tips in the table."""
    # Unordered data have no regions. A stretch is a recombinant's, whose distances vary too.
    if conflict.stretch_p is None or conflict.first_site is not None:
        return False
    x, y, x2, y2 = sets
    pairs = (x, y2), (x2, y), (x, y), (x2, y2)
    values, shortfalls = zip(*(_straightened(*pair, table, bend) for pair in pairs), strict=True)
    signs = np.array([1, 1, -1, -1])
    contrast, explained = signs @ np.array(values), -signs @ np.array(shortfalls)
    is_sure = explained.sum() > _SURE * np.linalg.norm(explained)
    return bool(is_sure and explained.mean() > _SUSPECT * abs(contrast))


def _straightened(one: Ints, other: Ints, table: PairTable, bend: float) -> tuple[float, Floats]:
    """The distance of two sets, and each run's estimate of how much too short that is.

    That is half the curvature times the variance among regions. The product of neighbouring runs
    has this variance without the noise of their sites.
    """
    largest = table.p.max()
    x = table.p[np.ix_(one, other)].mean() / largest
    excess = np.nan_to_num(table.mean(one, other) / largest - table.rate * x)
    before = np.convolve(excess, [0] + [1 / _NEIGHBOURS] * _NEIGHBOURS)[: len(excess)]
    stretch = 1 / (1 - bend * x)
    return x * stretch, bend * stretch**3 * excess * before
