"""Excel workbooks. A sheet becomes tab-delimited text, so every reader of tables can read it."""

import datetime
import warnings
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from nnet_core._settings import limits
from nnet_core._util.errors import InputError, short_list

ZIP_MAGIC = b"PK\x03\x04"
_MOST_ROWS = 2**20  # as in Excel
_ANY_WORKBOOK_MAY_REACH = 2**25  # bytes; beyond that, its size on disk must justify more
_MOST_EXPANSION = 200
_OTHER_ARCHIVES = {
    "xl/workbook.bin": "a binary Excel workbook (.xlsb): save it as .xlsx or CSV",
    "content.xml": "an OpenDocument file: save the sheet as .xlsx or CSV",
    "Index/Document.iwa": "a Numbers or Pages file: export the sheet as .xlsx or CSV",
    "word/document.xml": "a Word document: save it as plain text",
}
_Rows = Iterator[tuple[Any, ...]]


class Sheet(NamedTuple):
    title: str
    text: str  # a line for each row, from row 1
    warnings: tuple[str, ...]
    is_alone: bool  # whether no other sheet has data


def first_sheet(path: Path) -> Sheet:
    """The first sheet with data. A hidden sheet counts only if no other has any."""
    status = path.stat()
    return _first_sheet(path, status.st_size, (status.st_ino, status.st_ctime_ns))


@lru_cache(maxsize=1)  # parsing is slow, and a file is sniffed before it is read
def _first_sheet(path: Path, length: int, version: object) -> Sheet:
    budget = min(max(_ANY_WORKBOOK_MAY_REACH, _MOST_EXPANSION * length), limits.MAX_BYTES // 8)
    try:
        _check_archive(path, budget)
        with warnings.catch_warnings(action="ignore"):  # about styles that openpyxl does not keep
            return _read(path, budget)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl meets a damaged file with all kinds
        raise InputError(
            f"the file is a zip archive or a workbook, and is damaged ({str(error)[:100]})"
        ) from None


def _check_archive(path: Path, budget: int) -> None:
    """`zipfile` never gives more of a member than its declared size, so that can be trusted."""
    with zipfile.ZipFile(path) as archive:
        names, size = archive.namelist(), sum(member.file_size for member in archive.infolist())
    for member, kind in _OTHER_ARCHIVES.items():
        if member in names:
            raise InputError(f"the file is {kind}")
    if "[Content_Types].xml" not in names:
        raise InputError("the file is a zip archive: unpack it")
    _check_expansion(size, budget)


def _check_expansion(size: int, budget: int) -> None:
    if size > budget:
        raise InputError(
            f"the workbook expands to over the limit of {budget / 2**20:,.0f} MiB for a file of "
            "its size: save the sheet as CSV"
        )


def _read(path: Path, budget: int) -> Sheet:
    from openpyxl import load_workbook

    with path.open("rb") as file:  # given a name, openpyxl would judge the file by its extension
        book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        sheets = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        filled = [sheet for sheet in sheets if _has_data(_rows(sheet, budget // len(sheets)))]
        if not filled:
            raise InputError("the workbook has no sheet with data")
        title, others = filled[0].title, [sheet.title for sheet in filled[1:]]
        text, notes, has_holes = _as_text(_rows(filled[0], budget), budget)
        if has_holes:
            formulas = load_workbook(file, read_only=True, keep_links=False)[title]
            _check_formulas(_rows(filled[0], budget), _rows(formulas, budget))
    if others:
        notes.append(
            f"has several sheets with data: {title!r} was read, and not "
            f"{short_list(map(repr, others), 5)}"
        )
    return Sheet(title, text, tuple(notes), not others)


def _rows(sheet: Any, budget: int) -> _Rows:
    """A few bytes can name a cell far down or to the right, so the empty cells count too."""
    sheet.reset_dimensions()  # some programs write them wrongly
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > _MOST_ROWS:
            raise InputError(f"the sheet is over the limit of {_MOST_ROWS:,} rows")
        _check_expansion(cells := cells + len(row), budget)
        yield row


def _has_data(rows: _Rows) -> bool:
    return any(value is not None and str(value).strip() for row in rows for value in row)


def _as_text(rows: _Rows, budget: int) -> tuple[str, list[str], bool]:
    """The text, the warnings, and whether any cell is empty."""
    lines, notes, size, has_holes = list[tuple[str, int]](), list[str](), 0, False
    for number, row in enumerate(rows, 1):
        has_holes = has_holes or None in row
        cells = ["" if value is None else _spelled(value) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        _check_expansion(size := size + sum(map(len, cells)), budget)
        if number > 1 and not notes and (dates := [v for v in row if isinstance(v, datetime.date)]):
            notes.append(
                f"has dates, such as {_spelled(dates[0])} in row {number}: Excel turns cells such "
                "as 1/2 or MAR1 into dates, unless their column has the format Text"
            )
        lines.append(("\t".join(map(_quoted, cells) if len(cells) > 1 else cells), len(cells)))
    width = max(count for _, count in lines)
    _check_expansion(size + width * sum(count > 0 for _, count in lines), budget)
    padded = (line + "\t" * (width - count) if count else "" for line, count in lines)
    return "\n".join(padded) + "\n", notes, has_holes


def _spelled(value: object) -> str:
    if isinstance(value, str):
        return " ".join(value.replace("\t", " ").splitlines())
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value).removesuffix(".0")


def _quoted(cell: str) -> str:
    """Quote the cells that could make the text look like a CSV."""
    return '"' + cell.replace('"', '""') + '"' if '"' in cell or cell.count(",") > 1 else cell


def _check_formulas(values: _Rows, formulas: _Rows) -> None:
    """A script can write formulas without their results, which would pass for missing data."""
    first = 0
    for number, (shown, written) in enumerate(zip(values, formulas, strict=True), 1):
        results = [value for value, cell in zip(shown, written, strict=True) if value != cell]
        if any(result is not None for result in results):
            return
        first = first or (number if results else 0)
    if first:
        raise InputError(
            f"row {first} has a formula whose result is not saved: open the workbook in Excel or "
            "LibreOffice, and save it again"
        )
