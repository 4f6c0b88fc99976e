"""How many allele copies the calls have. A call itself keeps only the alleles' shares."""

from collections.abc import Mapping, Sequence

import numpy as np

from nnet_core._model.alignment import chunks
from nnet_core._read.alphabets import Call
from nnet_core._util.arrays import Ints


def ploidy_of(
    values: Ints,
    rows: Ints,
    symbols: Sequence[str],
    known: Mapping[str, Call],
    alphabet: str,
    heterozygous: bool,
) -> int | Ints:
    """One number for all calls or, where they differ, sites × `rows` with 0 for missing data.

    `values` is taxa × sites and indexes `symbols`. `known` has the call of each symbol in use.
    """
    if alphabet != "genotype":
        return 2 if heterozygous else 1
    called = [symbol for symbol, call in known.items() if call]
    if not any("/" in symbol for symbol in known):
        return max([2, *(int(symbol) for symbol in called if symbol.isdecimal())])
    copies = {symbol: symbol.strip("/").count("/") + 1 for symbol in called}
    most = max(copies.values(), default=1)
    if len(set(copies.values())) < 2:
        return most
    table = np.array([copies.get(symbol, 0) for symbol in symbols], np.min_scalar_type(most))
    ploidy = np.empty((values.shape[1], len(rows)), table.dtype)
    for part in chunks(*ploidy.shape):
        ploidy[part] = table.take(values[rows, part]).T
    return ploidy
