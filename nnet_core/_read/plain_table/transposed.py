"""A table of characters with a column for each taxon."""

import re
from itertools import chain

from nnet_core._read.cells import Cells, Words, check_size, default_names
from nnet_core._read.matrix import NO_VALUE
from nnet_core._read.plain_table.rows import Row, not_a_table, top_rows
from nnet_core._read.plain_table.symbols import symbol, symbols_of
from nnet_core._read.plain_table.table import Table
from nnet_core._read.tables import TAXON_TITLE, filled, split, tidy
from nnet_core._read.text import Lines, fault
from nnet_core._settings import Settings

CHARACTER_TITLE = re.compile(
    r"#?\s*(genes?|locus|loci|snps?|markers?|variants?|pos(ition)?|chr(om(osome)?)?|contig|rs#?|"
    r"char(acter)?s?|traits?|features?|concepts?|meanings?|gloss|cognates?|orthogroup|k-?mer|"
    r"pattern|unitig)([ _.]?(id|name))?",
    re.IGNORECASE,
)


def read_taxon_columns(lines: Lines, delimiter: str | None, settings: Settings) -> Table:
    rows = ((line, split(text, delimiter, line)) for line, text in lines)
    top = top_rows(rows)
    width = max((filled(cells) for _, cells in top), default=0)
    while len(top) > 1 and (2 * filled(top[0][1]) < width or filled(top[0][1]) < 2):
        top = top[1:]  # a title
    if width < 2 or len(top) < 2:
        raise not_a_table(top)
    first = [tidy(cell) for cell in top[0][1]]
    if len(first) == width - 1:  # R writes no cell over the first column
        first = ["", *first]
    header = first[:width] if _are_names(first[1:width], top[1:]) else []
    body = top[bool(header) :]
    start = int(_has_titles(header, body))
    check_size(width - start)
    words, titles = Words(), list[str]()
    for line, cells in chain(body, rows):
        if len(cells) < width or filled(cells) > width:
            raise fault(
                line, f"expected {width:,} cells as in the rows above, found {len(cells):,}"
            )
        titles += map(tidy, cells[:start])
        words.add(cells[start:width])
    if header and len(header) < width:
        raise fault(top[0][0], f"expected {width - start:,} names, found {len(header) - start:,}")
    names = header[start:] or default_names(width - start)
    values = words.rows(len(names)).T
    table = Cells(names, values, symbols_of(list(words), settings), missing=NO_VALUE)
    table.note = "a column for each taxon" + ", from the second" * start
    return Table(table, titles, [], "".join(header[:start]), bool(header), body[0][0])


def _are_names(cells: list[str], below: list[Row]) -> bool:
    """Names are mostly not values of the rows below."""
    values = {"", *map(symbol, {cell for _, row in below for cell in row[1:]})}
    new = sum(symbol(cell) not in values for cell in cells)
    distinct = len(set(cells)) == len(cells)
    return new > 0 if distinct else 2 * new > len(cells) and len(set(cells)) > 2


def _has_titles(header: list[str], body: list[Row]) -> bool:
    """Whether the first column names the characters. A taxon would often agree with another."""
    corner = "".join(header[:1])
    if header and (
        not corner or CHARACTER_TITLE.fullmatch(corner) or TAXON_TITLE.fullmatch(corner)
    ):
        return True
    rows = [[symbol(cell) for cell in cells] for _, cells in body]
    rows = [row for row in rows if row and row[0]]
    if len(rows) > 2 and [row[0] for row in rows] == [str(i + 1) for i in range(len(rows))]:
        return True
    return 5 * sum(row[0] in row[1:] for row in rows) < len(rows)
