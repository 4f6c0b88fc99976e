"""Delimited text that no other format has claimed: a matrix of distances, or characters."""

import re

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.cells import Cells
from nnet_core._read.character_table import read_character_table, table_shape
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.matrix_table import MOST_TITLES, read_matrix_table
from nnet_core._read.tables import delimited, split
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings


def _read(source: TextFile, settings: Settings) -> Cells | DistanceMatrix:
    if settings.format != "characters":
        delimiter, lines = delimited(source.lines())
        if matrix := read_matrix_table(lines, delimiter, certain=settings.format == "matrix"):
            return matrix
    delimiter, lines = delimited(source.lines())
    return read_character_table(lines, delimiter, settings)


def _estimate(head: Head, settings: Settings) -> Size:
    delimiter, lines = delimited(head.lines())
    rows = list(lines)
    if not rows:
        return UNKNOWN_SIZE
    number, line = rows[len(rows) // 2]
    cells = split(line, delimiter, number)
    told = settings.format == "matrix"
    if head.whole:
        square = settings.format != "characters" and len(cells) < len(rows) + MOST_TITLES
        if (square or told) and (matrix := read_matrix_table(rows, delimiter, told)):
            return Size.of_matrix(len(matrix.labels), exact=True)
        return Size(*table_shape(rows, delimiter), exact=True)
    fractions = any(re.fullmatch(r"\d*[.,]0*+[1-9]\d*", cell.strip()) for cell in cells[1:])
    if told or (fractions and settings.format != "characters"):
        values = head.length * len(cells) / len(line)
        last = len(split(rows[-1][1], delimiter, number))
        return Size.of_matrix(last if last == len(cells) else round((2 * values) ** 0.5))
    return Size(max(2, round(head.length / len(line))), len(cells))


TABLE = Format(
    name="characters",
    also_named=("matrix",),
    title="a table",
    sniff=lambda head: True,
    read=_read,
    estimate=_estimate,
    takes=("transpose", "ignore_columns", "allele_columns"),
)
