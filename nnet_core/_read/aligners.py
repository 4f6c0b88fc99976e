"""Clustal and Stockholm, which both write blocks of lines that each begin with a name."""

import re
from itertools import islice

from nnet_core._model.size import Size
from nnet_core._read.cells import Cells, Sequences
from nnet_core._read.format import Format
from nnet_core._read.head import Head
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


def _estimate(head: Head, settings: Settings) -> Size:
    lines = [line for _, line in head.lines()][1:]
    skipped = ("#", "//") if head.opening.startswith("#") else ()  # in Stockholm
    firsts = (line.split()[0] for line in lines if line.strip(" \t*:."))
    taxa = len({word for word in firsts if not word.startswith(skipped)})
    exact = head.whole and settings.format == "auto" and head.text.count("\n//") < 2
    return Size(taxa, round(head.length / max(taxa, 1)), exact)


# The line after the first tells it from the title of a table.
_CLUSTAL = r"(?i)(clustal|.{0,60}multiple sequence alignment).*+\s*+(\S+[ \t]+[^,;\t\n]*)?(\n|$)"
CLUSTAL = Format(
    name="clustal",
    title="Clustal",
    sniff=lambda head: bool(re.match(_CLUSTAL, head.opening)),
    read=read_clustal,
    estimate=_estimate,
)
STOCKHOLM = Format(
    name="stockholm",
    title="Stockholm",
    sniff=lambda head: bool(re.match(r"(?i)#\s*stockholm", head.opening)),
    read=read_stockholm,
    estimate=_estimate,
)
