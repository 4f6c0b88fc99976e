"""Characters of any kind, packed into site patterns."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from nnet_core._util.arrays import Bools, Floats, Ints

NUCLEOTIDES = tuple("ACGT")
AMINO_ACIDS = tuple("ARNDCQEGHILKMFPSTWYV")
GAP = "-"  # among the states only where a gap counts as one
_CHUNK_CELLS = 2**22


@dataclass(frozen=True, eq=False)
class Alignment:
    """Characters of any kind, with each distinct column stored once.

    A cell of `patterns` is an index into `calls`, and a call lists the `states` that the taxon has
    at that site: none for missing data (always call 0), one for a base, two for a heterozygote.
    """

    labels: tuple[str, ...]
    alphabet: str  # dna, protein, standard or genotype
    states: tuple[str, ...] = field(repr=False)
    calls: tuple[tuple[int, ...], ...] = field(repr=False)
    patterns: Ints = field(repr=False)  # patterns x taxa
    site_pattern: Ints = field(repr=False)  # for each site; -1 where the file itself excludes it
    site_locus: Ints | None = field(default=None, repr=False)  # -1 for a site in no locus
    loci_fault: str = field(default="", repr=False)  # why the file's CHARSETs give no loci
    unknown: dict[str, int] = field(default_factory=dict, repr=False)  # symbols read as missing
    site_position: Ints | None = field(default=None, repr=False)  # on its contig, where it is known
    site_passes: Bools | None = field(default=None, repr=False)  # a VCF's FILTER is PASS or "."
    populations: tuple[str | None, ...] | None = field(default=None, repr=False)  # the file's own
    # The allele copies in a call; sites x taxa where that varies.
    ploidy: int | Ints | None = field(default=None, repr=False)
    # Where a code for two or three bases was read as missing, so that variation may be hidden.
    site_ambiguous: Bools | None = field(default=None, repr=False)

    @property
    def sites(self) -> int:
        """The columns read, before any deletion."""
        return len(self.site_pattern)

    @property
    def counts(self) -> Ints:
        """How many sites show each pattern."""
        return np.bincount(self.site_pattern[self.site_pattern >= 0], minlength=len(self.patterns))

    def missing(self) -> Floats:
        """The share of each taxon's sites that hold no data."""
        counts = self.counts
        absent = sum(counts[s] @ (self.patterns[s] == 0) for s in chunks(*self.patterns.shape))
        return np.asarray(absent / counts.sum())

    def variable_patterns(self) -> Bools:
        """Whether each pattern has two taxa with data that differ."""
        variable = np.empty(len(self.patterns), bool)
        for part in chunks(*self.patterns.shape):
            block = self.patterns[part]
            variable[part] = ((block != 0) & (block != block.max(axis=1, keepdims=True))).any(1)
        return variable

    def variable_sites(self) -> int:
        return int(self.counts[self.variable_patterns()].sum())

    def pack(self) -> tuple[dict[str, Any], dict[str, Ints]]:
        """Values that JSON can hold, and plain arrays."""
        values = {f.name: getattr(self, f.name) for f in fields(self)}
        arrays = {name: v for name, v in values.items() if isinstance(v, np.ndarray)}
        return {name: v for name, v in values.items() if name not in arrays}, arrays

    @classmethod
    def unpack(cls, meta: dict[str, Any], arrays: dict[str, Any]) -> "Alignment":
        values = {**meta, **arrays}
        values["labels"], values["states"] = tuple(meta["labels"]), tuple(meta["states"])
        values["calls"] = tuple(map(tuple, meta["calls"]))
        if populations := meta.get("populations"):
            values["populations"] = tuple(populations)
        return cls(**values)


def chunks(rows: int, width: int, cells: int = _CHUNK_CELLS) -> Iterator[slice]:
    """Runs of rows that are small enough for temporary copies not to count."""
    step = max(1, cells // max(1, width))
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def distinct_rows(rows: Ints) -> tuple[Ints, Ints]:
    """The first row of each kind, and each row's kind. Unlike `np.unique`, it copies no array.

    >>> distinct_rows(np.array([[2, 1], [1, 1], [2, 1]], np.uint8))
    (array([1, 0]), array([1, 0, 1]))
    """
    keys = np.ascontiguousarray(rows).view(f"S{rows.shape[1] * rows.itemsize}").ravel()
    order = np.argsort(keys, kind="stable")
    starts = np.ones(len(rows), bool)
    for part in chunks(len(rows) - 1, rows.shape[1]):
        run = keys[order[part.start : part.stop + 1]]
        starts[1:][part] = run[1:] != run[:-1]
    kind = np.empty(len(rows), np.intp)
    kind[order] = np.cumsum(starts) - 1
    return order[starts], kind


def first_identical_sequences(patterns: Ints, used: Bools) -> Ints:
    """For each taxon, the first one that is identical to it over the `used` patterns."""
    taxa = patterns.shape[1]
    first: Ints = np.zeros(taxa, np.intp)
    for part in chunks(*patterns.shape):
        block = patterns[part][used[part]]
        if len(block):
            leaders, kind = distinct_rows(np.column_stack([first, distinct_rows(block.T)[1]]))
            first = leaders[kind]
            if len(leaders) == taxa:
                break
    return first
