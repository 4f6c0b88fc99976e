"""Characters as a file spells them, and the collectors that gather them within the limits."""

from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nnet_core._read.text import fault, shown
from nnet_core._settings import limits
from nnet_core._util.arrays import Bools, Ints
from nnet_core._util.errors import InputError, warn

GAPS = frozenset("-?.~")
_FEW_CELLS = 2**24
_BYTES = tuple(map(chr, range(256)))
_SPACES = bytes(b for b in range(128) if chr(b).isspace())


@dataclass
class Cells:
    """A table of symbols that have no meaning yet, with the taxa in the file's order."""

    names: list[str]
    values: Ints  # taxa x sites; indices into `symbols`
    symbols: Sequence[str] = _BYTES
    alphabet: str | None = None  # where the file says or implies it
    missing: frozenset[str] = GAPS
    declared: frozenset[str] | None = None  # the states, where the file lists them
    respect_case: bool = False
    dots_may_match: bool = False  # where the file does not say whether a dot is a gap or a match
    excluded: Bools | None = None  # for each site
    site_locus: Ints | None = None
    loci_fault: str = ""
    site_position: Ints | None = None  # on its contig
    site_passes: Bools | None = None  # whether a VCF's FILTER is PASS or "."
    populations: Sequence[str | None] | None = None  # for each taxon, where the file gives them
    gap: str = "-.~"  # the symbols that become a state under `gaps: state`
    gap_is_state: bool = False  # where the file itself asks for that
    unit: str = "sites"  # what the description calls the columns, such as "loci"
    note: str = ""  # for the description: a choice that the reader made, such as of columns
    meanings: Mapping[str, tuple[str, ...]] | None = None  # where a symbol has several states

    def resolve_matches(self, mark: str) -> None:
        """Replace the mark for "as in the first sequence"."""
        first = self.values[0]
        if (first == ord(mark)).any():
            raise InputError(
                f"the first sequence, {self.names[0]}, has the match character {mark!r} at site "
                f"{np.argmax(first == ord(mark)) + 1}, where it has nothing to match"
            )
        for row in self.values[1:]:
            np.copyto(row, first, where=row == ord(mark))


def resolve_dots(cells: Cells, surely: bool = False) -> None:
    """A dot is a gap, unless the other sequences never spell out what the first one has.

    It is `surely` no gap where the file declares another symbol for that.
    """
    first, others = cells.values[0], cells.values[1:]
    if (first == ord(".")).any() or not any((row == ord(".")).any() for row in others):
        return
    stated = ~np.isin(first, list(b"-?~NnXx"))
    if surely or not any(
        (stated & (row | 32 == first | 32)).any() for row in others
    ):  # in either case
        warn(f"each . was read as a match to the first sequence, {cells.names[0]}, not as a gap")
        cells.resolve_matches(".")


def check_size(taxa: int, sites: int = 0) -> None:
    if taxa > limits.MAX_TAXA:
        raise InputError(f"{taxa:,} taxa or more are over the limit of {limits.MAX_TAXA:,} taxa")
    _check_cells(taxa * sites)


def _check_cells(cells: int) -> None:
    if cells > limits.MAX_CELLS:
        raise InputError(
            f"{cells:,} cells or more (taxa times sites) are over the limit of "
            f"{limits.MAX_CELLS:,} cells"
        )


def check_filled(cells: int, filled: int) -> None:
    """For a format that omits empty cells: a small file must not need a huge table."""
    if cells > max(_FEW_CELLS, limits.MAX_CELLS_PER_VALUE * filled):
        raise InputError(
            f"only {filled:,} of the {cells:,} cells (taxa times sites) have data, under the limit "
            f"of 1 in {limits.MAX_CELLS_PER_VALUE}: keep the loci or features that many taxa have"
        )


def check_names(names: Iterable[str]) -> None:
    seen: dict[str, int] = {}
    for place, name in enumerate(names, 1):
        if not name:
            raise InputError(f"taxon {place} has no name")
        if seen.setdefault(name, place) != place:
            raise InputError(
                f"duplicate name {name!r}, for taxa {seen[name]} and {place}: "
                "give each taxon a name of its own"
            )


def default_names(taxa: int) -> list[str]:
    """Names whose code-point order is the order of the rows."""
    return [f"t{i:0{max(4, len(str(taxa)))}}" for i in range(1, taxa + 1)]


class Sequences:
    """Named rows of one-character symbols, which may come in pieces."""

    def __init__(self) -> None:
        self.rows: dict[str, bytearray] = {}
        self._lines: dict[str, int] = {}
        self._cells = 0

    def start(
        self, name: str, line: int, remedy: str = "give each taxon a name of its own"
    ) -> None:
        if not name:
            raise fault(line, "expected the name of a taxon, found none")
        if name in self.rows:
            raise fault(
                line, f"duplicate name {name!r}, first on line {self._lines[name]}: {remedy}"
            )
        check_size(len(self.rows) + 1)
        self.rows[name], self._lines[name] = bytearray(), line

    def extend(self, name: str, text: str, line: int) -> int:
        """Add to a row, and give its length."""
        symbols = as_symbols(text, line)
        self._cells += len(symbols)
        _check_cells(self._cells)
        row = self.rows[name]
        row += symbols
        return len(row)

    def add(self, name: str, text: str, line: int) -> None:
        if name not in self.rows:
            self.start(name, line)
        self.extend(name, text, line)

    def cells(self, sites: int | None = None) -> Cells:
        """Move the rows into one array. They must be of one length: `sites`, if that is given."""
        if not self.rows:
            raise InputError("expected sequences, found none")
        lengths = [len(row) for row in self.rows.values()]
        usual = Counter(lengths).most_common(1)[0][0] if sites is None else sites
        for name, length in zip(self.rows, lengths, strict=True):
            if length != usual:
                source = "the header says"
                if sites is None:
                    source = f"{list(self.rows)[lengths.index(usual)]} has"
                raise fault(
                    self._lines[name],
                    f"{name} has {length:,} sites, but {source} {usual:,}: "
                    "the sequences must be aligned to one length",
                )
        names, values = list(self.rows), np.empty((len(lengths), usual), np.uint8)
        for i, name in enumerate(names):
            values[i] = np.frombuffer(self.rows.pop(name), np.uint8)
        return Cells(names, values)


def as_symbols(text: str, line: int) -> bytes:
    """A stretch of sequence without its spaces."""
    if not text.isascii():
        text = "".join(text.split())
        if strange := next((c for c in text if not c.isascii()), None):
            raise fault(line, f"expected a sequence, found {strange!r} in {shown(text)}")
    return text.encode().translate(None, _SPACES)


class Words(dict[str, int]):
    """Rows of symbols of any length. As a dictionary, it numbers the symbols as they come."""

    def __init__(self) -> None:
        self._codes = array("B")

    def __missing__(self, word: str) -> int:
        self[word] = len(self)
        return self[word]

    def add(self, words: Sequence[str]) -> None:
        _check_cells(len(self._codes) + len(words))
        codes = list(map(self.__getitem__, words))
        if len(self) > 256**self._codes.itemsize:
            self._codes = array("H" if len(self) <= 2**16 else "I", self._codes)
        if self._codes.itemsize == 1:
            self._codes.frombytes(bytes(codes))
        else:
            self._codes.fromlist(codes)

    def rows(self, width: int) -> Ints:
        return np.frombuffer(self._codes, self._codes.typecode).reshape(-1, width)
