"""From the rows of a STRUCTURE file to genotypes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, groupby

import numpy as np

from nnet_core._read.cells import Cells, Words, check_size
from nnet_core._read.columns import ignored_columns
from nnet_core._read.genotypes import Genotypes, numbered
from nnet_core._read.matrix import number
from nnet_core._read.structure.layout import Layout, find_layout
from nnet_core._read.structure.leading_columns import TEXT
from nnet_core._read.structure.rows import Rows, is_allele
from nnet_core._read.structure.sniff import FROM_STACKS
from nnet_core._read.tables import tidy
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.errors import InputError, warn

_SAMPLE_COLUMNS = 400  # enough to guess the layout by
_MOST_COPIES = 8
_SHORTEST_LENGTH = 50  # of a microsatellite


@dataclass
class _Table:
    lines: list[int]
    names: list[str]
    codes: Ints  # rows × the columns after the name; indices into `words` and `values`
    words: list[str]
    values: Floats  # NaN for missing data, and TEXT for what is not a whole number


def read_structure(source: TextFile, settings: Settings) -> Cells:
    rows = Rows.of(source.lines())
    table = _table(rows, settings)
    copies = _copies(table.names, table.lines)
    layout, columns, ignored = _layout(rows, table, copies, settings)
    loci = columns[layout.leading :].reshape(-1, layout.step)
    kept = ~np.isin(loci, ignored).any(axis=1)
    if not kept.any():
        raise InputError("ignore_columns leaves no locus")
    genotypes = _genotypes(table, copies, loci[kept])
    value = dict(zip(table.words, table.values.tolist(), strict=True))
    calls = np.array([[value[cell] for cell in call] for call in genotypes.distinct()])
    from_stacks = FROM_STACKS.match(next(source.lines())[1])
    least = 1 if from_stacks or _zero_is_missing(calls, rows) else 0
    _warn_of_nines(calls)
    alleles = {word: f"{x:.0f}" for word, x in value.items() if x >= least}
    names = numbered(table.names[::copies])
    cells = genotypes.cells(names, alleles.get, padded=copies * layout.step > 2)
    own = [table.words[code] for code in table.codes[::copies, columns[0]]]
    if layout.leading and columns[0] not in ignored and set(own) != {"0"}:
        cells.populations = [None if math.isnan(value[word]) else word for word in own]
    if (distances := rows.distances) and len(distances) == len(loci):
        cells.site_locus = np.cumsum(np.array(distances) == "-1", dtype=np.int32)[kept] - 1
    cells.note = _note(layout, copies, columns + 2, cells.populations is not None)
    if rows.has_recessive_alleles:
        warn("the row of recessive alleles is not used: each genotype counts as it is written")
    if layout.doubtful:
        warn(
            f"the file does not say what its columns are, and was read with {cells.note}. To be "
            "sure, add a first line with the name of each locus, or use ignore_columns and "
            "allele_columns"
        )
    return cells


def _table(rows: Rows, settings: Settings) -> _Table:
    lines, names, words = list[int](), list[str](), Words()
    start, width = (rows.top[0][0], len(rows.top[0][1])) if rows.top else (0, 0)
    if width < 2:
        raise InputError("expected rows with a name and alleles, found none")
    for line, cells in chain(rows.top, rows.rest):
        if len(cells) != width:
            raise fault(
                line, f"expected {width:,} columns as on line {start}, found {len(cells):,}"
            )
        lines.append(line)
        names.append(tidy(cells[0]))
        check_size(len(names) // _MOST_COPIES)
        words.add(cells[1:])
    tidied = [tidy(word) for word in words]
    values = [math.nan if word in settings.missing else _value(word) for word in tidied]
    return _Table(lines, names, words.rows(width - 1), tidied, np.array(values))


def _value(word: str) -> float:
    value = number(word) if is_allele(word) else TEXT
    return value if value is not None and value >= 0 else math.nan


def _copies(names: Sequence[str], lines: Sequence[int]) -> int:
    """The rows of one individual, which follow each other and have the same name."""
    runs = [len(list(run)) for _, run in groupby(names)]
    copies = math.gcd(*runs)
    if copies == 1 and 2 * runs.count(2) > len(runs):
        odd = next(i for i, run in enumerate(runs) if run % 2)
        row = sum(runs[:odd])
        raise fault(lines[row], f"expected two rows for {names[row]}, found {runs[odd]}")
    if copies > _MOST_COPIES or len(runs) > 2 * runs.count(copies):
        raise InputError(
            "expected the name of an individual in the first column, found one that repeats like "
            f"a population ({names[0]}): add a first column of names"
        )
    check_size(len(names) // copies)
    return copies


def _layout(
    rows: Rows, table: _Table, copies: int, settings: Settings
) -> tuple[Layout, Ints, list[int]]:
    """Also the columns that are not blank (ipyrad leaves some so), and those to ignore."""
    filled, used = np.array(list(map(bool, table.words))), np.zeros(table.codes.shape[1], bool)
    for row in table.codes:
        if (used := used | filled[row]).all():
            break
    columns, titles = np.flatnonzero(used), np.full(len(used), "", object)
    if not len(columns):
        raise InputError("expected rows with a name and alleles, found none")
    named = rows.titles
    step = settings.allele_columns if settings.allele_columns > 1 else None
    values = table.values[table.codes[:, columns[:_SAMPLE_COLUMNS]]]
    values = values.reshape(-1, copies, values.shape[1])
    if named:  # each title is above the columns of its locus
        each = step or (1 if copies > 1 else 2)
        spread = np.repeat(named, each if each * len(named) <= len(columns) else 1)
        titles[columns[-len(spread) :]] = spread[-len(columns) :]
    whole = [row for row in rows.header if len(row) == len(used) + 1]
    ignored = [i - 1 for i in ignored_columns([["", *map(str, titles)], *whole], settings)]
    among_filled = np.flatnonzero(np.isin(columns, ignored)).tolist()
    return find_layout(values, len(columns), named, step, among_filled), columns, ignored


def _genotypes(table: _Table, copies: int, loci: Ints) -> Genotypes:
    """`loci` has the columns of each locus."""
    genotypes, spelled, text = Genotypes(), np.array(table.words, object), table.values == TEXT
    for start in range(0, len(table.codes), copies):
        own = table.codes[start : start + copies][:, loci.T].reshape(-1, len(loci))
        if text[own].any():
            copy, locus = np.argwhere(text[own])[0]
            raise fault(
                table.lines[start + copy // loci.shape[1]],
                f"expected a whole number for an allele, found {shown(spelled[own[copy, locus]])}: "
                "list marks of missing data in missing, and other columns in ignore_columns",
            )
        genotypes.add(spelled[own].tolist())
    return genotypes


def _zero_is_missing(calls: Floats, rows: Rows) -> bool:
    """0 is an allele, unless the file uses it as PLINK and Stacks do. `calls` has a row a call."""
    others = set(calls[calls > 0].tolist())
    if not others or not (calls == 0).any():
        return False
    if min(others) >= _SHORTEST_LENGTH:
        warn("0 was read as missing data, since the other alleles look like lengths")
        return True
    if not _may_mean_missing(0, calls):
        return False
    if rows.distances is not None:
        return True
    if others == {1, 2, 3, 4}:
        warn("0 was read as missing data, since 1 to 4 look like bases and there is no -9")
        return True
    if (calls.min(axis=1) < calls.max(axis=1)).any():
        warn("0 was read as an allele, but no heterozygote has it: for no data, set missing to 0")
    return False


def _may_mean_missing(value: float, calls: Floats) -> bool:
    """Whether nothing else means it, and no call has this value beside another."""
    has = calls == value
    return bool(has.any() and not np.isnan(calls).any() and (has.any(1) == has.all(1)).all())


def _warn_of_nines(calls: Floats) -> None:
    distinct = np.unique(calls)[-2:].tolist()
    code = distinct[-1]
    if code in (9, 99, 999, 9999) and 2 * distinct[0] < code and _may_mean_missing(code, calls):
        warn(f"{code:.0f} was read as an allele: if it means no data, name it in missing")


def _note(layout: Layout, copies: int, numbers: Ints, has_population: bool) -> str:
    rows = "one row" if copies == 1 else f"{copies} rows"
    locus = "one column" if layout.step == 1 else f"{layout.step} columns"
    population = f"populations in column {numbers[0]}" if has_population else "no populations"
    return (
        f"{rows} for an individual, {locus} for a locus, {population}, "
        f"alleles from column {numbers[layout.leading]}"
    )
