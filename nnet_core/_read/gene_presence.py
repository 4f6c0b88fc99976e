"""Which genomes have which genes, from Roary, Panaroo, OrthoFinder and ABRicate."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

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


def _is_roary_csv(head: Head) -> bool:
    titles = [_plain(title) for row in head.rows[:1] for title in row[:4] if title]
    return titles[:3] == _ROARY_START


def _is_orthogroups(head: Head) -> bool:
    firsts = [row[0] for row in head.rows[:2]]
    return bool(re.fullmatch(r"Orthogroup OG[0-9]+", " ".join(firsts)))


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


def _rows(source: TextFile, kept: KeptColumns) -> Iterator[list[str]]:
    """The header, and then rows of the same width."""
    delimiter, lines = kept.lines(source.lines())
    width = 0
    for number, line in lines:
        cells = split(line, delimiter, number)
        if len(cells) != (width := width or len(cells)):
            raise fault(number, f"expected {width:,} cells, found {len(cells):,}")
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
    return Cells(names, values, list(words), "standard", unit="genes", note=kept.note)


def _read_abricate(source: TextFile, settings: Settings) -> Cells:
    kept = KeptColumns.of(source, settings)
    rows, words, names = _rows(source, kept), Words(), list[str]()
    genes = [i for i, title in enumerate(next(rows, [])) if i and title.strip() != "NUM_FOUND"]
    for cells in rows:
        names.append(tidy(cells[0]))
        check_size(len(names))
        words.add(_presence(cells, genes))
    if not words:
        raise InputError("expected a row for each genome and a column for each gene, found none")
    values = words.rows(len(genes))
    return Cells(names, values, list(words), "standard", unit="genes", note=kept.note)


def _estimate(head: Head, settings: Settings) -> Size:
    if not head.rows:
        return UNKNOWN_SIZE
    return Size(len(_genomes(head.rows[0])), round(head.growth * head.text.count("\n")))


def _estimate_abricate(head: Head, settings: Settings) -> Size:
    return Size(round(head.growth * head.text.count("\n")), len(head.rows[0]))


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
    sniff=_is_roary_csv,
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
    sniff=lambda head: bool(head.rows) and head.rows[0][:2] == ["#FILE", "NUM_FOUND"],
    read=_read_abricate,
    estimate=_estimate_abricate,
    takes=("ignore_columns",),
)
