"""Which genomes have which genes, from Roary, Panaroo, OrthoFinder and ABRicate."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile

from nnet_core._model.size import Size
from nnet_core._read.cells import Cells, Words, check_size
from nnet_core._read.columns import KeptColumns
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.plain_table import read_characters
from nnet_core._read.plain_table.signs import metadata_as_taxa
from nnet_core._read.plain_table.symbols import symbol
from nnet_core._read.tables import filled, split, tidy, title_rows
from nnet_core._read.text import TextFile, fault
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn

# Titles in lower case and without signs, since R turns spaces and hyphens into dots.
_ROARY_START = ["gene", "nonuniquegenename", "annotation"]
_METADATA = frozenset(
    [
        *_ROARY_START,
        *("noisolates", "nosequences", "avgsequencesperisolate", "qc"),
        *("genomefragment", "orderwithinfragment"),
        *("accessoryfragment", "accessoryorderwithfragment"),
        *("mingroupsizenuc", "maxgroupsizenuc", "avggroupsizenuc"),
        *("orthogroup", "total"),
    ]
)
_ABSENT = frozenset(["", "0", "NA", ".", "-"])


def _plain(title: str) -> str:
    return re.sub(r"[\W_]", "", title).lower()


def _genomes(header: list[str]) -> list[int]:
    return [i for i, title in enumerate(header) if title and _plain(title) not in _METADATA]


def _top(head: Head) -> list[list[str]]:
    """The header and the first rows below it."""
    return head.rows[title_rows(head.rows) :] or [[]]


def _starts(head: Head, *titles: str) -> bool:
    given = [_plain(title) for title in _top(head)[0][: len(titles) + 1] if title]
    return tuple(given[: len(titles)]) == titles


def _is_orthogroups(head: Head) -> bool:
    named = any(re.fullmatch("OG[0-9]+", row[0]) for row in _top(head)[1:])
    return named and _starts(head, "orthogroup")


def _is_rtab(head: Head) -> bool:
    header, *rows = _top(head)
    if not rows or not (header[0] == "Gene" or head.suffix == ".rtab"):
        return False
    binary = {"0", "1", ""}.issuperset(map(symbol, {cell for row in rows for cell in row[1:]}))
    return binary and len(header) > 2 and not {row[0] for row in rows} <= set(header)


def _read_rtab(source: TextFile, settings: Settings) -> Cells:
    kept = KeptColumns.of(source, settings)
    cells = read_characters(source, kept, replace(settings, transpose=True, allele_columns=1))
    cells.unit, cells.note = "genes", kept.note
    return cells


def _rows(source: TextFile, kept: KeptColumns) -> Iterator[list[str]]:
    """The header, and then rows of the same width, but not a row of totals."""
    delimiter, lines = kept.lines(source.lines())
    rows, width = ((number, split(line, delimiter, number)) for number, line in lines), 0
    for number, cells in dropwhile(lambda row: filled(row[1]) < 2, rows):
        if len(cells) != (width := width or len(cells)):
            raise fault(number, f"expected {width:,} cells, found {len(cells):,}")
        if cells[0].strip().lower() != "total":
            yield cells


def _presence(cells: list[str], columns: Sequence[int]) -> list[str]:
    """A cell has the names, the number or the coverage of a genome's copies of a gene."""
    return ["0" if cells[i].strip() in _ABSENT else "1" for i in columns]


def _read_gene_rows(source: TextFile, settings: Settings) -> Cells:
    kept = KeptColumns.of(source, settings)
    rows, words = _rows(source, kept), Words()
    header = [tidy(cell) for cell in next(rows, [])]
    genomes = _genomes(header)
    check_size(len(genomes))
    for cells in rows:
        words.add(_presence(cells, genomes))
    if not words:
        raise InputError("expected a column for each genome and a row for each gene, found none")
    names, values = [header[i] for i in genomes], words.rows(len(genomes)).T
    for doubt in metadata_as_taxa(names):
        warn(doubt)
    return Cells(names, values, list(words), "standard", unit="genes", note=kept.note)


def _read_abricate(source: TextFile, settings: Settings) -> Cells:
    kept = KeptColumns.of(source, settings)
    rows, words, names = _rows(source, kept), Words(), list[str]()
    genes = [
        i for i, title in enumerate(next(rows, [])) if i and _plain(title) not in ("", "numfound")
    ]
    for cells in rows:
        names.append(tidy(cells[0]))
        check_size(len(names))
        words.add(_presence(cells, genes))
    if not words:
        raise InputError("expected a row for each genome and a column for each gene, found none")
    values = words.rows(len(genes))
    return Cells(names, values, list(words), "standard", unit="genes", note=kept.note)


def _estimate(head: Head, settings: Settings) -> Size:
    return Size(len(_genomes(_top(head)[0])), round(head.growth * head.text.count("\n")))


def _estimate_abricate(head: Head, settings: Settings) -> Size:
    return Size(round(head.growth * head.text.count("\n")), len(_top(head)[0]))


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
    sniff=lambda head: _starts(head, *_ROARY_START),
    read=_read_gene_rows,
    only_auto=False,
    is_fallback=False,
)
ORTHOGROUPS = replace(
    RTAB, title="gene presence (OrthoFinder)", sniff=_is_orthogroups, read=_read_gene_rows
)
ABRICATE = replace(
    RTAB,
    title="gene presence (ABRicate's summary)",
    sniff=lambda head: _starts(head, "file", "numfound"),
    read=_read_abricate,
    estimate=_estimate_abricate,
    takes=("ignore_columns",),
)
