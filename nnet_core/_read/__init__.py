"""Reading an input file, whatever its format. Each format has a module, listed in `registry.py`."""

import warnings
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.taxon_names import TaxonNames
from nnet_core._read.cells import Cells, check_names, resolve_dots
from nnet_core._read.encode import encode
from nnet_core._read.matrix import checked
from nnet_core._read.reading import Reading
from nnet_core._read.registry import choose_format
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, naming, short_list, warn

__all__ = ["Reading", "companion_files", "read", "read_input"]


def read_input(path: Path, settings: Settings, may_lack: Collection[str] = ()) -> Reading:
    """Read a file. `may_lack` holds the names in `exclude` that may be meant for another file."""
    with naming(path):
        source = TextFile(path, settings.encoding)
        format, _ = choose_format(source, settings)
        found, read_as = format.read(source, settings), format.name
        data: Any
        if isinstance(found, DistanceMatrix):
            data = checked(found, _chosen(found.labels, settings, may_lack))
            counts = f"distances of {len(data.labels):,} taxa"
            read_as = "matrix" if read_as == "characters" else read_as
        elif isinstance(found, Cells):
            if found.dots_may_match:
                resolve_dots(found)
            data = encode(found, _chosen(found.names, settings, may_lack), settings)
            counts = f"{len(data.labels):,} taxa × {data.sites:,} {found.unit} ({data.alphabet})"
            counts += f", {found.note}" if found.note else ""
        else:
            data, counts = found.finish(_chosen(found.names, settings, may_lack), settings)
    return Reading(data, read_as, f"{format.title}, {counts}: {short_list(data.labels, 3)}")


def read(path: Path, settings: Settings, may_lack: Collection[str] = ()) -> Any:
    """The data alone."""
    return read_input(path, settings, may_lack).data


def read_with_format(path: Path, settings: Settings) -> tuple[str, Any]:
    reading = read_input(path, settings)
    return reading.read_as, reading.data


def companion_files(path: Path, settings: Settings) -> list[Path]:
    """The other files that are read with this one, if they exist. It never fails."""
    with suppress(InputError, OSError), warnings.catch_warnings(action="ignore"):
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
