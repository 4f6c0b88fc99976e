"""The groups of the taxa, and perhaps their colours and labels, from a table or a data file."""

import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from nnet_core._model.groups import Groups
from nnet_core._model.taxon_names import TaxonNames
from nnet_core._read.group_table import Entry, entries_of
from nnet_core._read.registry import choose_format
from nnet_core._read.tables import read_rows
from nnet_core._read.text import TextFile, fault
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings, naming, short_list, warn

_DEFAULTS = Settings()


def read_groups(path: Path, labels: Sequence[str], settings: Settings = _DEFAULTS) -> Groups:
    taxa, own = TaxonNames(labels), _of_data_file(path, settings)
    rows = read_rows(path, settings.encoding) if own is None else []
    with naming(path):
        if own is None:
            entries = entries_of(rows, taxa, settings.group_column)
        else:
            entries = [Entry(0, taxon, group) for taxon, group in own.items()]
        found, strangers = _match(entries, taxa)
    if absent := [label for i, label in enumerate(labels) if i not in found]:
        warn(f"{path.name} has no row for these taxa, which get no group: {short_list(absent)}")
    if strangers:
        warn(f"these rows of {path.name} match no taxon: {short_list(strangers)}")
    if own is not None and settings.group_column:
        warn(f"the setting group_column has no effect on {path.name}, which is not a table")
    _warn_of_lookalikes({entry.group for entry in found.values() if entry.group}, path)
    colours: dict[str, str] = {}
    for entry in found.values():
        if entry.group and entry.colour:
            colour = colours.setdefault(entry.group, entry.colour)
            if colour.lower() != entry.colour.lower():
                warn(f"{path.name} gives {entry.group} several colours, and {colour} was used")
    entries = [found.get(i, Entry(0)) for i in range(len(labels))]
    single = tuple(None if entry.group else entry.colour for entry in entries)
    return Groups(
        group=tuple(entry.group for entry in entries),
        label=tuple(entry.label for entry in entries),
        colours=colours,
        taxon_colours=single if any(single) else None,
    )


def grouping(path: Path, settings: Settings) -> list[list[str]] | None:
    """The file's content less its colours and labels, in JSON's types; None if it is unreadable."""
    try:
        with collected_warnings():
            if (own := _of_data_file(path, settings)) is not None:
                return sorted(map(list, own.items()))
            rows = [row for _, row in read_rows(path, settings.encoding)]
    except InputError:
        return None
    chosen = (settings.group_column or "").lower()
    looks = {
        i
        for row in rows[:3]
        for i, cell in enumerate(row)
        if i > 1
        and cell.lower() in ("colour", "color", "label")
        and chosen not in (cell.lower(), str(i + 1))
    }
    if len({len(row) for row in rows if len(row) > 1}) > 1:  # the header may be a cell short
        looks = set()
    return [[cell for i, cell in enumerate(row) if i not in looks] for row in rows]


def _of_data_file(path: Path, settings: Settings) -> dict[str, str] | None:
    """The groups that a file of data gives its taxa; None if this is no such file."""
    format = None
    with suppress(InputError), collected_warnings():  # reading it as a table will say what is wrong
        format, _ = choose_format(TextFile(path, settings.encoding), _DEFAULTS)
    if format is None or format.groups is None:
        return None
    with naming(path):
        if not (groups := format.groups(TextFile(path, settings.encoding))):
            raise InputError(f"this {format.title} file gives its taxa no groups")
    return dict(groups)


def _warn_of_lookalikes(groups: set[str], path: Path) -> None:
    seen: dict[str, str] = {}
    for group in sorted(groups):
        key = "_".join(unicodedata.normalize("NFKC", group).split()).casefold().rstrip(".")
        if seen.setdefault(key, group) != group:
            warn(f"{path.name} has both {seen[key]!r} and {group!r}, which count as two groups")


def _match(entries: list[Entry], taxa: TaxonNames) -> tuple[dict[int, Entry], list[str]]:
    """The entry of each taxon that has one, and the names that match no taxon."""
    found: dict[int, Entry] = {}
    strangers = []
    for entry, taxon in zip(entries, taxa.match([entry.taxon for entry in entries]), strict=True):
        if taxon is None:
            strangers.append(entry.taxon or f"line {entry.line}")
        elif (earlier := found.setdefault(taxon, entry)).group != entry.group:
            raise fault(
                entry.line,
                f"{entry.taxon} is in the group {entry.group} here, and in {earlier.group} on "
                f"line {earlier.line}: keep one",
            )
    return found, strangers
