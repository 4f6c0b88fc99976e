"""What one data set's network says of splits on a larger set of taxa."""

from dataclasses import dataclass

import numpy as np

from nnet_core._model.split_system import SplitSystem, split_keys, taxon_tags
from nnet_core._util.arrays import Bools, Ints, Keys

_CELLS = 2**20  # splits × splits compared at once


@dataclass(frozen=True, eq=False)
class Verdicts:
    """An entry for each split, as restricted to the taxa of the data set."""

    keys: Keys
    parted: Bools  # the data set has a taxon on each side
    decisive: Bools  # it has two
    concordant: Bools
    conflicting: Bools


def verdicts(splits: SplitSystem, network: SplitSystem, ids: Ints) -> Verdicts:
    """`ids` gives the taxa of `network` their numbers in `splits`."""
    n = len(ids)
    position = splits.positions()[ids]
    order = position.argsort()
    start, stop = position[order].searchsorted([splits.start, splits.stop])
    before = np.concatenate([np.zeros(1, np.uint64), taxon_tags(n)[order].cumsum()])
    keys = split_keys(before[stop] - before[start], before[-1:])
    smaller = np.minimum(stop - start, n - (stop - start))

    decisive = smaller >= 2
    concordant = decisive & np.isin(keys, network.keys())
    conflicting = decisive & ~concordant
    rank = order.argsort()[network.cycle]
    inner = network.select(network.sizes() >= 2)
    doubtful = np.flatnonzero(conflicting)
    step = max(_CELLS // max(len(inner), n), 1)
    for first in range(0, len(doubtful), step):
        some = doubtful[first : first + step]
        sides = (start[some] <= rank[:, None]) & (rank[:, None] < stop[some])
        conflicting[some] = _crossed(sides, inner)
    return Verdicts(keys, smaller >= 1, decisive, concordant, conflicting)


def _crossed(sides: Bools, network: SplitSystem) -> Bools:
    """Whether a split of the network crosses each side. `sides` is its positions × sides."""
    before = np.zeros((len(sides) + 1, sides.shape[1]), np.int32)
    np.cumsum(sides, axis=0, out=before[1:])
    both = before[network.stop] - before[network.start]
    side, run = before[-1], (network.stop - network.start).astype(np.int32)[:, None]
    return ((both > 0) & (both < side) & (both < run) & (side + run - both < len(sides))).any(0)
