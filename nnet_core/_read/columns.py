"""The columns that a setting names, by their titles or their numbers."""

import re
from collections.abc import Sequence

from nnet_core._read.tables import TAXON_TITLE
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, suggestion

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
        for cells, below in zip(rows, [*rows[1:], ()], strict=True):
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
