"""DendroPy's readers of FASTA, PHYLIP and NEXUS, behind guards.

Each function gives None unless the input is small and DendroPy's answer passes the checks that it
leaves out. The format's streaming reader then takes over: it serves large files and the dialects
that DendroPy lacks, and names the line of a fault.
"""

import string
from collections.abc import Iterator
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from nnet_core._read.cells import Cells
from nnet_core._read.text import Lines

MOST_CHARACTERS = 250_000  # DendroPy takes about a microsecond and 30 bytes for each
MOST_TAXA = 500  # it finds a taxon by a linear search


def if_small(lines: Lines) -> tuple[list[str] | None, Iterator[tuple[int, str]]]:
    """The text of the lines if there is little of it, and the same lines to be read again."""
    lines, seen, size = iter(lines), [], 0
    for line in lines:
        seen.append(line)
        if (size := size + len(line[1]) + 1) > MOST_CHARACTERS:
            return None, chain(seen, lines)
    return [text for _, text in seen], iter(seen)


def fasta(lines: list[str], first_word: bool) -> Cells | None:
    lines = [line.strip() for line in lines if line.lstrip()[0] not in ";#"]
    if first_word:
        lines = [">" + "".join(s[1:].split()[:1]) if s[0] == ">" else s for s in lines]
    taxa = sum(line[0] == ">" for line in lines)
    return _read("fasta", lines, taxa, None, default_state_alphabet=_any_symbol())


def phylip(lines: list[str], taxa: int, sites: int, **mode: bool) -> Cells | None:
    """`lines` follow the header. The mode is right only if the result agrees with the header."""
    if mode["interleaved"] and len(lines) % taxa:
        return None  # it would accept a last block that lacks some taxa
    text = [f"{taxa} {sites}", *lines, ""]
    cells = _read("phylip", text, taxa, sites, default_state_alphabet=_any_symbol(), **mode)
    return None if cells and any("\t" in name for name in cells.names) else cells


def nexus(
    lines: list[str], taxa: int, sites: int, interleaved: bool, match: str | None
) -> Cells | None:
    """`lines` are those of a MATRIX, without comments. DendroPy sees no other part of the file."""
    if match not in (None, ".") or any(mark in line for line in lines for mark in '(){}[]"@'):
        return None
    block = [
        f"#NEXUS\nBEGIN DATA; DIMENSIONS NTAX={taxa} NCHAR={sites};",
        f'FORMAT DATATYPE=STANDARD SYMBOLS="{string.ascii_uppercase}{string.digits}"',
        f"MISSING=? GAP=- MATCHCHAR={match or '@'} INTERLEAVE={'YES' if interleaved else 'NO'};",
        "MATRIX",
        *lines,
        ";\nEND;",
    ]
    options = {"preserve_underscores": True, "case_sensitive_taxon_labels": True}
    return _read("nexus", block, taxa, sites, **options)


@cache
def _any_symbol() -> Any:
    """An alphabet that leaves every symbol as it is, since meanings are given later."""
    import dendropy

    symbols = string.ascii_letters + string.digits + string.punctuation
    return dendropy.StateAlphabet(fundamental_states=symbols, case_sensitive=True)


def _read(
    schema: str, lines: list[str], taxa: int, sites: int | None, **options: Any
) -> Cells | None:
    if not 0 < taxa <= MOST_TAXA:
        return None
    import dendropy

    namespace = dendropy.TaxonNamespace(is_case_sensitive=True)
    try:
        matrix = dendropy.StandardCharacterMatrix.get(
            data="\n".join(lines), schema=schema, taxon_namespace=namespace, **options
        )
        rows = ["".join(state.symbol for state in matrix[taxon].values()) for taxon in namespace]
    except Exception:  # besides its own errors, bad input gets TypeError, IndexError and more
        return None
    names = [taxon.label for taxon in namespace]
    if (
        len(names) != taxa
        or not all(names)
        or {len(row) for row in rows} != {sites or len(rows[0])}
    ):
        return None
    return Cells(
        names,
        np.frombuffer(bytearray("".join(rows), "ascii"), np.uint8).reshape(taxa, len(rows[0])),
    )
