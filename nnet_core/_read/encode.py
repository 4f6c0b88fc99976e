"""From a file's symbols to an alignment, in a way that the order of its rows cannot change."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from nnet_core._model.alignment import AMINO_ACIDS, NUCLEOTIDES, Alignment, chunks, distinct_rows
from nnet_core._read.alphabets import Call, guess_alphabet, meanings
from nnet_core._read.cells import Cells
from nnet_core._read.heterozygotes import HETEROZYGOTES, ambiguous_sites, warn_of_heterozygotes
from nnet_core._read.ploidy import ploidy_of
from nnet_core._settings import Settings
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError, short_list, warn

_GAP = "-"  # as a state, it is the last


def encode(cells: Cells, taxa: Sequence[int], settings: Settings) -> Alignment:
    """The alignment of these rows of `cells`, in this order."""
    sites = cells.values.shape[1]
    kept = np.ones(sites, bool) if cells.excluded is None else ~cells.excluded
    if not kept.any():
        raise InputError("the file excludes every site" if sites else "the sequences have no sites")
    rows, columns = np.array(taxa), np.flatnonzero(kept)
    symbols = [s if cells.respect_case else s.upper() for s in cells.symbols]
    counts = _count(cells.values, rows, columns, symbols)
    absent = _said_to_be_missing(counts, cells, settings)
    has_gaps = any(counts[symbol] for symbol in cells.gap)
    for symbol in cells.missing | absent:
        del counts[symbol]
    alphabet = _alphabet(cells, counts, settings)
    listed = cells.declared if alphabet in ("standard", "genotype") else None
    expected = counts.keys() & listed if listed else counts.keys()
    heterozygous = settings.ambiguity == "heterozygous"
    known = meanings(expected, alphabet, heterozygous)
    if cells.meanings:
        known = {symbol: cells.meanings[symbol] for symbol in known}

    unknown = {symbol: counts[symbol] for symbol in sorted(counts.keys() - known.keys())}
    if unknown:
        named = short_list(f"{symbol!r} ({count:,})" for symbol, count in unknown.items())
        warn(f"unknown symbols for the alphabet {alphabet} were read as missing data: {named}")

    if alphabet == "dna" and not heterozygous and HETEROZYGOTES & counts.keys():
        warn_of_heterozygotes(cells.values, rows, columns, symbols, cells.names)
    if settings.gaps == "state" and alphabet == "genotype":
        warn("gaps has no effect on genotypes, which have none")
    elif has_gaps and (cells.gap_is_state or settings.gaps == "state") and alphabet != "genotype":
        known |= dict.fromkeys(set(cells.gap) - absent, (_GAP,))

    states, calls, code = _number(known, alphabet)
    table = np.array([code.get(s, 0) for s in symbols], np.min_scalar_type(len(calls)))
    coded = np.empty((len(columns), len(rows)), table.dtype)
    for part in chunks(*coded.shape):
        coded[part] = table.take(_block(cells.values, rows, columns[part])).T
    has_data = coded.any(axis=0)
    if not has_data.any():
        raise InputError(f"no taxon has any data, when read as {alphabet}")
    if not has_data.all():
        warn(f"left out for having no data: {short_list(cells.names[i] for i in rows[~has_data])}")
        coded, rows = coded.compress(has_data, axis=1), rows[has_data]

    first, kind = distinct_rows(coded)
    site_pattern = np.full(sites, -1, np.int32)
    site_pattern[kept] = kind
    return Alignment(
        labels=tuple(cells.names[i] for i in rows),
        alphabet=alphabet,
        states=states,
        calls=calls,
        patterns=coded[first],
        site_pattern=site_pattern,
        site_locus=cells.site_locus,
        loci_fault=cells.loci_fault,
        unknown=unknown,
        site_position=cells.site_position,
        site_passes=cells.site_passes,
        site_ambiguous=ambiguous_sites(cells.values, rows, symbols, known, alphabet),
        ploidy=ploidy_of(cells.values, rows, symbols, known, alphabet, heterozygous),
        populations=_populations(cells, rows),
    )


def _said_to_be_missing(symbols: Iterable[str], cells: Cells, settings: Settings) -> set[str]:
    """The symbols that the setting `missing` names, and the calls with an allele that it names."""
    words = {word if cells.respect_case else word.upper() for word in settings.missing}
    return {s for s in symbols if s in words or not words.isdisjoint(s.split("/"))}


def _populations(cells: Cells, rows: Ints) -> tuple[str | None, ...] | None:
    """None where they would say nothing: no taxon has one, or each taxon has its own."""
    if cells.populations is None:
        return None
    distinct = set(cells.populations) - {None, ""}
    if not distinct or len(distinct) == len(cells.names):
        return None
    return tuple(cells.populations[i] or None for i in rows)


def _block(values: Ints, rows: Ints, columns: Ints) -> Ints:
    span = values[rows, columns[0] : columns[-1] + 1]
    return span if span.shape[1] == len(columns) else span[:, columns - columns[0]]


def _count(values: Ints, rows: Ints, columns: Ints, symbols: list[str]) -> Counter[str]:
    totals = np.zeros(len(symbols), np.int64)
    for part in chunks(len(columns), len(rows), 2**20):
        block = _block(values, rows, columns[part])
        totals += np.bincount(block.ravel("K"), minlength=len(symbols))
    counts: Counter[str] = Counter()
    for value in np.flatnonzero(totals):
        counts[symbols[value]] += int(totals[value])
    return counts


def _alphabet(cells: Cells, counts: Counter[str], settings: Settings) -> str:
    heterozygous = settings.ambiguity == "heterozygous"
    alphabet = settings.alphabet if settings.alphabet != "auto" else cells.alphabet
    alphabet = alphabet or guess_alphabet(counts, heterozygous)
    if alphabet is None:
        raise InputError(
            f"cannot tell the alphabet from the symbols {short_list(sorted(counts), 30)}: "
            "set alphabet to dna, protein or standard"
        )
    if heterozygous and alphabet in ("protein", "standard"):
        raise InputError(f"ambiguity heterozygous is for dna, and the alphabet is {alphabet}")
    return alphabet


def _number(
    known: dict[str, Call], alphabet: str
) -> tuple[tuple[str, ...], tuple[tuple[int, ...], ...], dict[str, int]]:
    """The states, the calls, and the index of each symbol's call."""
    found = {state for call in known.values() for state in call}
    fixed = {"dna": NUCLEOTIDES, "protein": AMINO_ACIDS}
    states = fixed.get(alphabet) or tuple(sorted(found - {_GAP}, key=lambda s: (len(s), s)))
    states += (_GAP,) if _GAP in found else ()
    index = {state: i for i, state in enumerate(states)}
    numbered = {s: tuple(sorted(index[state] for state in call)) for s, call in known.items()}
    calls = tuple(sorted({(), *numbered.values()}, key=lambda call: (call[-1:], call)))
    code = {call: i for i, call in enumerate(calls)}
    return states, calls, {symbol: code[call] for symbol, call in numbered.items()}
