"""The columns that a setting names, by their titles or their numbers."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from nnet_core._read.tables import TAXON_TITLE, delimited, first_rows, split
from nnet_core._read.text import Lines, TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, short_list, suggestion

_NUMBERS = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")


def ignored_columns(rows: Sequence[Sequence[str]], settings: Settings) -> set[int]:
    """The columns of `ignore_columns`, from 0. `rows` are the table's first, with tidied cells."""
    return {
        i for word in settings.ignore_columns for i in find_columns(word, rows, "ignore_columns")
    }


def find_columns(word: str, rows: Sequence[Sequence[str]], setting: str) -> list[int]:
    """The columns, from 0, of a number, a range such as 2-4, or a title in any case.

    >>> rows = [["id", "Sex", "x"], ["a", "f", "1"]]
    >>> find_columns("sex", rows, "a setting"), find_columns("2-3", rows, "a setting")
    ([1], [1, 2])
    """
    width = max(map(len, rows), default=0)
    if numbers := _NUMBERS.fullmatch(word):
        first, last = int(numbers[1]), int(numbers[2] or numbers[1])
        if 1 <= first <= last <= width:
            return list(range(first - 1, last))
    for spell in (str, str.casefold):
        for cells, below in zip(rows, [*rows[1:], ()], strict=False):
            shift = is_short_header(cells, below)
            if found := [i for i, cell in enumerate(cells, shift) if spell(cell) == spell(word)]:
                return found
    hint = suggestion(word, next((cells[:1000] for cells in rows if len(cells) >= width - 1), []))
    raise InputError(
        f"{setting} names {word!r}, which is neither the title nor the number of one of the "
        f"{width:,} columns{hint}"
    )


def is_short_header(cells: Sequence[str], below: Sequence[str]) -> bool:
    """Whether a header has no cell over the names, as R writes it."""
    return len(cells) == len(below) - 1 and not TAXON_TITLE.fullmatch(cells[0] if cells else "")


@dataclass
class KeptColumns:
    """A table without the columns of `ignore_columns`."""

    top: list[list[str]]  # the file's first rows
    dropped: set[int]

    @classmethod
    def of(cls, source: TextFile, settings: Settings) -> "KeptColumns":
        top = first_rows(source.lines())
        return cls(top, ignored_columns(top, settings))

    def lines(self, lines: Lines, blank: Collection[str] = ()) -> tuple[str | None, Lines]:
        """As `delimited` gives them. The words of `blank` become NA, except in the first column."""
        delimiter, rows = delimited(lines)
        if not (self.dropped or blank):
            return delimiter, rows
        return "\t", self._rewritten(rows, delimiter, blank)

    def _rewritten(self, rows: Lines, delimiter: str | None, blank: Collection[str]) -> Lines:
        for place, (number, line) in enumerate(rows):
            cells = [""] * (place == self._short_header) + split(line, delimiter, number)
            cells = [cell for i, cell in enumerate(cells) if i not in self.dropped]
            if blank:
                cells[1:] = ["NA" if cell.strip() in blank else cell for cell in cells[1:]]
            if any(map(str.strip, cells)):
                yield (
                    number,
                    "\t".join(map(_quoted, cells) if '"' in line or "\t" in line else cells),
                )

    @cached_property
    def _short_header(self) -> int | None:
        triples = enumerate(zip(self.top, self.top[1:], self.top[2:], strict=False))
        return next(
            (i for i, (a, b, c) in triples if is_short_header(a, b) and len(b) == len(c)), None
        )

    def in_file(self, columns: Sequence[int]) -> list[int]:
        """The indices in the file of these columns of what is kept."""
        width = max(columns, default=0) + len(self.dropped) + 1
        kept = [i for i in range(width) if i not in self.dropped]
        return [kept[column] for column in columns]

    @property
    def note(self) -> str:
        """For the description of what was read."""
        count = len(self.dropped)
        numbers = short_list(sorted(i + 1 for i in self.dropped), 5)
        return f"without column{'s' * (count > 1)} {numbers}" if count else ""


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell or "\t" in cell else cell
