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
_TWO_BASES = re.compile(r"[ACGTDI]{2}|NN|--|00|\?\?")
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
        warn(f"{' and '.join(sorted(codes))} in the table was read as missing data")
        cells.missing, values = cells.missing | codes, values - codes
    if alphabet == "genotype" and _are_two_bases(values):
        cells.symbols = [
            "/".join(s.replace("0", "N")) if s in values else "" for s in cells.symbols
        ]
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
        _warn_of_doubtful_states(values, settings)
    cells.respect_case = cells.alphabet == "standard"
    if cells.alphabet == "standard" and len(values) > 255:
        number_by_column(cells, values)


def _are_two_bases(values: set[str]) -> bool:
    """Calls without a slash, such as AG, as SNP arrays and HapMap write them."""
    return len(values - {"00"}) > 1 and all(map(_TWO_BASES.fullmatch, values))


def _warn_of_doubtful_states(values: set[str], settings: Settings) -> None:
    alleles = {allele for value in values for allele in value.split("/")} - set(settings.missing)
    if _are_two_bases(values):
        warn(
            f"cells such as {min(values - {'--', '00', '??'}, default='--')} were read as states, "
            "so that AG is as far from AA as GG is: if they are genotypes, set alphabet to genotype"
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
    if codes:
        warn(f"{' and '.join(codes)} in the table was read as missing data")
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
