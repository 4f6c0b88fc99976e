"""PHYLIP distance matrices: the number of taxa, then named rows that may run over several lines."""

import re
from itertools import islice, product

import numpy as np

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.size import Size
from nnet_core._read.cells import check_size
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.matrix import assemble, row_spans, spaced_numbers
from nnet_core._read.matrix_table import read_matrix_table
from nnet_core._read.phylip import Attempt, Splitter, body, splitters
from nnet_core._read.tables import delimited
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

HEADER = re.compile(r"\s*([1-9][0-9]{0,17})(\s+\1)?\s*")  # some programs give the number twice
_SHAPES = (("both", True), ("lower", False), ("lower", True), ("upper", True), ("upper", False))


def read_matrix_phylip(source: TextFile, format: str) -> DistanceMatrix:
    number, line = next(source.lines())
    header = HEADER.fullmatch(line)
    if not header:
        raise fault(number, f"expected PHYLIP's number of taxa, found {shown(line)}")
    check_size(taxa := int(header[1]))
    failures = []
    for split, shape in product(splitters(format), _SHAPES):
        attempt = Attempt(body(source))
        try:
            return _rows(attempt, split, row_spans(taxa, *shape))
        except InputError as error:
            failures.append(attempt.failure(error))
    raise max(failures, key=lambda failure: failure[0])[1]


def _rows(attempt: Attempt, split: Splitter, spans: list[range]) -> DistanceMatrix:
    names, rows = [], []
    for i, span in enumerate(spans, 1):
        name, text = split(attempt.take(f"taxon {i:,} of the header's {len(spans):,}"))
        parts, length, line = [], 0, attempt.line
        while True:
            values = spaced_numbers(text)
            if isinstance(values, str):
                found = f"{length:,} and then " * bool(length) + shown(values)
                raise fault(
                    attempt.line, f"expected {len(span):,} distances for {name}, found {found}"
                )
            parts.append(values)
            if (length := length + len(values)) >= len(span):
                break
            text = attempt.take(f"{len(span):,} distances for {name}, which has {length:,}")
        if length > len(span):
            raise fault(line, f"expected {len(span):,} distances for {name}, found {length:,}")
        attempt.good += length
        names.append(name)
        rows.append(np.concatenate(parts))
    attempt.finish(len(spans))
    return DistanceMatrix(assemble(rows, [span.start for span in spans]), tuple(names))


def _read(source: TextFile, settings: Settings) -> DistanceMatrix:
    """A lone number heads a PHYLIP matrix, or else is a title or the tip of a triangle."""
    try:
        return read_matrix_phylip(source, settings.format)
    except InputError as error:
        delimiter, lines = delimited(source.lines())
        try:
            matrix = read_matrix_table(lines, delimiter, certain=settings.format == "matrix")
        except InputError:
            matrix = None
        unnamed = matrix is not None and matrix.labels[0] in ("t0001", "t00001")
        if matrix and (unnamed or delimiter in (",", ";")):
            return matrix
        raise error from None


def _sniff(head: Head) -> bool:
    """Below two equal numbers, distances differ from characters by having several digits."""
    header = HEADER.fullmatch(head.first_line)
    if not header or not header[2]:
        return bool(header)
    rows = [line.split()[1:] for _, line in islice(head.lines(), 1, 4)]
    words = [word for row in rows for word in row]
    if any(re.fullmatch(r"0\.0+", word) for word in words) and len(words) > len(rows):
        return True
    square = all(
        len(row) == int(header[1]) and row[i : i + 1] == ["0"] for i, row in enumerate(rows)
    )
    return square and any(len(word) > 1 for word in words)


def _estimate(head: Head, settings: Settings) -> Size:
    header = HEADER.fullmatch(head.first_line)
    rows = [line for _, line in head.lines()][1:3]
    named = any(re.search(r"[^\d\s.,;eE+-]", row) for row in rows) and "," not in "".join(rows)
    return Size.of_matrix(int(header[1]) if header else 0, exact=named)


PHYLIP_MATRIX = Format(
    name="phylip",
    also_named=("matrix",),
    title="PHYLIP",
    sniff=_sniff,
    read=_read,
    estimate=_estimate,
    is_fallback=False,
)
