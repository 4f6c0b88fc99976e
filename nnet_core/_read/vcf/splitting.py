"""From the text of a VCF to its records, a batch at a time."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from nnet_core._read.text import TextFile, fault
from nnet_core._read.vcf.calls import Calls
from nnet_core._settings import limits
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError

FIXED = 9  # the columns before the samples
_LARGE = 2**23  # bytes, from which the compiled scanner saves more time than it takes to load
_PIECE = 2**20
_OTHER_FIELDS = re.compile(r":[^\t]*")


@dataclass
class Batch:
    lines: list[int] = field(default_factory=list)  # the number of each record's line
    fixed: list[str] = field(default_factory=list)  # the first nine columns of each, in one list
    codes: list[Ints] = field(default_factory=list)  # parts of the records × samples calls


def batches(source: TextFile, header_line: int, calls: Calls) -> Iterator[Batch]:
    """The records below the header. In a large file, a compiled scanner takes the usual lines."""
    size, scanner, number = source.path.stat().st_size, None, 1
    for text in _whole_lines(source.pieces(_PIECE)):
        size += len(text)
        if scanner is None and size > _LARGE:
            from nnet_core._read.vcf.scanner import Scanner

            scanner = Scanner(calls)
        batch, data, at = Batch(), text.encode(errors="surrogatepass"), 0
        while at < len(data):
            if scanner and number > header_line:
                at, fixed, codes = scanner.scan(data, at)
                batch.lines += range(number, number + len(codes))
                batch.fixed += fixed
                batch.codes.append(codes)
                number += len(codes)
            if at < len(data):
                end = data.index(b"\n", at)
                line = data[at:end].decode(errors="surrogatepass")
                if number > header_line and line.strip() and not line.startswith("#"):
                    _add_line(batch, number, line, calls)
                at, number = end + 1, number + 1
        if batch.lines:
            yield batch


def _whole_lines(pieces: Iterable[str]) -> Iterator[str]:
    """The same text, cut only after line feeds."""
    start, length, most = list[str](), 0, limits.MAX_CELLS // 2
    for piece in pieces:
        if end := piece.rfind("\n") + 1:
            yield "".join([*start, piece[:end]])
            start, length = [], 0
        start.append(piece[end:])
        if (length := length + len(start[-1])) > most:
            raise InputError(f"a line is over the limit of {most:,} characters")
    if length:
        yield "".join([*start, "\n"])


def tabbed(line: str) -> str:
    """A file that went through an editor may have spaces for its tabs."""
    return line.strip() if "\t" in line else "\t".join(line.split())


def _add_line(batch: Batch, number: int, line: str, calls: Calls) -> None:
    fields, expected = tabbed(line).split("\t", FIXED), FIXED + len(calls.names)
    if (found := tabbed(line).count("\t") + 1) != expected:
        raise fault(number, f"expected {expected:,} columns as in #CHROM, found {found:,}")
    batch.lines.append(number)
    batch.fixed += fields[:FIXED]
    batch.codes.append(np.array([calls.codes(_genotypes(*fields[8:]), number)], np.int32))


def _genotypes(format: str, samples: str) -> list[str]:
    keys = format.split(":")
    if keys[0] == "GT":
        return (_OTHER_FIELDS.sub("", samples) if ":" in samples else samples).split("\t")
    place = keys.index("GT") if "GT" in keys else len(samples)
    return ["".join(one.split(":")[place : place + 1]) or "." for one in samples.split("\t")]
