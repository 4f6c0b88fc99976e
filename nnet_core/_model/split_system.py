"""Weighted splits that fit one cycle."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from nnet_core._util.arrays import Bools, Floats, Ints, Keys


@dataclass(frozen=True, eq=False)
class SplitSystem:
    """A circular split system on the taxa 0 to n − 1.

    `cycle[p]` is the taxon at position p. Split i cuts the run of positions
    `start[i] <= p < stop[i]` from the rest. The last position lies outside every run, so
    `0 <= start < stop <= n - 1` and each split has one spelling.
    """

    cycle: Ints
    start: Ints
    stop: Ints
    weight: Floats

    def __len__(self) -> int:
        return len(self.weight)

    def select(self, which: Ints | Bools) -> "SplitSystem":
        return SplitSystem(self.cycle, self.start[which], self.stop[which], self.weight[which])

    def positions(self) -> Ints:
        """The position of each taxon."""
        return self.cycle.argsort()

    def sizes(self) -> Ints:
        """The number of taxa on the smaller side of each split."""
        run = self.stop - self.start
        return np.minimum(run, len(self.cycle) - run)

    def members(self, split: int) -> Ints:
        return smaller_side(self.cycle, self.start[split], self.stop[split])

    def sides(self) -> Bools:
        """Splits × taxa: whether the taxon lies in the split's run."""
        position = self.positions()
        return (self.start[:, None] <= position) & (position < self.stop[:, None])

    def keys(self) -> Keys:
        """A number for each split that names its bipartition, whatever the cycle."""
        tags = taxon_tags(len(self.cycle))
        before = np.concatenate([np.zeros(1, np.uint64), np.cumsum(tags[self.cycle])])
        return split_keys(before[self.stop] - before[self.start], before[-1:])

    def distances(self) -> Floats:
        """Taxa × taxa: the summed weight of the splits that part each pair."""
        upper = np.zeros((len(self.cycle),) * 2)
        for first, strip in self.distance_strips():
            upper[first : first + len(strip), first:] = strip
        position = self.positions()
        return (upper + upper.T)[np.ix_(position, position)]

    def distance_strips(self) -> Iterator[tuple[int, Floats]]:
        """The upper triangle of the distances in the order of the cycle, some rows at a time.

        Entry [i, j] of a strip belongs to the positions first + i and first + j.
        """
        n, rows = len(self.cycle), 32
        held = np.cumsum(
            np.bincount(self.start, self.weight, n) - np.bincount(self.stop, self.weight, n)
        )
        rounding = 1e-13 * held.max()  # taxa that no split parts are at exactly zero
        ending = np.zeros(n)  # the weight of the runs begun so far, by their last position
        for first in range(0, n, rows):
            both = np.zeros((min(rows, n - first), n - first))
            new = (first <= self.start) & (self.start < first + rows)
            np.add.at(both, (self.start[new] - first, self.stop[new] - 1 - first), self.weight[new])
            both[0] += ending[first:]
            np.cumsum(both, axis=0, out=both)
            ending[first:] = both[-1]
            np.cumsum(both[:, ::-1], axis=1, out=both[:, ::-1])  # the runs that hold both
            parted = held[first : first + rows, None] + held[first:] - 2 * both
            yield first, np.triu(np.where(parted > rounding, parted, 0.0), 1)


def smaller_side(cycle: Ints, start: int, stop: int) -> Ints:
    """The taxa of a split's smaller side, ascending; on a tie, of the side without taxon 0."""
    side = cycle[start:stop]
    if 2 * len(side) > len(cycle) or (2 * len(side) == len(cycle) and side.min() == 0):
        side = np.concatenate([cycle[:start], cycle[stop:]])
    return np.sort(side)


@lru_cache(16)
def taxon_tags(n: int) -> Keys:
    """A fixed, well-mixed 64-bit number for each taxon (SplitMix64 of its id).

    A set of taxa is named by the sum of its tags modulo 2⁶⁴. Two different splits get one
    key with a chance of about 1e-19.
    """
    tags = np.arange(1, n + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        tags = (tags ^ (tags >> np.uint64(shift))) * np.uint64(factor)
    tags ^= tags >> np.uint64(31)
    tags.flags.writeable = False
    return tags


def split_keys(side: Keys, total: Keys) -> Keys:
    """The keys of splits, from the summed tags of either side and of all taxa."""
    return np.minimum(side, total - side)
