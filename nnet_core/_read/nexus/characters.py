"""The MATRIX of a DATA or CHARACTERS block."""

import re
from collections.abc import Iterator

import numpy as np

from nnet_core._read import dendropy_readers
from nnet_core._read.alphabets import IUPAC
from nnet_core._read.cells import GAPS, Cells, Sequences, as_symbols
from nnet_core._read.nexus.block import Block
from nnet_core._read.nexus.scan import Command, first_word, is_on
from nnet_core._read.phylip import wrong_length
from nnet_core._read.text import Lines, fault, shown
from nnet_core._settings.limits import MAX_NESTING
from nnet_core._util.errors import warn

_ALPHABETS = {
    **dict.fromkeys(("dna", "rna", "nucleotide"), "dna"),
    **dict.fromkeys(("protein", "aminoacid"), "protein"),
    **dict.fromkeys(("standard", "restriction", "binary", "integerdata", "mixed"), "standard"),
}
_STATE_SET = re.compile(r"\(([^(){}]*)\)|\{([^(){}]*)\}")
_CODES = {frozenset(bases): code for code, bases in IUPAC.items() if code not in "UX"}


def read_characters(block: Block, matrix: Command) -> Cells:
    format = block.format
    datatype = re.split(r"[\s(]", format.get("datatype", "").lower())[0]
    if datatype == "continuous" or is_on(format, "tokens"):
        raise fault(
            matrix.line,
            f"expected DNA, RNA, protein or standard characters of one symbol each, found "
            f"{'DATATYPE=continuous' if datatype == 'continuous' else 'TOKENS'}: "
            "give a table of characters or a distance matrix",
        )
    sets = _StateSets(_ALPHABETS.get(datatype) in ("dna", None))
    read = _transposed if is_on(format, "transpose") else _rows
    cells = read(block, matrix, sets)
    cells.names = block.resolve(cells.names)
    cells.alphabet = _ALPHABETS.get(datatype)
    cells.respect_case = is_on(format, "respectcase") and cells.alphabet == "standard"
    _apply_format(cells, format, sets, matrix.line)
    if sets.lost:
        warn(f"{sets.lost:,} cells with several states, as in {{01}}, were read as missing data")
    return cells


class _StateSets:
    """Writes (CT) or {01} as one symbol: a DNA ambiguity code, or else that of missing data."""

    def __init__(self, dna: bool) -> None:
        self._dna = dna
        self.lost = 0

    def __call__(self, text: str, line: int) -> str:
        if not any(bracket in text for bracket in "(){}"):
            return text
        text = _STATE_SET.sub(self._symbol, text)
        if re.search(rf"[({{]{{{MAX_NESTING}}}", text):
            raise fault(line, f"over the limit of {MAX_NESTING:,} levels of nested brackets")
        if stray := re.search(r"[(){}].*", text):
            raise fault(line, f"expected states in brackets, as in (CT), found {shown(stray[0])}")
        return text

    def _symbol(self, found: re.Match[str]) -> str:
        states = set(re.sub(r"[\s,/]", "", found[0][1:-1]))
        if len(states) == 1:
            return states.pop()
        bases = frozenset("".join(IUPAC.get(state.upper(), "?") for state in states))
        if self._dna and bases in _CODES:
            return _CODES[bases]
        self.lost += 1
        return "?"


def _rows(block: Block, matrix: Command, sets: _StateSets) -> Cells:
    format, taxa, sites = block.format, block.counts.get("ntax"), block.count("nchar", matrix.line)
    names = None if is_on(format, "labels", True) else block.names(matrix.line)
    interleaved = is_on(format, "interleave")
    small, lines = dendropy_readers.if_small(matrix.lines)
    if small and taxa and not names and not format.keys() & {"respectcase", "equate"}:
        match = (
            format.get("matchchar")
            if "." not in (format.get("gap"), format.get("missing"))
            else None
        )
        cells = dendropy_readers.nexus(small, taxa, sites, interleaved, match)
        if cells and set(cells.names) <= {first_word(line)[0] for line in small}:
            return cells
    rows = Sequences()
    if interleaved:
        _interleaved(lines, rows, names, taxa, sets)
    else:
        _sequential(lines, rows, iter(names) if names else None, sites, sets)
    cells = rows.cells(sites)
    if taxa and len(cells.names) != taxa:
        raise fault(matrix.line, f"NTAX is {taxa:,}, but the MATRIX has {len(cells.names):,} taxa")
    return cells


def _interleaved(
    lines: Lines, rows: Sequences, names: list[str] | None, taxa: int | None, sets: _StateSets
) -> None:
    spelling: dict[str, str] = {}  # a later block may write a name in another case
    for i, (number, text) in enumerate(lines):
        name, text = (names[i % len(names)], text) if names else first_word(text)
        if i < (taxa or 0) or (not taxa and name not in rows.rows):
            rows.start(name, number)
            spelling[name.lower()] = name
        elif name not in rows.rows:
            if name.lower() not in spelling:
                raise fault(number, f"expected one of the first {taxa:,} taxa, found {shown(name)}")
            name = spelling[name.lower()]
        rows.extend(name, sets(text, number), number)


def _sequential(
    lines: Lines, rows: Sequences, names: Iterator[str] | None, sites: int, sets: _StateSets
) -> None:
    name, length = "", sites
    for number, text in lines:
        while text and not text.isspace():
            if length == sites:
                name, text = (next(names, ""), text) if names else first_word(text)
                if names and not name:
                    raise fault(number, f"expected the end of the MATRIX, found {shown(text)}")
                rows.start(name, number)
                length = 0
            own, text = _up_to(text, sites - length)
            before, length = length, rows.extend(name, sets(own, number), number)
            # A short row would take the next name for its last sites, and leave the rest over.
            if length > sites or (
                text.strip() and (not text[0].isspace() or (before and not names))
            ):
                found = length + len("".join(text.split()))
                raise wrong_length(number, name, before, found, sites)


def _up_to(text: str, symbols: int) -> tuple[str, str]:
    """Split a line after so many symbols, since the next taxon may follow on the same line."""
    if len(text.strip()) > symbols:
        cell = r"\s*+(?:\([^(){}]*+\)|\{[^(){}]*+\}|[^\s(){}])"
        if found := re.match(rf"(?:{cell}){{{symbols}}}+", text):
            return found[0], text[found.end() :]
    return text, ""


def _transposed(block: Block, matrix: Command, sets: _StateSets) -> Cells:
    """A row a character, perhaps after its label; interleaved, a page has a few taxa."""
    names, sites = block.names(matrix.line), block.count("nchar", matrix.line)
    labelled, paged = is_on(block.format, "labels", True), is_on(block.format, "interleave")
    rows: list[bytes] = []
    for i, (number, text) in enumerate(matrix.lines):
        starts = paged or not rows or len(rows[-1]) >= len(names)
        if labelled and starts:
            text = first_word(text)[1]
        if starts and not (paged and i >= sites):
            rows.append(b"")
        rows[i % sites if paged else -1] += as_symbols(sets(text, number), number)
    for site, row in enumerate(rows, 1):
        if len(row) != len(names):
            raise fault(
                matrix.line,
                f"expected {len(names):,} taxa for character {site:,} of the transposed MATRIX, "
                f"found {len(row):,}",
            )
    if len(rows) != sites:
        raise fault(matrix.line, f"NCHAR is {sites:,}, but the MATRIX has {len(rows):,} characters")
    return Cells(names, np.frombuffer(bytearray().join(rows), np.uint8).reshape(sites, -1).T)


def _apply_format(cells: Cells, format: dict[str, str], sets: _StateSets, line: int) -> None:
    def cased(symbols: str) -> str:
        return symbols if cells.respect_case else symbols.upper()

    marks = {key: format[key] for key in ("missing", "gap", "matchchar") if key in format}
    for key, mark in marks.items():
        if len(mark) != 1 or not mark.isascii():
            raise fault(
                line, f"expected one symbol for {key.upper()} in FORMAT, found {shown(mark)}"
            )
    match = marks.pop("matchchar", None)
    if match and match not in marks.values():
        cells.resolve_matches(match)
    cells.dots_may_match = not match and "." not in (*marks.values(), *format.get("symbols", ""))
    for symbol, meaning in re.findall(
        r"([!-~])\s*=\s*([({][^(){}]*[)}]|[!-~])", format.get("equate", "")
    ):
        lost, code = sets.lost, as_symbols(sets(meaning, line), line)[0]
        found = np.isin(cells.values, list((symbol + cased(symbol)).encode()))
        sets.lost = lost + (sets.lost - lost) * int(found.sum())
        cells.values[found] = code
    listed = cased("".join(format.get("symbols", "").split()))
    listed = re.sub(
        r"(\w)~(\w)", lambda m: "".join(map(chr, range(ord(m[1]), ord(m[2]) + 1))), listed
    )
    cells.missing = (GAPS - set(listed) | {"?", "-"}) | set(cased("".join(marks.values())))
    if "-" in listed and "-" not in marks.values() and cells.alphabet == "standard":
        cells.missing -= {"-"}
    parts = re.findall(
        r"(?i)(dna|rna|protein)\s*:\s*(\d{1,10})\s*-\s*(\d{1,10})", format.get("datatype", "")
    )
    cells.declared = frozenset(listed) if listed and not parts else None
    for kind, start, stop in parts:  # MrBayes's mixed data, whose parts keep their own ambiguities
        part = cells.values[:, max(int(start) - 1, 0) : int(stop)]
        vague = "BZJX*" if kind.lower() == "protein" else "RYSWKMBDHVNX"
        part[np.isin(part, list((vague + vague.lower()).encode()))] = ord("?")
