"""MEGA's sequences and distance matrices."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.size import Size
from nnet_core._read.cells import GAPS, Cells, Sequences, check_size
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.matrix import assemble, row_spans, spaced_numbers
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._settings.limits import MAX_NESTING
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError

_ALPHABETS = {"dna": "dna", "rna": "dna", "nucleotide": "dna", "protein": "protein"}
_NEW_GENE = "\n"
_NAME = re.compile(r"#\s*(\S*?)(?:_?\{([^{}]*)\})?(?:\s+|$)")  # a group may follow, in braces


def read_mega(source: TextFile, settings: Settings) -> Cells | DistanceMatrix:
    format: dict[str, str] = {}
    rows, name, distances = Sequences(), None, list[Floats]()
    previous, gene_starts = None, list[int]()
    for number, line in _data(source.lines(), format):
        if line == _NEW_GENE:
            gene_starts.append(len(next(iter(rows.rows.values()), b"")))
            continue
        if found := _NAME.match(line):
            previous, name, line = name, found[1], line[found.end() :]
            if name == previous or name not in rows.rows:
                rows.start(name, number)
        if name is None:
            continue  # an old file's title may run on
        if not found and not distances and re.match(r"\d*\.\d", line) and not rows.rows[name]:
            format.setdefault("datatype", "distance")  # old files do not say it
        if not format.get("datatype", "").lower().startswith("dist"):
            rows.extend(name, line, number)
        elif not isinstance(values := spaced_numbers(line), str):
            distances.append(values)
        elif not found:
            raise fault(number, f"expected a distance, found {shown(values)}")
    if distances:
        return _matrix(list(rows.rows), distances, format)
    cells = _sequences(rows.cells(), format)
    sites = np.arange(cells.values.shape[1])
    if len(starts := [start for start in sorted(set(gene_starts)) if start < len(sites)]) > 1:
        cells.site_locus = (np.searchsorted(starts, sites, "right") - 1).astype(np.int32)
    return cells


def _groups(source: TextFile) -> dict[str, str]:
    """Newer versions write {group|species|population}."""
    names = filter(None, (_NAME.match(line) for _, line in _data(source.lines(), {})))
    groups = ((found[1], (found[2] or "").partition("|")[0].strip()) for found in names)
    return {name: group for name, group in groups if group}


def _data(lines: Lines, format: dict[str, str]) -> Iterator[tuple[int, str]]:
    """The lines outside comments and commands. The options of !Format go into `format`.

    A command that starts a gene or a domain gives `_NEW_GENE`.
    """
    depth = opened = 0
    command: list[str] = []
    for number, line in islice(lines, 1, None):
        kept = []
        for part in re.split(r"([\[\]])", line) if depth or "[" in line else [line]:
            if part == "[":
                depth, opened = depth + 1, opened if depth else number
                if depth > MAX_NESTING:
                    raise fault(
                        number, f"over the limit of {MAX_NESTING:,} levels of nested comments"
                    )
            elif depth:
                depth -= part == "]"
            else:
                kept.append(part)
        line = " ".join(kept).strip()
        while line and (command or line[0] == "!"):
            text, ended, line = line.partition(";")
            command.append(text)
            line = line.strip()
            if ended:
                if command[0].lower().startswith("!format"):
                    options = re.findall(r"\b(\w+)\s*=\s*(\S+)", " ".join(command))
                    format |= {key.lower(): value for key, value in options}
                elif re.match(r"(?i)!\s*(gene|domain)\b", command[0]):
                    yield number, _NEW_GENE
                command = []
        if line := re.sub(r'"[^"]*"', " ", line).strip():  # the comments of old files
            yield number, line
    if depth:
        raise fault(opened, "a comment opens here with [ and is never closed")
    if command:
        raise InputError(f"the command {shown(command[0])} has no closing semicolon")


def _sequences(cells: Cells, format: dict[str, str]) -> Cells:
    taxa, sites = cells.values.shape
    for key, found in (("NSeqs", taxa), ("NTaxa", taxa), ("NSites", sites)):
        if format.get(key.lower(), str(found)) != str(found):
            raise InputError(f"{key} is {shown(format[key.lower()])}, but the file has {found:,}")
    marks = {format[key].upper() for key in ("missing", "indel") if key in format}
    match = format.get("identical", format.get("matchchar", "."))
    if len(match) == 1 and match.isascii() and match not in marks:
        cells.resolve_matches(match)
    cells.missing = GAPS | marks
    cells.gap = format.get("indel", cells.gap).upper()
    cells.alphabet = _ALPHABETS.get(format.get("datatype", "").lower())
    return cells


def _matrix(names: list[str], rows: list[Floats], format: dict[str, str]) -> DistanceMatrix:
    check_size(taxa := len(names))
    values, lengths = np.concatenate(rows), [len(row) for row in rows if len(row)]
    shrinking = len(lengths) > 1 and lengths[0] > lengths[-1]  # all that old files have to tell by
    upper = format.get("dataformat", "upper" if shrinking else "").lower().startswith("upper")
    triangle = "upper" if upper else "lower"
    spans = row_spans(taxa, triangle, diagonal=False)
    ends = np.cumsum([len(span) for span in spans])
    if len(values) != ends[-1]:
        raise InputError(
            f"expected {ends[-1]:,} distances for {taxa:,} taxa, found {len(values):,}"
        )
    d = assemble(np.split(values, ends[:-1]), [span.start for span in spans])
    return DistanceMatrix(d, tuple(names))


def _estimate(head: Head, settings: Settings) -> Size:
    lines = [line for _, line in head.lines()][1:]
    taxa = len(set(re.findall(r"(?m)^(?:\[[ \d]*\])? *#\s*(\S+)", "\n".join(lines))))
    if re.search(r"(?i)!format[^;]*datatype\s*=\s*dist", head.text):
        return Size.of_matrix(taxa)
    return Size(taxa, round(head.length / max(taxa, 1)))


MEGA = Format(
    name="mega",
    also_named=("matrix",),
    title="MEGA",
    sniff=lambda head: bool(re.match(r"(?i)#mega\b", head.opening)),
    read=read_mega,
    estimate=_estimate,
    groups=_groups,
)
