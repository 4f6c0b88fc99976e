"""How well the splits fit the distances."""

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats


def fit_statistics(distances: Floats, splits: SplitSystem) -> dict[str, float]:
    """`rss`, `fit` and `ls_fit`, from sums over the unordered pairs."""
    absolute = squared = total = total_squared = 0.0
    for first, fitted in splits.distance_strips():
        rows = distances[splits.cycle[first : first + len(fitted)]]
        observed = np.triu(rows.take(splits.cycle[first:], axis=1), 1)
        residual = observed - fitted
        absolute += abs(residual).sum()
        squared += (residual**2).sum()
        total += observed.sum()
        total_squared += (observed**2).sum()
    return {
        "rss": float(squared),
        "fit": float(100 * (1 - absolute / (total or 1))),
        "ls_fit": float(100 * (1 - squared / (total_squared or 1))),
    }
