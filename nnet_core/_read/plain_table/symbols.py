"""What the cells of a table of characters mean: dosages, calls, bases, alleles or states."""

import re

import numpy as np

from nnet_core._model.alignment import distinct_rows
from nnet_core._read.alleles import number_by_column
from nnet_core._read.alphabets import IUPAC
from nnet_core._read.cells import Cells
from nnet_core._read.matrix import NO_VALUE, number
from nnet_core._read.tables import tidy
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, short_list, warn

CALL = re.compile(r"[\w.?-]+(/[\w.?-]+)+")
# Calls without a slash, as SNP arrays and tables of microsatellites write them.
_JOINED_CALLS = [
    re.compile(pattern)
    for pattern in (
        "([ACGTDI])([ACGTDI])",
        "([AB])([AB])",
        "([0-9]{1,3})[:_ -]([0-9]{1,3})",
        "([ACGT])[:_ ]([ACGT])",
        "([0-9]{3})([0-9]{3})",
    )
]
_NO_CALL = re.compile(r"0+|NN|NC|--|\?\?")
_MOST_STRAYS = 0.1  # the share of words that a table of numbers may have
_TRUTH = {"TRUE": "1", "FALSE": "0"}
_LEAST_LENGTH = 40  # numbers from here on are lengths of fragments or numbers of alleles


def symbol(word: str) -> str:
    """One spelling for a value: pandas writes 1.0 in a column with gaps, and R writes TRUE."""
    word = tidy(word)
    if (
        not re.fullmatch("[0-9]*", word)
        and (value := number(word)) is not None
        and value.is_integer()
        and abs(value) < 1e9
    ):
        return str(int(value))
    word = word.removeprefix("INF-")  # chewBBACA's mark of an allele seen for the first time
    return "" if word.upper() in NO_VALUE else _TRUTH.get(word.upper(), word.replace("|", "/"))


def symbols_of(words: list[str], settings: Settings) -> list[str]:
    """The symbol of each word. Missing data is empty, but a gap is kept if it is a state."""
    missing = {"", *settings.missing, *map(symbol, settings.missing)}
    gap = "-" if settings.gaps == "state" and "-" not in missing else None
    spelled = ((word.strip(), symbol(word)) for word in words)
    return ["-" if word == gap else "" if value in missing else value for word, value in spelled]


def is_whole(value: str) -> bool:
    return re.fullmatch("-?[0-9]{1,18}", value) is not None


def settle_alphabet(cells: Cells, settings: Settings) -> None:
    """Choose the alphabet, and rewrite the symbols where it needs that."""
    if settings.allele_columns > 1:
        _join_alleles(cells, settings)
        return
    alphabet, values = settings.alphabet, set(cells.symbols) - {"", "-"}
    whole = {value for value in values if value.lstrip("-").isdigit()}
    if (
        alphabet == "auto"
        and whole
        and _share(cells, values - whole) < _MOST_STRAYS * _share(cells, values)
    ):
        values = whole
        cells.declared = frozenset(whole)  # so a word among numbers is an unknown symbol
    codes = values & {"-1", "-9"}
    if codes and alphabet != "standard" and values - codes <= {"0", "1", "2"}:
        advice = ": if it is a genotype, write 0, 1 and 2 for -1, 0 and 1"
        advice *= values == {"-1", "0", "1"}
        warn(f"{' and '.join(sorted(codes))} in the table was read as missing data{advice}")
        cells.missing, values = cells.missing | codes, values - codes
    if alphabet == "genotype" and (calls := _joined_calls(values)):
        cells.symbols = [calls.get(s, "") for s in cells.symbols]
    letters = {value.upper() for value in values}
    if alphabet != "auto":
        cells.alphabet = alphabet
    elif {"0", "2"} <= values <= {"0", "1", "2"} or all(map(CALL.fullmatch, values)):
        cells.alphabet = "genotype"
    elif letters <= IUPAC.keys() and len(letters & set("ACGTU")) > 2:
        cells.alphabet = "dna"
    else:
        cells.alphabet = "standard"
    if alphabet == "auto" and settings.format != "characters":
        _warn_of_doubtful_states(cells, values, settings)
    cells.respect_case = cells.alphabet == "standard"
    if cells.alphabet == "standard" and len(values) > 255:
        number_by_column(cells, values)


def _joined_calls(values: set[str]) -> dict[str, str]:
    """Each value with a slash, if all are calls such as AG or 150:154. Allele 0 is missing."""
    called = [value for value in sorted(values) if not _NO_CALL.fullmatch(value)]
    for pattern in _JOINED_CALLS:
        matches = [match for value in called if (match := pattern.fullmatch(value))]
        if len(matches) == len(called) > 1:
            lengths = any(len(match[1].lstrip("0")) > 1 for match in matches)
            return {
                match[0]: "/".join(
                    "." if lengths and not a.strip("0") else a for a in match.groups()
                )
                for match in matches
            }
    return {}


def _warn_of_doubtful_states(cells: Cells, values: set[str], settings: Settings) -> None:
    alleles = {allele for value in values for allele in value.split("/")} - set(settings.missing)
    has_blanks = "" in cells.symbols
    if calls := _joined_calls(values):
        warn(
            f"cells such as {min(calls)} were read as states, so that two cells with one allele in "
            "common count as different: if they are genotypes, set alphabet to genotype"
        )
    elif "+" in values and has_blanks and settings.gaps != "state":
        warn("+ is a state, but - was read as missing data: if it is a state, set gaps to state")
    elif len(values) == 1 and has_blanks:
        warn(
            f"the table has only the state {min(values)}, since empty cells are missing data: if "
            "they mean absence, write 0 in them"
        )
    elif codes := _codes_for_missing(alleles):
        warn(
            f"{' and '.join(codes)} counted as a state like any other: if that means no data, "
            f"set missing to {','.join(codes)}"
        )
    elif alleles == {"0", "1", "2", "9"}:
        warn(
            "the table has 0, 1, 2 and 9, which were read as four states: if they are dosages "
            "and 9 means no data, set missing to 9"
        )


def _codes_for_missing(alleles: set[str]) -> list[str]:
    """The numbers that programs write for no data, where the other numbers make that likely."""
    numbers = {int(allele) for allele in alleles if is_whole(allele)}
    codes = {n for n in numbers if n < 0}
    codes = codes if codes <= {-1, -9, -99, -999} else set()
    if 0 in numbers and max(numbers) >= _LEAST_LENGTH:
        codes.add(0)
    return sorted(a for a in alleles if is_whole(a) and int(a) in codes)


def _join_alleles(cells: Cells, settings: Settings) -> None:
    """Make one call of each run of `allele_columns` columns."""
    copies, (taxa, columns) = settings.allele_columns, cells.values.shape
    if columns % copies:
        raise InputError(
            f"allele_columns is {copies}, but the table has {columns:,} columns of characters: "
            "name those that hold no alleles in ignore_columns"
        )
    if settings.alphabet not in ("auto", "genotype"):
        raise InputError(
            f"allele_columns gives genotypes, so alphabet cannot be {settings.alphabet}"
        )
    alleles = set(cells.symbols) - {"", "-"}
    if call := min(filter(CALL.fullmatch, alleles), default=None):
        raise InputError(f"allele_columns is {copies}, but cells such as {call} are whole calls")
    codes = _codes_for_missing(alleles)
    if "0" in alleles and alleles - {"0"} <= set("ACGT"):
        codes = ["0"]
    words = {allele for allele in alleles if not re.fullmatch("-?[0-9.]+", allele)}
    if _share(cells, words) < _MOST_STRAYS * _share(cells, alleles):
        codes += sorted(words)
    if codes:
        warn(f"{short_list(codes)} in the table was read as missing data")
    alleles.difference_update(codes)
    calls = np.ascontiguousarray(cells.values).reshape(-1, copies)
    first, kind = distinct_rows(calls)
    spelled = [[cells.symbols[value] for value in call] for call in calls[first].tolist()]
    if partial := ["/".join(c) for c in spelled if 0 < len(alleles & set(c)) < len(set(c))]:
        warn(f"calls with some alleles missing were read as missing data: {short_list(partial, 3)}")
    cells.symbols = ["/".join(call) if alleles >= set(call) else "" for call in spelled]
    cells.values = kind.astype(np.min_scalar_type(len(first))).reshape(taxa, -1)
    cells.alphabet, cells.unit = "genotype", "loci"


def _share(cells: Cells, symbols: set[str]) -> float:
    among = np.array([symbol in symbols for symbol in cells.symbols])
    return float(np.mean([among[row].mean() for row in cells.values]))
