"""STRUCTURE: one or several rows for an individual, with optional columns before its alleles."""

import math

from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.format import FIXED_MEANING, Format
from nnet_core._read.genotypes import populations_by
from nnet_core._read.head import Head
from nnet_core._read.structure.read import read_structure
from nnet_core._read.structure.rows import Rows
from nnet_core._read.structure.sniff import sniff
from nnet_core._settings import Settings


def _estimate(head: Head, settings: Settings) -> Size:
    rows = Rows.of(head.source.lines())
    if not rows.top:
        return UNKNOWN_SIZE
    cells, copies = rows.top[0][1], math.gcd(*(rows.runs()[:-1] or rows.runs()))
    lines = head.length / (sum(map(len, cells)) + len(cells))
    lines = len(rows.top) + sum(1 for _ in rows.rest) if head.whole else lines
    loci = (len(cells) - 1) // (1 if copies > 1 else 2)
    return Size(max(1, round(lines / copies)), len(rows.titles) or loci)


STRUCTURE = Format(
    name="structure",
    title="STRUCTURE",
    sniff=sniff,
    read=read_structure,
    estimate=_estimate,
    takes=("missing", "ignore_columns", "allele_columns"),
    ignores=FIXED_MEANING,
    groups=populations_by(read_structure),
)
