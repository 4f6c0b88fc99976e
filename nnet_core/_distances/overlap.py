"""Counts of what two taxa have in common, for all pairs, as products of indicator matrices.

Every number here is a whole one that floating point holds exactly. So no result depends on the
order of a sum, or on how many threads make it.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nnet_core._model.alignment import Alignment, chunks, distinct_rows
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.errors import InputError


class Sample:
    """The distinct taxa of an alignment, with each call as whole shares of `scale`."""

    def __init__(self, alignment: Alignment, taxa: Ints) -> None:
        self.alignment, self.taxa = alignment, taxa
        self.scale = math.lcm(*(len(call) for call in alignment.calls if call))
        if self.scale * alignment.sites > 2**46:
            raise InputError("the calls have too many different ploidies to be compared exactly")
        self.holders: list[dict[int, int]] = [{} for _ in alignment.states]
        for code, call in enumerate(alignment.calls):
            for state in set(call):
                self.holders[state][code] = call.count(state) * self.scale // len(call)

    def shares(self, states: Iterable[int]) -> dict[int, int]:
        """How much of each call these states make up, for the calls that hold any."""
        total: dict[int, int] = {}
        for state in states:
            for code, share in self.holders[state].items():
                total[code] = total.get(code, 0) + share
        return total

    def blocks(self) -> Iterator[tuple[int, Ints]]:
        """The patterns a chunk at a time, each with the index of its first."""
        patterns = self.alignment.patterns
        for part in chunks(*patterns.shape):
            yield part.start, patterns[part].take(self.taxa, axis=1)


@dataclass(frozen=True)
class _Indicators:
    bits: NDArray[np.uint8]  # distinct sets of taxa, a packed row each
    row: Ints  # for each use of a row: which,
    pattern: Ints  # for what pattern,
    step: Ints  # and how many times


class Overlap:
    """Σ over sites and classes of min(share of the class in taxon i, share in taxon j).

    With a class a state this counts the sites that agree, and with one class of all states the
    sites that both taxa have. A minimum is a sum of indicators: min(x, y) = Σ_t [x ≥ t][y ≥ t].
    The diagonal has no meaning.
    """

    def __init__(self, sample: Sample, classes: Iterable[Sequence[int]]) -> None:
        self._taxa = len(sample.taxa)
        levels = [level for states in classes for level in _levels(sample.shares(states))]
        self._parts = [_indicators(*block, levels) for block in sample.blocks()] if levels else []

    def __call__(self, counts: Ints) -> Floats:
        total = None
        for part in self._parts:
            weights = np.bincount(part.row, counts[part.pattern] * part.step, len(part.bits))
            rows, roots = _as_squares(weights.astype(float, copy=False))
            for run in chunks(len(rows), self._taxa, max(2**19, 2048 * self._taxa)):
                x = np.unpackbits(part.bits[rows[run]], axis=1, count=self._taxa)
                x = x.astype(exact_type(np.square(roots[run]).sum()))
                heavy = np.flatnonzero(roots[run] > 1)
                x[heavy] *= roots[run][heavy, None].astype(x.dtype)
                if total is None:
                    total = (x.T @ x).astype(np.float64)
                else:
                    total += x.T @ x
        return np.zeros((self._taxa, self._taxa)) if total is None else total


def exact_type(largest: float) -> type[np.float32 | np.float64]:
    """The fastest type that holds every whole number up to `largest`."""
    return np.float32 if largest <= 2**24 else np.float64


def _levels(shares: dict[int, int]) -> Iterator[tuple[Ints, int]]:
    """For each share that occurs: the calls that reach it, and its height over the one below."""
    below = 0
    for level in sorted(set(shares.values())):
        yield np.array(sorted(c for c, share in shares.items() if share >= level)), level - below
        below = level


def _indicators(start: int, block: Ints, levels: list[tuple[Ints, int]]) -> _Indicators:
    top = block.max(axis=1)
    bits, patterns, steps = [], [], []
    for codes, step in levels:
        rows = np.flatnonzero(top >= codes[0])
        packed = np.packbits(_is_among(block[rows], codes), axis=1)
        paired = np.bitwise_count(packed).sum(axis=1) > 1  # a lone taxon shares with no other
        bits.append(packed[paired])
        patterns.append(start + rows[paired])
        steps.append(np.full(paired.sum(), step, np.min_scalar_type(-step - 1)))
    stacked = np.concatenate(bits)
    first, row = distinct_rows(stacked)
    pattern = np.concatenate(patterns).astype(np.int32)
    return _Indicators(stacked[first], row.astype(np.int32), pattern, np.concatenate(steps))


def _is_among(block: Ints, codes: Ints) -> Ints:
    low, high = int(codes[0]), int(codes[-1])
    if high - low + 1 == len(codes):
        return ((block >= low) & (block <= high)).view(np.uint8)
    return np.isin(block, codes, kind="sort").view(np.uint8)


def _as_squares(weights: Floats) -> tuple[Ints, Floats]:
    """Write each weight as a sum of squares, so that XᵀWX is a YᵀY, which costs half as much.

    >>> _as_squares(np.array([0.0, 1.0, 11.0]))
    (array([1, 2, 2, 2]), array([1., 3., 1., 1.]))
    """
    rows, roots = [np.flatnonzero(weights)], []
    left = weights[rows[0]]
    while True:
        roots.append(np.floor(np.sqrt(left)))
        left = left - roots[-1] ** 2
        if not left.any():
            return np.concatenate(rows), np.concatenate(roots)
        rows.append(rows[-1][left > 0])
        left = left[left > 0]
