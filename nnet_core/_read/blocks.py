"""Aligned blocks, each a locus from which any taxon may be absent, joined into one alignment."""

from array import array

import numpy as np

from nnet_core._read.cells import Cells, as_symbols, check_filled, check_size
from nnet_core._read.text import fault
from nnet_core._util.errors import InputError, warn


class Blocks:
    def __init__(self) -> None:
        self.taxa: dict[str, int] = {}  # the row of each
        self._open: dict[str, tuple[int, bytearray]] = {}  # each taxon's line and its sequence
        self._closed: list[tuple[array[int], bytes]] = []  # the rows, and their sequences
        self._sites = 0

    def start(self, taxon: str, line: int) -> None:
        if taxon in self._open:
            raise fault(
                line, f"{taxon} appears twice in one locus, first on line {self._open[taxon][0]}"
            )
        self.taxa.setdefault(taxon, len(self.taxa))
        check_size(len(self.taxa))
        self._open[taxon] = line, bytearray()

    def extend(self, taxon: str, text: str, line: int) -> None:
        sequence = self._open[taxon][1]
        sequence += as_symbols(text, line)
        check_size(len(self.taxa), self._sites + len(sequence))

    def close(self) -> None:
        """End a locus. A taxon that has only gaps in it is absent from it."""
        if not self._open:
            return
        first, (_, longest) = max(self._open.items(), key=lambda item: len(item[1][1]))
        rows, sequences = array("i"), []
        for taxon, (line, sequence) in self._open.items():
            if sequence and len(sequence) != len(longest):
                raise fault(
                    line,
                    f"{taxon} has {len(sequence):,} sites in this locus, but {first} has "
                    f"{len(longest):,}: the sequences of a locus must be aligned to one length",
                )
            if sequence.strip(b"-"):
                rows.append(self.taxa[taxon])
                sequences.append(sequence)
        self._open = {}
        if sequences:
            self._closed.append((rows, b"".join(sequences)))
            self._sites += len(longest)

    def cells(self) -> Cells:
        if self._open and self._closed:
            warn("the last locus has no closing line: the file may be cut short")
        self.close()
        if not self._closed:
            raise InputError("expected sequences, found none")
        check_size(len(self.taxa), self._sites)
        check_filled(len(self.taxa) * self._sites, sum(len(text) for _, text in self._closed))
        values = np.full((len(self.taxa), self._sites), ord("?"), np.uint8)
        locus, position = np.empty((2, self._sites), np.int32)
        loci, end = len(self._closed), self._sites
        while self._closed:  # from the last, which frees each block's memory at once
            rows, text = self._closed.pop()
            block = np.frombuffer(text, np.uint8).reshape(len(rows), -1)
            span = slice(end - block.shape[1], end)
            values[rows, span], locus[span] = block, len(self._closed)
            position[span], end = np.arange(1, block.shape[1] + 1), span.start
        note = f"in {loci:,} loci" if loci > 1 else "in one locus"
        return Cells(list(self.taxa), values, site_locus=locus, site_position=position, note=note)
