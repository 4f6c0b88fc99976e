"""Counting the copies of each allele, in single taxa or in groups of them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nnet_core._model.alignment import Alignment, chunks, distinct_rows
from nnet_core._util.arrays import Ints
from nnet_core._util.compiling import kernel


class AlleleCounts(NamedTuple):
    """The alleles that occur in some patterns. Those of one pattern are consecutive rows."""

    patterns: Ints
    first_row: Ints  # for each of the patterns, which all have some data
    copies: Ints  # rows x groups

    def pattern_of_row(self) -> Ints:
        """As an index into `patterns`."""
        rows = np.diff(self.first_row, append=len(self.copies))
        return np.repeat(np.arange(len(self.patterns)), rows)

    def summed(self, values: np.ndarray) -> np.ndarray:
        """From a row for each allele to a row for each pattern."""
        alleles = np.diff(self.first_row, append=len(values))
        if alleles.max() > 8:
            return np.add.reduceat(values, self.first_row, dtype=values.dtype)
        total = values[self.first_row]  # for few alleles, this is several times faster
        for k in range(1, alleles.max()):
            more = np.flatnonzero(alleles > k)
            total[more] += values[self.first_row[more] + k]
        return total


def with_all_copies(alignment: Alignment) -> Alignment:
    """The alignment with calls that list every copy: a diploid homozygote has its allele twice."""
    calls, ploidy = alignment.calls, alignment.ploidy
    if ploidy is None:
        diploid = alignment.alphabet in ("dna", "genotype")
        ploidy = math.lcm(*(len(call) for call in calls if call)) if diploid else 1
    if isinstance(ploidy, int):
        return replace(alignment, calls=tuple(_repeated(call, ploidy) for call in calls))
    levels, used = int(ploidy.max()) + 1, alignment.site_pattern >= 0
    cells = alignment.patterns[alignment.site_pattern[used]]
    cells = cells.astype(np.min_scalar_type(len(calls) * levels), copy=False)
    cells *= levels
    cells += ploidy[used] * (cells > 0)
    first, kind = distinct_rows(cells)
    site_pattern = np.full_like(alignment.site_pattern, -1)
    site_pattern[used] = kind
    calls = tuple(_repeated(call, copies) for call in calls for copies in range(levels))
    return replace(alignment, calls=calls, patterns=cells[first], site_pattern=site_pattern)


def _repeated(call: tuple[int, ...], ploidy: int) -> tuple[int, ...]:
    return call * max(1, ploidy // len(call)) if call else ()


class AlleleCounter:
    """Counts each state as often as a call lists it. `group` numbers each taxon's, from 0."""

    def __init__(self, alignment: Alignment, group: Ints) -> None:
        self._patterns, self._states = alignment.patterns, len(alignment.states)
        self._group, self.groups = group.astype(np.int64), int(group.max()) + 1
        lengths = [len(call) for call in alignment.calls]
        self._first = np.cumsum([0, *lengths])
        self._alleles = np.array([state for call in alignment.calls for state in call], np.int64)
        self._most_rows = min(self._states, len(group) * max(lengths))

    def __call__(self, patterns: Ints) -> Iterator[AlleleCounts]:
        """Some of the patterns at a time."""
        width = max(self._most_rows * self.groups, len(self._group))
        for part in chunks(len(patterns), width):
            chosen = patterns[part]
            copies = np.zeros((len(chosen) * self._most_rows, self.groups), np.int32)
            cells = self._patterns[chosen]
            bounds = _count(cells, self._first, self._alleles, self._states, self._group, copies)
            if (has_data := np.diff(bounds) > 0).any():
                yield AlleleCounts(chosen[has_data], bounds[:-1][has_data], copies[: bounds[-1]])


@kernel
def _count(cells: Ints, first: Ints, alleles: Ints, states: int, group: Ints, copies: Ints) -> Ints:
    """Fill `copies`. Returns the first row of each pattern, and then the end."""
    bounds, row_of, rows = np.zeros(len(cells) + 1, np.int64), np.zeros(states, np.int64) - 1, 0
    for pattern in range(len(cells)):
        first_row = rows
        for taxon in range(len(group)):
            call = cells[pattern, taxon]
            for copy in range(first[call], first[call + 1]):
                allele = alleles[copy]
                if row_of[allele] < first_row:
                    row_of[allele] = rows
                    rows += 1
                copies[row_of[allele], group[taxon]] += 1
        bounds[pattern + 1] = rows
    return bounds
