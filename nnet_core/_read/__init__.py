"""Reading an input file, whatever its format. Each format has a module, listed in `registry.py`."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.taxon_names import TaxonNames
from nnet_core._read.cells import Cells, check_names, resolve_dots
from nnet_core._read.encode import encode
from nnet_core._read.format import Format
from nnet_core._read.matrix_values import finish_matrix
from nnet_core._read.partitions import apply_loci
from nnet_core._read.reading import Reading
from nnet_core._read.registry import choose_format
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings, naming, short_list, warn

__all__ = ["Reading", "companion_files", "read", "read_input", "read_source"]


# The settings that are applied to any matrix or characters, and those that only some readers take.
_FOR_MATRICES = ("missing", "values", "repair")
_FOR_CHARACTERS = ("alphabet", "ambiguity", "missing", "gaps", "loci")
_FOR_SOME = ("names", "transpose", "ignore_columns", "allele_columns")


def read_input(path: Path, settings: Settings, may_lack: Collection[str] = ()) -> Reading:
    """Read a file. `may_lack` holds the names in `exclude` that may be meant for another file."""
    with naming(path):
        source = TextFile(path, settings.encoding)
        sheet = source.sheet
        with naming(f"the first sheet, {sheet.title!r}" if sheet and not sheet.is_alone else None):
            return read_source(source, settings, may_lack)


def read_source(source: TextFile, settings: Settings, may_lack: Collection[str] = ()) -> Reading:
    format, _ = choose_format(source, settings)
    found, read_as = format.read(source, settings), format.name
    data: Any
    if isinstance(found, DistanceMatrix):
        taxa = _chosen(found.labels, settings, may_lack)
        data, counts = finish_matrix(found, taxa, _applied(_FOR_MATRICES, format, settings))
        read_as = "matrix" if read_as == "characters" else read_as
    elif isinstance(found, Cells):
        taxa = _chosen(found.names, settings, may_lack)
        data, counts = _finish_cells(found, taxa, _applied(_FOR_CHARACTERS, format, settings))
    else:
        taxa = _chosen(found.names, settings, may_lack)
        data, counts = found.finish(taxa, _applied((), format, settings))
    title = format.title + (f" in the sheet {source.sheet.title!r}" if source.sheet else "")
    return Reading(data, read_as, f"{title}, {counts}: {short_list(map(_brief, data.labels), 3)}")


def _brief(name: str) -> str:
    """A name that fits in one line on a terminal."""
    name = name if len(name) <= 40 else f"{name[:18]}...{name[-19:]}"
    return name if name.isprintable() else repr(name)


def _finish_cells(cells: Cells, taxa: Sequence[int], settings: Settings) -> tuple[Alignment, str]:
    if cells.dots_may_match:
        resolve_dots(cells)
    if settings.loci:
        apply_loci(cells, settings.loci)
    alignment = encode(cells, taxa, settings)
    counts = f"{len(alignment.labels):,} taxa × {alignment.sites:,} {cells.unit}"
    details = [alignment.alphabet, cells.note]
    if alignment.populations and (populations := len(set(alignment.populations) - {None})) > 1:
        details.insert(1, f"{populations:,} populations")
    return alignment, f"{counts} ({'; '.join(filter(None, details))})"


def _applied(general: Collection[str], format: Format, settings: Settings) -> Settings:
    """Warn of the settings that do nothing for this file, and give those for finishing its data."""
    used = {*general, *format.takes}.difference(format.ignores)
    for name in dict.fromkeys((*_FOR_CHARACTERS, *_FOR_MATRICES, *_FOR_SOME)):
        if name not in used and getattr(settings, name) != getattr(Settings, name):
            what = "a matrix of distances" if general == _FOR_MATRICES else format.title
            warn(f"the setting {name} has no effect on this file, which is {what}")
    done = {*format.ignores, *{"missing"}.intersection(format.takes)}
    return replace(settings, **{name: getattr(Settings, name) for name in done})


def read(path: Path, settings: Settings, may_lack: Collection[str] = ()) -> Any:
    """The data alone."""
    return read_input(path, settings, may_lack).data


def companion_files(path: Path, settings: Settings) -> list[Path]:
    """The other files that are read with this one, if they exist. It never fails."""
    with suppress(InputError, OSError), collected_warnings():
        format, _ = choose_format(TextFile(path, settings.encoding), settings)
        return [other for other in format.companions(path) if other.is_file()]
    return []


def _chosen(names: Sequence[str], settings: Settings, may_lack: Collection[str]) -> list[int]:
    """The rows that `exclude` leaves, in the order of their names."""
    check_names(names)
    taxa = TaxonNames(names)
    excluded = set(taxa.select([n for n in settings.exclude if n not in may_lack], "exclude"))
    shared = sorted(set(settings.exclude).intersection(may_lack))
    for name, taxon in zip(shared, taxa.match(shared, first_words=False), strict=True):
        if taxon is None:
            warn(taxa.unknown(name, "exclude"))
        else:
            excluded.add(taxon)
    rows = sorted(set(range(len(names))) - excluded, key=names.__getitem__)
    if not rows:
        raise InputError("exclude leaves no taxon")
    return rows
