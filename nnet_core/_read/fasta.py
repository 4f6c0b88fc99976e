"""FASTA."""

from nnet_core._read import dendropy_readers
from nnet_core._read.cells import Cells, Sequences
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
