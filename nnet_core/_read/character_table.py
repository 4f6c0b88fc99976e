"""Tables of characters with a row a taxon: dosages, binary traits, alleles or bases."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise

import numpy as np

from nnet_core._read.alphabets import IUPAC
from nnet_core._read.cells import Cells, Sequences, Words, check_size, default_names
from nnet_core._read.matrix import NO_VALUE, number
from nnet_core._read.matrix_table import MOST_TITLES
from nnet_core._read.tables import TAXON_TITLE, split, tidy
from nnet_core._read.text import Lines, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn

_Row = tuple[int, list[str]]
_FRACTION = re.compile(r"-?[0-9]*[.,][0-9]+")
_SHORTEST_SEQUENCE = 20  # a lone column of cells this long holds whole sequences
_MOST_STRAYS = 0.1  # the share of words that a table of numbers may have
_TRUTH = {"TRUE": "1", "FALSE": "0"}
_CALL = re.compile(r"[\w.?-]+(/[\w.?-]+)+")


def read_character_table(lines: Lines, delimiter: str | None, settings: Settings) -> Cells:
    rows = ((line, split(text, delimiter, line)) for line, text in lines)
    top = _top(rows)
    told = settings.format == "characters"
    wordy = any(len(_symbol(cell)) > 3 for _, cells in top[-1:] for cell in cells[2:12])
    if delimiter is None and wordy and not told:
        raise _not_a_table(top)  # prose, or some other format
    header, body, width = _body(top)
    column = _name_column(header, [cells[:width] for _, cells in body])
    start = 1 if column and not header[0].strip() else 0  # R's and pandas' row numbers
    sites = width - start - (column is not None)
    words, names = Words(), list[str]()
    for line, cells in chain(body, rows):
        name = (
            f"row {len(names) + 1}" if column is None else tidy("".join(cells[column : column + 1]))
        )
        if len(cells) < width or _filled(cells) > width:
            found = max(0, len(cells) - width + sites)
            raise fault(line, f"expected {sites:,} characters for {name}, found {found:,}")
        names.append(name)
        check_size(len(names))
        words.add(
            cells[:width] if column is None else cells[start:column] + cells[column + 1 : width]
        )
    if not sites:
        raise _not_a_table(top)
    names = default_names(len(names)) if column is None else names
    table = Cells(names, words.rows(sites), [_symbol(word) for word in words], missing=NO_VALUE)
    if sites == 1 and min(map(len, table.symbols)) >= _SHORTEST_SEQUENCE:
        return _as_sequences(table, body[0][0])
    if not told and (fraction := next(filter(_FRACTION.fullmatch, table.symbols), None)):
        raise InputError(
            f"the table has fractions, such as {fraction}, but is not a distance matrix: if they "
            "are the names of states, set format to characters"
        )
    _settle_alphabet(table, settings.alphabet)
    return table


def table_shape(lines: Sequence[tuple[int, str]], delimiter: str | None) -> tuple[int, int]:
    """The taxa and about the sites, without reading the cells."""
    top = _top((line, split(text, delimiter, line)) for line, text in lines)
    _, body, width = _body(top)
    return len(lines) - len(top) + len(body), width - 1


def _top(rows: Iterator[_Row]) -> list[_Row]:
    """Enough rows to find the header by."""
    top = []
    for row in rows:
        top.append(row)
        if len(top) > MOST_TITLES or (len(top) > 7 and len(row[1]) > 10_000):
            break
    return top


def _as_sequences(table: Cells, first_line: int) -> Cells:
    sequences = Sequences()
    for line, (name, row) in enumerate(zip(table.names, table.values, strict=True), first_line):
        sequences.start(name, line)
        sequences.extend(name, table.symbols[row[0]], line)
    return sequences.cells()


def _filled(cells: list[str]) -> int:
    """The width of a row without the empty cells at its end."""
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1].strip()), 0)


def _symbol(word: str) -> str:
    """One spelling for a value: pandas writes 1.0 in a column with gaps, and R writes TRUE."""
    word = tidy(word)
    if (
        not re.fullmatch("[0-9]*", word)
        and (value := number(word)) is not None
        and value.is_integer()
        and abs(value) < 1e9
    ):
        return str(int(value))
    word = word.removeprefix("INF-")  # chewBBACA's mark of an allele seen for the first time
    return "" if word.upper() in NO_VALUE else _TRUTH.get(word.upper(), word.replace("|", "/"))


def _body(top: list[_Row]) -> tuple[list[str], list[_Row], int]:
    """The header if there is one, the rows below it and any title, and their width."""
    widths = [_filled(cells) for _, cells in top]
    if max(widths, default=0) < 2:
        raise _not_a_table(top)
    usual = Counter(len(cells) for _, cells in top[::-1]).most_common(1)[0][0]
    last = _values([top[-1][1]])
    start = 0
    for _, cells in top[:-1]:
        filled = [symbol for cell in cells[1:] if (symbol := _symbol(cell))]
        fits = usual - 1 <= len(cells) <= usual + 1 or len(filled) > 12
        if filled and (fits or set(filled) <= last):  # else it is a title
            break
        start += 1
    if start + 2 < len(top) and widths[start] < widths[start + 1]:  # a title of several cells?
        titles, later = top[start + 1][1][1:], [cells for _, cells in top[start + 2 :]]
        start += (_values(later) - {""}).isdisjoint(map(_symbol, titles)) and not titles[
            0
        ].strip().isdigit()
    rows = top[start:]
    first, below = rows[0][1], [cells for _, cells in rows[1:]]
    if below and len(first) == usual - 1 and _is_header(["x", *first], below):
        return (
            ["taxon", *first],
            rows[1:],
            min(usual, widths[start] + 1),
        )  # R writes no cell over the names
    if below and _is_header(first, below):
        return first, rows[1:], max(2, widths[start])
    if TAXON_TITLE.fullmatch(first[0].strip()) or not (below or _values([first]) & set("01ACGT")):
        raise fault(rows[0][0], "expected rows below the header, found none")
    return [], rows, max(2, usual)


def _not_a_table(top: list[_Row]) -> InputError:
    return InputError(
        "expected FASTA, PHYLIP, NEXUS, Clustal, Stockholm, MEGA, VCF or a table of characters or "
        f"distances, found {shown(' '.join(top[0][1])) if top else 'no rows'}"
    )


def _values(rows: list[list[str]]) -> set[str]:
    """What the rows hold after their first cells."""
    return set(map(_symbol, set(chain(*(islice(cells, 1, None) for cells in rows)))))


def _is_header(first: list[str], below: list[list[str]]) -> bool:
    """A header names its columns, mostly with words that are not values below."""
    corner = first[0].strip()
    if not corner or TAXON_TITLE.fullmatch(corner):
        return True
    titles = [symbol for cell in first[1:] if (symbol := _symbol(cell))]
    values = _values(below) - {""}
    if len(titles) == 1 and len(titles[0]) >= _SHORTEST_SEQUENCE:
        return len(titles[0]) not in map(len, values)
    new = sum(title not in values for title in titles)
    if all(title.isdigit() for title in titles):  # the sites' numbers or positions
        rising = all((len(a), a) < (len(b), b) for a, b in pairwise(titles))
        counting = titles == [str(i) for i in range(1, len(titles) + 1)]
        return rising and ((counting and len(titles) > 2 and new > 0) or 2 * new > len(titles) > 7)
    if all(value.lstrip("-").isdigit() for value in values):
        return 2 * sum(title.isdigit() for title in titles) < len(titles)
    return 2 * new > len(titles) and len(set(titles)) > len(titles) // 2


def _name_column(header: list[str], rows: list[list[str]]) -> int | None:
    """The first, unless it has no title or holds characters: then one titled as names, if any."""
    first = [_symbol(cells[0]) for cells in rows]
    named = len(set(first)) == len(first) or not set(first) <= _values(rows) | {""}
    titled = next((i for i, cell in enumerate(header) if TAXON_TITLE.fullmatch(cell.strip())), None)
    if titled is not None and not (named and (header[0].strip() or not first[0].isdigit())):
        return titled
    return 0 if named else None


def _settle_alphabet(cells: Cells, alphabet: str) -> None:
    values = set(cells.symbols) - {""}
    whole = {value for value in values if value.lstrip("-").isdigit()}
    if (
        alphabet == "auto"
        and whole
        and _share(cells, values - whole) < _MOST_STRAYS * _share(cells, values)
    ):
        values = whole
        cells.declared = frozenset(whole)  # so a word among numbers is an unknown symbol
    codes = values & {"-1", "-9"}
    if codes and alphabet != "standard" and values - codes <= {"0", "1", "2"}:
        warn(f"{' and '.join(sorted(codes))} in the table was read as missing data")
        cells.missing, values = cells.missing | codes, values - codes
    letters = {value.upper() for value in values}
    if alphabet != "auto":
        cells.alphabet = alphabet
    elif {"0", "2"} <= values <= {"0", "1", "2"} or all(map(_CALL.fullmatch, values)):
        cells.alphabet = "genotype"
    elif letters <= IUPAC.keys() and len(letters & set("ACGTU")) > 2:
        cells.alphabet = "dna"
    else:
        cells.alphabet = "standard"
    cells.respect_case = cells.alphabet == "standard"
    if cells.alphabet == "standard" and len(values) > 255:
        _number_by_column(cells, values)


def _share(cells: Cells, symbols: set[str]) -> float:
    among = np.array([symbol in symbols for symbol in cells.symbols])
    return float(np.mean([among[row].mean() for row in cells.values]))


def _number_by_column(cells: Cells, alleles: set[str]) -> None:
    """Alleles are compared only within a locus, so each locus can use the lowest numbers."""
    others = sorted(set(cells.symbols) - alleles)  # missing and unknown, which stay as they are
    order = {symbol: i for i, symbol in enumerate([*others, *sorted(alleles)])}
    rank, kept = np.array([order[symbol] for symbol in cells.symbols]), np.arange(len(others))
    values = np.empty(cells.values.shape, np.min_scalar_type(len(others) + len(cells.names)))
    for site, column in enumerate(cells.values.T):
        values[:, site] = np.unique(np.r_[kept, rank[column]], return_inverse=True)[1][len(kept) :]
    numbered = [f"allele {i + 1}" for i in range(int(values.max()) + 1 - len(others))]
    cells.values, cells.symbols, cells.declared = values, others + numbered, frozenset(numbered)
