"""A table of taxa and their groups: which rows are its header, and which column holds what."""

from collections import Counter
from typing import NamedTuple

from nnet_core._model.taxon_names import TaxonNames
from nnet_core._read.columns import find_columns, is_short_header
from nnet_core._read.tables import split, tidy
from nnet_core._read.text import fault
from nnet_core._util.errors import InputError, short_list

_Row = tuple[int, list[str]]
_TITLES = {"group": "group", "colour": "colour", "color": "colour", "label": "label"}


class Entry(NamedTuple):
    line: int
    taxon: str = ""
    group: str | None = None
    colour: str | None = None
    label: str | None = None


def _spaced(text: str, line: int, taxa: TaxonNames) -> list[str]:
    """The cells of a row without delimiters, whose name may itself hold spaces."""
    words = [tidy(word) for word in split(text, None, line)]
    for length in range(min(len(words), 50), 1, -1):
        if taxa.is_exact(name := " ".join(words[:length])):
            return [name, *words[length:]]
    return words


def entries_of(rows: list[_Row], taxa: TaxonNames, group_column: str | None) -> list[Entry]:
    """Find the header and which column holds what, and read the rows below."""
    if all(len(cells) == 1 for _, cells in rows):
        rows = [(line, _spaced(cells[0], line, taxa)) for line, cells in rows]
    hits = Counter(
        i for _, cells in rows for i, cell in enumerate(cells) if taxa.find(cell) is not None
    )
    if not hits:
        firsts = short_list((cells[0] for _, cells in rows if cells[0]), 4) or "nothing"
        raise InputError(f"no row names a taxon of the data; the first column has {firsts}")
    names = min(i for i in hits if 2 * hits[i] > max(hits.values()))
    start = next(
        i for i, (_, cells) in enumerate(rows) if taxa.find("".join(cells[names:][:1])) is not None
    )
    columns, top = {}, 0
    for i, (_, cells) in enumerate(rows[:start]):
        shift = names == 0 and is_short_header(cells, rows[start][1])
        titled = {
            _TITLES[cell.lower()]: j
            for j, cell in enumerate(cells, shift)
            if cell.lower() in _TITLES and j != names
        }
        if titled or (not top and sum(map(bool, cells)) > 1):
            columns, top = titled, i + 1
    if group_column:
        columns["group"] = _group_column(group_column, rows[: start + 1], names)
    elif "group" not in columns and names + 1 not in columns.values():
        columns["group"] = names + 1
    if all(not any(cells[names + 1 :]) and not any(cells[:names]) for _, cells in rows):
        raise fault(rows[start][0], "expected a taxon and then its group, found only the taxon")
    entries = []
    for line, cells in rows[top or start :]:
        values = {key: "".join(cells[i : i + 1]) for key, i in columns.items()}
        given = {key: value for key, value in values.items() if value not in ("", "NA")}
        entries.append(Entry(line, "".join(cells[names : names + 1]), **given))
    return entries


def _group_column(word: str, top: list[_Row], names: int) -> int:
    """`top` ends with the first row of a taxon."""
    *titles, first = [cells for _, cells in top]
    blank = [""] * len(first)  # so that a value is not taken for a title
    found = find_columns(word, [*titles, blank], "group_column")
    if len(found) > 1 or found == [names]:
        what = "several columns" if len(found) > 1 else "the column of the taxa"
        raise InputError(f"group_column names {word!r}, which is {what}")
    return found[0]
