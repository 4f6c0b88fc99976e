"""PHYLIP distance matrices: the number of taxa, then named rows that may run over several lines."""

import re
from itertools import product

import numpy as np

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._read.cells import check_size
from nnet_core._read.matrix import assemble, row_spans, spaced_numbers
from nnet_core._read.phylip import Attempt, Splitter, splitters
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._util.errors import InputError

HEADER = re.compile(r"\s*([1-9][0-9]{0,17})\s*")
_SHAPES = (("both", True), ("lower", False), ("lower", True), ("upper", True), ("upper", False))


def read_matrix_phylip(source: TextFile, format: str) -> DistanceMatrix:
    number, line = next(source.lines())
    header = HEADER.fullmatch(line)
    if not header:
        raise fault(number, f"expected PHYLIP's number of taxa, found {shown(line)}")
    check_size(taxa := int(header[1]))
    failures = []
    for split, shape in product(splitters(format), _SHAPES):
        attempt = Attempt(source)
        try:
            return _rows(attempt, split, row_spans(taxa, *shape))
        except InputError as error:
            failures.append((attempt.good, InputError(*error.args)))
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
