"""The lines of a STRUCTURE file: what is above the individuals, and the cells of each row."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, dropwhile, groupby, islice

from nnet_core._read.matrix import NO_VALUE, number
from nnet_core._read.tables import delimited, split, tidy
from nnet_core._read.text import Lines

Row = tuple[int, list[str]]
_ALLELE = re.compile(r"-?[0-9]{1,9}(\.0)?")
_MOST_HEADER_ROWS = 3  # the names of the loci, their recessive alleles, and map distances
_TOP_ROWS, _TOP_CHARACTERS = 40, 2**20
_NO_LOCUS = re.compile(
    r"(?i)(ind(iv(idual)?)?s?|samples?|labels?|names?|pop(ulation)?s?|id|loc(ation)?|sex|groups?"
    r"|pheno(type)?|flag|region|site|species|extra(col)?[0-9]*)[ ._]?(id|names?|data|flag|code)?"
)


def is_allele(cell: str) -> bool:
    """Whether the cell is a whole number, or a mark of missing data."""
    return bool(_ALLELE.fullmatch(cell.strip())) or cell.strip().upper() in NO_VALUE


@dataclass
class Rows:
    header: list[list[str]]
    top: list[Row]  # the first rows of individuals
    rest: Iterator[Row]

    @classmethod
    def of(cls, lines: Lines) -> "Rows":
        delimiter, lines = delimited(dropwhile(lambda row: row[1].lstrip()[0] == "#", lines))
        first, length = list[tuple[int, str]](), 0
        for line, text in islice(lines, _TOP_ROWS):
            first.append((line, text))
            if (length := length + len(text)) > _TOP_CHARACTERS and len(first) > 7:
                break
        if delimiter == "\t" and not _keeps_to_tabs([text for _, text in first]):
            delimiter = None
        rows = (
            (line, split(text.strip().strip(delimiter), delimiter, line) or [""])
            for line, text in chain(first, lines)
        )
        top = list(islice(rows, len(first)))
        widths = Counter(len(cells) for _, cells in top)
        width = max(widths, key=lambda width: (widths[width], width), default=0)
        header = list[list[str]]()
        while len(top) > 1 and len(header) < _MOST_HEADER_ROWS:
            cells = [tidy(cell) for cell in top[0][1]]
            if not _is_header(cells, width, first=not header):
                break
            header.append(cells)
            del top[0]
        return cls(header, top, rows)

    @property
    def titles(self) -> list[str]:
        """The names of the loci, without any titles of the columns before them."""
        if self.distances is not None and len(self.header) == 1:
            return [f"locus {i}" for i in range(len(self.distances))]
        named = self.header[0] if self.header else []
        over_names = bool(self.top) and len(named) == len(self.top[0][1])
        return list(dropwhile(_NO_LOCUS.fullmatch, filter(None, named[over_names:])))

    @property
    def distances(self) -> list[str] | None:
        """The row of map distances, in which -1 starts each linkage group."""
        return next((list(filter(None, row)) for row in self.header if row[0] == "-1"), None)

    @property
    def has_recessive_alleles(self) -> bool:
        """Whether a row names them, as for dominant markers and for polyploids."""
        return any(row[0] != "-1" and all(map(is_allele, row)) for row in self.header[1:])

    def runs(self) -> list[int]:
        """How many rows in turn have the same name, among the first rows."""
        return [len(list(run)) for _, run in groupby(cells[0] for _, cells in self.top)]


def _is_header(cells: list[str], width: int, *, first: bool) -> bool:
    """Loci may have numbers for names. `width` is that of the individuals' rows."""
    if not is_allele(cells[-1]):
        return True
    distinct = len(set(cells[2:])) == len(cells[2:])
    if first and distinct and _NO_LOCUS.fullmatch(cells[0]):
        return True
    plausible = not first or cells[0] == "-1" or distinct
    return len(cells) != width and plausible and all(number(c) is not None for c in cells)


def _keeps_to_tabs(lines: list[str]) -> bool:
    """Then a name may hold spaces and a cell may be blank. STRUCTURE itself allows neither."""
    body = [line.strip().split("\t") for line in lines[min(_MOST_HEADER_ROWS, len(lines) // 2) :]]
    spaced = any(
        len(words := cell.split()) > 1 and all(map(is_allele, words))
        for cells in body
        for cell in cells[:20]
    )
    return not spaced and len({len(cells) for cells in body}) == 1
