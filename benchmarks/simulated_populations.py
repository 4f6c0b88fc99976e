"""Data from six populations with a known history, with or without gene flow from D into A.

The populations are related as (((A, B), C), ((D, E), F)), and differ in size. The rows of A come
first, then those of B, and so on.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from simulations import SHARE, alignment_of, names

from nnet_core._model.alignment import Alignment
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._util.arrays import Floats, Ints

POPULATIONS = "ABCDEF"
_TREE = "(((A:4000,B:4000):8000,C:12000):8000,((D:6000,E:6000):6000,F:12000):8000);"
_SIZES = (5000, 2000, 10000, 5000, 8000, 3000)


@dataclass(frozen=True)
class Snps:
    """Diploids from msprime, at unlinked loci of about seven linked SNPs each."""

    individuals: int  # in each population
    loci: int
    missing: float = 0.0  # the individuals lack from none to this share of the loci

    def __call__(self, rng: np.random.Generator, hybrid: bool) -> Alignment:
        parent, length = _genealogies(self.individuals, 2, self.loci, hybrid, rng)
        locus, node = np.divmod(
            np.arange(length.size).repeat(rng.poisson(length.ravel() * 3e-5)), length.shape[1]
        )
        copies = _descendants(parent)[locus, node]
        cells = (copies[:, ::2].astype(np.uint8) + copies[:, 1::2] + 1).T
        lacks = rng.random((len(cells), self.loci)) < rng.uniform(0, self.missing, (len(cells), 1))
        cells[lacks[:, locus]] = 0
        return _genotypes(cells)


@dataclass(frozen=True)
class Chromosome:
    """Diploids from msprime, along one chromosome on which mutation is as common as crossover."""

    individuals: int
    bases: int

    def __call__(self, rng: np.random.Generator, hybrid: bool) -> Alignment:
        import msprime

        along = {"sequence_length": self.bases, "recombination_rate": 1e-8}
        trees = _ancestry(self.individuals, 2, hybrid, rng, **along)
        seed, model = int(rng.integers(1, 2**31)), msprime.BinaryMutationModel()
        trees = msprime.sim_mutations(trees, 1e-8, random_seed=seed, model=model)
        copies = trees.genotype_matrix().astype(np.uint8)
        return _genotypes((copies[:, ::2] + copies[:, 1::2] + 1).T)


@dataclass(frozen=True)
class Drift:
    """Diploids at unlinked SNPs, whose frequencies drift as in Balding and Nichols's model."""

    individuals: int
    snps: int

    def __call__(self, rng: np.random.Generator, hybrid: bool) -> Alignment:
        def drift(p: Floats, fst: float) -> Floats:
            return rng.beta(*(np.clip([p, 1 - p], 1e-9, 1) * (1 / fst - 1)))

        root = rng.uniform(0.05, 0.95, self.snps)
        abc, def_ = drift(root, 0.1), drift(root, 0.1)
        ab, de = drift(abc, 0.1), drift(def_, 0.05)
        p = list(map(drift, (ab, ab, abc, de, de, def_), (0.05, 0.3, 0.05, 0.1, 0.02, 0.4)))
        p[0] = p[0] + hybrid * SHARE * (p[3] - p[0])
        chance = np.repeat(p, self.individuals, axis=0)
        copies = rng.random((2, *chance.shape), np.float32) < chance
        return _genotypes(copies.sum(axis=0, dtype=np.uint8) + 1)


@dataclass(frozen=True)
class Microsatellites:
    """Diploids on genealogies from msprime. A mutation adds or removes one repeat."""

    individuals: int
    loci: int

    def __call__(self, rng: np.random.Generator, hybrid: bool) -> Alignment:
        parent, length = _genealogies(self.individuals, 2, self.loci, hybrid, rng)
        mutations = rng.poisson(length * 1e-4 * rng.lognormal(0, 0.5, (self.loci, 1)))
        steps = 2 * rng.binomial(mutations, 0.5) - mutations
        repeats = np.einsum("ln,lns->sl", steps, _descendants(parent))
        repeats -= repeats.min()
        pairs = np.sort([repeats[::2], repeats[1::2]], axis=0).reshape(2, -1)
        calls, call = np.unique(pairs, axis=1, return_inverse=True)
        states = tuple(map(str, range(repeats.max() + 1)))
        cells = call.reshape(-1, self.loci).astype(np.uint16) + 1
        alleles = [tuple(sorted(set(call))) for call in calls.T.tolist()]
        return replace(alignment_of(cells, "genotype", states, alleles), ploidy=2)


@dataclass(frozen=True)
class Genealogies:
    """Gene trees from msprime."""

    individuals: int
    trees: int
    absent: float = 0.0  # the taxa are absent from none to this share of the trees

    def __call__(self, rng: np.random.Generator, hybrid: bool) -> GeneTrees:
        parent, length = _genealogies(self.individuals, 1, self.trees, hybrid, rng)
        below = _descendants(parent)
        taxa, size, rows = below.shape[2], below.sum(axis=2), np.arange(self.trees)
        start, filled = np.zeros((2, *size.shape), int)
        for node in reversed(range(size.shape[1] - 1)):  # each clade is a range within its parent's
            above = rows, parent[:, node]
            start[:, node] = start[above] + filled[above]
            filled[above] += size[:, node]
        tips, labels = start[:, :taxa].argsort(axis=1).ravel(), names(taxa)
        start += taxa * rows[:, None]
        clades = start.ravel(), (start + size).ravel(), length.ravel()
        trees = GeneTrees.of_clades(labels, tips, np.arange(self.trees + 1) * taxa, clades, rows)
        lacks = rng.random(len(tips)) < self.absent * rng.random(len(labels))[tips]
        return trees.renamed(labels, np.where(lacks, -1, tips))


def _ancestry(
    individuals: int, ploidy: int, hybrid: bool, rng: np.random.Generator, **more: Any
) -> Any:
    import msprime

    history = msprime.Demography.from_species_tree(_TREE, initial_size=5000)
    for name, size in zip(POPULATIONS, _SIZES, strict=True):
        history[name].initial_size = size
    if hybrid:
        history.add_mass_migration(500, source="A", dest="D", proportion=SHARE)
        history.sort_events()
    samples = [msprime.SampleSet(individuals, name, ploidy=ploidy) for name in POPULATIONS]
    seed = int(rng.integers(1, 2**31))
    return msprime.sim_ancestry(
        samples, demography=history, random_seed=seed, record_provenance=False, **more
    )


def _genealogies(
    individuals: int, ploidy: int, loci: int, hybrid: bool, rng: np.random.Generator
) -> tuple[Ints, Floats]:
    """Loci × nodes: the parent, and the generations up to it. Nodes are in the order of age."""
    trees = list(_ancestry(individuals, ploidy, hybrid, rng, num_replicates=loci))
    time = np.array([tree.nodes_time for tree in trees])
    parent = np.full(time.shape, time.shape[1] - 1)
    for row, tree in zip(parent, trees, strict=True):
        row[tree.edges_child] = tree.edges_parent
    return parent, np.take_along_axis(time, parent, axis=1) - time


def _descendants(parent: Ints) -> np.ndarray:
    """Loci × nodes × samples: whether the sample descends from the node."""
    loci, nodes = parent.shape
    below = np.tile(np.eye(nodes, (nodes + 1) // 2, dtype=bool), (loci, 1, 1))
    for node in range(nodes - 1):
        below[np.arange(loci), parent[:, node]] |= below[:, node]
    return below


def _genotypes(cells: Ints) -> Alignment:
    return replace(alignment_of(cells, "genotype", ("0", "1"), [(0,), (0, 1), (1,)]), ploidy=2)
