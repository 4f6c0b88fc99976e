"""Sequences with a known history: one tree, or a tree in which one taxon is a hybrid."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from nnet_core._distances.rates import RATES
from nnet_core._model.alignment import AMINO_ACIDS, NUCLEOTIDES, Alignment, distinct_rows
from nnet_core._util.arrays import Floats, Ints

SHARE = 0.25  # of a hybrid's sites that come from its second parent
HYBRID = 0  # its row
_STATES = {"dna": NUCLEOTIDES, "protein": AMINO_ACIDS, "standard": ("0", "1")}


@dataclass(frozen=True)
class Sequences:
    """Sites that evolve on a Yule tree, with a lognormal rate on each branch."""

    taxa: int
    sites: int
    depth: float  # substitutions a site from the root to a tip
    gamma: float | None = None
    model: str = "jc"  # or hky, lg, binary
    genes: int = 1  # each has rates of its own on each branch
    gene_spread: float = 0.3  # of a branch's log rate among the genes
    patch: int = 1  # this many neighbouring sites share a rate
    absent: float = 0.0  # the chance that a taxon lacks a gene
    missing: float = 0.0  # the taxa lack from none to this share of their sites, at random
    gc_spread: float = 0.0  # how far the G+C content that a lineage tends to drifts, in log odds
    copies: int = 1  # of each taxon
    private: float = 0.0  # the share of a copy's sites that it draws anew
    switches: float = 0.0  # how often a site's rate is drawn anew, from the root to a tip
    long: float = 0.0  # if set, two random tips have edges of this many times the depth
    singletons: bool = True  # or only the sites at which two states each occur twice
    distant: bool = False  # a hybrid's parents are the most distant pair, and not a random one

    def __call__(self, rng: np.random.Generator, hybrid: bool, mosaic: bool = False) -> Alignment:
        """A hybrid's sites from the second parent are scattered, or in a mosaic the first ones."""
        parent, length, tips = _yule(self.taxa + hybrid, rng)
        length *= self.depth * rng.lognormal(-0.045, 0.3, len(length))
        if self.long:
            length[rng.choice(tips, 2, replace=False)] = self.long * self.depth
        odds = np.zeros(len(parent))
        for node in range(1, len(parent)):
            step = self.gc_spread * np.sqrt(length[node] / self.depth)
            odds[node] = odds[parent[node]] + rng.normal(0, step)
        cells = np.hstack([self._gene(parent, length, odds, rng) for _ in range(self.genes)])
        if hybrid:
            one, other = _parents(parent, tips, length if self.distant else None, rng)
            draws = np.linspace(0, 1, cells.shape[1]) if mosaic else rng.random(cells.shape[1])
            cells[one, draws < SHARE] = cells[other, draws < SHARE]
            tips = [one, *(tip for tip in tips if tip not in (one, other))]
        cells = np.tile(cells[tips] + 1, (self.copies, 1))
        if self.private:
            drawn = rng.random(cells.shape) < self.private
            cells[drawn] = rng.choice(cells.ravel(), drawn.sum())
        lacks = rng.random((len(cells), self.genes)) < self.absent
        lacks[lacks.all(axis=1), 0] = False
        cells[lacks.repeat(self.sites // self.genes, axis=1)] = 0
        if self.missing:
            cells[rng.random(cells.shape) < rng.uniform(0, self.missing, (len(cells), 1))] = 0
        if not self.singletons:
            twice = [(cells == state).sum(axis=0) > 1 for state in range(1, cells.max() + 1)]
            cells = cells[:, np.sum(twice, axis=0) > 1]
        alphabet = {"lg": "protein", "binary": "standard"}.get(self.model, "dna")
        states = _STATES[alphabet]
        return alignment_of(cells, alphabet, states, [(state,) for state in range(len(states))])

    def _gene(
        self, parent: list[int], length: Floats, odds: Floats, rng: np.random.Generator
    ) -> Ints:
        sites = self.sites // self.genes
        rate = rng.gamma(self.gamma, 1 / self.gamma, sites) if self.gamma else np.ones(sites)
        rate = rate[np.arange(sites) // self.patch]
        if self.genes > 1:
            speed, spread = rng.lognormal(-0.125, 0.5), self.gene_spread
            length = length * speed * rng.lognormal(-(spread**2) / 2, spread, len(length))
        exchange, base = _model(self.model)
        cells = np.empty((len(parent), sites), np.uint8)
        cells[0] = rng.choice(len(base), sites, p=base)
        rates = {0: rate}
        for node in range(1, len(parent)):
            rate = rates[parent[node]]
            if self.switches:
                kept = rng.random(sites) < np.exp(-self.switches * length[node] / self.depth)
                rate = np.where(kept, rate, rng.permutation(rate))
            rates[node], places = rate, rate.cumsum()
            pi = base * np.exp(odds[node] * np.array([0, 1, 1, 0])) if self.gc_spread else base
            q = exchange * pi / (pi @ exchange @ pi / pi.sum())
            fastest = q.sum(axis=1).max()  # events come at this rate, and some change nothing
            jumps = (q / fastest + np.diag(1 - q.sum(axis=1) / fastest)).cumsum(axis=1)[:, :-1]
            count = rng.poisson(length[node] * fastest * places[-1])
            events = np.bincount(places.searchsorted(rng.uniform(0, places[-1], count)))
            cells[node] = cells[parent[node]]
            for done in range(events.max(initial=0)):
                hit = np.flatnonzero(events > done)
                cells[node, hit] = (jumps[cells[node, hit]] < rng.random((len(hit), 1))).sum(axis=1)
        return cells


@dataclass(frozen=True)
class Cognates:
    """Word lists, as a present or absent for each cognate. A replaced word is a new cognate."""

    taxa: int
    meanings: int
    depth: float  # replacements of a word from the root to a tip
    distant: bool = False

    def __call__(self, rng: np.random.Generator, hybrid: bool) -> Alignment:
        parent, length, tips = _yule(self.taxa + hybrid, rng)
        length *= self.depth * rng.lognormal(-0.045, 0.3, len(length))
        rate, words = rng.gamma(2, 1 / 2, self.meanings), np.zeros((len(parent), self.meanings))
        for node in range(1, len(parent)):
            kept = rng.random(self.meanings) < np.exp(-rate * length[node])
            words[node] = np.where(kept, words[parent[node]], node)
        if hybrid:
            one, other = _parents(parent, tips, length if self.distant else None, rng)
            words[one] = np.where(rng.random(self.meanings) < SHARE, words[other], words[one])
            tips = [one, *(tip for tip in tips if tip not in (one, other))]
        cells = np.hstack([own[:, None] == np.unique(own) for own in words[tips].T])
        return alignment_of(cells.astype(np.uint8) + 1, "standard", ("0", "1"), [(0,), (1,)])


def alignment_of(
    cells: Ints, alphabet: str, states: tuple[str, ...], calls: list[tuple[int, ...]]
) -> Alignment:
    """`cells` is taxa x sites, with 0 for missing data and i + 1 for call i."""
    columns = np.ascontiguousarray(cells.T)
    first, pattern = distinct_rows(columns)
    return Alignment(names(len(cells)), alphabet, states, ((), *calls), columns[first], pattern)


def names(taxa: int) -> tuple[str, ...]:
    return tuple(f"t{i:04}" for i in range(taxa))


def _yule(taxa: int, rng: np.random.Generator) -> tuple[list[int], Floats, list[int]]:
    """Each node's parent and branch length, and the tips. The root is node 0, at a depth of 1."""
    parent, tips, length = [-1, 0, 0], [1, 2], np.zeros(2 * taxa - 1)
    while True:
        length[tips] += rng.exponential(1 / len(tips))
        if len(tips) == taxa:
            return parent, length / length[_lineage(parent, tips[0])].sum(), tips
        split = tips.pop(rng.integers(len(tips)))
        tips += [len(parent), len(parent) + 1]
        parent += [split, split]


def _lineage(parent: list[int], node: int) -> list[int]:
    return [node, *_lineage(parent, parent[node])] if node else []


def _parents(
    parent: list[int], tips: list[int], length: Floats | None, rng: np.random.Generator
) -> tuple[int, int]:
    """Two tips with three or more other branches between them. With fewer, the distances of their
    hybrid still fit a tree exactly, so no test could find it.

    They are random, or with `length` those that have the longest inner edges between them.
    """
    lineage = {tip: set(_lineage(parent, tip)) for tip in tips}
    paths = {(a, b): lineage[a] ^ lineage[b] for a, b in combinations(tips, 2)}
    pairs = [pair for pair, path in paths.items() if len(path) - 1 - ({1, 2} <= path) >= 3]
    if length is not None:
        pairs = [max(pairs, key=lambda pair: length[list(paths[pair] - set(pair))].sum())]
    one, other = rng.permutation(pairs[rng.integers(len(pairs))]).tolist()
    return one, other


def _model(name: str) -> tuple[Floats, Floats]:
    """The exchangeabilities, with a diagonal of 0, and the frequencies."""
    if name == "lg":
        lower, pi = (np.array(text.split(), float) for text in RATES["lg"])
        exchange = np.zeros((20, 20))
        exchange[np.tril_indices(20, -1)] = lower
        return exchange + exchange.T, pi / pi.sum()
    if name == "hky":  # transitions are four times as fast
        exchange = 1 - np.eye(4) + 3 * np.roll(np.eye(4), 2, axis=1)
        return exchange, np.array([0.3, 0.2, 0.2, 0.3])
    states = {"jc": 4, "binary": 2}[name]
    return 1 - np.eye(states), np.full(states, 1 / states)
