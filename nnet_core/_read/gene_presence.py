"""Which genomes have which genes, as Roary and Panaroo write it: a column for each genome."""

from dataclasses import replace
from itertools import islice

from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.cells import Cells, Words, check_size
from nnet_core._read.columns import KeptColumns
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.matrix import NO_VALUE
from nnet_core._read.plain_table import read_characters
from nnet_core._read.tables import split, tidy
from nnet_core._read.text import TextFile, fault
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

_CSV_START = ["Gene", "Non-unique Gene name", "Annotation"]
_CSV_METADATA = frozenset(
    [
        *_CSV_START,
        *("No. isolates", "No. sequences", "Avg sequences per isolate", "QC"),
        *("Genome Fragment", "Order within Fragment"),
        *("Accessory Fragment", "Accessory Order with Fragment"),
        *("Min group size nuc", "Max group size nuc", "Avg group size nuc"),
    ]
)


def _is_rtab(head: Head) -> bool:
    if len(head.rows) < 2 or not (head.rows[0][:1] == ["Gene"] or head.suffix == ".rtab"):
        return False
    header, *rows = head.rows
    binary = all(cell in ("0", "1") or cell in NO_VALUE for row in rows for cell in row[1:])
    return binary and len(header) > 2 and not {row[0] for row in rows} <= set(header)


def _read_rtab(source: TextFile, settings: Settings) -> Cells:
    kept = KeptColumns.of(source, settings)
    cells = read_characters(source, kept, replace(settings, transpose=True, allele_columns=1))
    cells.unit, cells.note = "genes", kept.note
    return cells


def _read_csv(source: TextFile, settings: Settings) -> Cells:
    """A cell has the names of a genome's copies of the gene, and is empty if there are none."""
    kept = KeptColumns.of(source, settings)
    delimiter, lines = kept.lines(source.lines())
    rows = ((number, split(line, delimiter, number)) for number, line in lines)
    header = [tidy(cell) for _, cells in islice(rows, 1) for cell in cells]
    genomes = [i for i, title in enumerate(header) if title and title not in _CSV_METADATA]
    check_size(len(genomes))
    words = Words()
    for number, cells in rows:
        if len(cells) != len(header):
            raise fault(number, f"expected {len(header):,} cells, found {len(cells):,}")
        words.add(["1" if cells[i].strip() else "0" for i in genomes])
    if not words:
        raise InputError("expected a column for each genome and a row for each gene, found none")
    names, values = [header[i] for i in genomes], words.rows(len(genomes)).T
    return Cells(names, values, list(words), "standard", unit="genes", note=kept.note)


def _estimate(head: Head, settings: Settings) -> Size:
    if not head.rows:
        return UNKNOWN_SIZE
    genomes = sum(title not in _CSV_METADATA for title in head.rows[0])
    return Size(genomes, round(head.growth * head.text.count("\n")))


RTAB = Format(
    name="characters",
    title="gene presence (.Rtab)",
    sniff=_is_rtab,
    read=_read_rtab,
    estimate=_estimate,
    takes=("transpose", "ignore_columns"),
    only_auto=True,
)
ROARY_CSV = replace(
    RTAB,
    title="gene presence (Roary's CSV)",
    sniff=lambda head: bool(head.rows) and head.rows[0][:3] == _CSV_START,
    read=_read_csv,
    only_auto=False,
)
