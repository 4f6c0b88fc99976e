"""PLINK's tables of dosages: .raw with a row an individual, and .traw with a row a site."""

from collections.abc import Iterator, Sequence
from itertools import islice

from nnet_core._model.size import Size
from nnet_core._read.cells import Cells, Words, check_size
from nnet_core._read.columns import ignored_columns
from nnet_core._read.format import FIXED_MEANING, Format
from nnet_core._read.genotypes import populations_by
from nnet_core._read.head import Head
from nnet_core._read.matrix import NO_VALUE, number
from nnet_core._read.plink.companions import Individual, Markers, name_individuals
from nnet_core._read.tables import delimited, split, tidy
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

_RAW = ("FID", "IID", "PAT", "MAT", "SEX", "PHENOTYPE")
_TRAW = ("CHR", "SNP", "(C)M", "POS", "COUNTED", "ALT")
_LEADING = 6
_Row = tuple[int, list[str]]


def read_raw(source: TextFile, settings: Settings) -> Cells:
    titles, rows = _table(source, _RAW)
    ignored = ignored_columns([titles], settings)
    kept = [
        i
        for i in range(_LEADING, len(titles))
        if i not in ignored and not titles[i].endswith("_HET")  # `--recode AD` adds these
    ]
    if not kept:
        raise InputError("expected columns of dosages after PHENOTYPE, found none")
    dosages, individuals = _Dosages(settings), list[Individual]()
    for line, cells in rows:
        individuals.append((tidy(cells[0]), tidy(cells[1])))
        check_size(len(individuals))
        whole = len(kept) == len(titles) - _LEADING
        dosages.add(cells[_LEADING:] if whole else [cells[i] for i in kept], line)
    cells_read = Cells([], dosages.words.rows(len(kept)), dosages.symbols, "genotype")
    return name_individuals(cells_read, individuals)


def read_traw(source: TextFile, settings: Settings) -> Cells:
    titles, rows = _table(source, _TRAW)
    individuals = _divided(titles[_LEADING:])
    check_size(len(individuals))
    dosages, markers = _Dosages(settings), Markers()
    for line, cells in rows:
        markers.add(tidy(cells[0]), tidy(cells[1]), tidy(cells[3]), line)
        dosages.add(cells[_LEADING:], line)
    cells_read = Cells([], dosages.words.rows(len(individuals)).T, dosages.symbols, "genotype")
    return markers.place(name_individuals(cells_read, individuals))


def _table(source: TextFile, leading: Sequence[str]) -> tuple[list[str], Iterator[_Row]]:
    """The titles, and the rows below them, of which there is at least one."""
    delimiter, lines = delimited(source.lines())
    rows = ((line, split(text, delimiter, line)) for line, text in lines)
    start, titles = next((row for row in rows if _is_header(row[1], leading)), (0, []))
    if not titles:
        raise InputError(f"expected a header that starts with {' '.join(leading)}, found none")
    titles = [tidy(title) for title in titles]
    while titles and not titles[-1]:
        titles.pop()
    if len(titles) <= _LEADING:
        raise fault(start, f"expected columns of dosages after {leading[-1]}, found none")

    def body() -> Iterator[_Row]:
        line = start
        for line, cells in rows:
            if len(cells) < len(titles) or "".join(cells[len(titles) :]).strip():
                raise fault(
                    line, f"expected the header's {len(titles):,} columns, found {len(cells):,}"
                )
            yield line, cells[: len(titles)]
        if line == start:
            raise fault(start, "expected rows below the header, found none")

    return titles, body()


class _Dosages:
    def __init__(self, settings: Settings) -> None:
        self.words, self.symbols = Words(), list[str]()
        self._missing = NO_VALUE | {"-1", "-9", *(word.upper() for word in settings.missing)}

    def add(self, cells: list[str], line: int) -> None:
        self.words.add(cells)
        for word in islice(self.words, len(self.symbols), None):
            if word.strip().upper() in self._missing:
                self.symbols.append("?")
            elif (dosage := number(word)) in (0, 1, 2):
                self.symbols.append(f"{dosage:.0f}")
            else:
                raise fault(
                    line,
                    f"expected a dosage of 0, 1, 2 or NA, found {shown(word)}: for imputed "
                    "dosages, make whole calls with `plink2 --make-bed`",
                )


def _divided(titles: list[str]) -> list[Individual]:
    """A .traw joins family and name with "_". They are divided only where that is certain."""
    halves = [(title[: len(title) // 2], title[len(title) // 2 + 1 :]) for title in titles]
    if all(a and title == f"{a}_{a}" for title, (a, _) in zip(titles, halves, strict=True)):
        return halves
    parts = [title.partition("_")[::2] for title in titles]
    if all(name and (family == "0" or "_" not in name) for family, name in parts):
        return parts
    return [("0", title) for title in titles]


def _is_header(cells: Sequence[str], leading: Sequence[str]) -> bool:
    def letters(title: str) -> str:  # R writes (C)M as X.C.M
        return "".join(filter(str.isalpha, title.upper())).removeprefix("X")

    return list(map(letters, cells[:_LEADING])) == list(map(letters, leading))


def _estimate_raw(head: Head, settings: Settings) -> Size:
    row = head.rows[-1]
    length = sum(map(len, row)) + len(row)
    if head.whole:
        return Size(sum(1 for _ in head.lines()) - 1, max(len(row) - _LEADING, 0))
    header = sum(map(len, head.rows[0])) + len(row)
    return Size(max(2, round((head.length - header) / length)), max(len(row) - _LEADING, 0))


def _estimate_traw(head: Head, settings: Settings) -> Size:
    titles = next((row for row in head.rows if _is_header(row, _TRAW)), [])
    sites = round(head.growth * (sum(1 for _ in head.lines()) - 1))
    return Size(sum(map(bool, titles[_LEADING:])), sites, exact=True)


RAW = Format(
    name="plink",
    title="PLINK .raw",
    sniff=lambda head: any(_is_header(row, _RAW) for row in head.rows[:5]),
    read=read_raw,
    estimate=_estimate_raw,
    takes=("missing", "ignore_columns"),
    ignores=FIXED_MEANING,
    groups=populations_by(read_raw),
)
TRAW = Format(
    name="plink",
    title="PLINK .traw",
    sniff=lambda head: any(_is_header(row, _TRAW) for row in head.rows[:5]),
    read=read_traw,
    estimate=_estimate_traw,
    takes=("missing",),
    ignores=FIXED_MEANING,
    groups=populations_by(read_traw),
)
