"""The models whose distance is a formula in a few counts of differences.

DNA follows ape's `dist.dna` (Paradis and Schliep 2019), and so do the letters in the formulas.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from nnet_core._distances.overlap import Classes, Overlaps, agreeing_and_shared
from nnet_core._distances.sample import Sample
from nnet_core._model.alignment import chunks
from nnet_core._util.arrays import Floats, Ints

A, C, G, T = range(4)
_EQUAL = np.full(4, 0.25)
Log = Callable[[Floats], Floats]
_ROUNDING = 1e-12  # an argument of L this close to zero is zero
_ENDLESS = 1e50  # which a tiny gamma shape can pass; squares of such distances would overflow


def _log(x: Floats, gamma: float | None) -> Floats:
    """L(1 − x): −ln(1 − x), or its form for gamma-distributed rates. Infinite from x = 1."""
    value = -np.log1p(-x)
    if gamma is not None:
        value = gamma * np.expm1(value / gamma)
    value[(x > 1 - _ROUNDING) | (value > _ENDLESS)] = np.inf
    return value


def _term(k: float, x: Floats, rest: Floats | float, L: Log) -> Floats | float:
    """k L(1 − x/k − rest). Where a base is absent k is zero, and so is the term."""
    return k * L(x / k + rest) if k > 0 else 0.0


def _p(L: Log, pi: Floats, p: Floats) -> Floats:
    return p


def _poisson(L: Log, pi: Floats, p: Floats) -> Floats:
    return L(p)


def _jc69(L: Log, pi: Floats, p: Floats) -> Floats:
    return 0.75 * L(p / 0.75)


def _f81(L: Log, pi: Floats, p: Floats) -> Floats:
    return np.zeros_like(p) + _term(1 - np.square(pi).sum(), p, 0.0, L)


def _k80(L: Log, pi: Floats, P: Floats, Q: Floats) -> Floats:
    return 0.5 * L(2 * P + Q) + 0.25 * L(2 * Q)


def _purines_and_pyrimidines(pi: Floats) -> tuple[float, float]:
    """R and Y, kept off zero: whatever is divided by an absent one is itself zero."""
    return max(pi[A] + pi[G], 1e-100), max(pi[C] + pi[T], 1e-100)


def _f84(L: Log, pi: Floats, P: Floats, Q: Floats) -> Floats:
    R, Y = _purines_and_pyrimidines(pi)
    a = pi[C] * pi[T] / Y + pi[A] * pi[G] / R
    b, c = pi[A] * pi[G] + pi[C] * pi[T], R * Y
    return _term(2 * a, P + (a - b) * Q / c, 0.0, L) - 2 * (a - b - c) * L(Q / (2 * c))


def _tn93(L: Log, pi: Floats, P1: Floats, P2: Floats, Q: Floats) -> Floats:
    R, Y = _purines_and_pyrimidines(pi)
    k1, k2 = 2 * pi[A] * pi[G] / R, 2 * pi[C] * pi[T] / Y
    k3 = 2 * R * Y - k1 * Y - k2 * R
    return _term(k1, P1, Q / (2 * R), L) + _term(k2, P2, Q / (2 * Y), L) + k3 * L(Q / (2 * R * Y))


_ALL, _EACH, _TYPES = [[A, C, G, T]], [[A], [C], [G], [T]], [[A, G], [C, T]]
_P_AND_Q = (_EACH, _TYPES, _ALL)

# Each formula, with ever coarser classes of states. A kind of difference is what two taxa share
# under one partition and not under the one before. None stands for each state, then all.
_FORMULAS: dict[str, tuple[Callable[..., Floats], Sequence[Classes] | None]] = {
    "p": (_p, None),
    "poisson": (_poisson, None),
    "jc69": (_jc69, None),
    "f81": (_f81, None),
    "k80": (_k80, _P_AND_Q),
    "f84": (_f84, _P_AND_Q),
    "tn93": (_tn93, (_EACH, [[A, G], [C], [T]], _TYPES, _ALL)),
}


class Counted(ABC):
    """A model whose distances follow from `overlaps`, however those were counted."""

    overlaps: Overlaps

    def __call__(self, counts: Ints) -> Floats:
        return self.distances(self.overlaps(counts), counts)

    @abstractmethod
    def distances(self, overlaps: Floats, counts: Ints) -> Floats:
        """From the overlaps of the sites that `counts` describes. It may overwrite them."""


class Differences(Counted):
    """Distances from the shares of sites with each kind of difference."""

    def __init__(self, sample: Sample, model: str, gamma: float | None) -> None:
        self._formula, partitions = _FORMULAS[model]
        self.overlaps = Overlaps(sample, partitions or agreeing_and_shared(sample))
        self._log = partial(_log, gamma=gamma)
        self._bases = _bases(sample) if model in ("f81", "f84", "tn93") else None
        self._strips = list(chunks(len(sample.taxa), len(sample.taxa), 2**15))

    def distances(self, overlaps: Floats, counts: Ints) -> Floats:
        pi = _EQUAL
        if self._bases is not None and (totals := counts @ self._bases).any():
            pi = totals / totals.sum()
        result = np.empty(overlaps.shape[1:])
        for rows in self._strips:
            sites = overlaps[-1, rows]
            kinds = (overlaps[1:, rows] - overlaps[:-1, rows]) / sites
            result[rows] = d = self._formula(self._log, pi, *kinds)
            if np.count_nonzero(np.isfinite(d)) < d.size or np.count_nonzero(sites) < d.size:
                result[rows] = np.where(sites == 0, np.nan, np.where(np.isnan(d), np.inf, d))
        return result


def _bases(sample: Sample) -> Ints:
    """Patterns x 4: how much of each base a pattern holds, over all taxa."""
    patterns = sample.alignment.patterns
    bases = np.zeros((len(patterns), 4), np.int64)
    for part in chunks(*patterns.shape):
        for base in range(4):
            for code, share in sample.holders[base].items():
                bases[part, base] += share * np.count_nonzero(patterns[part] == code, axis=1)
    return bases


class Presences(Counted):
    """Jaccard's and Dice's distances, in which a shared absence counts for nothing."""

    def __init__(self, sample: Sample, model: str, gamma: float | None) -> None:
        states = sample.alignment.states
        absent, present = ([i for i, s in enumerate(states) if s == bit] for bit in "01")
        self.overlaps = Overlaps(sample, [[absent], [present], [absent + present]])
        self._weight = 2 if model == "dice" else 1

    def distances(self, overlaps: Floats, counts: Ints) -> Floats:
        neither, both, sites = overlaps
        one = sites - neither - both
        d = one / np.maximum(one + self._weight * both, 1)
        d[sites == 0] = np.nan
        return d
