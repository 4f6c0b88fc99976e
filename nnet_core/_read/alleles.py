"""Many alleles in few states."""

import numpy as np

from nnet_core._read.cells import Cells


def number_by_column(cells: Cells, alleles: set[str]) -> None:
    """Alleles are compared only within a locus, so each locus can use the lowest numbers."""
    others = sorted(set(cells.symbols) - alleles)  # missing and unknown, which stay as they are
    order = {symbol: i for i, symbol in enumerate([*others, *sorted(alleles)])}
    rank, kept = np.array([order[symbol] for symbol in cells.symbols]), np.arange(len(others))
    values = np.empty(cells.values.shape, np.min_scalar_type(len(others) + len(cells.names)))
    for site, column in enumerate(cells.values.T):
        values[:, site] = np.unique(np.r_[kept, rank[column]], return_inverse=True)[1][len(kept) :]
    numbered = [f"allele {i + 1}" for i in range(int(values.max()) + 1 - len(others))]
    cells.values, cells.symbols, cells.declared = values, others + numbered, frozenset(numbered)
