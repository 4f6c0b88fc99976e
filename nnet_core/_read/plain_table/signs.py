"""Signs that a table is not what it was taken for: a row a taxon, and a column a character.

Each sign gives a message that names the setting which settles the doubt.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, takewhile

import numpy as np

from nnet_core._read.plain_table.symbols import CALL, is_whole
from nnet_core._read.plain_table.table import Table
from nnet_core._read.plain_table.transposed import CHARACTER_TITLE
from nnet_core._read.tables import TAXON_TITLE, are_row_numbers
from nnet_core._settings import Settings
from nnet_core._util.errors import short_list

_METADATA = re.compile(
    r"((sub)?pop(ulation)?s?|groups?|famil(y|ies)|genus|clade|lineage|cluster|breed|sex|gender|age|"
    r"site|locality|location|country|region|continent|origin|host|source|lat(itude)?|"
    r"lon(g|gitude)?|(collection[ _.])?(year|date)|notes?|comments?|remarks?|description|accession|"
    r"voucher|barcode|plate|batch|[fi]id|phenotype|st|clonal[ _.]complex|sero(type|var)|"
    r"glottocode|annotation|product|totals?|sum|count)([ _.]?(id|name|code))?",
    re.IGNORECASE,
)
TOTAL = re.compile(r"(?i)(grand |column )?(totals?|sums?|mean|average|count|freq(uency)?):?")
_MARKER = re.compile(r"rs[0-9]+|(?i:chr|scaffold|contig)\w*[:_-][0-9]+([:_]\S*)?|OG[0-9]{7}")
_GENE_CLUSTER = re.compile(r"group_[0-9]+|.*~~~.*")  # Roary's and Panaroo's, among named genes
_MOST_ROWS, _MOST_COLUMNS = 100, 5000  # that are looked at


def doubts(table: Table, settings: Settings) -> Iterator[str]:
    if not settings.transpose and (doubt := _other_layout(table, settings)):
        yield doubt
        return
    if not table.named:
        turn = "; if the header names the taxa, set transpose" * bool(table.titles)
        yield (
            f"the table has no names of taxa, so they are {table.cells.names[0]} to "
            f"{table.cells.names[-1]} in the order of the file{turn}; if it is read as meant, set "
            "format to characters"
        )
    elif not table.corner and len(table.cells.names) > 3 and are_row_numbers(table.cells.names):
        yield (
            "the taxa are named by the numbers of their rows: if their names are in another "
            "column, give it the title taxon; if it is read as meant, set format to characters"
        )
    if settings.transpose:
        yield from metadata_as_taxa(table.cells.names)
        return
    metadata = _metadata(table)
    if table.cells.values.shape[1] == 1:
        yield (
            "the table has only one character: if it gives the groups of the taxa, name it in the "
            "setting groups; if it is read as meant, set format to characters"
        )
    elif metadata:
        yield (
            f"these columns look like metadata, but were read as characters: "
            f"{short_list(map(table.title, metadata))}. Name them in ignore_columns, or set format "
            "to characters if they are characters"
        )
    if settings.allele_columns == 1 and (pairs := _paired_columns(table, metadata)):
        yield pairs
    if (row := total_row(table)) is not None and table.cells.names[row] not in settings.exclude:
        yield (
            f"the last row, {table.cells.names[row]}, looks like a row of totals, but was read as "
            "a taxon: name it in exclude, or set format to characters if it is a taxon"
        )


def remedy_for_repeated_names(table: Table, settings: Settings) -> str:
    """What a table may be whose first column has a name twice; empty where nothing suggests it."""
    names, columns = table.cells.names, _columns(table, 8)
    if settings.transpose:
        return ""
    if CHARACTER_TITLE.fullmatch(table.corner):
        return "if the taxa are the columns, set transpose, and name any metadata in ignore_columns"
    if (
        names[::2] == names[1::2]
        and 2 * len(set(names)) == len(names) > 2
        and all(map(is_whole, filter(None, columns[-1])))
    ):
        return "if each individual has two rows, as for STRUCTURE, set format to structure"
    words = not all(map(is_whole, filter(None, columns[0])))
    if words and len(columns) > 1 and set(columns[0]) & set(names):
        return "if each row has two names and their distance, set format to pairs"
    if words and len(set(columns[0])) == len(columns[0]):
        return "if the names are in the second column, set ignore_columns to 1"
    if (
        words
        and len(columns) < 8
        and len(set(zip(names, columns[0], strict=False))) == len(columns[0])
    ):
        return _LONG
    return ""


_LONG = (
    "if each row has a taxon, a character and a value, give those columns the titles Language_ID, "
    "Parameter_ID and Value"
)


def _columns(table: Table, most: int) -> list[list[str]]:
    """The symbols of the first columns, in the first rows."""
    corner = table.cells.values[:_MOST_ROWS, :most].T.tolist()
    return [[table.cells.symbols[value] for value in column] for column in corner]


def _other_layout(table: Table, settings: Settings) -> str:
    names, columns = table.cells.names[:_MOST_ROWS], _columns(table, 200)
    silence = "; if it is read as meant, set format to characters"
    first_names = short_list(table.cells.names, 3)
    others = [column for column in columns if column != names]  # not a second column of names
    among_values = sum(
        not is_whole(name) and any(column[i] == name for column in others)
        for i, name in enumerate(names)
    )
    labelled = CHARACTER_TITLE.fullmatch(table.corner) or all(map(_MARKER.fullmatch, names))
    labelled = labelled or 3 * sum(map(bool, map(_GENE_CLUSTER.fullmatch, names))) > len(names) > 20
    taxa, sites = table.cells.values.shape
    tall = taxa > max(200, 20 * sites) and len(set(table.cells.symbols)) < 7
    if table.titles and not table.named and CHARACTER_TITLE.fullmatch(table.titles[0]):
        return (
            "the rows were read as taxa, but look like characters: if the taxa are the columns, "
            f"set transpose, and name any metadata in ignore_columns{silence}"
        )
    if table.titles and (labelled or tall or 2 * among_values > len(names)):
        titles = table.titles if labelled or tall else [table.corner, *table.titles]
        return (
            f"the rows ({first_names}) were read as taxa, but look like characters: if "
            f"the taxa are the columns ({short_list(titles, 3)}), set transpose{silence}"
        )
    if table.named and 2 < len(columns) < 12 and all(map(is_whole, names)) and len(names) > 5:
        for one, other in pairwise(columns[:4]):
            words = not any(map(is_whole, one)) and not set(one) <= {*"ACGT", ""}
            repeat = 1 < len(set(one)) < len(one) or 1 < len(set(other)) < len(other)
            grid = len(set(zip(one, other, strict=True))) == len(one) > max(len(set(one)), 5)
            if words and repeat and grid and len(set(one)) * len(set(other)) <= 2 * len(one):
                return f"the rows ({first_names}) were read as taxa, but {_LONG}{silence}"
    return ""


def _metadata(table: Table) -> list[int]:
    """The columns that are titled like metadata, or that hold words among numbers or bases."""
    found = {
        i
        for i, title in enumerate(table.titles)
        if _METADATA.fullmatch(title) or TAXON_TITLE.fullmatch(title)
    }
    symbols = table.cells.symbols
    sites = np.arange(table.cells.values.shape[1])
    sites = np.unique(np.r_[sites[:_MOST_COLUMNS], sites[-_MOST_COLUMNS:]])
    block = table.cells.values[:_MOST_ROWS, sites]
    given = np.array([bool(s) for s in symbols])[block].sum(axis=0)
    numbers = [is_whole(s) for s in symbols]
    short = [len(s) in (1, 2) or bool(CALL.fullmatch(s)) for s in symbols]
    for usual in (numbers, np.array(numbers) | short):
        mostly = 2 * np.array(usual)[block].sum(axis=0) > given
        words = ~mostly & (given > 0)
        if 2 * words.sum() <= mostly.sum():
            found.update(sites[words].tolist())
            break
    return sorted(found)


def metadata_as_taxa(names: list[str]) -> Iterator[str]:
    odd = re.compile(r"(?i)ref|alt|alleles?|strand|annotation|product|\(c\)m|cm")
    titled = (_METADATA, CHARACTER_TITLE, odd)
    if found := [name for name in names if any(title.fullmatch(name) for title in titled)]:
        yield (
            f"these columns look like metadata, but were read as taxa: {short_list(found)}. Name "
            "them in ignore_columns if they are not taxa"
        )


def _paired_columns(table: Table, metadata: list[int]) -> str:
    sites = sorted(set(range(min(table.cells.values.shape[1], 400))) - set(metadata))
    for first in range(3):
        rest = sites[first:][: (len(sites) - first) // 2 * 2]
        if len(rest) < 4 or (table.cells.values.shape[1] - len(metadata) - first) % 2:
            continue
        if _titles_pair(table, rest) or _values_pair(table, rest):
            before = f" and ignore_columns to {','.join(map(table.title, sites[:first]))}"
            return (
                f"the columns come in pairs, from {table.title(rest[0])} on, but each was read "
                f"as a character: if a pair holds the two alleles of a locus, set allele_columns "
                f"to 2{before * bool(first)}; if not, set format to characters"
            )
    return ""


def _titles_pair(table: Table, sites: list[int]) -> bool:
    """As in L1a L1b L2a L2b, or with a second title that is blank or the same."""
    titles = [table.titles[i] for i in sites] if table.titles else []
    pairs = list(zip(titles[::2], titles[1::2], strict=True))
    stems = [_stem(*pair) if pair[1] else pair[0] for pair in pairs]
    ends = {(a[len(stem) :], b[len(stem) :]) for (a, b), stem in zip(pairs, stems, strict=True)}
    unnamed = bool(pairs) and all(
        re.fullmatch(r"Unnamed: \d+|X(\.\d+)?|\.\.\.\d+", b) for _, b in pairs
    )
    return unnamed or (len(ends) == 1 and all(stems) and len(set(stems)) == len(stems))


def _stem(one: str, other: str) -> str:
    same = takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))
    return one[: len(list(same))]


def _values_pair(table: Table, sites: list[int]) -> bool:
    """The two alleles of a locus are alike much more often than those of neighbouring loci."""
    symbols = table.cells.symbols
    block = table.cells.values[:_MOST_ROWS, sites]
    lengths = [int(symbols[v]) for v in np.unique(block) if is_whole(symbols[v])]
    if sum(n >= 50 for n in lengths) > 0.8 * len(lengths) > 0:  # microsatellites share alleles
        columns = [Counter(v for v in column if symbols[v]) for column in block.T.tolist()]
        shared = [
            sum(n for v, n in b.items() if v in a) / max(b.total(), 1) for a, b in pairwise(columns)
        ]
        margin = 0.3 + 0.4 / len(shared) ** 0.5
        return float(np.mean(shared[::2])) > float(np.mean(shared[1::2])) + margin
    given = np.array([bool(s) for s in symbols])[block]
    both = given[:, 1:] & given[:, :-1]
    same = (block[:, 1:] == block[:, :-1]) & both
    within, between = (same[:, i::2].sum() / max(both[:, i::2].sum(), 1) for i in (0, 1))
    # Taxa are not independent, so the margin narrows mostly with the number of loci.
    return bool(within - between > 0.1 + 1 / len(sites) ** 0.5 + 1.5 / (block.size / 2) ** 0.5)


def total_row(table: Table) -> int | None:
    """The last row, if it is named like a total or holds the sums of the others."""
    names = table.cells.names
    if len(names) > 2 and TOTAL.fullmatch(names[-1]):
        return len(names) - 1
    value = np.array([int(s) if is_whole(s) else 0 for s in table.cells.symbols], float)
    block = value[table.cells.values[:, :200]]
    if len(names) > 3 and block.shape[1] > 2 and block[-1].max() > block[:-1].max():
        return len(names) - 1 if (block[:-1].sum(axis=0) == block[-1]).all() else None
    return None
