"""A replicate is a whole Neighbor-Net of its own, on resampled data."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from nnet_core._kinds import Kind
from nnet_core._model.split_system import SplitSystem
from nnet_core._model.tree import Guide, relabel_guide
from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._util.compiling import submatrix

_CELLS = 2**16  # in the matrices that are made together


def run_replicates(
    kind: Kind, settings: Settings, guide: Guide, numbers: Iterable[int]
) -> Iterator[SplitSystem]:
    """The splits of each replicate, which depend on the seed and its number alone.

    Small replicates take each step together, so that its code stays in the processor's cache.
    """
    kind.check_resampling()
    waiting, together = iter(numbers), max(1, _CELLS // len(kind.labels) ** 2)
    while rngs := [np.random.default_rng([settings.seed, i]) for i in islice(waiting, together)]:
        matrices = [kind.replicate(rng) for rng in rngs]
        orders = [rng.permutation(len(matrices[0])) for rng in rngs]  # so that ties favour no name
        matrices = list(map(submatrix, matrices, orders))
        for shuffled, order in zip(matrices, orders, strict=True):
            splits = compute_network(shuffled, settings, relabel_guide(guide, order)).splits
            yield SplitSystem(order[splits.cycle], splits.start, splits.stop, splits.weight)
