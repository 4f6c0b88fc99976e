"""Pairs that have no distance: infinite where they are saturated, NaN where they share no site."""

from collections.abc import Sequence

import numpy as np

from nnet_core._model.alignment import chunks
from nnet_core._util.arrays import Bools, Floats


def fill(d: Floats) -> None:
    """Give a saturated pair the largest distance, and one with no shared site its shortest link.

    A link is max(d(i, k), d(j, k)) for a third taxon k; without one, the pair gets the largest too.

    >>> d = np.array([[0, np.nan, 1, 5], [np.nan, 0, 2, 4], [1, 2, 0, np.inf], [5, 4, np.inf, 0]])
    >>> fill(d)
    >>> float(d[0, 1]), float(d[2, 3])
    (2.0, 5.0)
    """
    defined = np.isfinite(d)
    if np.count_nonzero(defined) == d.size:
        return
    largest = d.max(where=defined, initial=0.0)
    apart = np.isnan(d)
    d[~defined] = np.inf
    links = []
    for i in np.flatnonzero(apart.any(axis=1)):
        others = i + np.flatnonzero(apart[i, i:])
        for run in chunks(len(others), len(d), 2**16):
            links.append((i, others[run], np.maximum(d[others[run]], d[i]).min(axis=1)))
    for i, js, shortest in links:
        d[i, js] = d[js, i] = shortest
    np.minimum(d, largest, out=d)


def name_pairs(marked: Bools, labels: Sequence[str], most: int = 10) -> str:
    """The first few pairs that a symmetric matrix marks."""
    names: list[str] = []
    for i in np.flatnonzero(marked.any(axis=1)).tolist():
        others = i + np.flatnonzero(marked[i, i:])
        names += [f"{labels[i]} and {labels[j]}" for j in others[: most - len(names)]]
    more = np.count_nonzero(marked) // 2 - len(names)
    return "; ".join(names) + (f"; and {more:,} more" if more else "")
