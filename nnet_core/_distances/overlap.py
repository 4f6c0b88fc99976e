"""Counts of what two taxa have in common, for all pairs.

Every number here is a whole one that floating point holds exactly. So no result depends on the
order of a sum, or on the way in which it is made.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from nnet_core._distances.sample import Sample
from nnet_core._util.arrays import Floats, Ints, Keys

Classes = Sequence[Sequence[int]]  # of states


class Overlaps:
    """For each partition of the states into classes, a taxa × taxa matrix of their overlaps.

    An overlap is Σ over sites and classes of min(share of the class in taxon i, share in taxon j).
    With a class for each state this counts the sites that agree. With one class of all states it
    counts the sites that both taxa have, and only then has the diagonal a meaning.

    A minimum is a sum of indicators: min(x, y) = Σ_t [x ≥ t][y ≥ t]. So each pattern becomes some
    sets of taxa, and a pair's overlap counts the sets that hold both.
    """

    def __init__(self, sample: Sample, partitions: Sequence[Classes]) -> None:
        from nnet_core._distances.bit_products import add_products

        self.shape = len(partitions), len(sample.taxa), len(sample.taxa)
        self._add, self._all = add_products, np.arange(len(sample.alignment.patterns))
        self._parts = []
        for which, classes in enumerate(partitions):
            by_step: dict[int, list[Ints]] = {}
            for states in classes:
                for codes, step in _levels(sample.shares(states)):
                    by_step.setdefault(step, []).append(codes)
            for step, levels in by_step.items():
                self._parts.append((which, step, *_sets(sample, levels, len(classes) == 1)))
        self.sets = sum(len(sets) for _, _, sets, _ in self._parts)

    def __call__(self, counts: Ints, patterns: Ints | None = None) -> Floats:
        """`counts` has the number of sites of each pattern, or of each of `patterns`."""
        total, patterns = np.zeros(self.shape), self._all if patterns is None else patterns
        for which, step, sets, first in self._parts:
            self._add(sets, first, patterns, counts, step, total[which])
        return total


def agreeing_and_shared(sample: Sample) -> tuple[Classes, Classes]:
    """The two partitions that a p-distance needs."""
    return [[state] for state in sample.states], [sample.states]


def pattern_counts(site_pattern: Ints) -> tuple[Ints, Ints]:
    """The arguments of `Overlaps` for the sites that show these patterns."""
    patterns, counts = np.unique(site_pattern[site_pattern >= 0], return_counts=True)
    return counts.astype(np.int64), patterns.astype(np.int64)


def exact_type(largest: float) -> type[np.float32 | np.float64]:
    """The fastest type that holds every whole number up to `largest`."""
    return np.float32 if largest <= 2**24 else np.float64


def _levels(shares: dict[int, int]) -> Iterator[tuple[Ints, int]]:
    """For each share that occurs: the calls that reach it, and its height over the one below."""
    below = 0
    for level in sorted(set(shares.values())):
        yield np.array(sorted(c for c, share in shares.items() if share >= level)), level - below
        below = level


def _sets(sample: Sample, levels: Iterable[Ints], diagonal: bool) -> tuple[Keys, Ints]:
    """A row of bits for the taxa of each pattern at each level, and each pattern's first row.

    A set of one taxon holds no pair, so it is kept only for the `diagonal`.
    """
    words = -(-len(sample.taxa) // 64)
    stored, numbers = bytearray(), [np.zeros(1, np.int64)]
    for block in sample.blocks():
        top, found, owners = block.max(axis=1), [], []
        for codes in levels:
            rows = np.flatnonzero(top >= codes[0])
            inside = _is_among(block if len(rows) == len(block) else block[rows], codes)
            packed = np.zeros((len(rows), 8 * words), np.uint8)
            packed[:, : -(-len(sample.taxa) // 8)] = np.packbits(inside, axis=1, bitorder="little")
            sets = packed.view("<u8")
            useful = np.einsum("rw->r", np.bitwise_count(sets), dtype=np.uint32) > (not diagonal)
            found.append(sets.compress(useful, axis=0))
            owners.append(rows[useful])
        owner = np.concatenate(owners)
        ordered = np.concatenate(found).take(owner.argsort(kind="stable"), axis=0)
        stored += ordered.astype(np.uint64, copy=False).data
        numbers.append(np.bincount(owner, minlength=len(block)))
    return np.frombuffer(stored, np.uint64).reshape(-1, words), np.concatenate(numbers).cumsum()


def _is_among(block: Ints, codes: Ints) -> Ints:
    """Neighbouring codes are tested together."""
    runs = np.split(codes, np.flatnonzero(np.diff(codes) > 1) + 1) if len(codes) > 1 else [codes]
    if len(runs) > 8:
        return np.isin(block, codes, kind="table").view(np.uint8)
    inside = None
    for run in runs:
        low, span = block.dtype.type(run[0]), len(run)
        found = block == low if span == 1 else (block >= low) & (block <= int(run[-1]))
        inside = found if inside is None else inside | found
    assert inside is not None
    return inside.view(np.uint8)
