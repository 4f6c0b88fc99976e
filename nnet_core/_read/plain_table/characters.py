"""A table of characters: dosages, binary traits, alleles, bases or whole sequences."""

import re

import numpy as np

from nnet_core._read.cells import Cells, Sequences, check_names
from nnet_core._read.matrix_table import NOT_DISTANCES
from nnet_core._read.plain_table.rows import SHORTEST_SEQUENCE
from nnet_core._read.plain_table.signs import doubts, remedy_for_repeated_names, total_row
from nnet_core._read.plain_table.symbols import settle_alphabet
from nnet_core._read.plain_table.table import Table
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, short_list, warn

_FRACTION = re.compile(r"-?[0-9]*[.,][0-9]+")


class FractionsInMetadataError(InputError):
    """Only a few columns have fractions, so the table is not a damaged matrix."""


def characters_of(table: Table, settings: Settings) -> Cells:
    cells = table.cells
    if cells.values.shape[1] == 1 and min(map(len, cells.symbols)) >= SHORTEST_SEQUENCE:
        return _as_sequences(cells, table.first_line)
    if (row := total_row(table)) is not None and cells.names[row] in settings.exclude:
        _forget_row(cells, row)
    if settings.format != "characters":
        _refuse_fractions(table)
    try:
        check_names(cells.names)
    except InputError as error:
        remedy = remedy_for_repeated_names(table, settings) if all(cells.names) else ""
        raise InputError(f"{error}; {remedy}" if remedy else str(error)) from None
    if settings.format != "characters":
        for doubt in doubts(table, settings):
            warn(doubt)
    settle_alphabet(cells, settings)
    return cells


def _as_sequences(table: Cells, first_line: int) -> Cells:
    sequences = Sequences()
    for line, (name, row) in enumerate(zip(table.names, table.values, strict=True), first_line):
        sequences.start(name, line)
        sequences.extend(name, table.symbols[row[0]], line)
    return sequences.cells()


def _forget_row(cells: Cells, row: int) -> None:
    """Totals that are excluded must have no say in the alphabet."""
    used = np.zeros(len(cells.symbols), bool)
    for i, values in enumerate(cells.values):
        used[values] |= i != row
    cells.symbols = [symbol if use else "" for symbol, use in zip(cells.symbols, used, strict=True)]


def _refuse_fractions(table: Table) -> None:
    cells = table.cells
    marked = np.array([bool(_FRACTION.fullmatch(symbol)) for symbol in cells.symbols])
    if not marked.any():
        return
    start = f"the table has fractions, such as {cells.symbols[int(marked.argmax())]}, "
    rows, sites = np.zeros(len(cells.names), bool), np.zeros(cells.values.shape[1], bool)
    for i, values in enumerate(cells.values):
        sites |= marked[values]
        rows[i] = marked[values].any()
    if rows.sum() == 1 and total_row(table) == rows.argmax():
        remedy = f"in the row {cells.names[-1]}: if that is not a taxon, name it in exclude"
        raise FractionsInMetadataError(start + remedy)
    if table.columns and 2 * sites.sum() <= len(sites) and 2 * rows.sum() > len(rows):
        columns = short_list(map(table.title, np.flatnonzero(sites).tolist()))
    elif not table.columns and 2 * rows.sum() <= len(rows):
        columns = short_list(cells.names[i] for i in np.flatnonzero(rows))
    else:
        raise InputError(f"{start}but is not a distance matrix: {NOT_DISTANCES}")
    raise FractionsInMetadataError(
        f"{start}in these columns: {columns}. If they are metadata, name them in ignore_columns; "
        "if the fractions are the names of states, set format to characters"
    )
