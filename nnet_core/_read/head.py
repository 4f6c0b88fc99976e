"""The start of a file, from which its format is told and its size is estimated."""

from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

from nnet_core._read.tables import first_rows
from nnet_core._read.text import Lines, TextFile

LENGTH = 2**20  # bytes
_OPENING = 2**16  # characters


@dataclass
class Head:
    source: TextFile  # for its path, and for a format that must read further
    text: str
    growth: float  # the length of the whole text divided by this one's; exactly 1 if this is all

    @classmethod
    def of(cls, source: TextFile) -> "Head":
        with closing(source.pieces(LENGTH)) as pieces:
            text, share = next(pieces), source.share_read
            more = next(pieces, "")
        if len(more) < 4:
            return cls(source, text + more, 1)
        return cls(source, text if text.strip() else more, max(1 / share, 1.01))

    @property
    def whole(self) -> bool:
        return self.growth == 1

    @property
    def length(self) -> float:
        """About how many characters the whole file has."""
        return self.growth * len(self.text)

    @cached_property
    def opening(self) -> str:
        """The first 64 kB after any white space: little enough for regular expressions."""
        return self.text.lstrip()[:_OPENING]

    @cached_property
    def first_line(self) -> str:
        return self.opening.partition("\n")[0].strip()

    @property
    def suffix(self) -> str:
        """The extension in lower case, without that of a compression: ".str" for a.STR.gz."""
        suffixes = [suffix.lower() for suffix in self.source.path.suffixes]
        return next((s for s in suffixes[::-1] if s not in (".gz", ".bgz", ".bz2", ".xz")), "")

    def lines(self) -> Lines:
        """The lines that are not blank. A line that is cut short is given only if it is alone."""
        lines = self.text.split("\n")
        lines = lines if self.whole or len(lines) == 1 else lines[:-1]
        return ((number, line) for number, line in enumerate(lines, 1) if line.strip())

    @cached_property
    def rows(self) -> list[list[str]]:
        """The file's `first_rows` as a table. They are whole, however long they are."""
        return first_rows(self.lines() if self.whole else self.source.lines())
