"""The fit of nearly circular distances, whose optimum has too many splits for the other solvers.

The inverse B of the design matrix is the closed form, with four entries a row. With pair weights
W, the optimum is B d + K λ, where K = B W⁻¹ Bᵀ is sparse and λ ≥ 0 is positive only on splits of
weight zero. Finding λ is again non-negative least squares, over the splits that are *absent*.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.threads import one_blas_thread
from nnet_core._weights.active_set import descend


def dense_optimum(distances: Floats, pair_weights: Floats, rounding: float) -> tuple[Ints, Floats]:
    """The splits of the optimum, numbered start × n + stop, and their weights."""
    n = len(distances)
    start, stop = np.triu_indices(n, 1)
    pair = np.full((n, n), len(start))  # a taxon paired with itself goes to a spare column
    pair[start, stop] = pair[stop, start] = np.arange(len(start))
    columns = [pair[start, stop], pair[start - 1, stop - 1]]
    columns += [pair[start, stop - 1], pair[start - 1, stop]]
    entries = np.repeat([0.5, 0.5, -0.5, -0.5], len(start))
    places = np.tile(np.arange(len(start)), 4), np.concatenate(columns)
    inverse = sparse.csr_array((entries, places))[:, : len(start)]
    gram = inverse @ sparse.diags_array(1 / pair_weights[start, stop]) @ inverse.T

    dual = _Dual(gram.tocsr(), inverse @ distances[start, stop], rounding)
    with one_blas_thread():
        absent, multipliers = descend(dual, np.flatnonzero(dual.exact < 0), len(start))
    weights = dual.weights(absent, multipliers)
    present = weights > 0
    return (start * n + stop)[present], weights[present]


class _Dual:
    def __init__(self, gram: sparse.csr_array, exact: Floats, rounding: float) -> None:
        self.gram, self.exact, self.rounding = gram, exact, rounding

    def weights(self, absent: Ints, multipliers: Floats) -> Floats:
        weights = self.exact + multipliers @ self.gram[absent]
        weights[absent] = 0
        return weights

    def system(self, unknowns: Ints) -> "_SparseSystem":
        return _SparseSystem(self.gram[unknowns][:, unknowns], -self.exact[unknowns])

    def entering(self, unknowns: Ints, values: Floats) -> Ints:
        return np.flatnonzero(self.weights(unknowns, values) < -self.rounding)


class _SparseSystem:
    def __init__(self, gram: sparse.csr_array, target: Floats) -> None:
        self.gram, self.target = gram, target

    def solve(self, keep: Bools) -> Floats:
        values = np.zeros(len(keep))
        if keep.any():
            gram = self.gram[keep][:, keep].tocsc()
            options = {"SymmetricMode": True}
            factor = splu(gram, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
            values[keep] = factor.solve(self.target[keep])
        return values
