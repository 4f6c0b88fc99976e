"""Distances from allele frequencies: Nei's, Hudson's Fst, and the mean difference of two copies."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from functools import cached_property
from typing import Any

import numpy as np

from nnet_core._model.alignment import Alignment
from nnet_core._populations.alleles import AlleleCounter, AlleleCounts
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.threads import one_blas_thread

_KEPT_CELLS = 2**24  # patterns × tips for which the counts are kept between replicates
_ROUNDING = 1e-13


class Frequencies:
    """The allele frequencies p of each tip. `tip` gives each taxon's, from 0.

    The calls must list all their copies. Each method takes a count for each pattern and gives a
    tips × tips matrix, in which a pair uses the sites at which both have data.
    """

    def __init__(self, alignment: Alignment, tip: Ints) -> None:
        self._count = AlleleCounter(alignment, tip)
        self._patterns, self._tips = len(alignment.patterns), self._count.groups
        # The frequencies of single haploids, diploids and tetraploids are exact in binary.
        self._exact = self._tips == len(tip) and {*map(len, alignment.calls)} <= {0, 1, 2, 4}

    def nei(self, counts: Ints) -> Floats:
        """−ln(Σpq / √(Σp² Σq²)) (Nei 1972). Infinite where a pair has no allele in common."""
        both, own, _ = self._sums(counts, self._alleles(counts), least_copies=1)
        with np.errstate(all="ignore"):
            d = -np.log(both / np.sqrt(own * own.T))
        return _tidied(d)

    def fst(self, counts: Ints) -> Floats:
        """Σ(between − mean within) / Σ between (Bhatia et al. 2013). It can be negative."""
        both, own, sites = self._sums(counts, self._alleles(counts), least_copies=2)
        between, within = sites - both, sites - (own + own.T) / 2
        with np.errstate(all="ignore"):
            return _tidied(np.where((between > 0) | (sites == 0), (between - within) / between, 0))

    def differences(self, counts: Ints) -> tuple[Floats, Floats]:
        """Σ(1 − Σpq), the chance that a copy from each tip differs; and the number of sites."""
        both, _, sites = self._sums(counts, self._count(np.flatnonzero(counts)), least_copies=1)
        return np.maximum(sites - both, 0), sites

    def _alleles(self, counts: Ints) -> Iterator[AlleleCounts]:
        if self._patterns * self._tips <= _KEPT_CELLS and not self._exact:
            return iter(self._kept)
        return self._count(np.flatnonzero(counts))

    @cached_property
    def _kept(self) -> list[AlleleCounts]:
        return [a._replace(copies=a.copies.copy()) for a in self._count(np.arange(self._patterns))]

    def _sums(self, counts: Ints, parts: Iterable[AlleleCounts], least_copies: int) -> Floats:
        """Three sums over the sites at which both tips have at least so many copies.

        They are the chance that a copy from each tip is the same allele; the chance that two from
        the row's tip are; and the number of sites. With `least_copies` 2, the two are not one copy.
        """
        sums = np.zeros((3, self._tips, self._tips))
        exact = self._exact and least_copies == 1
        with nullcontext() if exact else one_blas_thread():
            for alleles in parts:
                weight = counts[alleles.patterns, None]
                real: Any = np.float32 if exact and weight.sum() <= 2**20 else np.float64
                weight, copies, rows = weight.astype(real), alleles.copies, alleles.pattern_of_row()
                total = alleles.summed(copies).astype(real)
                has = (total >= least_copies).astype(real)
                total = np.maximum(total, least_copies)
                p = copies.astype(real)
                p /= total[rows]
                alike = alleles.summed(p * p)
                if least_copies == 2:
                    p *= has[rows]
                    alike = has * (total * alike - 1) / (total - 1)
                sums[0] += (p * weight[rows]).T @ p
                if has.all():
                    sums[1] += (alike * weight).sum(axis=0)[:, None]
                    sums[2] += weight.sum()
                else:
                    weighted = has * weight
                    sums[1] += alike.T @ weighted
                    sums[2] += has.T @ weighted
        sums[0] = (sums[0] + sums[0].T) / 2
        return sums


def _tidied(d: Floats) -> Floats:
    d[abs(d) < _ROUNDING] = 0.0
    np.fill_diagonal(d, 0.0)
    return d
