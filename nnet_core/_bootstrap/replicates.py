"""A replicate is a whole Neighbor-Net of its own, on resampled data."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from nnet_core._kinds import Kind
from nnet_core._model.split_system import SplitSystem
from nnet_core._model.tree import Guide, relabel_guide
from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._util.compiling import submatrix


def run_replicates(
    kind: Kind, settings: Settings, guide: Guide, numbers: Iterable[int]
) -> Iterator[SplitSystem]:
    """The splits of each replicate, which depend on the seed and its number alone."""
    kind.check_resampling()
    for number in numbers:
        rng = np.random.default_rng([settings.seed, number])
        resampled = kind.replicate(rng)
        order = rng.permutation(len(resampled))  # so that ties favour no name
        shuffled = submatrix(resampled, order)
        splits = compute_network(shuffled, settings, relabel_guide(guide, order)).splits
        yield replace(splits, cycle=order[splits.cycle])
