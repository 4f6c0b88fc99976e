"""The MATRIX of a DISTANCES block."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._read.matrix import assemble, row_spans, spaced_numbers
from nnet_core._read.nexus.block import Block
from nnet_core._read.nexus.scan import Command, first_word, is_on, words
from nnet_core._read.text import Lines, fault, shown
from nnet_core._util.arrays import Floats


def read_distances(block: Block, matrix: Command) -> DistanceMatrix:
    format, taxa = block.format, block.count("ntax", matrix.line)
    triangle = format.get("triangle", "lower").lower()
    if triangle not in ("lower", "upper", "both"):
        raise fault(matrix.line, f"expected TRIANGLE=LOWER, UPPER or BOTH, found {shown(triangle)}")
    diagonal, labelled = is_on(format, "diagonal", True), is_on(format, "labels", True)
    spans = row_spans(taxa, triangle, diagonal)
    hollow = triangle == "both" and not diagonal
    lengths = [len(span) - hollow for span in spans]
    if labelled and is_on(format, "interleave"):
        found = _interleaved(matrix.lines)
    else:
        found = _sequential(matrix.lines, lengths, None if labelled else block.names(matrix.line))
    names, rows = [], []
    for i, (line, name, text) in enumerate(found):
        if i == taxa:
            raise fault(
                line, f"expected the end of the MATRIX after {taxa:,} taxa, found {shown(name)}"
            )
        row = _values(text, format.get("missing", "?"), name, line)
        if len(row) != lengths[i]:
            raise fault(line, f"expected {lengths[i]:,} distances for {name}, found {len(row):,}")
        names.append(name)
        rows.append(np.insert(row, i, 0.0) if hollow else row)
    if len(rows) < taxa:
        raise fault(matrix.line, f"NTAX is {taxa:,}, but the MATRIX has {len(rows):,} taxa")
    d = assemble(rows, [span.start for span in spans])
    return DistanceMatrix(d, tuple(block.resolve(names)))


def _values(row: list[str], missing: str, name: str, line: int) -> Floats:
    values = spaced_numbers(
        " ".join(["?" if w == missing else w for w in row] if missing in row else row)
    )
    if isinstance(values, str):
        raise fault(line, f"expected a distance for {name}, found {shown(values)}")
    return values


def _sequential(
    lines: Lines, lengths: list[int], names: list[str] | None
) -> Iterator[tuple[int, str, list[str]]]:
    """Line ends mean nothing here."""
    line = 0

    def stream() -> Iterator[str]:
        nonlocal line
        for line, text in lines:  # noqa: B007
            yield from words(text)

    tokens = stream()
    for i, length in enumerate(lengths):
        name = names[i] if names else next(tokens, None)
        if name is None:
            return
        row = list(islice(tokens, length))
        yield line, name, row
    for extra in tokens:
        yield line, extra, []


def _interleaved(lines: Lines) -> Iterator[tuple[int, str, list[str]]]:
    rows: dict[str, tuple[int, list[str]]] = {}
    for line, text in lines:
        name, text = first_word(text)
        rows.setdefault(name, (line, []))[1].append(text)
    return ((line, name, " ".join(texts).split()) for name, (line, texts) in rows.items())
