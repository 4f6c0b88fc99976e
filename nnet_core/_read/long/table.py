"""A table whose columns are known by their titles, as in CLDF and in LingPy's word lists."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice

from nnet_core._read.tables import tidy
from nnet_core._read.text import Lines, fault

# The titles of each kind of column, in lower case and the best first.
LANGUAGE = ("language_id", "doculect", "language", "taxon", "taxa", "variety", "language_name")
FEATURE = ("parameter_id", "feature_id", "concept", "parameter", "feature", "gloss", "meaning")
COGNATE = ("cognateset_id", "cogid", "cognate_set", "cognate_class", "cognacy", "cogids")
INFERRED = ("lexstatid", "infomap", "scaid", "autocog", "autocogid", "turchinid", "editid")
VALUE = ("value", "code_id")
FORM = ("form", "ipa", "tokens", "segments", "counterpart", "transcription")
_MOST_TOP_LINES = 20
_SECTION = re.compile(r"<([a-z]++)[^<>]*>\s*")


@dataclass
class Table:
    line: int
    titles: list[str]
    delimiter: str
    _lines: Iterator[tuple[int, str]]
    _row_start: int = 0  # the line of a row that has not ended, as a quoted cell may have several

    @classmethod
    def of(cls, lines: Lines, *, any_titles: bool = False) -> "Table | None":
        """The table below the first line that has known titles, or else any three titles."""
        lines = _without_sections(lines)
        uncommented = (line for line in lines if line[1][0] not in "#@")
        for number, line in islice(uncommented, _MOST_TOP_LINES):
            if len(line) > 2**14:
                return None
            delimiter = max("\t,;", key=line.count)
            titles = [_unquoted(cell) for cell in line.split(delimiter)]
            table = cls(number, titles, delimiter, lines)
            placed = table.find(LANGUAGE) is not None and table.find(FEATURE) is not None
            if placed or table.is_of_cognates() or (any_titles and sum(map(bool, titles)) > 2):
                return table
        return None

    def find(self, titles: Collection[str], ignored: Collection[int] = ()) -> int | None:
        return next(iter(self.find_all(titles, ignored)), None)

    def find_all(self, titles: Collection[str], ignored: Collection[int] = ()) -> list[int]:
        own = [title.lower().replace(" ", "_") for title in self.titles]
        return [own.index(t) for t in titles if t in own and own.index(t) not in ignored]

    def is_of_cognates(self) -> bool:
        """Whether it is CLDF's cognates.csv, which refers to the words in forms.csv."""
        return len(self.find_all(("form_id", "cognateset_id"))) == 2

    def rows(self, columns: list[int]) -> Iterator[tuple[int, list[str]]]:
        """These cells of each row."""
        width = len(self.titles)
        # A row may be a comment, but a language may also have a name such as #Hoan.
        named_first = 0 in columns[:2]
        lines = (
            (number, line)
            for number, line in self._lines
            if self._row_start
            or line[0] not in "#@"
            or (named_first and line.count(self.delimiter) >= width - 1)
        )
        for line, cells in self._split(lines):
            if not "".join(cells).strip():
                continue
            short = len(cells) <= max(columns) and (self.delimiter != "\t" or len(cells) < 3)
            if short or "".join(cells[width:]).strip():
                raise fault(line, f"expected the header's {width} columns, found {len(cells):,}")
            cells += [""] * (width - len(cells))  # editors remove the tabs at the end of a line
            yield line, [_unquoted(cells[i]) for i in columns]

    def _split(self, lines: Lines) -> Iterator[tuple[int, list[str]]]:
        if self.delimiter == "\t":  # in a word list, a quotation mark may be a sound
            yield from ((number, line.split("\t")) for number, line in lines)
            return

        def texts() -> Iterator[str]:
            for number, line in lines:
                self._row_start = self._row_start or number
                yield line + "\n"

        reader = csv.reader(texts(), delimiter=self.delimiter, strict=True, skipinitialspace=True)
        try:
            for cells in reader:
                yield self._row_start, cells
                self._row_start = 0
        except csv.Error as error:
            raise fault(
                self._row_start, f"expected a row with its quotes closed: {error}"
            ) from None


def _unquoted(cell: str) -> str:
    cell = tidy(cell)
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _without_sections(lines: Lines) -> Iterator[tuple[int, str]]:
    """LingPy's files may have further data between tags such as <msa>."""
    closing = ""
    for number, line in lines:
        if closing:
            closing = "" if line.startswith(closing) else closing
        elif tag := _SECTION.fullmatch(line):
            closing = f"</{tag[1]}"
        else:
            yield number, line
