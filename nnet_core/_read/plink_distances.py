"""PLINK's matrices (.dist, .mdist, .mibs), whose names are in the .id file beside them."""

import os
from collections import Counter
from itertools import islice
from pathlib import Path

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.size import Size
from nnet_core._read.cells import check_size
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.matrix import assemble, spaced_numbers
from nnet_core._read.refusals import NOT_RELATEDNESS
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError, naming


def _id_file(path: Path) -> Path:
    plain = path.with_suffix("") if path.suffix.lower() in (".gz", ".bgz", ".bz2", ".xz") else path
    return plain.with_name(f"{plain.name}.id")


def _sniff(head: Head) -> bool:
    starts = [line.split()[:2] for _, line in islice(head.lines(), 2)]
    numeric = not any(isinstance(spaced_numbers(" ".join(words)), str) for words in starts)
    return numeric and os.path.isfile(_id_file(head.source.path))


def _names(source: TextFile) -> list[str]:
    """The last of one or two columns. A name that appears twice is joined to its family."""
    path, rows = _id_file(source.path), list[list[str]]()
    with naming(path.name):
        for _, line in TextFile(path, source.encoding).lines():
            if not line.startswith(("#FID", "#IID")):
                rows.append(line.split()[:2])
                check_size(len(rows))
    times = Counter(row[-1] for row in rows)
    return [row[-1] if times[row[-1]] == 1 else "_".join(row) for row in rows]


def _read(source: TextFile, settings: Settings) -> DistanceMatrix:
    """A square, or a lower triangle with or without its diagonal."""
    if Path(_id_file(source.path).stem).suffix in (".king", ".rel", ".grm"):
        raise InputError(f"the file is PLINK's matrix of relatedness: {NOT_RELATEDNESS}")
    names, step = _names(source), 0
    rows: list[Floats] = []
    about = f"{_id_file(source.path).name} has {len(names):,} names"
    for number, line in source.lines():
        values = spaced_numbers(line)
        if isinstance(values, str):
            raise fault(number, f"expected a distance, found {shown(values)}")
        step = step if rows else int(len(values) == 1)
        rows.append(values)
        expected = len(rows) if step else len(names)
        if len(values) != expected or len(rows) > len(names):
            raise fault(number, f"found row {len(rows):,} with {len(values):,} values, but {about}")
    diagonal = len(rows) > 2 and len({row[-1] for row in rows}) == 1
    if step and len(rows) == len(names) - 1 and not (diagonal and rows[0][0] in (0, 1)):
        rows.insert(0, rows[0][:0])
    if len(rows) != len(names):
        raise InputError(f"the matrix has {len(rows):,} rows, but {about}")
    return DistanceMatrix(assemble(rows, [0] * len(rows)), tuple(names))


PLINK_DISTANCES = Format(
    name="matrix",
    title="a PLINK matrix",
    sniff=_sniff,
    read=_read,
    estimate=lambda head, settings: Size.of_matrix(len(_names(head.source)), exact=True),
    companions=lambda path: [_id_file(path)],
)
