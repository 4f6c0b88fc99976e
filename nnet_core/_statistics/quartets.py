"""How far the distances are from a tree, quartet by quartet.

The delta score is that of Holland, Huber, Dress and Moulton (2002), and the Q-residual that of
Gray, Bryant and Greenhill (2010).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb

import numpy as np

from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel

MOST_EXACT = 150
_GROUP = 8  # a sampled group gives 70 quartets for 28 distances read
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class QuartetScores:
    """Means over all quartets, and over each taxon's. None and NaN below four taxa."""

    delta: float | None
    q_residual: float | None
    taxon_delta: Floats
    taxon_q_residual: Floats
    sampled: bool


def quartet_scores(distances: Floats) -> QuartetScores:
    n = len(distances)
    if n < 4:
        return QuartetScores(None, None, np.full(n, np.nan), np.full(n, np.nan), False)
    mean = float(distances.sum()) / (n * (n - 1))
    sampled = n > MOST_EXACT
    sums, quartets = np.zeros((2, n)), np.zeros(n)
    for groups in _sample(n) if sampled else [np.arange(n).reshape(1, n)]:
        _add_scores(distances, mean or 1.0, groups, sums)
        quartets += np.bincount(groups.ravel()) * comb(groups.shape[1] - 1, 3)
    delta, residual = sums / quartets
    return QuartetScores(float(delta.mean()), float(residual.mean()), delta, residual, sampled)


def _sample(n: int) -> Iterator[Ints]:
    """Each round deals all the taxa into groups. A taxon gets 10,000 quartets or more."""
    rng = np.random.default_rng(0)
    deal = np.arange(-(-n // _GROUP) * _GROUP).reshape(-1, _GROUP) % n
    for _ in range(max(300, 500_000 // n)):
        yield rng.permutation(n)[deal]


@kernel
def _add_scores(distances: Floats, mean: float, groups: Ints, sums: Floats) -> None:
    """Add the two scores of every quartet within a group to the `sums` of its four taxa."""
    size = groups.shape[1]
    d = np.empty((size, size))
    for taxa in groups:
        for i in range(size):
            for j in range(i):
                d[i, j] = distances[taxa[i], taxa[j]] / mean
        for i in range(size):
            for j in range(i):
                for k in range(j):
                    deltas = residuals = 0.0
                    for m in range(k):
                        x, y, z = d[i, j] + d[k, m], d[i, k] + d[j, m], d[j, k] + d[i, m]
                        high, low = max(x, y, z), min(x, y, z)
                        gap = high - max(min(x, y), min(max(x, y), z))
                        delta = gap / (high - low) if high - low > _ROUNDING * high else 0.0
                        sums[0, taxa[m]] += delta
                        sums[1, taxa[m]] += gap * gap
                        deltas += delta
                        residuals += gap * gap
                    for taxon in (taxa[i], taxa[j], taxa[k]):
                        sums[0, taxon] += deltas
                        sums[1, taxon] += residuals
