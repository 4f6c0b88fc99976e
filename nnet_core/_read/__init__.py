"""Reading an input file, whatever its format: one module a format, and one opener for all."""

import difflib
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._read.aligners import read_clustal, read_stockholm
from nnet_core._read.cells import Cells, check_names, resolve_dots
from nnet_core._read.character_table import read_character_table
from nnet_core._read.encode import encode
from nnet_core._read.fasta import read_fasta
from nnet_core._read.formats import detect
from nnet_core._read.matrix import checked
from nnet_core._read.matrix_phylip import read_matrix_phylip
from nnet_core._read.matrix_table import read_matrix_table
from nnet_core._read.mega import read_mega
from nnet_core._read.nexus import read_nexus
from nnet_core._read.phylip import read_phylip
from nnet_core._read.tables import delimited
from nnet_core._read.text import TextFile
from nnet_core._read.vcf import read_vcf
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, naming, warn


def read(
    path: Path, settings: Settings, may_lack: Collection[str] = ()
) -> Alignment | DistanceMatrix:
    """The file's data, with the taxa in the code-point order of their names.

    `may_lack` holds the names in `exclude` that may be meant for another file.
    """
    return read_with_format(path, settings, may_lack)[1]


def read_with_format(
    path: Path, settings: Settings, may_lack: Collection[str] = ()
) -> tuple[str, Alignment | DistanceMatrix]:
    with naming(path):
        source = TextFile(path)
        format = choose_format(source.head(), settings)
        found = _READERS[format](source, settings)
        if isinstance(found, DistanceMatrix):
            matrix = checked(found, _chosen(found.labels, settings, may_lack))
            return {"table": "matrix", "phylip-matrix": "phylip"}.get(format, format), matrix
        if found.dots_may_match:
            resolve_dots(found)
        alignment = encode(found, _chosen(found.names, settings, may_lack), settings)
        return "characters" if format in ("table", "phylip-matrix") else format, alignment


def choose_format(head: str, settings: Settings) -> str:
    """The reader for a file that begins so. Some values of `format` name several."""
    found, given = detect(head), settings.format.partition("-")[0]
    family = {
        "phylip": ("phylip", "phylip-matrix"),
        "matrix": ("table", "phylip-matrix", "nexus", "mega"),
        "characters": ("table", "nexus"),
    }.get(given, (given,))
    return found if given == "auto" or found in family else family[0]


def _read_table(source: TextFile, settings: Settings) -> Cells | DistanceMatrix:
    if settings.format != "characters":
        delimiter, lines = delimited(source.lines())
        if matrix := read_matrix_table(lines, delimiter, certain=settings.format == "matrix"):
            return matrix
    delimiter, lines = delimited(source.lines())
    return read_character_table(lines, delimiter, settings)


def _read_counted_matrix(source: TextFile, settings: Settings) -> DistanceMatrix:
    """A lone number heads a PHYLIP matrix, or else is a title or the tip of a triangle."""
    try:
        return read_matrix_phylip(source, settings.format)
    except InputError as error:
        delimiter, lines = delimited(source.lines())
        try:
            matrix = read_matrix_table(lines, delimiter, certain=False)
        except InputError:
            matrix = None
        unnamed = matrix is not None and matrix.labels[0] in ("t0001", "t00001")
        if matrix and (unnamed or delimiter in (",", ";")):
            return matrix
        raise error from None


_READERS: dict[str, Callable[[TextFile, Settings], Cells | DistanceMatrix]] = {
    "fasta": read_fasta,
    "phylip": read_phylip,
    "phylip-matrix": _read_counted_matrix,
    "nexus": read_nexus,
    "clustal": read_clustal,
    "stockholm": read_stockholm,
    "mega": read_mega,
    "vcf": read_vcf,
    "table": _read_table,
}


def _chosen(names: Sequence[str], settings: Settings, may_lack: Collection[str]) -> list[int]:
    """The rows that `exclude` leaves, in the order of their names."""
    check_names(names)
    excluded = set(settings.exclude)
    for unknown in sorted(excluded - set(names)):
        spelling = {name.lower(): name for name in names}
        close = difflib.get_close_matches(unknown.lower(), spelling, n=1)
        hint = f" (did you mean {spelling[close[0]]}?)" if close else ""
        message = f"exclude names {unknown!r}, which is not one of the taxa{hint}"
        if unknown not in may_lack:
            raise InputError(message)
        warn(message)
    rows = sorted(
        (i for i, name in enumerate(names) if name not in excluded), key=names.__getitem__
    )
    if not rows:
        raise InputError("exclude leaves no taxon")
    return rows
