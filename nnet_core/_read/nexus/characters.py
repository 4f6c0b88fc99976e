"""The MATRIX of a DATA or CHARACTERS block."""

import re
from collections.abc import Iterator

import numpy as np

from nnet_core._read import dendropy_readers
from nnet_core._read.alphabets import IUPAC
from nnet_core._read.cells import GAPS, Cells, Sequences, as_symbols, resolve_dots
from nnet_core._read.nexus.block import Block
from nnet_core._read.nexus.scan import Command, first_word, is_on, key
from nnet_core._read.nexus.unquoted_names import UnquotedNames
from nnet_core._read.phylip import wrong_length
from nnet_core._read.text import Lines, fault, shown
from nnet_core._settings import Settings
from nnet_core._settings.limits import MAX_NESTING
from nnet_core._util.errors import InputError, short_list, warn

_ALPHABETS = {
    **dict.fromkeys(("dna", "rna", "nucleotide"), "dna"),
    **dict.fromkeys(("protein", "aminoacid"), "protein"),
    **dict.fromkeys(("standard", "restriction", "binary", "integerdata", "mixed"), "standard"),
}
_STATE_SET = re.compile(r"\(([^(){}]*)\)|\{([^(){}]*)\}")
_CODES = {frozenset(bases): code for code, bases in IUPAC.items() if code not in "UX"}


def read_characters(block: Block, matrix: Command, settings: Settings) -> Cells:
    format = block.format
    datatype = re.split(r"[\s(]", format.get("datatype", "").lower())[0]
    if datatype == "continuous" or is_on(format, "tokens"):
        raise fault(
            matrix.line,
            f"expected DNA, RNA, protein or standard characters of one symbol each, found "
            f"{'DATATYPE=continuous' if datatype == 'continuous' else 'TOKENS'}: "
            "give a table of characters or a distance matrix",
        )
    if (states := format.get("statesformat", "statespresent").lower()) != "statespresent":
        raise fault(
            matrix.line,
            f"the MATRIX has StatesFormat={shown(states.capitalize())[1:-1]}, so a cell holds a "
            "number for each state: write the file with one state in a cell (StatesPresent)",
        )
    sets = _StateSets(_ALPHABETS.get(datatype) in ("dna", None))
    read = _transposed if is_on(format, "transpose") else _rows
    cells = read(block, matrix, sets)
    cells.names = block.resolve(cells.names)
    cells.alphabet = _ALPHABETS.get(datatype)
    cells.respect_case = is_on(format, "respectcase") and cells.alphabet == "standard"
    _apply_format(cells, format, sets, matrix.line)
    if settings.alphabet == "auto":
        _note_dosages(cells, datatype)
    if (
        "-" not in cells.missing
        and "+" not in format["symbols"]
        and "-" not in settings.missing
        and _has(cells, "-")
    ):
        warn("- was read as a state, since SYMBOLS lists it: if it is a gap, name it in missing")
    if sets.lost:
        warn(f"{sets.lost:,} cells with several states, as in {{01}}, were read as missing data")
    return cells


def _has(cells: Cells, symbols: str) -> bool:
    return any(symbol in row.tobytes() for row in cells.values for symbol in symbols.encode())


def _note_dosages(cells: Cells, datatype: str) -> None:
    """SNAPP's files count the copies of an allele."""
    if datatype == "snp" and _has(cells, "012") and not _has(cells, "ACGTacgt"):
        cells.alphabet = "genotype"
    elif datatype == "integerdata" and _has(cells, "2") and not _has(cells, "3456789"):
        warn(
            "0, 1 and 2 were read as three states that differ equally: if they count the copies "
            "of an allele, as for SNAPP, set alphabet to genotype"
        )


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
    rows, unquoted = Sequences(), UnquotedNames(sites)
    lines = lines if names else iter(unquoted.watch(lines))
    try:
        if interleaved:
            _interleaved(lines, rows, names, block, sets)
        else:
            _sequential(lines, rows, iter(names) if names else None, sites, sets)
        cells = rows.cells(sites)
        if taxa and len(cells.names) != taxa:
            _check_subset(block, cells.names, matrix.line)
    except InputError as error:
        raise unquoted.fault or error from None
    return cells


def _check_subset(block: Block, names: list[str], line: int) -> None:
    """A block without its own NTAX may have only some of the taxa of the TAXA block."""
    own = set(map(key, block.resolve(names)))
    if block.has_own_ntax or not own < set(map(key, block.labels)):
        taxa = block.count("ntax", line)
        raise fault(line, f"NTAX is {taxa:,}, but the MATRIX has {len(names):,} taxa")
    absent = (label for label in block.labels if key(label) not in own)
    warn(f"left out for having no row in the MATRIX: {short_list(absent)}")


def _interleaved(
    lines: Lines, rows: Sequences, names: list[str] | None, block: Block, sets: _StateSets
) -> None:
    taxa = block.counts.get("ntax", 0)
    spelling: dict[str, str] = {}  # a later block may write a name in another way
    for i, (number, text) in enumerate(lines):
        name, text = (names[i % len(names)], text) if names else first_word(text)
        if not block.has_own_ntax and 1 < i < taxa and name == next(iter(rows.rows)):
            taxa = i
        if i < taxa or (not taxa and name not in rows.rows):
            rows.start(name, number)
            spelling[key(name)] = name
        elif name not in rows.rows:
            if key(name) not in spelling:
                raise fault(number, f"expected one of the first {taxa:,} taxa, found {shown(name)}")
            name = spelling[key(name)]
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

    marks = {role: format[role] for role in ("missing", "gap", "matchchar") if role in format}
    for role, mark in marks.items():
        if len(mark) != 1 or not mark.isascii():
            raise fault(
                line, f"expected one symbol for {role.upper()} in FORMAT, found {shown(mark)}"
            )
    match = marks.pop("matchchar", None)
    if match and match not in marks.values():
        cells.resolve_matches(match)
    cells.dots_may_match = not match and "." not in (*marks.values(), *format.get("symbols", ""))
    if cells.dots_may_match and "gap" in marks and "." not in format.get("equate", ""):
        resolve_dots(cells, surely=True)
    cells.gap = cased(marks.get("gap") or cells.gap.replace(marks.get("missing", "?"), ""))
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
