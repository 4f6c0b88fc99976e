"""IUPAC codes for heterozygotes, where they are read as missing data."""

from collections.abc import Mapping, Sequence

import numpy as np

from nnet_core._model.alignment import chunks
from nnet_core._read.alphabets import IUPAC, Call
from nnet_core._util.arrays import Bools, Ints
from nnet_core._util.errors import short_list, warn

HETEROZYGOTES = frozenset("RYSWKM")
# A few such codes are just uncertain bases. So a taxon must have a least number of them, and they
# must be a least share of its variable sites. Either of these pairs is enough.
_LEAST = ((3, 0.1), (20, 0.02))


def warn_of_heterozygotes(
    values: Ints, rows: Ints, columns: Ints, symbols: Sequence[str], names: Sequence[str]
) -> None:
    """Warn of taxa that often have the code for two bases which both occur in other taxa.

    `values` is taxa × sites, and indexes `symbols`. Only `rows` and `columns` of it count.
    """
    bits = np.array([_bits(symbol) for symbol in symbols], np.uint8)
    mixed, called = np.zeros(len(rows), int), np.zeros(len(rows), int)
    for part in chunks(len(columns), len(rows)):
        sites = columns[part]
        block = bits.take(values[rows, sites[0] : sites[-1] + 1])
        single = block & (block - 1) == 0
        seen = np.bitwise_or.reduce(block * single, axis=0)
        variable = sites[(seen & (seen - 1) > 0)[sites - sites[0]]] - sites[0]
        block, single = block[:, variable], single[:, variable]
        mixed += (~single & (block & seen[variable] == block)).sum(axis=1)
        called += (block > 0).sum(axis=1)
    share = mixed / np.maximum(called, 1)
    marked = np.flatnonzero(np.any([(mixed >= n) & (share >= s) for n, s in _LEAST], axis=0))
    if len(marked):
        marked = marked[np.argsort(-share[marked], kind="stable")]
        taxa = short_list((f"{names[rows[i]]} ({share[i]:.0%})" for i in marked), 3)
        warn(
            f"R, Y, S, W, K and M were read as missing data, and many variable sites have them in "
            f"{taxa}. A hybrid then seems identical to both parents: if they are heterozygotes, "
            "set ambiguity to heterozygous"
        )


def ambiguous_sites(
    values: Ints, rows: Ints, symbols: Sequence[str], known: Mapping[str, Call], alphabet: str
) -> Bools | None:
    """The sites at which a code for two or three bases was read as missing; None if none was.

    `known` has the call of each symbol in use.
    """
    codes = {s for s, call in known.items() if not call and len(IUPAC.get(s, "")) in (2, 3)}
    if alphabet != "dna" or not codes:
        return None
    is_code, found = np.array([s in codes for s in symbols]), np.zeros(values.shape[1], bool)
    for row in rows:
        found |= is_code.take(values[row])
    return found


def _bits(symbol: str) -> int:
    """A bit for each base of a code for one or two bases, and else 0."""
    bases = IUPAC.get(symbol, "")
    return sum(1 << "ACGT".index(base) for base in bases) if len(bases) <= 2 else 0
