"""What symbols mean, and which alphabet they belong to."""

import math
import re
from collections import Counter
from collections.abc import Collection, Mapping

from nnet_core._model.alignment import AMINO_ACIDS
from nnet_core._util.errors import InputError, short_list, warn

Call = tuple[str, ...]  # the states that a symbol holds; none for missing data

_CODES = "A:A C:C G:G T:T U:T R:AG Y:CT S:CG W:AT K:GT M:AC B:CGT D:AGT H:ACT V:ACG N:ACGT X:ACGT"
IUPAC = {entry[0]: entry[2:] for entry in _CODES.split()}  # the bases that each code stands for
_MOST_DOSAGE = 64


def guess_alphabet(counts: Mapping[str, int], heterozygous: bool = False) -> str | None:
    """The alphabet of upper-case symbols, given how often each occurs; None when in doubt.

    >>> guess_alphabet({"A": 9, "U": 8, "R": 1}), guess_alphabet({"L": 3, "A": 2})
    ('dna', 'protein')
    """

    def count(symbols: Collection[str]) -> int:
        return sum(counts.get(symbol, 0) for symbol in symbols)

    total, bases = sum(counts.values()) - count("NX*"), count("ACGTU")
    foreign = total - bases - count("RYSWKMBDHV")
    if bases >= 0.8 * total or (foreign <= 0.1 * total and (heterozygous or 2 * bases >= total)):
        return "dna"
    if 2 * count("0123456789") >= total:
        return "standard"
    return "protein" if count("EFILPQ") and count(AMINO_ACIDS) >= 0.8 * total else None


def meanings(symbols: Collection[str], alphabet: str, heterozygous: bool) -> dict[str, Call]:
    """The call of each symbol that the alphabet knows."""
    known: dict[str, Call]
    if alphabet == "dna":
        most = 2 if heterozygous else 1
        known = {s: tuple(bases) if len(bases) <= most else () for s, bases in IUPAC.items()}
    elif alphabet == "protein":
        known = {s: (s,) for s in AMINO_ACIDS} | dict.fromkeys("BZJX", ())
    elif alphabet == "standard":
        known = {s: (s,) for s in symbols}
    else:
        known = _genotypes(symbols)
    return {symbol: known[symbol] for symbol in symbols if symbol in known}


def _genotypes(symbols: Collection[str]) -> dict[str, Call]:
    """From calls such as 0/1 or A/G, or else from dosages."""
    if any("/" in symbol for symbol in symbols):
        alleles = {symbol: sorted(symbol.strip("/").split("/")) for symbol in symbols}
        return {
            symbol: () if {".", "?", "-", "N", ""} & set(call) else _reduced(call)
            for symbol, call in alleles.items()
        }
    dosages = {
        s: int(s) for s in symbols if re.fullmatch("[0-9]{1,2}", s) and int(s) <= _MOST_DOSAGE
    }
    if symbols and not dosages:
        raise InputError(
            f"alphabet genotype needs dosages such as 0, 1 and 2 or calls such as A/G, and the "
            f"symbols are {short_list(sorted(symbols))}: for DNA, use ambiguity heterozygous"
        )
    ploidy = max([2, *dosages.values()])
    if ploidy > 2:
        warn(f"the largest dosage is {ploidy}, so every taxon is taken to have that ploidy")
    return {s: _reduced(["0"] * (ploidy - k) + ["1"] * k) for s, k in dosages.items()}


def _reduced(alleles: list[str]) -> Call:
    """One spelling for the same allele frequencies, whatever the ploidy.

    >>> _reduced(["0", "0", "1", "1"])
    ('0', '1')
    """
    return tuple(alleles[:: math.gcd(*Counter(alleles).values())])
