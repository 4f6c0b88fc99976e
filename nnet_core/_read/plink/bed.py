"""PLINK's binary .bed, in which a byte holds four calls."""

import numpy as np

from nnet_core._model.alignment import chunks
from nnet_core._model.size import Size
from nnet_core._read.cells import Cells, check_size
from nnet_core._read.format import FIXED_MEANING, Format
from nnet_core._read.genotypes import populations_by
from nnet_core._read.head import Head
from nnet_core._read.plink.companions import (
    Markers,
    beside,
    name_individuals,
    read_individuals,
    required,
)
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

_DOSAGES = ("2", "?", "1", "0")  # for each value of two bits
_CALLS_OF_BYTE = (np.arange(256)[:, None] >> np.arange(0, 8, 2) & 3).astype(np.uint8)
_HEADER = 3  # bytes; the last says whether a row is a site (1) or an individual (0)


def read_bed(source: TextFile, settings: Settings) -> Cells:
    mode = source.first_bytes()[2:_HEADER]
    if mode > b"\1":
        raise InputError("the file is a PLINK 2 .pgen: convert it with `plink2 --make-bed`")
    fam, bim = required(source, ".fam"), required(source, ".bim")
    individuals, markers = read_individuals(fam), Markers.read(bim)
    taxa, sites = len(individuals), len(markers)
    check_size(taxa, sites)
    rows, width = (sites, taxa) if mode == b"\1" else (taxa, sites)
    row_bytes = -(-width // 4)
    expected, found, data = _HEADER + rows * row_bytes, 0, bytearray()
    for piece in source.binary_pieces():
        found += len(piece)
        data += piece if found <= expected else b""
    if found != expected:
        raise InputError(
            f"expected {expected:,} bytes for the {taxa:,} individuals of {fam.path.name} and the "
            f"{sites:,} markers of {bim.path.name}, found {found:,}: the .bed is cut short, or the "
            "three files do not belong together"
        )
    packed = np.frombuffer(data, np.uint8)[_HEADER:].reshape(rows, row_bytes)
    values = np.empty((rows, width), np.uint8)
    for part in chunks(rows, width):
        values[part] = _CALLS_OF_BYTE.view(np.uint32)[packed[part], 0].view(np.uint8)[:, :width]
    cells = Cells([], values.T if mode == b"\1" else values, _DOSAGES, "genotype")
    return markers.place(name_individuals(cells, individuals))


def _estimate(head: Head, settings: Settings) -> Size:
    taxa = len(read_individuals(required(head.source, ".fam")))
    bim = Head.of(required(head.source, ".bim"))
    return Size(taxa, round(bim.growth * sum(1 for _ in bim.lines())), exact=True)


BED = Format(
    name="plink",
    title="PLINK .bed",
    magic=b"\x6c\x1b",
    sniff=lambda head: False,
    read=read_bed,
    estimate=_estimate,
    companions=lambda path: [beside(path, ".bim"), beside(path, ".fam")],
    ignores=(*FIXED_MEANING, "missing"),
    groups=populations_by(read_bed),
)
