"""A quick estimate of an input's size, from its first megabyte and its length."""

import re
import warnings
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from nnet_core._read import choose_format, matrix_phylip, phylip, vcf
from nnet_core._read.character_table import table_shape
from nnet_core._read.matrix_table import MOST_TITLES, read_matrix_table
from nnet_core._read.nexus.block import CHARACTER_BLOCKS, described
from nnet_core._read.tables import delimited, split
from nnet_core._read.text import Lines, TextFile
from nnet_core._settings import Settings
from nnet_core._settings.limits import MAX_CELLS, MAX_TAXA
from nnet_core._util.errors import InputError

_HEAD = 2**20


class Size(NamedTuple):
    taxa: int  # after `exclude`, but with any taxa that turn out to have no data
    sites: int  # 0 for a matrix
    matrix: bool  # only if that is certain
    exact: bool = False  # whether `taxa` is


class _Head(NamedTuple):
    text: str
    growth: float  # the whole text's length over this one's; exactly 1 if this is all

    @property
    def whole(self) -> bool:
        return self.growth == 1

    def lines(self) -> Lines:
        lines = self.text.split("\n")
        lines = lines if self.whole or len(lines) == 1 else lines[:-1]
        return ((number, line) for number, line in enumerate(lines, 1) if line.strip())


def estimate_size(path: Path, settings: Settings) -> Size:
    """It never fails: a broken file is small, and its own job will say what is wrong with it."""
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        source = TextFile(path)
        with closing(source.pieces(_HEAD)) as pieces:
            text, share = next(pieces), source.share_read
            more = next(pieces, "")
        head = _Head(text + more, 1) if len(more) < 4 else _Head(text, max(1 / share, 1.01))
        format = choose_format(text + more, settings)
        size = _ESTIMATES.get(format, _blocks)(head, settings)
        if 0 < size.taxa <= MAX_TAXA or (size.taxa and not size.exact):
            taxa = max(1, min(size.taxa, MAX_TAXA) - len(settings.exclude))
            return size._replace(taxa=taxa, sites=min(size.sites, MAX_CELLS // taxa))
    return Size(1, 1, matrix=False)


def _fasta(head: _Head, settings: Settings) -> Size:
    records = re.split(r"\n[^\S\n]*+>", "\n" + head.text)[1:] or [""]
    sites = len("".join(records[0].partition("\n")[2].split()))
    if head.whole:
        return Size(len(records), sites, False, True)
    if len(records) > 1:
        record = sum(map(len, records[:-1])) / (len(records) - 1)
        return Size(round(head.growth * len(head.text) / record), sites, False)
    taxa = min(
        200, round(head.growth) + 1
    )  # one sequence fills the head: only the product is known
    return Size(taxa, round(head.growth * sites / taxa), False)


def _phylip(head: _Head, settings: Settings) -> Size:
    header = phylip.HEADER.fullmatch(next(iter(head.lines()), (0, ""))[1])
    return Size(int(header[1]), int(header[2]), False, True) if header else Size(0, 0, False)


def _phylip_matrix(head: _Head, settings: Settings) -> Size:
    header = matrix_phylip.HEADER.fullmatch(head.text.lstrip().partition("\n")[0])
    taxa = int(header[1]) if header else 0
    rows = [line for _, line in head.lines()][1:3]
    named = any(re.search(r"[^\d\s.,;eE+-]", row) for row in rows) and "," not in "".join(rows)
    return Size(taxa, 0, True, named)


def _nexus(head: _Head, settings: Settings) -> Size:
    size = Size(0, 0, False)
    for block, command in described(head.lines()):
        taxa = block.counts.get("ntax", 0)
        if command.name != "matrix":
            continue
        if command.block in CHARACTER_BLOCKS and settings.format != "matrix":
            return Size(taxa, block.counts.get("nchar", 0), False, True)
        if command.block == "distances" and not size.taxa:
            size = Size(taxa, 0, True, True)
            if not head.whole:  # characters may follow
                certain = settings.format == "matrix"
                return Size(taxa, 0, certain, certain)
    return size


def _vcf(head: _Head, settings: Settings) -> Size:
    lines = iter(head.lines())
    length = head.growth * len(head.text)
    if not head.whole and "\n#CHROM" not in "\n" + head.text.rpartition("\n")[0]:
        return Size(200, round(length / 2000), False)  # a long list of contigs hides the samples
    taxa = len(vcf.samples(lines))
    records = [len(line) + 1 for _, line in lines]
    rest = (length - len(head.text)) * max(len(records), 1) / max(sum(records), 4 * taxa)
    return Size(taxa, len(records) + round(rest), False, True)


def _blocks(head: _Head, settings: Settings) -> Size:
    """Clustal, Stockholm and MEGA."""
    lines = [line for _, line in head.lines()][1:]
    if head.text.lstrip()[:5].lower() == "#mega":
        names = set(re.findall(r"(?m)^(?:\[[ \d]*\])? *#\s*(\S+)", "\n".join(lines)))
        matrix, exact = bool(re.search(r"(?i)!format[^;]*datatype\s*=\s*dist", head.text)), False
    else:
        skipped = ("#", "//") if head.text.lstrip().startswith("#") else ()  # in Stockholm
        firsts = (line.split()[0] for line in lines if line.strip(" \t*:."))
        names = {word for word in firsts if not word.startswith(skipped)}
        matrix, exact = (
            False,
            head.whole and settings.format == "auto" and head.text.count("\n//") < 2,
        )
    sites = round(head.growth * len(head.text) / max(len(names), 1))
    return Size(len(names), 0 if matrix else sites, matrix, exact)


def _table(head: _Head, settings: Settings) -> Size:
    delimiter, lines = delimited(head.lines())
    rows = list(lines)
    if not rows:
        return Size(0, 0, False)
    number, line = rows[len(rows) // 2]
    cells = split(line, delimiter, number)
    told = settings.format == "matrix"
    if head.whole:
        square = settings.format != "characters" and len(cells) < len(rows) + MOST_TITLES
        if (square or told) and (matrix := read_matrix_table(rows, delimiter, told)):
            return Size(len(matrix.labels), 0, True, True)
        return Size(*table_shape(rows, delimiter), False, True)
    length = head.growth * len(head.text)
    fractions = any(re.fullmatch(r"\d*[.,]0*+[1-9]\d*", cell.strip()) for cell in cells[1:])
    if told or (fractions and settings.format != "characters"):
        values = length * len(cells) / len(line)
        last = len(split(rows[-1][1], delimiter, number))
        return Size(last if last == len(cells) else round((2 * values) ** 0.5), 0, True)
    return Size(max(2, round(length / len(line))), len(cells), False)


_ESTIMATES = {
    "fasta": _fasta,
    "phylip": _phylip,
    "phylip-matrix": _phylip_matrix,
    "nexus": _nexus,
    "vcf": _vcf,
    "table": _table,
}
