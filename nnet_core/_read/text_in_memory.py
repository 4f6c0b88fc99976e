"""Text that is in memory, for the readers of files."""

from collections.abc import Iterator
from pathlib import Path

from nnet_core._read.text import TextFile


class TextInMemory(TextFile):
    sheet = None

    def __init__(self, text: str) -> None:
        super().__init__(Path("the data"), "utf-8")
        self._bytes = text.encode(errors="replace")

    def first_bytes(self) -> bytes:
        return self._bytes[:16]

    def binary_pieces(self, size: int = 2**20) -> Iterator[bytes]:
        for start in range(0, len(self._bytes), size):
            self.share_read = min(1, (start + size) / len(self._bytes))
            yield self._bytes[start : start + size]
        yield b""
