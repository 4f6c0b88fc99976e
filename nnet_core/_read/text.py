"""The one opener of input files: any compression, encoding and line ending, within the limits."""

import bz2
import codecs
import gzip
import io
import lzma
import stat
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO

from nnet_core._read.workbook import ZIP_MAGIC, Sheet, first_sheet
from nnet_core._settings import limits
from nnet_core._util.errors import InputError, naming, warn

Lines = Iterable[tuple[int, str]]  # numbered from 1, without their ends

_CHUNK = 2**20
_MOST_WHOLE = 2**28  # characters of a file that is read in one piece
_TRIAL, _MOST_RATIO = 2**28, 200  # after so many bytes at this ratio, the rest is assumed alike
_COMPRESSIONS: dict[bytes, Callable[[BinaryIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ\0": lzma.open,
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    ZIP_MAGIC: "a zip archive or a workbook inside a compressed file: decompress it",
    b"\xd0\xcf\x11\xe0": (
        "an old Excel workbook (.xls), one with a password, or a Word file: "
        "save it as .xlsx without a password, or as text"
    ),
    b"\x28\xb5\x2f\xfd": "compressed with zstd: use gzip, bzip2 or xz",
    b"BCF\x02": "BCF: convert it with `bcftools view`",
    b"{\\rtf": "rich text: save it as plain text",
    b"%PDF-": "a PDF, not a text file",
    b"BAM\x01": "BAM, which holds reads: call variants, and give the VCF",
    b"\x89HDF": "HDF5: give the VCF, PHYLIP or .loci file that its program also writes",
    **dict.fromkeys(
        (b"X\n\0\0\0", b"RDX2\n", b"RDX3\n"), "saved R data: write it out with write.csv"
    ),
}
# A byte that is not UTF-8 is decoded to a lone surrogate, and from there as Windows-1252.
_WINDOWS = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}


def fault(line: int, message: str) -> InputError:
    return InputError(f"line {line}: {message}")


def shown(text: str, most: int = 40) -> str:
    """A piece of a file, fit for a message."""
    text = text.strip()
    return repr(text if len(text) <= most else f"{text[:most]}...")


class TextFile:
    """A text file that can be read from its start any number of times.

    A workbook looks like tab-delimited text. Faults do not name the file: read it inside `naming`.
    """

    def __init__(self, path: Path, encoding: str | None = None, *, quiet: bool = False) -> None:
        self.path, self.encoding = path, encoding
        self.share_read = 0.0  # of the bytes on disk, by the latest pass
        self._warned, self._measured = quiet, False

    @cached_property
    def sheet(self) -> Sheet | None:
        """The sheet that is read, if the file is a workbook."""
        with _opened(self.path) as (stream, raw, _):
            if stream is not raw or stream.read(4) != ZIP_MAGIC:
                return None
        sheet = first_sheet(self.path)
        for warning in () if self._warned else sheet.warnings:
            warn(f"{self.path.name} {warning}")
        return sheet

    def first_bytes(self) -> bytes:
        """Enough of the decompressed file to know a binary format by."""
        with _opened(self.path) as (stream, _, _):
            return stream.read(16)

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank."""
        number, start, length = 1, list[str](), 0
        for piece in self.pieces():
            *ended, rest = piece.split("\n")
            if ended:
                ended[0] = "".join([*start, ended[0]])
                start, length = [], 0
                yield from ((i, s) for i, s in enumerate(ended, number) if s and not s.isspace())
                number += len(ended)
            start.append(rest)
            length += len(rest)
            if length > limits.MAX_CELLS // 2:
                raise fault(
                    number, f"over the limit of {limits.MAX_CELLS // 2:,} characters a line"
                )
        if (last := "".join(start)).strip():
            yield number, last

    def pieces(self, size: int = _CHUNK) -> Generator[str, None, None]:
        """The text in pieces of about `size` characters, with every line ending in a line feed."""
        if self.sheet:
            for start in range(0, len(self.sheet.text), size):
                self.share_read = min(1, (start + size) / len(self.sheet.text))
                yield self.sheet.text[start : start + size]
            return
        decoder, blank = None, True
        for data in self.binary_pieces(size):
            if decoder is None:
                encoding = _encoding(data, self.encoding)
                errors = "strict" if encoding else "surrogateescape"
                plain = codecs.getincrementaldecoder(encoding or "utf-8")(errors)
                decoder = io.IncrementalNewlineDecoder(plain, translate=True)
            try:
                text = decoder.decode(data, final=not data)
            except UnicodeError:
                if encoding == self.encoding:
                    raise InputError(f"the file is not valid {encoding}: check encoding") from None
                raise InputError("its UTF-16 or UTF-32 is damaged: save it as UTF-8") from None
            if "\0" in text:
                raise InputError("expected text, found binary data (NUL bytes)")
            if not text.isascii():
                text = self._mended(text)
            blank = blank and not text.strip()
            if text := text.replace("\x1a", ""):  # the end mark of DOS
                yield text
        if blank:
            raise InputError("the file is empty")

    def _mended(self, text: str) -> str:
        text = text.replace("\ufeff", "")  # files that were joined have marks inside, too
        try:
            text.encode()
        except UnicodeEncodeError as error:
            text = text.translate(_WINDOWS)
            if not self._warned:
                self._warned = True
                warn(
                    f"{self.path.name} is not UTF-8, and was read as Windows-1252, which gives "
                    f"{shown(text[max(0, error.start - 8) : error.start + 8])}: "
                    "if that is wrong, save it as UTF-8, or set encoding"
                )
        return text

    def binary_pieces(self, size: int = _CHUNK) -> Iterator[bytes]:
        """The decompressed bytes, and last an empty piece."""
        with _opened(self.path) as (stream, raw, length):
            total = 0
            while data := stream.read(size):
                total += len(data)
                _check_size(total if stream is not raw else length)
                self.share_read = raw.tell() / max(length, 1)
                # A file that expands this much may be too large: measure it before using memory.
                if not self._measured and total > max(2 * _CHUNK, 30 * raw.tell()):
                    self._measured = True
                    _measure(self.path)
                yield data
        yield b""


@contextmanager
def _opened(
    path: Path, reader: type[io.BufferedReader] = io.BufferedReader
) -> Iterator[tuple[BinaryIO, BinaryIO, int]]:
    """The decompressed stream, the file under it, and that file's length."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("expected a file, found a folder")
        if not stat.S_ISREG(status.st_mode):
            raise InputError("expected a file, found a pipe or a device: save the data first")
        with reader(io.FileIO(path)) as raw:
            start = raw.peek(10)
            opener = next((f for m, f in _COMPRESSIONS.items() if start.startswith(m)), None)
            with opener(raw) if opener else raw as stream:
                yield stream, raw, status.st_size
    except FileNotFoundError:
        raise InputError("no such file") from None
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = getattr(error, "strerror", None)
        raise InputError(
            cause or f"the compressed data is damaged or cut short ({error})"
        ) from None


def _check_size(size: int) -> None:
    if size > limits.MAX_BYTES:
        raise InputError(f"over the limit of {limits.MAX_BYTES / 2**30:g} GiB after decompression")


def _measure(path: Path) -> None:
    """Decompress the file and keep nothing. One that expands without end is refused early."""
    with _opened(path, _SmallReads) as (stream, raw, length):
        total = 0
        while data := stream.read(_CHUNK):
            total += len(data)
            _check_size(total)
            ratio = total / raw.tell()
            if total > _TRIAL and ratio > _MOST_RATIO and ratio * length > limits.MAX_BYTES:
                raise InputError(
                    f"it expands {ratio:,.0f}-fold, which takes it over the limit of "
                    f"{limits.MAX_BYTES / 2**30:g} GiB after decompression"
                )


class _SmallReads(io.BufferedReader):
    """Gives a decompressor little at a time, so that `tell` shows how much it has used."""

    def read(self, size: int | None = -1) -> bytes:
        return super().read(min(size, 128) if size else size)


def _encoding(start: bytes, given: str | None) -> str | None:
    """A byte-order mark overrules the `given` encoding. None stands for UTF-8 or Windows-1252."""
    for magic, kind in _NOT_TEXT.items():
        if start.startswith(magic):
            raise InputError(f"the file is {kind}")
    if start.startswith(codecs.BOM_UTF8):
        return None
    encoding = next((name for mark, name in _MARKS.items() if start.startswith(mark)), given)
    even, odd = start[:400:2].count(0), start[1:400:2].count(0)
    wide = max(even, odd) > max(len(start[:400]) // 4, 4 * min(even, odd))
    if wide and encoding in (None, "utf-16") and not start.startswith(tuple(_MARKS)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return encoding


def read_text(path: Path, encoding: str | None = None) -> str:
    """The whole of a config, a sheet or another small file.

    `encoding` is that of the data set. It is used only if this file is not in UTF-8.
    """
    if encoding:
        with suppress(InputError):
            return _whole_text(path, "utf-8")
    return _whole_text(path, encoding)


def _whole_text(path: Path, encoding: str | None) -> str:
    with naming(path):
        pieces, length = [], 0
        for piece in TextFile(path, encoding).pieces():
            pieces.append(piece)
            if (length := length + len(piece)) > _MOST_WHOLE:
                raise InputError(f"over the limit of {_MOST_WHOLE >> 20} MiB for this kind of file")
        return "".join(pieces)
