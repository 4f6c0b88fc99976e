"""PHYLIP alignments. The file does not say its dialect, so each is tried against its header."""

import re
import sys
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read import dendropy_readers
from nnet_core._read.cells import Cells, Sequences, check_size
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

HEADER = re.compile(r"\s*([1-9][0-9]{0,17})\s+([0-9]{1,18})((?:\s+[A-Za-z]{1,2})*)\s*")
_NOTES = re.compile(r"\s*+(#\s|//|\(.*\).*;\s*$)")  # a comment or a tree, after the data
_POSITION = re.compile(r"(?<=[A-Za-z?.-]{3})[ \t]++[0-9]++\s*+$")
_RENAME = "give each taxon a name of its own"
_CUT = f"{_RENAME}, within the 10 characters of strict PHYLIP"
Splitter = Callable[[str], tuple[str, str]]


def _relaxed(line: str) -> tuple[str, str]:
    name, *rest = line.split(None, 1)
    return name, "".join(rest)


def _strict(line: str) -> tuple[str, str]:
    return line[:10].strip(), line[10:]


def _spaced(line: str) -> tuple[str, str]:
    """As in PAML: a name may hold single spaces, and ends at two or at a tab."""
    name, *rest = re.split(r"  |\t", line.strip(), maxsplit=1)
    return name.strip(), "".join(rest)


def splitters(format: str) -> list[Splitter]:
    """The ways in which a line may begin with a name."""
    given: dict[str, list[Splitter]] = {
        "phylip-strict": [_strict],
        "phylip-relaxed": [_relaxed, _spaced],
    }
    return given.get(format, [_relaxed, _strict, _spaced])


class Attempt:
    """One reading of the lines after the header, which knows how far it came."""

    def __init__(self, lines: Lines) -> None:
        self._lines = iter(lines)
        self.line = 1
        self.good = 0  # rows that were as expected
        self.duplicate: tuple[int, InputError] | None = None  # the first, and `good` before it

    def take(self, expected: str) -> str:
        try:
            self.line, text = next(self._lines)
        except StopIteration:
            raise fault(self.line, f"the file ends here, but expected {expected}") from None
        return text

    def finish(self, taxa: int) -> None:
        for number, text in self._lines:
            if _NOTES.match(text):
                break
            several = ": give each data set a file of its own" * bool(HEADER.fullmatch(text))
            raise fault(
                number,
                f"expected the end after the header's {taxa:,} taxa, found {shown(text)}{several}",
            )
        if self.duplicate:
            self.duplicate = sys.maxsize, self.duplicate[1]  # all else fits this dialect
            raise self.duplicate[1]

    def failure(self, error: InputError) -> tuple[int, InputError]:
        """How far it came, and its first fault without the traceback, which holds the data."""
        good, error = self.duplicate or (self.good, error)
        return good, InputError(*error.args)


def body(source: TextFile) -> Iterator[tuple[int, str]]:
    """The lines after the header, without the one that Stacks signs with."""
    return (row for row in islice(source.lines(), 1, None) if not row[1].startswith("# Stacks v"))


def read_phylip(source: TextFile, settings: Settings) -> Cells:
    number, line = next(source.lines())
    header = HEADER.fullmatch(line)
    if not header:
        raise fault(number, f"expected PHYLIP's numbers of taxa and sites, found {shown(line)}")
    taxa, sites = int(header[1]), int(header[2])
    check_size(taxa, sites)
    try:
        cells = _in_any_dialect(lambda: body(source), taxa, sites, settings.format)
    except InputError as error:
        if "G" in header[3].upper() and re.match(r"G\s*[0-9]", next(body(source), (0, ""))[1]):
            raise fault(number, "PAML's option G is not read: remove it and its lines") from None
        if not any(_POSITION.search(text) for _, text in body(source)):
            raise
        try:
            cells = _in_any_dialect(lambda: _unnumbered(source), taxa, sites, settings.format)
        except InputError:
            raise error from None
    cells.dots_may_match = True
    return cells


def _unnumbered(source: TextFile) -> Iterator[tuple[int, str]]:
    """PHYLIP lets a line of bases end with the number of its last site."""
    return ((number, _POSITION.sub("", text)) for number, text in body(source))


def _in_any_dialect(lines: Callable[[], Lines], taxa: int, sites: int, format: str) -> Cells:
    """`lines` gives those after the header, each time from the start."""
    small, _ = dendropy_readers.if_small(lines())
    readings: list[Cells] = []
    failures: list[tuple[int, InputError]] = []
    for interleaved in _layouts(format):
        stream = _interleaved if interleaved else _sequential
        for split in splitters(format):
            mode = {"strict": split is _strict, "multispace_delimiter": split is _spaced}
            cells = small and dendropy_readers.phylip(
                small, taxa, sites, interleaved=interleaved, **mode
            )
            attempt = Attempt(lines())
            try:
                readings.append(cells or stream(attempt, split, taxa, sites))
                break
            except InputError as error:
                failures.append(attempt.failure(error))
        if readings and sum(1 for _ in islice(lines(), taxa + 1)) == taxa:
            break  # with a line a taxon, both layouts are the same
    if not readings:
        raise max(failures, key=lambda failure: failure[0])[1]
    return _likelier(*readings) if len(readings) > 1 else readings[0]


def _layouts(format: str) -> tuple[bool, ...]:
    return {"phylip-sequential": (False,), "phylip-interleaved": (True,)}.get(format, (False, True))


def _likelier(sequential: Cells, interleaved: Cells) -> Cells:
    """Where both layouts fit the header, the wrong one has taken names for data."""
    if sequential.names == interleaved.names and (sequential.values == interleaved.values).all():
        return sequential
    first, second = (set(np.unique(cells.values)) for cells in (sequential, interleaved))
    if first < second or second < first:
        return sequential if first < second else interleaved
    raise InputError(
        "the file fits its header both as sequential and as interleaved PHYLIP: "
        "set format to phylip-sequential or phylip-interleaved"
    )


def _named_rows(attempt: Attempt, split: Splitter, rows: Sequences, taxa: int) -> Iterator[str]:
    for i in range(1, taxa + 1):
        name, text = split(attempt.take(f"taxon {i:,} of the header's {taxa:,}"))
        if name in rows.rows:  # read on, to learn whether this dialect fits in all else
            try:
                rows.start(name, attempt.line, _CUT if split is _strict else _RENAME)
            except InputError as error:
                attempt.duplicate = attempt.duplicate or (attempt.good, error)
            name = f"{name}\n{i}"
        rows.start(name, attempt.line)
        rows.extend(name, text, attempt.line)
        yield name


def _sequential(attempt: Attempt, split: Splitter, taxa: int, sites: int) -> Cells:
    rows = Sequences()
    for name in _named_rows(attempt, split, rows, taxa):
        line = attempt.line
        before = length = len(rows.rows[name])
        while length < sites:
            text = attempt.take(f"{sites:,} sites for {name}, which has {length:,}")
            line, before, length = attempt.line, length, rows.extend(name, text, attempt.line)
        if length > sites:
            raise wrong_length(line, name, before, length, sites)
        attempt.good += 1
    attempt.finish(taxa)
    return rows.cells(sites)


def wrong_length(line: int, name: str, before: int, length: int, sites: int) -> InputError:
    found = (
        f"{before:,} before this line and {length:,} with it"
        if 0 < before < length
        else f"{length:,}"
    )
    return fault(line, f"expected the header's {sites:,} sites for {name}, found {found}")


def _interleaved(attempt: Attempt, split: Splitter, taxa: int, sites: int) -> Cells:
    rows = Sequences()
    names = []
    for name in _named_rows(attempt, split, rows, taxa):
        names.append(name)
        attempt.good += 0 < len(rows.rows[name]) == len(rows.rows[names[0]])
    first, named = rows.rows[names[0]], None
    while len(first) < sites:
        for name in names:
            text = attempt.take(f"{sites:,} sites for {name}, which has {len(rows.rows[name]):,}")
            if named is None:  # some programs repeat the names in every block
                named = split(text)[0] == name and bool(split(text)[1].strip())
            if named:
                found, text = split(text)
                if found != name.partition("\n")[0]:
                    raise fault(attempt.line, f"expected {name}, found {shown(found)}")
            attempt.good += rows.extend(name, text, attempt.line) == len(first)
    cells = rows.cells(sites)
    attempt.finish(taxa)
    return cells


def _estimate(head: Head, settings: Settings) -> Size:
    header = HEADER.fullmatch(head.first_line)
    return Size(int(header[1]), int(header[2]), exact=True) if header else UNKNOWN_SIZE


PHYLIP = Format(
    name="phylip",
    title="PHYLIP",
    sniff=lambda head: bool(HEADER.fullmatch(head.first_line)),
    read=read_phylip,
    estimate=_estimate,
)
