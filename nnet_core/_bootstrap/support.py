"""Counting the splits of many replicates, in bounded memory.

Splits go by their 64-bit keys. The replicates are read once for each share of the keys, and no
sum depends on how they were batched.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats, Ints, Keys

_AT_ONCE = 4_000_000  # weights held in one pass


@dataclass(frozen=True)
class Replicates:
    count: int
    taxa: int
    read: Callable[[], Iterable[SplitSystem]]  # gives them all, in order, at every call


@dataclass(frozen=True, eq=False)
class Tally:
    """An entry a split. A replicate that lacks the split counts with weight zero."""

    keys: Keys
    support: Floats  # the percentage of replicates that hold it
    mean: Floats
    lower: Floats  # the 2.5th percentile of its weight
    upper: Floats  # the 97.5th

    def of(self, keys: Keys) -> "Tally":
        """The entries of these splits, with zeros for those that are not here."""
        order = self.keys.argsort()
        at = np.append(order, -1)[self.keys[order].searchsorted(keys)]
        at[np.append(self.keys, np.uint64(0))[at] != keys] = -1
        columns = self.support, self.mean, self.lower, self.upper
        return Tally(keys, *(np.append(column, 0.0)[at] for column in columns))


def tally(replicates: Replicates, wanted: Keys, least_support: float = np.inf) -> Tally:
    """Count the `wanted` splits, and all that have the least support."""
    passes = 1 + replicates.count * 4 * replicates.taxa // _AT_ONCE
    parts = []
    for share in range(passes):
        keys, weights = [], []
        for splits in replicates.read():
            own = splits.keys()
            mine = own % np.uint64(passes) == share if passes > 1 else slice(None)
            keys.append(own[mine])
            weights.append(splits.weight[mine])
        part = _summarise(np.concatenate(keys), np.concatenate(weights), replicates.count)
        keep = (part[1] >= least_support) | np.isin(part[0], wanted)
        parts.append([column[keep] for column in part])
    return Tally(*map(np.concatenate, zip(*parts, strict=True)))


def _summarise(keys: Keys, weights: Floats, count: int) -> tuple[np.ndarray, ...]:
    order = np.lexsort((weights, keys))
    keys, weights = keys[order], weights[order]
    keys, first, held = np.unique(keys, return_index=True, return_counts=True)

    def ranked(rank: int) -> Floats:
        at = min(rank, count - 1) - (count - held)
        return np.where(at >= 0, weights[first + np.maximum(at, 0)], 0.0)

    def percentile(percent: float) -> Floats:
        rank, part = divmod(percent / 100 * (count - 1), 1)
        return (1 - part) * ranked(int(rank)) + part * ranked(int(rank) + 1)

    mean = np.bincount(np.repeat(np.arange(len(keys)), held), weights, len(keys)) / count
    return keys, 100 * held / count, mean, percentile(2.5), percentile(97.5)


def find_members(replicates: Replicates, keys: Keys) -> list[Ints]:
    """The smaller side of each of these splits, which some replicate must hold."""
    found: dict[int, Ints] = {}
    pending = set(keys.tolist())
    for splits in replicates.read():
        for split, key in enumerate(splits.keys().tolist()):
            if key in pending:
                pending.remove(key)
                found[key] = splits.members(split).astype(np.int16)
        if not pending:
            break
    return [found[key] for key in keys.tolist()]
