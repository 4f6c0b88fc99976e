"""Delimited text that no other format has claimed: a matrix of distances, or characters."""

import re
from contextlib import suppress

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.cells import Cells
from nnet_core._read.columns import KeptColumns
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.matrix import number
from nnet_core._read.matrix_table import MOST_TITLES, read_matrix_table
from nnet_core._read.plain_table.characters import FractionsInMetadataError, characters_of
from nnet_core._read.plain_table.rows import read_taxon_rows, table_shape
from nnet_core._read.plain_table.signs import TOTAL
from nnet_core._read.plain_table.transposed import read_taxon_columns
from nnet_core._read.tables import are_row_numbers, split, title_rows
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings, warn

_FRACTION = re.compile(r"\d*[.,]0*+[1-9]\d*")


def _read(source: TextFile, settings: Settings) -> Cells | DistanceMatrix:
    kept = KeptColumns.of(source, settings)
    try:
        matrix = None if settings.format == "characters" else _matrix(source, kept, settings)
    except InputError as error:
        # Fractions make a table look like a matrix, even if they are only in a row of means.
        if settings.format == "matrix" or not any(map(TOTAL.fullmatch, settings.exclude)):
            raise _likelier_fault(error, source, kept, settings) from None
        matrix = None
    if matrix is None:
        return read_characters(source, kept, settings)
    for name in ("transpose", "allele_columns"):
        if getattr(settings, name) != getattr(Settings, name):
            warn(
                f"the setting {name} has no effect on this file, which is a matrix of distances; "
                "if it holds characters, set format to characters"
            )
    return matrix


def _likelier_fault(
    as_matrix: InputError, source: TextFile, kept: KeptColumns, settings: Settings
) -> InputError:
    """A table with fractions in only a few columns is not a damaged matrix."""
    whole = sum(not _FRACTION.fullmatch(cell) for row in kept.top[-3:] for cell in row)
    if settings.format != "matrix" and 2 * whole > sum(map(len, kept.top[-3:])):
        with suppress(InputError), collected_warnings():
            try:
                read_characters(source, kept, settings)
            except FractionsInMetadataError as error:
                return error
    return as_matrix


def read_characters(source: TextFile, kept: KeptColumns, settings: Settings) -> Cells:
    delimiter, lines = kept.lines(source.lines())
    read = read_taxon_columns if settings.transpose else read_taxon_rows
    table = read(lines, delimiter, settings)
    table.columns = kept.in_file(table.columns)
    cells = characters_of(table, settings)
    cells.note = "; ".join(filter(None, [cells.note, kept.note]))
    return cells


def _matrix(source: TextFile, kept: KeptColumns, settings: Settings) -> DistanceMatrix | None:
    words = {word for word in settings.missing if number(word) is None}
    if not kept.dropped and (spare := _spare_names(kept.top)) is not None:
        with suppress(InputError):
            delimiter, lines = KeptColumns(kept.top, {spare}).lines(source.lines(), words)
            if matrix := read_matrix_table(lines, delimiter, certain=False):
                return matrix
    delimiter, lines = kept.lines(source.lines(), words)
    return read_matrix_table(lines, delimiter, certain=settings.format == "matrix")


def _spare_names(top: list[list[str]]) -> int | None:
    """Of two columns of names or numbers before a square matrix, the one to do without."""
    body = [row for row in top[title_rows(top) :] if len(row) == len(top[-1]) > 4]
    body = [row for row in body if number(row[-1]) is not None]
    rows = body[:8]
    if len(rows) < 3 or len(rows[0]) < len(rows) + 2:
        return None
    corner = [[number(cell) for cell in row[2 : len(rows) + 2]] for row in rows]
    symmetric = corner == [list(column) for column in zip(*corner, strict=True)]
    diagonal = {row[i] for i, row in enumerate(corner)}
    values = {x for row in corner for x in row}
    if not symmetric or diagonal not in ({0}, {1}, {100}) or values <= {0, 1, 2, None}:
        return None
    firsts = [row[0].removesuffix(":") for row in body]  # Clustal numbers its rows as "1:"
    numbered = are_row_numbers(firsts) and number(rows[0][1]) is None
    return int(len(set(firsts)) == len(firsts) and not numbered)


def _estimate(head: Head, settings: Settings) -> Size:
    kept = KeptColumns.of(head.source, settings)
    delimiter, lines = kept.lines(head.lines())
    rows = list(lines)
    if not rows:
        return UNKNOWN_SIZE
    line_number, line = rows[len(rows) // 2]
    cells = split(line, delimiter, line_number)
    told, count = settings.format == "matrix", round(head.growth * len(rows))
    if (
        head.whole
        and settings.format != "characters"
        and (told or len(cells) < count + MOST_TITLES)
    ):
        with suppress(InputError):
            if matrix := _matrix(head.source, kept, settings):
                return Size.of_matrix(len(matrix.labels), exact=True)
    fractions = any(_FRACTION.fullmatch(cell.strip()) for cell in cells[1:])
    if not head.whole and (told or (fractions and settings.format != "characters")):
        values = head.length * len(cells) / len(line)
        last = len(split(rows[-1][1], delimiter, line_number))
        return Size.of_matrix(last if last == len(cells) else round((2 * values) ** 0.5))
    if settings.transpose:
        return Size(len(cells), count // settings.allele_columns)
    taxa, sites = table_shape(rows, delimiter) if head.whole else (0, len(cells))
    taxa = taxa or max(2, round(head.length / len(line)))
    return Size(taxa, sites // settings.allele_columns, exact=head.whole)


TABLE = Format(
    name="characters",
    also_named=("matrix",),
    title="a table",
    sniff=lambda head: True,
    read=_read,
    estimate=_estimate,
    takes=("transpose", "ignore_columns", "allele_columns"),
)
