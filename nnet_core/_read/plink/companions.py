"""PLINK's lists of individuals (.fam) and of markers (.bim, .map), and what is taken from them."""

import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from nnet_core._read.cells import Cells, check_size
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._util.errors import InputError, naming, warn

Individual = tuple[str, str]  # the family and the name
_COMPRESSIONS = (".gz", ".bgz", ".bz2", ".xz")
_UNPLACED = ("0", "un")  # the chromosome that PLINK and Stacks write where they know none
_STACKS_ID = re.compile(r"([0-9]+)_([0-9]{1,9})")  # the RAD locus, and the column in it


def beside(path: Path, extension: str) -> Path:
    """The file with the same name and this extension. Either may be compressed."""
    path = path.with_suffix("") if path.suffix.lower() in _COMPRESSIONS else path
    plain = path.with_suffix(extension.upper() if path.suffix.isupper() else extension)
    packed = (plain.with_name(plain.name + suffix) for suffix in _COMPRESSIONS)
    return next((other for other in (plain, *packed) if other.is_file()), plain)


def required(source: TextFile, extension: str) -> TextFile:
    path = beside(source.path, extension)
    if not path.is_file():
        raise InputError(f"this PLINK file needs {path.name} in the same folder")
    return TextFile(path, source.encoding)


def records(lines: Lines) -> Iterator[tuple[int, list[str]]]:
    """The words of each line that is not a comment."""
    return ((number, line.split()) for number, line in lines if not line.lstrip().startswith("#"))


def read_individuals(source: TextFile) -> list[Individual]:
    individuals = []
    with naming(source.path.name):
        for number, words in records(source.lines()):
            if len(words) < 5:
                raise fault(number, f"expected the 6 columns of a .fam, found {len(words)}")
            individuals.append((words[0], words[1]))
            check_size(len(individuals))
        if not individuals:
            raise InputError("expected individuals, found none")
    return individuals


def name_individuals(cells: Cells, individuals: Sequence[Individual]) -> Cells:
    """A name that appears twice is joined to its family. The families are the populations."""
    times = Counter(name for _, name in individuals)
    cells.names = [name if times[name] == 1 else f"{family}_{name}" for family, name in individuals]
    cells.populations = [None if family == "0" else family for family, _ in individuals]
    cells.unit = "sites"
    return cells


class Markers:
    """Where each site is."""

    def __init__(self) -> None:
        self._loci, self._positions = array("i"), array("q")
        self._contigs: dict[str, int] = {}
        self._placed = False

    @classmethod
    def read(cls, source: TextFile) -> "Markers":
        markers = cls()
        with naming(source.path.name):
            for number, words in records(source.lines()):
                if len(words) < 3:
                    raise fault(number, f"expected 4 or 6 columns, found {len(words)}")
                markers.add(words[0], words[1], words[2 if len(words) in (3, 5) else 3], number)
        return markers

    def __len__(self) -> int:
        return len(self._loci)

    def add(self, contig: str, name: str, position: str, line: int) -> None:
        if contig not in _UNPLACED:
            self._placed = True
        elif found := _STACKS_ID.fullmatch(name):
            contig, position, self._placed = f"locus {found[1]}", found[2], True
        else:
            contig = f"site {len(self)}"  # as far as is known, it is linked to no other
        try:
            self._positions.append(0 if position == "NA" else int(float(position)))  # or 1e+05
        except (ValueError, OverflowError):
            raise fault(line, f"expected the position of {name}, found {shown(position)}") from None
        self._loci.append(self._contigs.setdefault(contig, len(self._contigs)))

    def place(self, cells: Cells) -> Cells:
        positions = np.array(self._positions, np.int64)
        if (positions < 0).any():
            cells.excluded = positions < 0
            warn(
                f"as in PLINK, {cells.excluded.sum():,} sites with a negative position are not used"
            )
        if self._placed:
            cells.site_locus = np.array(self._loci, np.int32)
            cells.site_position = positions if positions.any() else None
        else:
            cells.loci_fault = "the file places no site on a chromosome"
        return cells
