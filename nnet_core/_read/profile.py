"""Allele profiles of MLST and cgMLST, as chewBBACA, EnteroBase, PubMLST and mlst write them."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from nnet_core._model.size import Size
from nnet_core._read.alleles import number_by_column
from nnet_core._read.cells import Cells, Words, check_size
from nnet_core._read.columns import ignored_columns
from nnet_core._read.format import FIXED_MEANING, Format
from nnet_core._read.head import Head
from nnet_core._read.matrix import NO_VALUE
from nnet_core._read.tables import TAXON_TITLE, delimited, split, tidy
from nnet_core._read.text import TextFile, fault
from nnet_core._settings import Settings
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError, short_list, warn

_Row = tuple[int, list[str]]
_CHEWBBACA = re.compile(r"LNF|PLOT[35]?|PLNF|LOTSC|NIPH(EM)?|PAMA|ALM|ASM|INF-\*?[0-9a-f]+")
_ALLELE = re.compile(r"(?:INF-)?(?:0*([1-9][0-9]*)(?:[.,]0)?|(\*[0-9]+|[0-9a-f]{16,}))")
# Besides chewBBACA's codes: nothing found, a new or partial allele, or several alleles.
_NO_CALL = re.compile(r"0(\.0)?|-.*|\?.*|~[0-9]+|[0-9]+\?|[0-9]+([;,] ?[0-9]+)+|[NXIS]|(?i:new)")
_WITH_LOCUS = re.compile(r"[^\s()]+\(([0-9~?,-]+)\)")  # as mlst writes it: adk(3)
_TYPE = re.compile(r"(?i)(c?g|wg|r|cgml)?ST([ _]?\(.*\))?|sequence[ _]type")
_METADATA = re.compile(
    rf"(?i)({_TYPE.pattern[4:]}|clonal[ _]complex|CC|(mlst[ _])?clade|(sub)?lineage|(sub)?species"
    r"|genus|scheme|status|score"
    r"|c?eBG|ST[ _]complex|complex type|HC[0-9]+|HierCC|LINcode|id|isolate|strain|name"
    r"|uberstrain|barcode|aliases|country|continent|region|(collection[ _])?(year|month|day|date)"
    r"|age(_yr|_mth)?|sex|source|disease|sero(var|type|group)|#missing.*|perc\..*)([ _]*\(.*\))*"
)
_MOST_STATES = 255


def read_profile(source: TextFile, settings: Settings) -> Cells:
    titles, rows = _table(source)
    ignored = ignored_columns([titles], settings)
    column = _name_column(titles, ignored)
    loci = [
        i
        for i, title in enumerate(titles)
        if i != column and i not in ignored and not _METADATA.fullmatch(title)
    ]
    names, words = list[str](), Words()
    needed = max([column, *loci]) + 1
    for line, cells in rows:
        if len(cells) < needed or "".join(cells[len(titles) :]).strip():
            raise fault(line, f"expected {len(titles):,} columns, found {len(cells):,}")
        names.append(tidy(cells[column]))
        check_size(len(names))
        words.add([cells[i] for i in loci])
    if not names or not loci:
        raise InputError("expected a header, and rows with a name and allele numbers; found none")
    spelled = [_unwrapped(tidy(word)) for word in words]
    alleles = [_allele(word) if word not in settings.missing else "" for word in spelled]
    values = words.rows(len(loci))
    called, other = (
        _per_column(values, [bool(allele) for allele in alleles]),
        _per_column(values, [allele is None for allele in alleles]),
    )
    if (worded := other > called).any():
        if worded.all():
            raise InputError("expected columns of allele numbers, found none")
        named = short_list(titles[loci[i]] or loci[i] + 1 for i in np.flatnonzero(worded))
        warn(f"columns that do not hold allele numbers were left out: {named}")
        values = values[:, ~worded]
    symbols = [word if a is None else a for word, a in zip(spelled, alleles, strict=True)]
    states = {allele for allele in alleles if allele}
    cells_read = Cells(names, values, symbols, "standard", missing=frozenset([""]), unit="loci")
    cells_read.declared, cells_read.respect_case = frozenset(states or ["1"]), True
    if len(states) > _MOST_STATES:
        number_by_column(cells_read, states)
    left_out = [t for i, t in enumerate(titles) if i != column and t and _METADATA.fullmatch(t)]
    cells_read.note = f"without the columns {short_list(left_out, 3)}" if left_out else ""
    return cells_read


def _table(source: TextFile) -> tuple[list[str], Iterator[_Row]]:
    """The titles, and the rows below them."""
    delimiter, lines = delimited(source.lines())
    rows = ((line, split(text, delimiter, line)) for line, text in lines)
    top = list(islice(rows, 6))
    if not top:
        return [], rows
    start = _header_row([cells for _, cells in top])
    titles = [tidy(cell) for cell in top[start][1]]
    if _is_from_mlst(titles):
        scheme, loci = titles[1], [cell.partition("(")[0] for cell in titles[3:]]
        return ["FILE", "SCHEME", "ST", *loci], _of_scheme(chain(top[start:], rows), scheme)
    while len(titles) > 1 and not titles[-1]:
        titles.pop()
    if len(top) > start + 1 and len(top[-1][1]) == len(titles) + 1 and top[-1][1][-1].strip():
        titles.insert(0, "")  # R writes no cell over the names
    return titles, chain(top[start + 1 :], rows)


def _header_row(rows: Sequence[Sequence[str]]) -> int:
    """The first row that is not a title of the whole table."""
    few = min(2, len(rows[-1]) - 1)
    return next((i for i, row in enumerate(rows[:5]) if sum(map(bool, row)) > few), 0)


def _is_from_mlst(row: Sequence[str]) -> bool:
    return len(row) > 4 and all(map(_WITH_LOCUS.fullmatch, row[3:]))


def _of_scheme(rows: Iterator[_Row], scheme: str) -> Iterator[_Row]:
    for line, cells in rows:
        if (own := tidy("".join(cells[1:2]))) != scheme:
            raise fault(line, f"expected the scheme {scheme} as in the first row, found {own!r}")
        yield line, cells


def _name_column(titles: Sequence[str], ignored: set[int]) -> int:
    """The first column, unless it is ignored or holds SeqSphere's counts of missing loci."""
    free = [i for i in range(len(titles)) if i not in ignored] or [0]
    if titles and titles[free[0]].lower().startswith(("#missing", "perc.")):
        return next((i for i in free if TAXON_TITLE.fullmatch(titles[i])), free[0])
    return free[0]


def _unwrapped(cell: str) -> str:
    return found[1] if (found := _WITH_LOCUS.fullmatch(cell)) else cell


def _allele(cell: str) -> str | None:
    """The allele, "" for a known mark of missing data, or None for any other text."""
    if found := _ALLELE.fullmatch(cell):
        return found[1] or found[2]
    known = cell.upper() in NO_VALUE or _CHEWBBACA.fullmatch(cell) or _NO_CALL.fullmatch(cell)
    return "" if known else None


def _per_column(values: Ints, marked: list[bool]) -> Ints:
    """How many cells of each column have a marked symbol."""
    table, total = np.array(marked), np.zeros(values.shape[1], int)
    for row in values:
        total += table[row]
    return total


def _sniff(head: Head) -> bool:
    """In a plain table 0 is a state, so a sure sign is needed: a code, or a telling title."""
    if len(head.rows) < 2:
        return False
    start = _header_row(head.rows)
    titles, body = head.rows[start], head.rows[start + 1 :]
    if _is_from_mlst(titles):
        return True
    loci = [i for i, title in enumerate(titles) if i and not _METADATA.fullmatch(title)]
    cells = [cell for row in body for cell in row[1:][-300:]]
    alleles = [allele for allele in map(_allele, cells) if allele]
    unknown = sum(_allele(row[i]) is None for row in body for i in loci[-300:] if i < len(row))
    named_alike = bool(body) and body[0][0] in titles[1:]  # a distance matrix
    if len(loci) < 2 or unknown >= len(alleles) or named_alike:
        return False
    has_codes = any(map(_CHEWBBACA.fullmatch, cells))
    if titles[0] == "FILE":  # chewBBACA's table of presence has this title too
        return has_codes or set(alleles) != {"1"}
    if titles[loci[-1]].isdigit() or any(map(_CHEWBBACA.fullmatch, titles)):
        return False  # there is no header
    if has_codes:
        return True
    if set(alleles) <= {"1", "2"} and "0" in cells:
        return False  # presence and absence, or dosages
    many = any(len(allele) > 1 for allele in alleles)
    if _TYPE.fullmatch(titles[0]) and all(row[0].lstrip("-").isdigit() for row in body):
        return True
    if re.fullmatch(r"(?i)#(st_id|name|strain|isolate|missing.*)", titles[0]):
        return True
    typed = any(map(_TYPE.fullmatch, titles)) and (many or "0" not in cells)
    return typed and len(loci) > 4 and (many or _type_follows_alleles(titles, body, loci))


def _type_follows_alleles(titles: list[str], body: list[list[str]], loci: list[int]) -> bool:
    column = next(i for i, title in enumerate(titles) if _TYPE.fullmatch(title))
    whole = (row for row in body if len(row) > max(column, loci[-1]))
    pairs = {(row[column], tuple(row[i] for i in loci)) for row in whole}
    return len(pairs) == len({st for st, _ in pairs}) == len({alleles for _, alleles in pairs})


def _estimate(head: Head, settings: Settings) -> Size:
    row = head.rows[-1] if head.rows else []
    taxa = sum(1 for _ in head.lines()) - 1
    if not head.whole:
        taxa = round(head.length / (sum(map(len, row)) + len(row) + 1))
    return Size(max(taxa, 2), max(len(row) - 1, 0))


PROFILE = Format(
    name="profile",
    title="allele profiles",
    sniff=_sniff,
    read=read_profile,
    estimate=_estimate,
    takes=("missing", "ignore_columns"),
    ignores=FIXED_MEANING,
)
