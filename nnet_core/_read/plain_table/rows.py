"""The usual table of characters, with a row for each taxon: its header, names and cells."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise

from nnet_core._read.cells import Cells, Words, check_size, default_names
from nnet_core._read.matrix import NO_VALUE
from nnet_core._read.matrix_table import MOST_TITLES
from nnet_core._read.plain_table.symbols import symbol, symbols_of
from nnet_core._read.plain_table.table import Table
from nnet_core._read.tables import TAXON_TITLE, filled, split, tidy
from nnet_core._read.text import Lines, fault, shown
from nnet_core._settings import Settings, limits
from nnet_core._util.errors import InputError

Row = tuple[int, list[str]]
SHORTEST_SEQUENCE = 20  # a lone column of cells this long holds whole sequences


def read_taxon_rows(lines: Lines, delimiter: str | None, settings: Settings) -> Table:
    rows = ((line, split(text, delimiter, line)) for line, text in lines)
    top = top_rows(rows)
    wordy = any(len(symbol(cell)) > 3 for _, cells in top[-1:] for cell in cells[2:12])
    told = settings.format == "characters" or settings.ignore_columns or settings.missing
    if delimiter is None and wordy and not told:
        raise not_a_table(top)  # prose, or some other format
    header, body, width = _body(top)
    column = _name_column(header, [cells[:width] for _, cells in body])
    start = 1 if column and not header[0].strip() else 0  # R's and pandas' row numbers
    sites = width - start - (column is not None)
    words, names = Words(), list[str]()
    for line, cells in chain(body, rows):
        name = (
            f"row {len(names) + 1}" if column is None else tidy("".join(cells[column : column + 1]))
        )
        if len(cells) < width or filled(cells) > width:
            found = max(0, len(cells) - width + sites)
            raise fault(line, f"expected {sites:,} characters for {name}, found {found:,}")
        names.append(name)
        if len(names) > limits.MAX_TAXA:
            _refuse_so_many(len(names))
        words.add(
            cells[:width] if column is None else cells[start:column] + cells[column + 1 : width]
        )
    if not sites:
        raise not_a_table(top)
    names = default_names(len(names)) if column is None else names
    columns = [i for i in range(start, width) if i != column]
    titles = [tidy(cell) for cell in header] + [""] * (width - len(header))
    return Table(
        Cells(names, words.rows(sites), symbols_of(list(words), settings), missing=NO_VALUE),
        [titles[i] for i in columns] if header else [],
        columns,
        corner=titles[column or 0],
        named=column is not None,
        first_line=body[0][0],
    )


def _refuse_so_many(taxa: int) -> None:
    try:
        check_size(taxa)
    except InputError as error:
        raise InputError(f"{error}; if the taxa are the columns, set transpose") from None


def table_shape(lines: Sequence[tuple[int, str]], delimiter: str | None) -> tuple[int, int]:
    """The taxa and about the sites, without reading the cells."""
    top = top_rows((line, split(text, delimiter, line)) for line, text in lines)
    _, body, width = _body(top)
    return len(lines) - len(top) + len(body), width - 1


def top_rows(rows: Iterator[Row]) -> list[Row]:
    """Enough rows to find the header by."""
    top = []
    for row in rows:
        top.append(row)
        if len(top) > MOST_TITLES or (len(top) > 7 and len(row[1]) > 10_000):
            break
    return top


def _body(top: list[Row]) -> tuple[list[str], list[Row], int]:
    """The header if there is one, the rows below it and any title, and their width."""
    widths = [filled(cells) for _, cells in top]
    if max(widths, default=0) < 2:
        raise not_a_table(top)
    usual = Counter(len(cells) for _, cells in top[::-1]).most_common(1)[0][0]
    last = _values([top[-1][1]])
    start = 0
    for _, cells in top[:-1]:
        given = [value for cell in cells[1:] if (value := symbol(cell))]
        fits = usual - 1 <= len(cells) <= usual + 1 or len(given) > 12
        if given and (fits or set(given) <= last):  # else it is a title
            break
        start += 1
    if start + 2 < len(top) and widths[start] < widths[start + 1]:  # a title of several cells?
        titles, later = top[start + 1][1][1:], [cells for _, cells in top[start + 2 :]]
        are_new = (_values(later) - {""}).isdisjoint(map(symbol, titles))
        start += are_new and not titles[0].strip().isdigit()
    rows = top[start:]
    first, below = rows[0][1], [cells for _, cells in rows[1:]]
    if below and len(first) == usual - 1 and _is_header(["x", *first], below):
        # R writes no cell over the names.
        return ["taxon", *first], rows[1:], min(usual, widths[start] + 1)
    if below and _is_header(first, below):
        return first, rows[1:], max(2, _header_width(first, widths[start:]))
    if TAXON_TITLE.fullmatch(first[0].strip()) or not (below or _values([first]) & set("01ACGT")):
        raise fault(rows[0][0], "expected rows below the header, found none")
    return [], rows, max(2, usual)


def _header_width(header: list[str], widths: list[int]) -> int:
    """A locus with several columns often has a title only over the first of them."""
    titled = [i for i, cell in enumerate(header) if cell.strip()]
    step = titled[-1] - titled[-2] if len(titled) > 1 else 1
    return max(widths) if widths[0] < max(widths) <= widths[0] + step - 1 else widths[0]


def not_a_table(top: list[Row]) -> InputError:
    return InputError(
        "expected FASTA, PHYLIP, NEXUS, VCF, another format that nnet reads, or a table of "
        f"characters or distances, found {shown(' '.join(top[0][1])) if top else 'no rows'}"
    )


def _values(rows: list[list[str]]) -> set[str]:
    """What the rows hold after their first cells."""
    return set(map(symbol, set(chain(*(islice(cells, 1, None) for cells in rows)))))


def _is_header(first: list[str], below: list[list[str]]) -> bool:
    """A header names its columns, mostly with words that are not values below."""
    corner = first[0].strip()
    if not corner or TAXON_TITLE.fullmatch(corner):
        return True
    titles = [title for cell in first[1:] if (title := symbol(cell))]
    values = _values(below) - {""}
    if len(titles) == 1 and len(titles[0]) >= SHORTEST_SEQUENCE:
        return len(titles[0]) not in map(len, values)
    new = sum(title not in values for title in titles)
    if all(title.isdigit() for title in titles):  # the sites' numbers or positions
        rising = all((len(a), a) < (len(b), b) for a, b in pairwise(titles))
        counting = titles == [str(i) for i in range(1, len(titles) + 1)]
        largest = max(((len(value), value) for value in values if value.isdigit()), default=(0, ""))
        numbered = len(titles) > 2 and (
            (counting and new > 0) or (len(titles[0]), titles[0]) > largest
        )
        return rising and (numbered or 2 * new > len(titles) > 7)
    if all(value.lstrip("-").isdigit() for value in values):
        return 2 * sum(title.isdigit() for title in titles) < len(titles)
    return 2 * new > len(titles) and len(set(titles)) > len(titles) // 2


def _name_column(header: list[str], rows: list[list[str]]) -> int | None:
    """The first, unless it has no title or holds characters: then one titled as names, if any."""
    first = [symbol(cells[0]) for cells in rows]
    named = len(set(first)) == len(first) or not set(first) <= _values(rows) | {""}
    titled = next((i for i, cell in enumerate(header) if TAXON_TITLE.fullmatch(cell.strip())), None)
    if titled is not None and not (named and (header[0].strip() or not first[0].isdigit())):
        return titled
    return 0 if named else None
