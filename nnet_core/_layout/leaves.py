"""A tip of its own for every taxon."""

from collections import Counter

import numpy as np

from nnet_core._model.split_system import SplitSystem


def with_leaves(splits: SplitSystem) -> SplitSystem:
    """Append a trivial split of weight zero for each taxon that has none of its own."""
    n = len(splits.cycle)
    trivial = Counter([(p, p + 1) for p in range(n - 1)] + [(0, n - 1)] * (n > 1))
    absent = trivial - Counter(zip(splits.start.tolist(), splits.stop.tolist(), strict=True))
    start, stop = np.array(sorted(absent.elements()), dtype=np.intp).reshape(-1, 2).T
    return SplitSystem(
        splits.cycle,
        np.concatenate([splits.start, start]),
        np.concatenate([splits.stop, stop]),
        np.concatenate([splits.weight, np.zeros(len(start))]),
    )
