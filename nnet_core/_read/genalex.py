"""GenAlEx: a row of counts, a row with the title, a row of locus names, and then the samples."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat

from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.cells import Cells, check_size
from nnet_core._read.columns import ignored_columns
from nnet_core._read.format import FIXED_MEANING, Format
from nnet_core._read.genotypes import Genotypes, numbered, populations_by
from nnet_core._read.head import Head
from nnet_core._read.matrix import NO_VALUE, number
from nnet_core._read.tables import delimited, split, tidy
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, short_list, warn

_Row = tuple[int, list[str]]
_COUNT = re.compile(r"([0-9]{1,12})(?:[.,]0+)?")
_LEADING = 2  # the sample and its population
_MOST_PLOIDY = 16
_TOP = 30  # rows, in which the header is sought and the columns are counted


@dataclass
class _Header:
    line: int
    loci: int
    samples: int
    populations: list[tuple[str, int]]  # the name and the size of each
    titles: list[str]
    rows: int  # how many rows of the file it takes


def read_genalex(source: TextFile, settings: Settings) -> Cells:
    rows = _rows(source.lines())
    top = list(islice(rows, _TOP))
    header = _header(top)
    if header is None:
        raise InputError(
            "expected the three header rows of GenAlEx, of which the first has the numbers of "
            f"loci, samples and populations, found {shown(' '.join(top[0][1])) if top else 'none'}"
        )
    check_size(header.samples, header.loci)
    ploidy = _columns_of_a_locus(header, [cells for _, cells in top[header.rows :]])
    width = _LEADING + ploidy * header.loci
    ignored = ignored_columns([header.titles + [""] * (width - len(header.titles))], settings)
    starts = [i for i in range(_LEADING, width, ploidy) if ignored.isdisjoint(range(i, i + ploidy))]
    if not starts:
        raise InputError("ignore_columns leaves no locus")
    genotypes, names, populations = Genotypes(), list[str](), list[str]()
    body = chain(top[header.rows :], rows)
    for line, cells in islice(body, header.samples):
        cells += [""] * (width - len(cells)) * bool(source.sheet)
        if len(cells) < width:
            raise fault(
                line,
                f"expected {width:,} columns for the {header.loci:,} loci of line {header.line}, "
                f"found {len(cells):,}",
            )
        names.append(tidy(cells[0]))
        populations.append("" if 1 in ignored else tidy(cells[1]))
        genotypes.add([[cells[i + copy] for i in starts] for copy in range(ploidy)])
    _check_samples(header, len(names), next(body, None))
    result = _cells(genotypes, numbered(names), ploidy, settings.missing)
    if not any(populations) and 1 not in ignored and len(names) == header.samples:
        listed = chain(*(repeat(name, size) for name, size in header.populations), repeat(""))
        populations = list(islice(listed, len(names)))
    result.populations = populations
    return result


def _rows(lines: Lines) -> Iterator[_Row]:
    delimiter, lines = delimited(lines)
    return ((line, split(text, delimiter or "\t", line)) for line, text in lines)


def _header(top: Sequence[_Row]) -> _Header | None:
    rows = [[tidy(cell) for cell in cells] + [""] * 3 for _, cells in top[:8]]
    start = next((i for i, cells in enumerate(rows) if all(map(_COUNT.fullmatch, cells[:3]))), None)
    if start is None or len(rows) < start + 3 or any(row[2] for row in rows[:start]):
        return None
    counts = [int(found[1]) if (found := _COUNT.fullmatch(c)) else 0 for c in rows[start]]
    loci, samples, sizes = counts[0], counts[1], counts[3 : 3 + counts[2]]
    title, titles = rows[start + 1 : start + 3]
    blank = bool(title[2]) and top[start + 1][0] > top[start][0] + 1  # an empty row is not seen
    title, titles = ([], title) if blank else (title, titles)
    plain = not blank and not any(title[1:3])
    worded = all(number(cell) is None for cell in titles[:2]) and bool(titles[2])
    sure = worded or (plain and not (titles[0] and titles[1]))
    if not (loci and samples and sure and (plain or sum(sizes) == samples)):
        return None
    populations = list(zip(title[3:], sizes, strict=False))
    return _Header(top[start][0], loci, samples, populations, titles, start + 3 - blank)


def _columns_of_a_locus(header: _Header, body: list[list[str]]) -> int:
    """A locus has its name above its first column. A blank column ends the loci."""
    titles = header.titles[_LEADING:]
    named = [i for i, title in enumerate(titles) if title]
    filled = {*named, *(i for cells in body for i, c in enumerate(cells[_LEADING:]) if c.strip())}
    spaced = header.loci > 1 and len(named) > 1 and named[0] == 0 and named[1] > 1
    if spaced:  # a locus may have no data in these rows
        starts = [i for i in named if i % named[1] == 0 and i < header.loci * named[1]]
        filled |= {i + k for i in starts for k in range(min(named[1], _MOST_PLOIDY))}
    width = next(i for i in range(len(filled) + 1) if i not in filled)
    ploidy = named[1] if spaced else max(1, width // header.loci)
    says = f"line {header.line} says that there are {header.loci:,} loci"
    if width < ploidy * header.loci or ploidy > _MOST_PLOIDY:
        raise InputError(f"{says}, which does not fit the {width:,} columns of alleles")
    if more := width - ploidy * header.loci:
        warn(
            f"{says}, so each was read from {ploidy} of the columns, and the last {more:,} were "
            "left out: correct the number, or put a blank column after the last locus"
        )
    return ploidy


def _check_samples(header: _Header, found: int, further: _Row | None) -> None:
    says = f"line {header.line} says that there are {header.samples:,} samples"
    if further:
        raise fault(further[0], f"{says}, but more rows follow: correct the number, or remove them")
    if found < header.samples:
        raise InputError(f"{says}, but the file has {found:,}: is it cut short?")


def _allele(cell: str) -> str | None:
    value = number(cell)
    if cell.upper() in NO_VALUE or (value is not None and value < 0):
        return None
    return cell if value is None else f"{value:.12g}"


def _cells(genotypes: Genotypes, names: list[str], ploidy: int, missing: Collection[str]) -> Cells:
    spelled = {cell for call in genotypes.distinct() for cell in call}.difference(missing)
    alleles = {cell: allele for cell in spelled if (allele := _allele(cell))}
    if words := {c for c in alleles if number(c) is None and not re.fullmatch("(?i)[a-mo-z]", c)}:
        warn(f"alleles that are not numbers were read as missing data: {short_list(sorted(words))}")
    alleles = {cell: allele for cell, allele in alleles.items() if cell not in words}
    if ploidy == 1 and {*alleles.values()} <= {"0", "1"}:  # dominant markers: 0 is "no band"
        cells = genotypes.cells(names, alleles.get)
        cells.symbols, cells.alphabet = [s.rstrip("/") for s in cells.symbols], "standard"
        return cells
    if ploidy == 1 and "0" in alleles.values():
        warn("the loci have one column and several alleles, so 0 was read as missing data")
    alleles = {cell: allele for cell, allele in alleles.items() if allele != "0"}
    cells = genotypes.cells(names, alleles.get, padded=ploidy > 2)
    cells.note = f"{ploidy} columns for a locus" if ploidy > 1 else "one column for a locus"
    return cells


def _top_header(head: Head) -> _Header | None:
    try:
        return _header(list(islice(_rows(head.source.lines()), 8)))
    except InputError:
        return None


def _sniff(head: Head) -> bool:
    counted = any(len(row) > 2 and all(map(_COUNT.fullmatch, row[:3])) for row in head.rows[:5])
    return counted and _top_header(head) is not None


def _estimate(head: Head, settings: Settings) -> Size:
    header = _top_header(head)
    return Size(header.samples, header.loci, exact=True) if header else UNKNOWN_SIZE


GENALEX = Format(
    name="genalex",
    title="GenAlEx",
    sniff=_sniff,
    read=read_genalex,
    estimate=_estimate,
    takes=("missing", "ignore_columns"),
    ignores=FIXED_MEANING,
    groups=populations_by(read_genalex),
)
