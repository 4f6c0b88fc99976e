"""Distance matrices as tables: square or triangular, with or without names, under any title."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._read.cells import check_size, default_names
from nnet_core._read.matrix import assemble, number, numbers, plain_numbers
from nnet_core._read.tables import TAXON_TITLE, split, tidy
from nnet_core._read.text import Lines, fault, shown
from nnet_core._settings import limits
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError, warn

MOST_TITLES = 30  # rows above the table
NOT_DISTANCES = (
    "measurements must first be turned into distances, but if the values are the names of states, "
    "set format to characters"
)


@dataclass
class _Row:
    line: int
    first: str  # the first cell, which may be a name or a distance
    blanks: int  # the empty cells after it
    values: Floats  # the rest, up to the last that is not empty
    word: str | None  # the first of those that is no number
    cells: list[str]  # all of them as text, if the row is high enough to be the header

    def span(self, named: bool) -> tuple[int, Floats]:
        """The column of the first distance, and the distances."""
        if named or not self.first:
            return self.blanks + (not named), self.values
        return 0, np.r_[number(self.first), np.full(self.blanks, np.nan), self.values]

    def end(self, named: bool) -> int:
        return self.blanks + len(self.values) + (not named)


def read_matrix_table(lines: Lines, delimiter: str | None, certain: bool) -> DistanceMatrix | None:
    """The table as a matrix; None if it holds characters, unless it is `certain` not to."""
    rows: list[_Row] = []
    start = None  # the first row of numbers
    for line, text in lines:
        row = _parse(line, text, delimiter, start is None or len(rows) == start)
        if row.word and start is not None and len(rows) < MOST_TITLES:
            again = _parse(line, text, delimiter, keep=True)
            wider = len(again.cells) > max(len(other.values) for other in rows) + 1
            if wider and all(number(cell) is None for cell in again.cells if cell):
                row, start = again, None  # the header, so the numbers above were in a title
        rows.append(row)
        if start is None and len(row.values) and row.word is None:
            start = len(rows) - 1
        taxa = max(len(rows) - MOST_TITLES, len(row.values) - 1)
        if taxa > limits.MAX_TAXA and (certain or _is_meant(rows)):
            check_size(taxa)
        if taxa > limits.MAX_TAXA or (start is None and len(rows) > MOST_TITLES):
            break
    else:
        start = len(rows) - 1 if start is None else start
        meant = certain or _is_meant(rows)
        for strict in (True, False):
            for header, body, named in _candidates(rows, start, strict):
                if matrix := _arrange(header, body, named, strict, meant or strict):
                    _warn_of_thousands([c for row in body for c in row.cells[named:]], delimiter)
                    if not (certain or named or matrix.labels[-1] in header):
                        _warn_of_no_names(matrix)
                    return matrix
    if certain or _is_meant(rows):
        raise _diagnose(rows)
    return None


def _parse(line: int, text: str, delimiter: str | None, keep: bool) -> _Row:
    """Cut off the first cell, and try to read the rest in one go."""
    kept = [tidy(cell) for cell in split(text, delimiter, line)] if keep else []
    cut = text.rfind('"') + 1
    if text.count('"') > 2 or (cut and not text.lstrip().startswith('"')):
        first, *cells = split(text, delimiter, line)
        mark = delimiter or " "
        rest = mark.join(cell.replace(",", ".").replace(mark, "_") for cell in cells)
    elif delimiter:
        name, _, rest = text[cut:].partition(delimiter)
        first = split(text[:cut] + name, delimiter, line)[0]
    else:
        first, *more = (
            [*split(text[:cut], None, line)[:1], text[cut:]] if cut else text.split(None, 1)
        )
        rest = "".join(more)
    padding = f" \xa0{delimiter or ''}"
    rest = rest.rstrip(padding)
    body = rest.lstrip(padding)
    blanks = rest.count(delimiter, 0, len(rest) - len(body)) if delimiter else 0
    values: Floats | str | None = plain_numbers(body, delimiter)
    if values is None:
        values = numbers(body.split(delimiter))
    if isinstance(values, str):
        return _Row(line, tidy(first), blanks, np.empty(0), values, kept)
    return _Row(line, tidy(first), blanks, values, None, kept)


def _candidates(
    rows: list[_Row], start: int, strict: bool
) -> Iterator[tuple[list[str], list[_Row], bool]]:
    """Each way to see a header, a body, and names in the body's first column.

    The first row of numbers may be a header of numbers, and a triangle begins or ends with a row
    that has only a name.
    """
    last = len(rows)
    while last > start + 1 and not len(rows[last - 1].values) and rows[last - 1].word is None:
        last -= 1
    tops = (start, start - 1, start + 1) if strict else (start - 1, start)
    for named, top, bottom in product((False, True), tops, (last, last + 1)):
        body = rows[top:bottom]
        if top < 0 or bottom > len(rows) or not body or any(row.word for row in body):
            continue
        header = list(rows[top - 1].cells) if top else []
        while header and not header[-1]:
            header.pop()
        if top > start and len(rows[start].values) == 1 and len(body) > 2:
            header = []  # a title that ends in a number
        elif top > start and (len(set(header[1:])) < len(header[1:]) or len(header) < len(body)):
            continue
        above = len(set(rows[top - 2].cells)) if top > 1 and len(body) > 2 else 0
        if header and number(header[-1]) is not None and above >= max(len(header), len(body)):
            continue  # this is a damaged row, and the header is above it
        firsts = [row.first for row in body]
        numeric = all(number(first) is not None for first in firsts)
        if _are_names(firsts, header, numeric) if named else numeric:
            yield header, body, named


def _are_names(firsts: list[str], header: list[str], numeric: bool) -> bool:
    """Numbers that could be a damaged first column of distances must not pass for names."""
    if not numeric:
        return all(firsts)
    corner = header[0] if len(header) > len(firsts) else None
    if corner is not None and (not corner or TAXON_TITLE.fullmatch(corner)):
        return all(firsts)
    counting = all(map(str.isdigit, firsts)) and len(set(firsts)) == len(firsts)
    return counting and (corner is None or number(corner) is None)


def _starts(body: list[_Row], named: bool) -> list[int] | None:
    """The column in which each row's distances begin, if the rows make a square or a triangle."""
    n = len(body)
    ends = [row.end(named) for row in body]
    offsets = [row.blanks + (not named) if named or not row.first else 0 for row in body]
    if n > 1 and not any(offsets) and ends in (list(range(n, 0, -1)), list(range(n - 1, -1, -1))):
        return [n - end for end in ends]
    return offsets if max(ends) == n or ends == list(range(n)) else None


def _arrange(
    header: list[str], body: list[_Row], named: bool, strict: bool, meant: bool
) -> DistanceMatrix | None:
    """If `strict`, only a table with a zero diagonal or the same names both ways will do."""
    if not strict:
        body = _with_empty_row(header, body, named)
    starts, n = _starts(body, named), len(body)
    if starts is None or (named and not any(len(row.values) for row in body)):
        return None
    columns = (
        header[-n:]
        if len(header) in (n, n + (named or header[:1] == [""])) and all(header[-n:])
        else []
    )
    names = [row.first for row in body] if named else columns or default_names(n)
    same = named and sorted(columns) == sorted(names)
    diagonal = np.array(
        [
            _at(row.span(named)[1], i - at)
            for i, (row, at) in enumerate(zip(body, starts, strict=True))
        ]
    )
    if not named and not body[0].first and not np.isnan(diagonal).all():
        return None  # the empty corner of a header of numbers
    hollow = not np.nan_to_num(diagonal).any()
    if (strict and not (same or hollow)) or not (meant or hollow or _is_similarity(body, diagonal)):
        return None
    if named and set(names) <= set(header) and header[-1] not in names:
        raise InputError(f"the header names {header[-1]}, which has no row")
    d = assemble([row.span(named)[1] for row in body], starts)
    if same and columns != names:
        place = {name: j for j, name in enumerate(columns)}
        for row in d:
            row[:] = row[[place[name] for name in names]]
    elif named and columns and not same:
        row_name, column = next(
            pair for pair in zip(names, columns, strict=True) if len(set(pair)) > 1
        )
        warn(f"the rows' names were used, and the columns' differ: {row_name} against {column}")
    return DistanceMatrix(d, tuple(names))


def _warn_of_no_names(matrix: DistanceMatrix) -> None:
    warn(
        f"the matrix has no names, so its taxa are {matrix.labels[0]} to {matrix.labels[-1]} in "
        "the order of the rows (PLINK's names are read from the .id file, if it is in the same "
        "folder). If that is meant, set format to matrix"
    )


def _warn_of_thousands(cells: list[str], delimiter: str | None) -> None:
    """Beside 950, a cell such as 1,234 is as likely a thousand and more as one and a bit."""
    marked = [cell for cell in cells if "," in cell or (delimiter == ";" and "." in cell)]
    grouped = all(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell) for cell in marked)
    if marked and grouped and any(re.fullmatch(r"[1-9]\d\d", cell) for cell in cells):
        warn(
            f"{marked[0]} was read as a decimal fraction: if it is a number in the thousands, "
            "save the table without thousands separators"
        )


def _at(values: Floats, index: int) -> float:
    return values[index] if 0 <= index < len(values) else np.nan


def _with_empty_row(header: list[str], body: list[_Row], named: bool) -> list[_Row]:
    """Restore the empty row of a triangle without a diagonal: R, PLINK and Stacks leave it out."""
    names, n = [row.first for row in body], len(body)
    upper = [(row.blanks, row.end(True)) for row in body] == [(i + 1, n + 1) for i in range(n)]
    if named and upper and header[-n - 1 : -1] == names:
        return [*body, _Row(0, header[-1], 0, np.empty(0), None, [])]
    columns = [cell for cell in header if cell][-len(body) :]
    if len(body) < 2 or [row.end(named) for row in body] != list(range(1, len(body) + 1)):
        return body
    if named and columns[1:] != [row.first for row in body[:-1]]:
        return body
    if not named and len({row.span(named)[1][-1] for row in body}) == 1:
        return body  # a diagonal after all, of similarities
    name, blanks = (columns[0], 0) if named else ("", -1)  # not even a first cell
    return [_Row(0, name, blanks, np.empty(0), None, []), *body]


def _is_similarity(body: list[_Row], diagonal: Floats) -> bool:
    """Whole percentages, which could pass for characters but for their diagonal."""
    top = max(np.nanmax(row.values, initial=0) for row in body)
    return len(body) > 2 and bool(top > 9 and (diagonal == top).all())


def _is_meant(rows: list[_Row]) -> bool:
    """Whether the table must be a matrix: it has fractions, or names its rows above its columns."""
    below = (row for row in rows if not row.cells or row is rows[-1])  # any header of numbers
    fractions = any((row.values > np.floor(row.values)).any() for row in below)
    return fractions or _names_rows_above(rows)


def _names_rows_above(rows: list[_Row]) -> bool:
    firsts = {row.first for row in rows if number(row.first) is None}
    repeated = max((len(firsts.intersection(row.cells[1:])) for row in rows), default=0)
    return repeated > max(1, len(rows) // 2)


def _diagnose(rows: list[_Row]) -> InputError:
    remedy = f"; {NOT_DISTANCES}"
    if not rows:
        return InputError("expected a distance matrix, found no rows")
    wide = [row for row in rows if row.word or len(row.values)] or rows
    body = wide[1:] if wide[0].word else wide
    lengths = [row.end(True) for row in body if not row.word]
    for row in body:
        if row.word and any(number(cell) is not None for cell in row.cells[1:] or ["0"]):
            if _names_rows_above(rows):
                remedy = ": correct it, or name it in missing if it means that there is no value"
            return fault(
                row.line, f"expected a distance for {row.first}, found {shown(row.word)}{remedy}"
            )
    body = [row for row in body if not row.word]
    if not body:
        return fault(rows[-1].line, f"expected a row of distances, found {shown(rows[-1].first)}")
    named = any(number(row.first) is None for row in body)
    step = round(float(np.median(np.diff(lengths)))) if len(body) > 2 else 0
    usual = int(np.median([length - step * i for i, length in enumerate(lengths)]) + 0.5)
    for i, row in enumerate(body):
        if lengths[i] != usual + step * i:
            expected, name = usual + step * i + (not named), f" for {row.first}" * named
            return fault(
                row.line, f"expected {expected:,} distances{name}, found {row.end(named):,}"
            )
    return InputError(
        f"expected a square or triangular matrix of distances, found {len(body):,} rows of up to "
        f"{max(lengths) + (not named):,} numbers{remedy}"
    )
