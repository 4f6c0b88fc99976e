"""The .loci files of ipyrad and pyRAD: a line for each taxon of a locus, and then one with "//"."""

import re

from nnet_core._model.size import Size
from nnet_core._read.blocks import Blocks
from nnet_core._read.cells import Cells
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._settings import Settings

_ROW = re.compile(r"\s*+\S++\s++[A-Za-z?-]++\s*+")


def read_loci(source: TextFile, settings: Settings) -> Cells:
    blocks = Blocks()
    for number, line in source.lines():
        if line.lstrip().startswith("//"):
            blocks.close()
            continue
        *name, sequence = line.strip().removeprefix(">").split() or [""]
        if not name:
            raise fault(number, f"expected a name and a sequence, found {shown(line)}")
        blocks.start(" ".join(name), number)
        blocks.extend(" ".join(name), sequence, number)
    cells = blocks.cells()
    cells.alphabet = "dna"
    return cells


def _sniff(head: Head) -> bool:
    for i, (_, line) in enumerate(head.lines()):
        if line.lstrip().startswith("//"):
            return i > 0
        if not _ROW.fullmatch(line):
            return False
    return head.suffix == ".loci"


def _estimate(head: Head, settings: Settings) -> Size:
    names, sites, length = set(), 0, 0
    for _, line in head.lines():
        if line.lstrip().startswith("//"):
            sites, length = sites + length, 0
        else:
            *name, sequence = line.split()
            names.add(" ".join(name))
            length = len(sequence)
    return Size(len(names), round(head.growth * (sites + length)), exact=head.whole)


LOCI = Format(name="loci", title="RAD loci", sniff=_sniff, read=read_loci, estimate=_estimate)
