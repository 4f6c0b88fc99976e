"""Random plain tables, as people and programs write them, with the distances that are meant."""

from typing import NamedTuple

import numpy as np

STATES = {
    "dosages": "012",
    "binary": "01",
    "morphology": "01234",
    "bases": "ACGT",
    "calls": ["A/A", "A/G", "G/G"],
    "alleles": [str(i) for i in range(1, 60)],
    "words": ["red", "blue", "tall", "flat"],
}
_NAMES = ["s{}", "Mus_musculus_{}", "{}", "SRR{}7", "Pop{}-a"]
_TITLES = ["L{}", "snp_{}", "V{}", "chr1:{}", "SEN{:04}", "char {}", "{}00"]
_CORNERS = ["taxon", "sample", "ID", "", "Language", "Strain", "R", None]


class PlainTable(NamedTuple):
    kind: str
    text: str
    names: list[str]  # sorted
    distances: np.ndarray
    rows: list[list[str]]  # the header and the cells


def _evolved(rng, taxa, sites, states):
    """Each taxon is an earlier one with some changes. The first ones show every state."""
    cells = rng.integers(states, size=(taxa, sites))
    for i in range(1, taxa):
        cells[i] = np.where(rng.random(sites) < 0.3, cells[i], cells[rng.integers(i)])
    cells[:3, 0] = np.minimum([0, 1, 2], states - 1)
    cells[:3, 1] = np.maximum([states - 1, states - 2, states - 3], 0)
    return cells


def plain_table(seed):
    rng = np.random.default_rng(seed)

    def one_of(choices):
        return choices[rng.integers(len(choices))]

    kind, taxa = one_of(list(STATES)), int(rng.integers(4, 40))
    sites = int(one_of([7, 8, 12, 20, 41, 60]))
    sites += abs(sites - taxa) < 2 and 3  # a square table could be a matrix
    cells = _evolved(rng, taxa, sites, len(STATES[kind]))
    given = rng.random(cells.shape) >= one_of([0, 0.05])
    given[:, :2] = given[:, -1] = True
    delimiter, corner = one_of("\t\t,,;"), one_of(_CORNERS)
    name, title, blank = one_of(_NAMES), one_of(_TITLES), one_of(["", "NA", "?", "-"])
    names = [name.format(101 + i) for i in rng.permutation(taxa)]
    words = np.where(given, np.array(list(STATES[kind]))[cells], blank).tolist()
    rows = [[name, *row] for name, row in zip(names, words, strict=True)]
    header = [corner or "", *(title.format(i + 1) for i in range(sites))]
    top = [] if corner is None else [header[corner == "R" :]]
    text = "".join(delimiter.join(row) + "\n" for row in [*top, *rows])

    order = np.argsort(names)
    cells, given = cells[order], given[order]
    gap = np.abs(cells[:, None] - cells)
    gap = gap / 2 if kind in ("dosages", "calls") else gap > 0
    both = given[:, None] & given
    distances = (gap * both).sum(axis=2) / both.sum(axis=2)
    return PlainTable(kind, text, sorted(names), distances, [["taxon", *header[1:]], *rows])
