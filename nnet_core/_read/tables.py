"""Delimited text as spreadsheets, R and people write it."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from nnet_core._read.text import Lines, fault, read_text
from nnet_core._util.errors import InputError, naming

_SEP_LINE = re.compile(r'"?sep=([^"\w])"?[,;\t ]*', re.IGNORECASE)
TAXON_TITLE = re.compile(
    r"(tax(on|a)|names?|samples?|id|ind(ividual)?|species|isolate|strain|otu|seq(uence)?)"
    r"([ _.]?(id|name))?",
    re.IGNORECASE,
)
_GUARDED = re.compile(r"'+[=+\-@]")
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_CELL = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 40, 2**20


def tidy(cell: str) -> str:
    """Strip a cell, and take off the apostrophe that keeps a spreadsheet from running it."""
    cell = cell.strip()
    return cell[1:] if cell[:1] == "'" and _GUARDED.match(cell) else cell


def are_row_numbers(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or 1."""
    first = int(cells[0] == "1") if cells else 0
    return all(cell == str(i) for i, cell in enumerate(cells, first))


def find_delimiter(lines: Sequence[str]) -> str | None:
    """Tab, semicolon or comma, whichever divides the lines; None if none does.

    >>> find_delimiter(["Distances, 2024", "a;0;0,5", "b;0,5;0"])
    ';'
    """
    bare = [_QUOTED.sub("", line) for line in lines]
    bare = [line for line in bare if not line.startswith("#")] or bare
    found = [d for d in "\t;," if 2 * sum(d in line for line in bare) >= len(bare) > 0]
    found = found or [d for d in "\t;," if any(d in line for line in bare[-1:])]
    if len(found) > 1 and found[-1] == ",":
        body = bare[-max(2, len(bare) - 3) :]  # below any title
        commas, others = ({line.count(d) for line in body} for d in (",", found[0]))
        # A semicolon in the names of a CSV, or a stray tab, leaves cells with several commas.
        crowded = all(any(cell.count(",") > 1 for cell in line.split(found[0])) for line in body)
        if len(commas) == 1 and min(commas) >= max(others) and (crowded or len(others) > 1):
            return ","
    if found == [","] and _has_decimal_commas(bare):
        return None
    return found[0] if found else None


def _has_decimal_commas(lines: Sequence[str]) -> bool:
    """Whether spaces divide the cells, and the commas are inside numbers."""
    rows = [[word for word in line.split() if "," in word] for line in lines[-10:]]
    numbers = all(re.fullmatch(r"-?\d+,\d+(?i:e[+-]?\d+)?", word) for row in rows for word in row)
    return numbers and any(len(row) > 1 for row in rows)


def split(line: str, delimiter: str | None, number: int) -> list[str]:
    """The cells of a line, untidied. Without a delimiter, any white space divides them."""
    if '"' not in line:
        return line.split(delimiter)
    if delimiter is None:
        return [word or text.replace('""', '"') for text, word in _SPACED_CELL.findall(line)]
    if line.count('"') % 2 and re.search(f'(^|{re.escape(delimiter)}) *"[^"]*$', line):
        raise fault(number, "expected a closing quote: a cell cannot run over several lines")
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise fault(number, f"expected a row of a table: {error}") from None


def delimited(lines: Lines) -> tuple[str | None, Iterator[tuple[int, str]]]:
    """A table's delimiter, and its rows that are not empty."""
    rows = ((number, line) for number, line in lines if line.strip(',;\t "\xa0'))
    sample, size = [], 0
    for row in rows:
        sample.append(row)
        size += len(row[1])
        if len(sample) == _SAMPLE_LINES or (size > _SAMPLE_CHARACTERS and len(sample) > 7):
            break
    if sample and (declared := _SEP_LINE.fullmatch(sample[0][1])):
        delimiter, sample = declared[1].strip(" ") or None, sample[1:]
    else:
        delimiter = find_delimiter([line for _, line in sample])
    indents = [len(line) - len(line.lstrip(delimiter or "")) for _, line in sample]
    staircase = indents == list(range(1, len(indents) + 1))  # an upper triangle
    margin = (delimiter or "") * min(indents, default=0) * (not staircase)  # empty columns
    return delimiter, ((number, line.removeprefix(margin)) for number, line in chain(sample, rows))


def first_rows(lines: Lines) -> list[list[str]]:
    """The tidied cells of up to 40 rows, or 8 very long ones, until one cannot be split."""
    rows, length = list[list[str]](), 0
    with suppress(InputError):
        delimiter, lines = delimited(lines)
        for number, line in islice(lines, _SAMPLE_LINES):
            rows.append([tidy(cell) for cell in split(line, delimiter, number)])
            if (length := length + len(line)) > _SAMPLE_CHARACTERS and len(rows) > 7:
                break
    return rows


def filled(cells: list[str]) -> int:
    """The width of a row without the empty cells at its end."""
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1].strip()), 0)


def title_rows(top: Sequence[Sequence[str]]) -> int:
    """How many of the first rows are titles or comments, which fill only one cell."""
    return next((i for i, row in enumerate(top) if sum(map(bool, row)) > 1), 0)


def read_rows(path: Path, encoding: str | None = None) -> list[tuple[int, list[str]]]:
    """The line number and the cells of each row of a small table, but for the empty rows."""
    text = read_text(path, encoding)
    delimiter, _ = delimited(enumerate(text.split("\n"), 1))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter or "\t", skipinitialspace=True)
    rows, line = list[tuple[int, list[str]]](), 1
    with naming(path):
        try:
            for cells in reader:
                cells = [tidy(cell) for cell in cells]
                if any(cells) and (rows or not _SEP_LINE.fullmatch((delimiter or "").join(cells))):
                    rows.append((line, cells))
                line = reader.line_num + 1
        except csv.Error as error:
            raise fault(line, f"expected a row of a table: {error}") from None
    return rows
