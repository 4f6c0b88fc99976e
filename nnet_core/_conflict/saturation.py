"""An upper limit for the bend, from the sites themselves.

Among few taxa a hybrid can look like saturation, and a free bend then hides it. But saturation
needs sites that change twice, and those can be counted on two paths of the tree that share no edge.
The estimate tends to be too high, most of all on real data, so it serves only as a limit.
"""

import math
from itertools import combinations

import numpy as np

from nnet_core._util.arrays import Floats, Ints

MOST_PATTERNS = 50_000  # with more, the distances fix the bend well enough
_QUARTETS = 70  # all those of eight taxa
_FEWEST_SITES = 20  # that differ on both paths


def bend_limit(cells: Ints, times: Ints, tips: Ints, p: Floats, rng: np.random.Generator) -> float:
    """`cells` is patterns x taxa, with 0 for no data. `p` has the distances of the taxa `tips`."""
    a, b, c, d = quartets = cells.T[tips[_paired_quartets(p, rng)].T]
    known = (quartets > 0).all(axis=0)
    both = known & (a != b) & (c != d)
    if both.any(axis=0) @ times < _FEWEST_SITES:
        return math.inf
    sites = np.maximum(known @ times, 1)
    one, other = ((known & differ) @ times / sites for differ in (a != b, c != d))
    # A second change undoes the first as often as two changes from one state reach the same state.
    common = np.sum([a == c, a == d, b == c, b == d], axis=0, dtype=np.uint8) * both
    different, same = ((common == k).sum(axis=0) @ times for k in (1, 2))
    lost = both @ times / sites * (1 + 2 * same / max(different + 2 * same, 1))
    # End to end, the paths would have the distance one + other − lost. Under the curve
    # p / (1 − k · p) their distances add up if lost = 2 k · product − k² · product · joined.
    product, joined = one * other, one + other - lost
    square, linear = product @ joined, product.sum()
    if square <= 0:
        return math.inf
    k = (linear - math.sqrt(max(linear**2 - square * lost.sum(), 0))) / square
    return float(k * p.max())


def _paired_quartets(p: Floats, rng: np.random.Generator) -> Ints:
    """Rows a, b, c, d, in which the path from a to b does not meet that from c to d."""
    n = len(p)
    if math.comb(n, 4) <= _QUARTETS:
        chosen = np.array(list(combinations(range(n), 4)))
    else:
        chosen = rng.random((_QUARTETS, n)).argsort(axis=1)[:, :4]
    by_distance = np.argsort(p.sum(axis=1).round(9), kind="stable")  # so that names do not matter
    ways = by_distance[chosen][:, [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]]]
    lengths = p[ways[..., 0], ways[..., 1]] + p[ways[..., 2], ways[..., 3]]
    return ways[np.arange(len(ways)), lengths.argmin(axis=1)]
