"""A table of taxa and their groups, and perhaps their colours and labels."""

import unicodedata
import warnings
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from nnet_core._model.groups import Groups
from nnet_core._read.tables import TAXON_TITLE, read_rows, split, tidy
from nnet_core._read.text import fault
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, naming, short_list, warn

_Row = tuple[int, list[str]]
_DEFAULTS = Settings()
_TITLES = {"group": "group", "colour": "colour", "color": "colour", "label": "label"}


class _Entry(NamedTuple):
    line: int
    taxon: str = ""
    group: str | None = None
    colour: str | None = None
    label: str | None = None


class _Taxa:
    """Finds the taxon that a cell names: exactly, or else in the only way that is close."""

    def __init__(self, labels: Sequence[str]) -> None:
        self._exact = {label: i for i, label in enumerate(labels)}
        self._loose: dict[str, int] = {}
        for keys in ([_loose(label.split()[0]) for label in labels], list(map(_loose, labels))):
            times = Counter(keys)
            self._loose |= {key: i for i, key in enumerate(keys) if times[key] == 1}

    def find(self, cell: str) -> int | None:
        if cell in self._exact:
            return self._exact[cell]
        first_word = self._exact.get(cell.split()[0]) if cell else None
        return self._loose.get(_loose(cell), first_word)

    def is_exact(self, cell: str) -> bool:
        return cell in self._exact


def _loose(name: str) -> str:
    return "_".join(unicodedata.normalize("NFC", name).split())


def grouping(path: Path, settings: Settings) -> list[list[str]] | None:
    """The file's content less its colours and labels, in JSON's types. It never fails."""
    try:
        with warnings.catch_warnings(action="ignore"):
            rows = [row for _, row in read_rows(path)]
    except InputError:
        return None
    words = ("colour", "color", "label")
    looks = {i for row in rows[:3] for i, cell in enumerate(row) if i > 1 and cell.lower() in words}
    if len({len(row) for row in rows if len(row) > 1}) > 1:  # the header may be a cell short
        looks = set()
    return [[cell for i, cell in enumerate(row) if i not in looks] for row in rows]


def read_groups(path: Path, labels: Sequence[str], settings: Settings = _DEFAULTS) -> Groups:
    rows, taxa = read_rows(path), _Taxa(labels)
    with naming(path):
        if all(len(cells) == 1 for _, cells in rows):
            rows = [(line, _spaced(cells[0], line, taxa)) for line, cells in rows]
        found, strangers = _match(_entries(rows, taxa), taxa)
    if absent := [label for i, label in enumerate(labels) if i not in found]:
        warn(f"{path.name} has no row for these taxa, which get no group: {short_list(absent)}")
    if strangers:
        warn(f"these rows of {path.name} match no taxon: {short_list(strangers)}")
    _warn_of_lookalikes({entry.group for entry in found.values() if entry.group}, path)
    colours: dict[str, str] = {}
    for entry in found.values():
        if entry.group and entry.colour:
            colour = colours.setdefault(entry.group, entry.colour)
            if colour.lower() != entry.colour.lower():
                warn(f"{path.name} gives {entry.group} several colours, and {colour} was used")
    entries = [found.get(i, _Entry(0)) for i in range(len(labels))]
    return Groups(tuple(e.group for e in entries), tuple(e.label for e in entries), colours)


def _warn_of_lookalikes(groups: set[str], path: Path) -> None:
    seen: dict[str, str] = {}
    for group in sorted(groups):
        key = _loose(unicodedata.normalize("NFKC", group)).casefold().rstrip(".")
        if seen.setdefault(key, group) != group:
            warn(f"{path.name} has both {seen[key]!r} and {group!r}, which count as two groups")


def _match(entries: list[_Entry], taxa: _Taxa) -> tuple[dict[int, _Entry], list[str]]:
    """The entry of each taxon that has one, and the names that match no taxon."""
    found: dict[int, _Entry] = {}
    strangers = []
    exact = {taxa.find(entry.taxon) for entry in entries if taxa.is_exact(entry.taxon)}
    for entry in entries:
        taxon = taxa.find(entry.taxon)
        if taxon is None or (taxon in exact and not taxa.is_exact(entry.taxon)):
            strangers.append(entry.taxon or f"line {entry.line}")
        elif (earlier := found.setdefault(taxon, entry)).group != entry.group:
            raise fault(
                entry.line,
                f"{entry.taxon} is in the group {entry.group} here, and in {earlier.group} on "
                f"line {earlier.line}: keep one",
            )
    return found, strangers


def _spaced(text: str, line: int, taxa: _Taxa) -> list[str]:
    """The cells of a row without delimiters, whose name may itself hold spaces."""
    words = [tidy(word) for word in split(text, None, line)]
    for length in range(min(len(words), 50), 1, -1):
        if taxa.is_exact(name := " ".join(words[:length])):
            return [name, *words[length:]]
    return words


def _entries(rows: list[_Row], taxa: _Taxa) -> list[_Entry]:
    """Find the header and which column holds what, and read the rows below."""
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
        shift = (
            len(cells) == len(rows[start][1]) - 1
            and names == 0
            and not TAXON_TITLE.fullmatch(cells[0])
        )
        titled = {
            _TITLES[cell.lower()]: j
            for j, cell in enumerate(cells, shift)  # R writes no cell over the names
            if cell.lower() in _TITLES and j != names
        }
        if titled or (not top and sum(map(bool, cells)) > 1):
            columns, top = titled, i + 1
    if "group" not in columns and names + 1 not in columns.values():
        columns["group"] = names + 1
    if all(not any(cells[names + 1 :]) and not any(cells[:names]) for _, cells in rows):
        raise fault(rows[start][0], "expected a taxon and then its group, found only the taxon")
    entries = []
    for line, cells in rows[top or start :]:
        values = {key: "".join(cells[i : i + 1]) for key, i in columns.items()}
        given = {key: value for key, value in values.items() if value not in ("", "NA")}
        entries.append(_Entry(line, "".join(cells[names : names + 1]), **given))
    return entries
