"""Genepop: a title, the names of the loci, and the individuals of each population after "Pop"."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, dropwhile, islice

import numpy as np

from nnet_core._model.size import Size
from nnet_core._read.cells import Cells, Words, check_size
from nnet_core._read.format import FIXED_MEANING, Format
from nnet_core._read.genotypes import numbered, populations_by, warn_of_partial_calls
from nnet_core._read.head import Head
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

_POP = re.compile(r"(?i)\s*+pop(?:ulation)?+([^,]*+)[,\s]*+")
_CALLS = re.compile(r"\s*+[0-9]++(?:\s++[0-9]++)*+\s*+")
_NUMBERED_NAME = re.compile(r"(?=.{0,60}[0-9])[^\s,]{1,49}[\s,]*+")
_EXTENSIONS = (".gen", ".genepop")
_LOST_ZEROS = "a spreadsheet may have removed leading zeros"


@dataclass
class _Individual:
    line: int
    name: str
    population: int
    calls: list[str]


def read_genepop(source: TextFile, settings: Settings) -> Cells:
    top, lines = _divide(source.lines())
    if lines is None:
        raise InputError(
            'expected a line "Pop", and then a name, a comma and genotypes; found none'
        )
    titles, words, individuals = list[str](), Words(), list[_Individual]()
    named, loci = _counts_of_loci(top), 0
    for individual in _individuals(lines, titles):
        found = len(individual.calls)
        loci = loci or (found if found in named else named[0])
        if not found or found != loci:
            raise fault(
                individual.line,
                f"expected a genotype for each of the {loci:,} loci named above the first Pop, "
                f"found {found:,} for {individual.name or 'this individual'}",
            )
        words.add(individual.calls)
        individual.calls = []
        individuals.append(individual)
        check_size(len(individuals))
    names = [individual.name for individual in individuals]
    cells = Cells(numbered(names), words.rows(loci), list(words), "genotype", unit="loci")
    _check_lengths(cells, individuals)
    cells.symbols = _symbols(list(words), settings)
    cells.populations = _populations(individuals, titles)
    return cells


def _divide(lines: Lines) -> tuple[list[str], Iterator[tuple[int, str]] | None]:
    """The lines above the first Pop, and the lines from there on."""
    lines = ((number, line.replace('"', " ")) for number, line in lines)  # as Excel saves "ash,"
    top = list[tuple[int, str]]()
    for number, line in lines:
        _, comma, calls = line.rpartition(",")
        if len(top) > 1 and comma and _CALLS.fullmatch(calls) and _POP.fullmatch(top[-1][1]):
            return [text for _, text in top[:-1]], chain([top[-1], (number, line)], lines)
        top.append((number, line))
    return [text for _, text in top], None


def _counts_of_loci(top: list[str]) -> list[int]:
    """The numbers of loci that these lines may name, the likeliest first. A title may be blank."""
    return [
        sum(bool(name.strip()) for line in lines for name in re.split(divider, line))
        for lines in (top[1:], top)
        for divider in (r"[,\t]", r"[,\s]")
    ]


def _individuals(lines: Lines, titles: list[str]) -> Iterator[_Individual]:
    """An individual may continue on lines without a comma. `titles` gets what follows each Pop."""
    last = None
    for number, line in lines:
        name, comma, calls = line.rpartition(",")
        if pop := _POP.fullmatch(line):
            titles.append(pop[1].strip(" \t:=_-"))
        elif not _CALLS.fullmatch(calls) or not (comma or last):
            wrong = next((word for word in calls.split() if not _CALLS.fullmatch(word)), line)
            raise fault(
                number, f"expected a name, a comma and genotypes such as 0102, found {shown(wrong)}"
            )
        elif last and not comma:
            last.calls += calls.split()
        else:
            yield from [last] if last else []
            last = _Individual(number, name.strip(), len(titles) - 1, calls.split())
    yield from [last] if last else []


def _check_lengths(cells: Cells, individuals: list[_Individual]) -> None:
    """A call has 2 or 3 digits for each of one or two alleles, the same number in a whole locus."""
    lengths = np.array([min(len(s), 7) * bool(s.strip("0")) for s in cells.symbols], np.uint8)
    lengths[lengths == 5] = 6  # only a first zero can be lost
    first = np.zeros(cells.values.shape[1], np.uint8)
    refused = [1, 7, *([3, 4] if _has_lost_zeros(cells.symbols) else [])]
    for individual, row in zip(individuals, cells.values, strict=True):
        own = lengths[row]
        first = np.where(first, first, own)
        if (wrong := np.isin(own, refused) | ((own != first) & (own > 0))).any():
            locus = int(wrong.argmax())
            raise fault(
                individual.line,
                f"expected 2 or 3 digits for each allele, alike in all of locus {locus + 1:,}, "
                f"found {shown(cells.symbols[row[locus]])}: {_LOST_ZEROS}",
            )


def _has_lost_zeros(words: Sequence[str]) -> bool:
    """If so, 102 may be 0102, and 1002 may be 001002."""
    if any(len(word) > 1 and word[0] == "0" for word in words):
        return False
    like_snps = all(re.fullmatch("([1-4])00?[1-4]", word) for word in words)
    return "0" in words or (like_snps and len({word[0] for word in words}) > 1)


def _symbols(words: list[str], settings: Settings) -> list[str]:
    symbols, partial, absent = [], [], {word.lstrip("0") for word in settings.missing}
    for word in words:
        digits = len(word) // 2 if len(word) > 3 else len(word)
        digits += len(word) == 5
        alleles = [a.lstrip("0") for a in (word[:-digits], word[-digits:]) if a]
        if any(alleles) and not all(alleles):
            partial.append(word)
        called = all(alleles) and absent.isdisjoint([word.lstrip("0"), *alleles])
        symbols.append("/".join(alleles) + "/" if called else "?")
    warn_of_partial_calls(partial)
    return symbols


def _populations(individuals: list[_Individual], titles: list[str]) -> list[str]:
    """The text after Pop, or else the name that all its individuals share, or else a number."""
    members: list[set[str]] = [set() for _ in titles]
    for individual in individuals:
        members[individual.population].add(individual.name)
    shared = [min(names) if len(names) == 1 else "" for names in members]
    counted = [f"pop{i:0{len(str(len(titles)))}}" for i in range(1, len(titles) + 1)]
    names = next(n for n in (titles, shared, counted) if len(set(n) - {""}) == len(titles))
    return [names[individual.population] for individual in individuals]


def _sniff(head: Head) -> bool:
    hinted = head.suffix in _EXTENSIONS or "genepop" in head.first_line.lower()
    if re.search(r'(?im)^[ \t"]*+pop', head.text):
        if hinted and re.search(r"(?im)^[ \t]*+pop[ \t,]*+$", head.text):
            return True  # if it is faulty, the reader will say how
        lines = (line for line in head.text.split("\n") if line.strip())
        if _divide(enumerate(lines))[1] is not None:
            return True
    if head.whole:
        return False
    # The names of the loci may fill the head: on one long line, or each on its own.
    rest = dropwhile(lambda row: _is_locus(row[1], hinted or row[0] < 3), head.source.lines())
    return _divide([(0, "the loci"), *islice(rest, 2)])[1] is not None


def _is_locus(line: str, hinted: bool) -> bool:
    """Without a hint the name needs a digit, so that a long sequence is not read to its end."""
    return not _POP.fullmatch(line) and (hinted or bool(_NUMBERED_NAME.fullmatch(line)))


def _estimate(head: Head, settings: Settings) -> Size:
    top, lines = _divide(head.source.lines())
    seen = list(islice(_individuals(lines or (), []), None if head.whole else 1))
    calls = seen[0].calls if seen else []
    if head.whole:
        return Size(len(seen), len(calls), exact=True)
    length = head.length - sum(map(len, top))
    return Size(max(2, round(length / (len(" ".join(calls)) + 10))), len(calls))


GENEPOP = Format(
    name="genepop",
    title="Genepop",
    sniff=_sniff,
    read=read_genepop,
    estimate=_estimate,
    takes=("missing",),
    ignores=FIXED_MEANING,
    groups=populations_by(read_genepop),
)
