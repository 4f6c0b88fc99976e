"""The models that need a pair's whole table of states: LogDet, paralinear, JTT, WAG and LG."""

from collections.abc import Callable
from functools import partial
from itertools import combinations, combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from nnet_core._distances.overlap import exact_type
from nnet_core._distances.protein import Likelihood
from nnet_core._distances.sample import Sample
from nnet_core._model.alignment import chunks
from nnet_core._util.arrays import Bools, Floats, Ints

_TILE = 1600  # rows and columns of one product


def _determinant(F: Floats) -> Floats:
    """Of 4 x 4 tables of counts, by Laplace's expansion; zero where rounding leaves it in doubt."""
    F = np.ascontiguousarray(F.transpose(1, 2, 0))
    pairs = list(combinations(range(4), 2))
    upper, lower = (
        [F[r, a] * F[r + 1, b] - F[r, b] * F[r + 1, a] for a, b in pairs] for r in (0, 2)
    )
    terms = np.array(upper) * np.array(lower[::-1]) * np.array([[1], [-1], [1], [1], [-1], [1]])
    det = terms.sum(axis=0)
    return np.where(det > 1e-14 * np.abs(terms).sum(axis=0), det, 0.0)


def _logdet(F: Floats) -> Floats:
    """Lockhart, Steel, Hendy and Penny (1994)."""
    return -0.25 * np.log(_determinant(F) / (F.sum(axis=(1, 2)) / 4) ** 4)


def _paralinear(F: Floats) -> Floats:
    """Lake (1994)."""
    margins = np.sqrt(F.sum(axis=1).prod(axis=1) * F.sum(axis=2).prod(axis=1))
    d = -0.25 * np.log(_determinant(F) / np.maximum(margins, 1))
    return np.where((F.trace(axis1=1, axis2=2) == F.sum(axis=(1, 2))), 0.0, d)


class Tables:
    """Distances from a states x states table of counts for each pair, made a tile at a time."""

    def __init__(self, sample: Sample, model: str, gamma: float | None) -> None:
        self._sample = sample
        self._states = len(sample.states)
        self._codes = np.array([min(sample.holders[s], default=-1) for s in sample.states])
        formulas: dict[str, Callable[[Floats], Floats]] = {
            "logdet": _logdet,
            "paralinear": _paralinear,
        }
        self._formula = formulas.get(model) or Likelihood(model)

    def __call__(self, counts: Ints) -> Floats:
        n = len(self._sample.taxa)
        d = np.zeros((n, n))
        tiles = list(chunks(n, self._states, _TILE))
        for rows, columns in combinations_with_replacement(tiles, 2):
            tables = self._tables(counts, rows, columns)
            i, j = np.nonzero(np.arange(n)[rows, None] <= np.arange(n)[columns])
            for run in chunks(len(i), self._states**2, 2**18):
                F = tables[:, i[run], :, j[run]].astype(np.float64)
                values = np.where(F.any(axis=(1, 2)), self._formula(F), np.nan)
                a, b = rows.start + i[run], columns.start + j[run]
                d[a, b] = d[b, a] = values
        return d

    def _tables(self, counts: Ints, rows: slice, columns: slice) -> NDArray[np.floating]:
        """States x rows x states x columns."""
        taxa, k = self._sample.taxa, self._states
        dtype = exact_type(counts.sum())
        total = np.zeros((k * len(taxa[rows]), k * len(taxa[columns])), dtype)
        drawn = np.flatnonzero(counts)
        for run in chunks(len(drawn), max(len(taxa), *total.shape)):
            indicators = partial(self._indicators, self._sample.alignment.patterns[drawn[run]])
            left = indicators(taxa[rows]) * counts[drawn[run], None].astype(dtype)
            total += left.T @ indicators(taxa[columns]).astype(dtype)
        return total.reshape(k, len(taxa[rows]), k, -1)

    def _indicators(self, block: Ints, taxa: Ints) -> Bools:
        codes = self._codes.astype(np.int8)[:, None]
        return (block.take(taxa, axis=1).astype(np.int8)[:, None] == codes).reshape(len(block), -1)
