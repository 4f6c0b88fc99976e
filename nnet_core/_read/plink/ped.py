"""PLINK's text files of alleles: .ped with a row an individual, and .tped with a row a site."""

import re
from itertools import islice

from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.cells import Cells, check_size
from nnet_core._read.format import FIXED_MEANING, Format
from nnet_core._read.genotypes import Genotypes, populations_by
from nnet_core._read.head import Head
from nnet_core._read.plink.companions import (
    Individual,
    Markers,
    beside,
    name_individuals,
    read_individuals,
    records,
    required,
)
from nnet_core._read.text import TextFile, fault
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn

_LEADING = 6  # the family, the name, the father, the mother, the sex and the phenotype
_SEXES = ("0", "1", "2", "-9")
_NO_ALLELE = frozenset(["0", "-9", "NA", "N", "-", ".", "?"])
_COMPOUND = re.compile(r"[ACGTBDIN0-]{2}|[12]{2}")  # both alleles in one word


def read_ped(source: TextFile, settings: Settings) -> Cells:
    map_file = TextFile(beside(source.path, ".map"), source.encoding)
    markers = Markers.read(map_file) if map_file.path.is_file() else None
    sites = None if markers is None else len(markers)
    says = "as in the first row" if markers is None else f"as in {map_file.path.name}"
    genotypes, individuals = Genotypes(), list[Individual]()
    aliases: dict[int, dict[str, str]] = {}
    for number, words in records(source.lines()):
        alleles = _alleles(words[_LEADING:], sites)
        sites = sites or len(alleles) // 2
        if not sites or len(alleles) != 2 * sites:
            wanted = f"each of {sites:,} markers ({says})" if individuals or markers else "a marker"
            raise fault(
                number,
                f"expected 6 columns and 2 alleles for {wanted}, found {len(words):,} in all",
            )
        if {*words[4:_LEADING]} <= {*"ACGT"}:
            raise fault(
                number, "expected the sex and the phenotype in columns 5 and 6, found bases"
            )
        individuals.append((words[0], words[1]))
        check_size(len(individuals), sites)
        if len("".join(alleles)) > len(alleles):
            _shorten(alleles, aliases)
        genotypes.add([alleles[::2], alleles[1::2]])
    if not individuals:
        raise InputError("expected individuals, found none")
    cells = name_individuals(_cells(genotypes, by_locus=False), individuals)
    return markers.place(cells) if markers else cells


def read_tped(source: TextFile, settings: Settings) -> Cells:
    individuals = read_individuals(required(source, ".tfam"))
    genotypes, markers = Genotypes(), Markers()
    for number, words in records(source.lines()):
        alleles = words[4:]
        if len(alleles) != 2 * len(individuals):
            raise fault(
                number,
                f"expected 4 columns and 2 alleles for each of the .tfam's {len(individuals):,} "
                f"individuals, found {len(words):,} in all",
            )
        markers.add(words[0], words[1], words[3], number)
        alias = {a: f"indel {i}" for i, a in enumerate(sorted(filter(_is_indel, set(alleles))))}
        alleles = [alias.get(allele, allele) for allele in alleles] if alias else alleles
        genotypes.add([alleles[::2], alleles[1::2]])
    if not markers:
        raise InputError("expected markers, found none")
    return markers.place(name_individuals(_cells(genotypes, by_locus=True), individuals))


def _alleles(words: list[str], sites: int | None) -> list[str]:
    if sites is None:
        compound = all(map(_COMPOUND.fullmatch, words))
    else:
        compound = sites == len(words) and all(len(word) == 2 for word in words)
    return list("".join(words)) if compound else words


def _is_indel(allele: str) -> bool:
    return len(allele) > 1 and allele not in _NO_ALLELE and not allele.isdigit()


def _shorten(alleles: list[str], aliases: dict[int, dict[str, str]]) -> None:
    """Number the long alleles within each site, since every distinct state costs time later."""
    indels = set(filter(_is_indel, set(alleles)))
    for i in [i for i, allele in enumerate(alleles) if allele in indels] if indels else ():
        known = aliases.setdefault(i // 2, {})
        alleles[i] = known.setdefault(alleles[i], f"indel {len(known)}")


def _cells(genotypes: Genotypes, *, by_locus: bool) -> Cells:
    calls = [set(call) for call in genotypes.distinct()]
    mixed = [call for call in calls if len(call) > 1]
    if {"0", "1"} <= set().union(*calls) <= {"1", "9", *_NO_ALLELE}:
        warn("the alleles are 0 and 1, as from `--recode 01`, so 0 was not read as missing data")
        return genotypes.cells([], {"0": "0", "1": "1"}.get, by_locus=by_locus)
    # A dash beside another allele is a deletion. Elsewhere it is a common mark for no call.
    deletion = {"-": "deletion"} if any("-" in call for call in mixed) else {}
    return genotypes.cells(
        [], lambda cell: deletion.get(cell) if cell in _NO_ALLELE else cell, by_locus=by_locus
    )


def _sniff(head: Head) -> bool:
    """A table of characters has no header either, so each of the leading columns must fit."""
    if re.match(r"# *Stacks.*PLINK", head.first_line):
        return True
    rows = [words for _, words in islice(records(head.lines()), 40)]
    if not rows or len(rows[0]) <= _LEADING:
        return False
    if head.suffix == ".ped":
        return True
    if len(rows) < 8 and not head.whole and rows[0][4] in _SEXES:
        rows = [words for _, words in islice(records(head.source.lines()), 8)]
    if min(map(len, rows)) <= _LEADING:
        return False
    names = {row[1] for row in rows}
    calls = {frozenset(row[i : i + 2]) for row in rows for i in range(6, min(len(row), 400), 2)}
    alleles = frozenset().union(*calls)
    return (
        len(rows) > 1
        and all(len(row) == len(rows[0]) and len(row) % 2 == 0 for row in rows)
        and len({(row[0], row[1]) for row in rows}) == len(rows)
        and (len(names) == len(rows) > 3 or not any(name.isdigit() for name in names))
        and not names <= alleles | {"0"}
        and all(row[4] in _SEXES for row in rows)
        and 2 * sum({row[2], row[3]} <= names | {"0"} for row in rows) > len(rows)
        and any(row[2] == row[3] == "0" for row in rows)
        and not any("0" in call and len(call) > 1 for call in calls)
        and all(re.fullmatch(r"[0-9]+|[A-Z*]+|-", allele) for allele in alleles)
        and not alleles <= {"0", "1"}
    )


def _estimate_ped(head: Head, settings: Settings) -> Size:
    rows = [words for _, words in records(head.lines())]
    if not rows:
        return UNKNOWN_SIZE
    words = next(records(head.source.lines()))[1]  # the head may end inside the first row
    taxa = len(rows) if head.whole else round(head.length / (len(" ".join(words)) + 1))
    return Size(taxa, len(_alleles(words[_LEADING:], None)) // 2, exact=head.whole)


def _estimate_tped(head: Head, settings: Settings) -> Size:
    taxa = len(read_individuals(required(head.source, ".tfam")))
    return Size(taxa, round(head.growth * sum(1 for _ in head.lines())), exact=True)


PED = Format(
    name="plink",
    title="PLINK .ped",
    sniff=_sniff,
    read=read_ped,
    estimate=_estimate_ped,
    companions=lambda path: [beside(path, ".map")],
    ignores=FIXED_MEANING,
    groups=populations_by(read_ped),
)
TPED = Format(
    name="plink",
    title="PLINK .tped",
    sniff=lambda head: head.suffix == ".tped",
    read=read_tped,
    estimate=_estimate_tped,
    companions=lambda path: [beside(path, ".tfam")],
    ignores=FIXED_MEANING,
    groups=populations_by(read_tped),
)
