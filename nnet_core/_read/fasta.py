"""FASTA."""

import re
from dataclasses import replace

from nnet_core._model.size import Size
from nnet_core._read import dendropy_readers
from nnet_core._read.cells import Cells, Sequences
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._settings import Settings


def read_fasta(source: TextFile, settings: Settings) -> Cells:
    first_word = settings.names == "first-word"
    small, lines = dendropy_readers.if_small(source.lines())
    cells = (small and dendropy_readers.fasta(small, first_word)) or _stream(lines, first_word)
    cells.dots_may_match = True
    return cells


def _stream(lines: Lines, first_word: bool) -> Cells:
    sequences, name = Sequences(), None
    remedy = "use names full" if first_word else "give each taxon a name of its own"
    for number, line in lines:
        line = line.lstrip()
        if line[0] == ">":
            name = line[1:].strip()
            if first_word and name:
                name = name.split()[0]
            sequences.start(name, number, remedy)
        elif line[0] in ";#":
            continue
        elif name is None:
            raise fault(number, f"expected a FASTA header that starts with >, found {shown(line)}")
        else:
            sequences.extend(name, line, number)
    return sequences.cells()


def _sniff(head: Head) -> bool:
    lines = (line.strip() for line in head.opening.split("\n"))
    return next((line for line in lines if line[:1] not in ";#"), "").startswith(">")


def _sniff_below_text(head: Head) -> bool:
    """FASTA with text above it, which the reader will name."""
    headers = any(line.strip().startswith(">") for line in head.opening.split("\n", 5)[:5])
    return headers and "\t" not in head.first_line and "," not in head.opening


def _estimate(head: Head, settings: Settings) -> Size:
    records = re.split(r"\n[^\S\n]*+>", "\n" + head.text)[1:] or [""]
    sites = len("".join(records[0].partition("\n")[2].split()))
    if head.whole:
        return Size(len(records), sites, exact=True)
    if len(records) > 1:
        record = sum(map(len, records[:-1])) / (len(records) - 1)
        return Size(round(head.length / record), sites)
    taxa = min(200, round(head.growth) + 1)  # one sequence fills the head: only the area is known
    return Size(taxa, round(head.growth * sites / taxa))


FASTA = Format(
    name="fasta", title="FASTA", sniff=_sniff, read=read_fasta, estimate=_estimate, takes=("names",)
)
FASTA_BELOW_TEXT = replace(FASTA, sniff=_sniff_below_text)
