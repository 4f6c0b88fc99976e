"""How much the networks of several data sets differ, pair by pair."""

from collections.abc import Sequence

import numpy as np

from nnet_core._model.split_system import SplitSystem, taxon_tags
from nnet_core._util.arrays import Bools, Floats, Ints, Keys
from nnet_core._util.compiling import kernel

LEAST_SHARED = 4


def network_differences(networks: Sequence[SplitSystem], ids: Sequence[Ints], taxa: int) -> Floats:
    """The summed weight differences of each two networks, from 0 to 2.

    Both are restricted to the taxa that they share, then scaled to a total weight of 1. It is NaN
    where they share too few, or where one has no split among them. `ids[m]` gives the taxa of
    network m their numbers among all `taxa`.
    """
    holds = np.zeros((len(networks), taxa), np.bool_)
    for row, own in zip(holds, ids, strict=True):
        row[own] = True
    cycles = np.concatenate([own[net.cycle] for net, own in zip(networks, ids, strict=True)])
    bounds = np.cumsum([(0, 0)] + [(len(net.cycle), len(net)) for net in networks], axis=0)
    runs = np.concatenate([np.column_stack([net.start, net.stop]) for net in networks])
    weight = np.concatenate([net.weight for net in networks])
    slots = 1 << (4 * max(map(len, networks))).bit_length()
    result = np.zeros((len(networks), len(networks)))
    _differences(holds, taxon_tags(taxa), cycles, runs, weight, bounds, slots, result)
    return result


@kernel
def _differences(
    holds: Bools,
    tags: Keys,
    cycles: Ints,
    runs: Ints,
    weight: Floats,
    bounds: Ints,
    slots: int,
    result: Floats,
) -> None:
    """Network m starts at `bounds[m, 0]` in `cycles`, and at `bounds[m, 1]` in `runs`.

    Restricted splits meet in a hash table of their keys, where 0 marks a free slot.
    """
    keys, weights = np.zeros(slots, np.uint64), np.zeros((slots, 2))
    used, before = np.zeros(slots, np.int64), np.zeros(len(tags) + 1, np.uint64)
    totals = np.zeros(2)
    for a in range(len(holds)):
        for b in range(a):
            filled = shared = 0
            for side in range(2):
                own, other = (a, b) if side else (b, a)
                cycle = cycles[bounds[own, 0] : bounds[own + 1, 0]]
                totals[side] = shared = 0
                for p in range(len(cycle)):
                    shared += holds[other, cycle[p]]
                    before[p + 1] = before[p] + tags[cycle[p]] * np.uint64(holds[other, cycle[p]])
                for split in range(bounds[own, 1], bounds[own + 1, 1]):
                    run = before[runs[split, 1]] - before[runs[split, 0]]
                    key = min(run, before[len(cycle)] - run)
                    if key:
                        slot = np.int64(key) & (slots - 1)
                        while keys[slot] and keys[slot] != key:
                            slot = (slot + 1) & (slots - 1)
                        if not keys[slot]:
                            keys[slot], used[filled] = key, slot
                            filled += 1
                        weights[slot, side] += weight[split]
                        totals[side] += weight[split]
            difference = 0.0
            for k in used[:filled]:
                difference += abs(weights[k, 0] / totals[0] - weights[k, 1] / totals[1])
                keys[k] = weights[k, 0] = weights[k, 1] = 0
            known = shared >= LEAST_SHARED and filled > 0
            result[a, b] = result[b, a] = difference if known else np.nan
