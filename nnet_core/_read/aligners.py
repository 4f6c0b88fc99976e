"""Clustal and Stockholm, which both write blocks of lines that each begin with a name."""

from itertools import islice

from nnet_core._read.cells import Cells, Sequences
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import warn


def read_clustal(source: TextFile, settings: Settings) -> Cells:
    lines = islice(source.lines(), 1, None)
    conservation = " \t*:."
    cells = _blocks((n, _without_count(line)) for n, line in lines if line.strip(conservation))
    cells.dots_may_match = True
    return cells


def _without_count(line: str) -> str:
    words = line.split()
    return " ".join(words[:-1]) if len(words) > 2 and words[-1].isdigit() else line


def read_stockholm(source: TextFile, settings: Settings) -> Cells:
    return _blocks(_first_alignment(source.lines()))


def _first_alignment(lines: Lines) -> Lines:
    lines = iter(lines)
    number = 0
    for number, line in lines:
        if line.strip() == "//":
            if next(lines, None):
                warn("the file has several alignments, and only the first was read")
            return
        if not line.lstrip().startswith("#"):
            yield number, line
    raise fault(number, "the file ends here, but expected the // that closes a Stockholm alignment")


def _blocks(lines: Lines) -> Cells:
    """A name that comes again must begin a new block, and then all come in the same order."""
    rows, names, place = Sequences(), list[str](), 0
    previous = 0
    for number, line in lines:
        name, *text = line.split(None, 1)
        if not text:
            raise fault(number, f"expected a name and a sequence, found {shown(line)}")
        again = bool(names) and name == names[0] and number > previous + 1
        if place or again:
            if name != (expected := names[place % len(names)]):
                raise fault(
                    number, f"expected {expected}, as in the first block, found {shown(name)}"
                )
            place += 1
        else:
            rows.start(name, number)
            names.append(name)
        rows.extend(name, text[0], number)
        previous = number
    return rows.cells()
