"""Telling a STRUCTURE file from a plain table of numbers, which it resembles."""

import re

from nnet_core._read.head import Head
from nnet_core._read.structure.rows import Rows, is_allele
from nnet_core._util.errors import InputError

FROM_STACKS = re.compile(r"\s*# *Stacks.{0,40}Structure")
_EXTENSIONS = (".str", ".stru", ".struct", ".structure", ".strct_in", ".ustr")
_COLUMNS = 400  # that are looked at, from the end of each row
_LEADING = 8  # columns that may hold text


def sniff(head: Head) -> bool:
    if FROM_STACKS.match(head.first_line):
        return True
    try:
        rows = Rows.of(head.lines() if head.whole else head.source.lines())
    except InputError:
        return False
    body = [cells for _, cells in rows.top]
    if not body or len(body[0]) < 2 or not is_allele(body[0][-1]):
        return False
    if head.suffix in _EXTENSIONS:
        return True
    if len(body) < 2 or len(body[0]) < 3 or len({len(cells) for cells in body}) > 1:
        return False
    ends = {cell for cells in body for cell in [cells[-1], *cells[_LEADING:][-_COLUMNS:]]}
    return all(map(is_allele, ends)) and (
        _has_locus_rows(rows, len(body[0])) or _has_row_sets(rows) or _has_gaps_in_pairs(rows)
    )


def _has_locus_rows(rows: Rows, width: int) -> bool:
    """Names for half as many loci as there are columns, or a row of map distances."""
    titles = rows.titles
    if rows.distances is not None and len(rows.header) > 1:
        return len(rows.distances) == len(titles)
    like_loci = len(titles) > 2 and all(re.search("[0-9]", title) for title in titles)
    return like_loci and len(rows.header[0]) < width - 1 and 0 < width - 2 * len(titles) < _LEADING


def _has_row_sets(rows: Rows) -> bool:
    """Each name has the same few rows, which differ only in numbers."""
    runs, body = rows.runs(), [cells for _, cells in rows.top]
    copies, names = runs[0], {cells[0] for cells in body}
    whole = runs[:-1] if len(body) > 7 else runs  # the last may continue further down
    if set(whole) != {copies} or len(names) != len(runs) or len(runs) < 2:
        return False
    if copies not in (2, 4) and not (rows.has_recessive_alleles and copies > 1):
        return False
    if all(len(name) == 1 and name.isdigit() for name in names) and len(names) < 5:
        return False  # a table without names, whose first character happens to be sorted
    return all(
        a == b or (is_allele(a) and is_allele(b))
        for i, row in enumerate(body)
        for a, b in zip(body[i - i % copies][:_LEADING], row[:_LEADING], strict=True)
    )


def _has_gaps_in_pairs(rows: Rows) -> bool:
    """There is no header of the usual kind, and -9 fills both columns of a locus, never one."""
    if rows.header and len(rows.header[-1]) >= len(rows.top[0][1]) - 1:
        return False
    ends = [[cell.strip() for cell in cells[:0:-1][:_COLUMNS]] for _, cells in rows.top]
    calls = (call for cells in ends for call in zip(cells[::2], cells[1::2], strict=False))
    gaps = [call for call in calls if "-9" in call]
    values = {cell for cells in ends for cell in cells}
    dosages = "0" in values and values <= {"0", "1", "2", "-9"}
    return set(gaps) == {("-9", "-9")} and len(gaps) >= (20 if dosages else 2)
