"""The PHI test for recombination (Bruen, Philippe and Bryant 2006).

It asks whether nearby sites are more compatible with each other than sites in general are.
"""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from nnet_core._model.alignment import Alignment
from nnet_core._model.runs import NotTestable
from nnet_core._settings import Settings

if TYPE_CHECKING:
    from nnet_core._conflict.informative_sites import InformativeSites

WINDOW = 100  # columns
MOST_PAIRS = 10_000_000  # of patterns; beyond this, the mean and the variance come from a sample


@dataclass(frozen=True)
class PhiTest:
    p: float
    phi: float
    mean: float  # of phi, over all orders of the sites
    variance: float
    informative_sites: int
    window: int  # k: how many following informative sites count as nearby
    sampled: bool


def phi_test(alignment: Alignment, settings: Settings) -> PhiTest:
    """Of the settings, only `deletion` and `seed` matter. Raises `NotTestable`."""
    from nnet_core._conflict.informative_sites import InformativeSites

    return phi_of(InformativeSites.of(alignment, settings), settings.seed)


def phi_of(sites: "InformativeSites", seed: int) -> PhiTest:
    n = len(sites.pattern)
    k = max(1, (2 * WINDOW * n + sites.columns) // (2 * sites.columns))
    if n < max(2 * k, 4):
        raise NotTestable(
            f"it needs at least {max(2 * k, 4)} informative sites in an alignment like this, "
            f"and the data have {n}"
        )
    phi = float(sites.incompatibility(sites.pattern, k)[0].sum()) / (k * (2 * n - k - 1))
    patterns, partners = len(sites.taxa), max(k, MOST_PAIRS // n)
    sampled = patterns * (patterns - 1) // 2 > n * partners
    if sampled:
        u, v, w, error = _sampled_sums(sites, partners, np.random.default_rng(seed))
    else:
        (u, v, w), error = _sums(sites), 0.0
    mean, variance = u / (n * (n - 1)), _variance(n, k, u, v, w)
    if variance <= 0:
        reason = "are compatible" if u == 0 else "are equally incompatible"
        raise NotTestable(f"all pairs of informative sites {reason}, so their order tells nothing")
    p = math.erfc((mean - phi) / math.sqrt(2 * (variance + error))) / 2
    return PhiTest(p, phi, mean, variance, n, k, sampled)


def _sums(sites: "InformativeSites") -> tuple[int, int, int]:
    """Over ordered pairs of sites: u = Σ I, v = Σ I² and w = Σᵢ (Σⱼ I)². They are exact."""
    counts = np.bincount(sites.pattern)
    sums, squares = sites.incompatibility(np.arange(len(counts)), len(counts), counts)
    times, rows = counts.astype(object), sums.astype(object)
    return times @ rows, 2 * times @ squares.astype(object), times @ (rows * rows)


def _sampled_sums(
    sites: "InformativeSites", partners: int, rng: np.random.Generator
) -> tuple[int, int, int, float]:
    """Estimates of the sums, and the variance that sampling adds to the mean.

    The sites are put round a circle at random, and each is compared with those that follow it.
    So every site is used equally often, which takes most of the error out of the mean.
    """
    n = len(sites.pattern)
    sums, squares = sites.incompatibility(rng.permutation(sites.pattern), partners, circle=True)
    pairs, square_sum = 2 * n * partners, 2.0 * squares.sum()
    mean, mean_square = sums.sum() / pairs, square_sum / pairs
    mean_product = (np.square(sums, dtype=float).sum() - square_sum) / (pairs * (2 * partners - 1))
    v = round(n * (n - 1) * mean_square)
    w = v + round(n * (n - 1) * (n - 2) * mean_product)
    error = max(0.0, mean_square - 2 * mean_product + mean**2) / (n * partners)
    return round(n * (n - 1) * mean), v, w, error


def _variance(n: int, k: int, u: int, v: int, w: int) -> float:
    """Of phi over all orders of n sites. In whole numbers, since large terms cancel."""
    a = 6 * n**3 - (4 * k**2 + 21 * k + 11) * n**2
    a += (6 * k**3 + 28 * k**2 + 27 * k + 5) * n - 9 * k * (k + 1) ** 2
    b = 6 * n**3 - (15 * k + 21) * n**2 + (8 * k**2 + 39 * k + 19) * n
    b += 3 * k**3 - 14 * k**2 - 21 * k - 4
    c = 6 * n**2 - (2 * k**2 + 18 * k + 10) * n + 3 * k**3 + 16 * k**2 + 15 * k + 2
    pairs = n * (n - 1)
    top = 2 * (a * u * u + pairs * (b * v - 2 * c * w))
    return top / (3 * k * (2 * n - k - 1) ** 2 * pairs**2 * (n - 2) * (n - 3))
