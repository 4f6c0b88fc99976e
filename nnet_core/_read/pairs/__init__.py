"""Lists with two names and a value in each row: snp-dists -m, mash dist, fastANI, skani."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from math import nan

from nnet_core._model.size import Size
from nnet_core._read.columns import KeptColumns
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.matrix import number
from nnet_core._read.pairs.layout import Layout, are_pairs, find_layout
from nnet_core._read.pairs.pair_list import PairList
from nnet_core._read.tables import filled, first_rows, split, tidy
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn

_MOST_COLUMNS = 40
_SIMILARITY = re.compile(r"(?i)(?<!dis)similar|ident|relat|kinship|shared|^ibs|^matches")


def _rows(lines: Lines, kept: KeptColumns, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    delimiter, lines = kept.lines(lines)
    return ((n, split(line, delimiter, n)) for n, line in islice(lines, layout.skipped, None))


def _layout(source: TextFile, kept: KeptColumns) -> Layout:
    layout = find_layout(first_rows(kept.lines(source.lines())[1]) if kept.dropped else kept.top)
    if layout is None:
        found = shown(" ".join(kept.top[-1])) if kept.top else "no rows"
        raise InputError(f"expected two names and a value in each row, found {found}")
    return layout


def _sniff(head: Head) -> bool:
    layout = find_layout(head.rows)
    if layout is None or len(head.rows[-1]) > _MOST_COLUMNS:
        return False
    with suppress(InputError):
        rows = _rows(head.source.lines(), KeptColumns(head.rows, set()), layout)
        certain = layout.program or layout.is_titled
        return bool(certain) or are_pairs((cells for _, cells in rows), layout)
    return False


def _read(source: TextFile, settings: Settings) -> PairList:
    kept = KeptColumns.of(source, settings)
    layout = _layout(source, kept)
    first, second, column = layout[:3]
    pairs = PairList(layout, _source_of_values(layout, kept, settings))
    width, unrelated = max(layout[:3]) + 1, 0
    missing = {*settings.missing, *filter(lambda x: x is not None, map(number, settings.missing))}
    header = kept.top[layout.skipped - 1] if layout.skipped else None
    for line, cells in _rows(source.lines(), kept, layout):
        if len(cells) < width:
            raise fault(line, f"expected two names and a value, found {shown(' '.join(cells))}")
        word = cells[column].strip()
        value = nan if word in missing else _value(word)
        if value is None and [tidy(cell) for cell in cells] == header:
            continue  # files that were joined
        if value is None:
            raise fault(line, f"expected a number in column {column + 1}, found {shown(word)}")
        unrelated += value == 1
        pairs.add(tidy(cells[first]), tidy(cells[second]), nan if value in missing else value)
    if unrelated and layout.program == "Mash" and 1 not in missing:
        warn(
            f"{unrelated:,} rows have the distance 1, which Mash gives to genomes that share no "
            "k-mer: it only means that they are too distant to measure"
        )
    return pairs


def _source_of_values(layout: Layout, kept: KeptColumns, settings: Settings) -> str:
    """Which column was read, for the description. A choice that may be wrong gets a warning."""
    if layout.program:
        return f"from {layout.program}"
    title = f", {layout.title}" * bool(layout.title)
    column = f"column {kept.in_file([layout.value])[0] + 1}{title}"
    later = filled(kept.top[-1]) - len(kept.dropped) > layout.value + 1
    if settings.format == "auto" and not layout.is_known:
        if later:
            warn(
                f"the values are those of {column}: for a later column, name the ones before it "
                "in ignore_columns; if it is read as meant, set format to pairs"
            )
        if settings.values == "distance" and _SIMILARITY.search(layout.title):
            warn(
                f"{layout.title} was read as a distance: if it is a similarity, set values to "
                "similarity; if not, set format to pairs"
            )
    return column if later or layout.value > layout.second + 1 else ""


def _value(word: str) -> float | None:
    """Most cells are plain numbers, which need no regular expression."""
    if word.isascii() and word.replace(".", "", 1).isdigit():
        return float(word)
    return number(word)


def _estimate(head: Head, settings: Settings) -> Size:
    kept = KeptColumns.of(head.source, settings)
    layout = _layout(head.source, kept)
    rows = [cells for _, cells in _rows(head.lines(), kept, layout)]
    names = {tidy(name) for cells in rows for i in layout[:2] for name in cells[i : i + 1]}
    if head.whole:
        return Size.of_matrix(len(names))
    return Size.of_matrix(max(len(names), round((head.growth * len(rows)) ** 0.5)))


PAIRS = Format(
    name="pairs",
    also_named=("matrix",),
    title="a list of pairs",
    sniff=_sniff,
    read=_read,
    estimate=_estimate,
    takes=("missing", "values", "repair", "ignore_columns"),
)
