"""Data in memory, handed to the readers of files so that both give the same alignment.

The libraries that made the objects are never imported: an object is known by its attributes.
"""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence, Set
from typing import Any

from nnet_core._read import Reading, read_source
from nnet_core._read.tables import TAXON_TITLE
from nnet_core._read.text_in_memory import TextInMemory
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

_EXPECTED = (
    "expected a mapping of names to sequences, or an alignment of DendroPy, Biopython or pandas"
)
_WHOLE_SEQUENCE = re.compile(r"[ACGTUN?-]{8,}|[A-Z?*-]{20,}", re.IGNORECASE)


def read_object(data: Any, settings: Settings) -> Reading:
    return read_source(TextInMemory(_as_text(data, settings)), settings)


def _as_text(data: Any, settings: Settings) -> str:
    if isinstance(data, str | bytes | os.PathLike):
        raise InputError(f"{_EXPECTED}: for a file, use read_alignment")
    if hasattr(data, "taxon_namespace") and hasattr(data, "data_type"):
        _check_rows([(taxon.label, data[taxon]) for taxon in data])
        return _dendropy_text(data)
    if hasattr(data, "columns") and hasattr(data, "to_csv"):
        return _frame_text(data, settings)
    named = _by_keys(_named(data))
    rows = [(str(name), _row(name, value)) for name, value in named]
    _check_rows(rows)
    if all(isinstance(row, str) for _, row in rows):
        return "".join(f">{name}\n{row}\n" for name, row in rows)
    titles = [f"site{number}" for number in range(1, len(rows[0][1]) + 1)]
    columns = zip(*(row for _, row in rows), strict=True)
    _refuse_whole_sequences(zip(titles, columns, strict=True), settings)
    return _csv([["taxon", *titles], *([name, *row] for name, row in rows)])


def _named(data: Any) -> list[tuple[Any, Any]]:
    """Pairs of a name and a sequence."""
    if hasattr(data, "items"):
        return list(data.items())
    if hasattr(data, "coordinates") and hasattr(data, "sequences"):  # its records have no gaps
        return [(_joined_title(record), data[row]) for row, record in enumerate(data.sequences)]
    if not isinstance(data, Iterable):
        raise InputError(f"{_EXPECTED}, not a {type(data).__name__}")
    return [item if _is_pair(item) else (_title(item), item) for item in data]


def _by_keys(named: list[tuple[Any, Any]]) -> list[tuple[Any, Any]]:
    """Rows that are mappings from characters to their states become lists in one order."""
    if not any(hasattr(row, "keys") for _, row in named):
        return named
    if not all(hasattr(row, "keys") for _, row in named):
        raise InputError("only some taxa have a mapping of characters: give all in one form")
    keys = dict.fromkeys(key for _, row in named for key in dict(row))
    return [(name, list(map(dict(row).get, keys))) for name, row in named]


def _is_pair(item: Any) -> bool:
    return isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], str)


def _title(record: Any) -> str:
    """The header that a Biopython record had in its file."""
    if not hasattr(record, "id"):
        raise InputError(f"the sequences have no names: {_EXPECTED}")
    description = getattr(record, "description", "")
    return description if description.split()[:1] == [record.id] else record.id


def _joined_title(record: Any) -> str:
    """Bio.Align splits a header into the id and the description."""
    rest = getattr(record, "description", "").replace("<unknown description>", "")
    title = _title(record)
    return f"{title} {rest}".strip() if rest.split()[:1] != [record.id] else title


def _row(name: Any, value: Any) -> str | list[str]:
    """A sequence as text, or else a list of characters."""
    value = getattr(value, "seq", value)
    if isinstance(value, bytes | bytearray) or hasattr(value, "reverse_complement"):
        value = bytes(value).decode("latin-1")
    if isinstance(value, str):
        if (sequence := "".join(value.split()))[:1] in (">", ";", "#"):
            raise InputError(
                f"expected a sequence for {name}, found text that starts with {sequence[0]}"
            )
        return sequence
    if not isinstance(value, Iterable) or isinstance(value, Set):
        raise InputError(f"expected a sequence for {name}, found {type(value).__name__}")
    return [_cell(cell) for cell in value]


def _cell(cell: Any) -> str:
    text = cell.decode("latin-1") if isinstance(cell, bytes) else str(cell)
    return "" if not isinstance(cell, str) and text in ("None", "nan", "<NA>") else text


def _check_rows(rows: Sequence[tuple[str, Sequence[Any]]]) -> None:
    """Name the faults that a reader would give with the number of a line."""
    if not rows:
        raise InputError("there are no sequences")
    _check_names([name for name, _ in rows])
    usual = Counter(len(row) for _, row in rows).most_common(1)[0][0]
    for name, row in rows:
        if len(row) != usual:
            other = next(name for name, row in rows if len(row) == usual)
            raise InputError(
                f"{name} has {len(row):,} sites, but {other} has {usual:,}: "
                "the sequences must be aligned to one length"
            )


def _check_names(names: Sequence[str]) -> None:
    for name, times in Counter(name.strip() for name in names).items():
        if not name or len(name.splitlines()) > 1:
            raise InputError(f"a name must be one line of text, not {name!r}")
        if times > 1:
            raise InputError(f"the name {name!r} appears twice: give each taxon a name of its own")


def _refuse_whole_sequences(
    columns: Iterable[tuple[str, Iterable[Any]]], settings: Settings
) -> None:
    """A sequence in one cell would count as one character."""
    for title, cells in () if settings.format == "characters" else columns:
        if title not in settings.ignore_columns and _are_whole_sequences(cells):
            raise InputError(
                f"the column {title!r} holds whole sequences: give a Series or a mapping from each "
                "name to one sequence, or say format='characters' if a cell is one character"
            )


def _are_whole_sequences(cells: Iterable[Any]) -> bool:
    texts = (cell for cell in cells if isinstance(cell, str) and cell)
    first = next(texts, "")
    return bool(_WHOLE_SEQUENCE.fullmatch(first)) and all(map(_WHOLE_SEQUENCE.fullmatch, texts))


def _dendropy_text(matrix: Any) -> str:
    """NEXUS, which keeps the kind of data, polymorphic characters and the sets of sites."""
    if matrix.data_type == "continuous":
        raise InputError("continuous characters have no sites to compare: give their distances")
    text = matrix.as_string("nexus", simple=True, preserve_spaces=True, suppress_annotations=True)
    # DendroPy lists the gap among the symbols, which would make it a state.
    return re.sub(r'(STANDARD SYMBOLS="[^"]*)-([^"]*")', r"\1\2 GAP=-", text, count=1)


def _frame_text(frame: Any, settings: Settings) -> str:
    """The names are in the index, unless that only numbers the rows and a column has them."""
    titles = [
        f"site{title}" if is_numbering(frame.columns) else " ".join(str(title).split())
        for title in frame.columns
    ]
    text_columns = [i for i, dtype in enumerate(frame.dtypes) if dtype.kind not in "iufb"]
    cells = frame.iloc[:, text_columns].to_numpy().T
    _refuse_whole_sequences(zip([titles[i] for i in text_columns], cells, strict=True), settings)
    if frame.index.name is None and frame.index.dtype.kind in "iu" and _has_names(frame, titles):
        return _csv([titles]) + frame.to_csv(header=False, index=False)
    names = [str(name) for name in frame.index]
    _check_names(names)
    return _csv([["taxon", *titles]]) + frame.set_axis(names).to_csv(header=False)


def _has_names(frame: Any, titles: list[str]) -> bool:
    first = list(frame.iloc[:, 0]) if len(titles) > 1 else []
    words = {cell for cell in first if isinstance(cell, str) and len(cell) > 1 and "/" not in cell}
    return any(map(TAXON_TITLE.fullmatch, titles)) or len(words) == len(first) > 0


def is_numbering(axis: Sequence[Any]) -> bool:
    """Whether a data frame's index or columns are 0, 1, 2 and so on, as they are by default."""
    return list(axis) == list(range(len(axis)))


def _csv(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
