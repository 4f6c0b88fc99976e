"""How often a supported box, PHI and the tree test give a false alarm, and find a hybrid.

    python benchmarks/calibration.py [--sets N] [--replicates N] [--tests box,phi,tree] [case ...]

Each case is simulated `--sets` times on a tree, and as often with a 25% hybrid or 25% gene flow.
A cell has the two percentages: false alarms / hybrids found. The tests are at the 5% level, and a
data set that cannot be tested counts as no alarm. A supported box is two conflicting splits of the
network that are each in 95% of the replicates. A hybrid's parents are a random pair, and in one
more column the most distant pair. Three columns describe the hybrids that the tree test finds: how
many name the hybrid (or members of its population) as one of the four sets of the first conflict,
how many have at most two conflicts, and how many get a stretch, which is right only on a
chromosome. The last has the share of its false alarms that come with a warning.
"""

import argparse
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any
from zlib import crc32

import numpy as np
from measure import heading, row
from simulated_populations import (
    POPULATIONS,
    Chromosome,
    Drift,
    Genealogies,
    Microsatellites,
    Snps,
)
from simulations import Cognates, Sequences

from nnet_core._bootstrap.replicates import run_replicates
from nnet_core._conflict import TreeTest, phi_test, tree_test
from nnet_core._conflict.doubts import doubts
from nnet_core._kinds import Kind, kind_of
from nnet_core._model.conflict import LEVEL
from nnet_core._model.groups import Groups
from nnet_core._model.runs import NotTestable
from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._util.threads import one_blas_thread


@dataclass(frozen=True)
class Case:
    title: str
    simulate: Callable[[np.random.Generator, bool], Any]
    tests: str = "box,phi,tree"
    settings: Settings = field(default_factory=Settings)

    def kind(self, number: int, hybrid: bool) -> Kind:
        rng = np.random.default_rng([crc32(repr(self.simulate).encode()), number, hybrid])
        data = self.simulate(rng, hybrid)
        taxa = len(data.labels)
        group = tuple(POPULATIONS[i * len(POPULATIONS) // taxa] for i in range(taxa))
        groups = Groups(group, (None,) * taxa, {}) if self.settings.level == "groups" else None
        return kind_of(data, replace(self.settings, seed=number), groups)

    def names_hybrid(self, test: TreeTest) -> bool:
        rows = 1 if self.settings.level == "groups" else getattr(self.simulate, "individuals", 1)
        first = test.conflicts[0]
        sets = first.a, first.b, first.a_sister, first.b_sister
        period = getattr(self.simulate, "taxa", 10**9)  # copies follow the whole set of taxa
        return any(all(taxon % period < rows for taxon in taxa) for taxa in sets)


def _dna(taxa: int = 12, depth: float = 0.15, sites: int = 10_000, **more: Any) -> Sequences:
    return Sequences(taxa, sites, depth, **{"gamma": 0.5, "model": "hky", **more})


CASES = {
    "few": Case("20 taxa, 1,000 sites, depth 0.005, equal rates", Sequences(20, 1000, 0.005)),
    "short": Case("1,000 sites, depth 0.05, equal rates", Sequences(12, 1000, 0.05)),
    "shallow": Case("Depth 0.05, equal rates", Sequences(12, 10_000, 0.05)),
    "deep": Case("Depth 0.25", _dna(depth=0.25)),
    "6": Case("6 taxa", _dna(6)),
    "30": Case("30 taxa", _dna(30)),
    "100": Case("100 taxa", _dna(100)),
    "absent": Case("16 taxa, 8 genes, a quarter absent", _dna(16, 0.08, genes=8, absent=0.25)),
    "protein": Case("Protein (LG), depth 0.3", Sequences(12, 10_000, 0.3, 1, "lg")),
    "binary": Case(
        "Binary characters, depth 0.1", Sequences(12, 10_000, 0.1, 1, "binary"), "box,tree"
    ),
    "snps": Case("24 diploids, 1,000 loci with linked SNPs", Snps(4, 1000), "box,tree"),
    "chromosome": Case("24 diploids, 1 centimorgan", Chromosome(4, 1_000_000), "tree"),
    "gc": Case("G+C content differs a little", _dna(gc_spread=0.5)),
    "gc-much": Case("G+C content differs much", _dna(gc_spread=1.5)),
    "patches": Case("Fast and slow sites in patches of 100", _dna(patch=100), "phi,tree"),
    "genes": Case("4 genes", _dna(genes=4), "phi,tree"),
    "uneven": Case("4 genes, very uneven branch rates", _dna(genes=4, gene_spread=1), "phi,tree"),
    "uneven-20": Case(
        "20 genes, very uneven branch rates", _dna(genes=20, gene_spread=1), "phi,tree"
    ),
    "by-gene": Case(
        "The same, with genes as the units",
        _dna(genes=20, gene_spread=1),
        "tree",
        Settings(resample="blocks", block_size=500),
    ),
    "switches": Case(
        "6 taxa, depth 0.25, sites change their rates", _dna(6, 0.25, switches=2), "tree"
    ),
    "4": Case("4 taxa", _dna(4), "tree"),
    "300": Case("300 taxa, 2,000 sites", _dna(300, sites=2000), "tree"),
    "branches": Case("Depth 0.06, two branches of 0.6", _dna(depth=0.06, long=10), "tree"),
    "informative": Case("Without singletons", _dna(singletons=False), "tree"),
    "words": Case("20 languages, cognates for 200 meanings", Cognates(20, 200, 0.6), "tree"),
    "long": Case("100,000 sites, depth 0.25", _dna(depth=0.25, sites=100_000), "tree"),
    "half": Case("16 taxa, 8 genes, half absent", _dna(16, 0.08, genes=8, absent=0.5), "tree"),
    "missing": Case("Up to 90% of a taxon's sites missing", _dna(missing=0.9), "tree"),
    "copies": Case(
        "8 taxa, 5 copies of each, up to 5% missing", _dna(8, copies=5, missing=0.05), "tree"
    ),
    "relatives": Case(
        "8 species, 5 samples of each, up to 30% missing",
        _dna(8, 0.25, copies=5, private=0.005, missing=0.3),
        "tree",
    ),
    "drift": Case("12 diploids, 50,000 unlinked SNPs", Drift(2, 50_000), "tree"),
    "groups": Case(
        "6 groups of 4, 300 loci, up to 70% missing",
        Snps(4, 300, 0.7),
        "tree",
        Settings(level="groups"),
    ),
    "locus": Case("24 diploids, 0.2 centimorgans", Chromosome(4, 200_000), "tree"),
    "microsatellites": Case("24 diploids, 30 microsatellites", Microsatellites(4, 30), "tree"),
    "trees": Case("400 gene trees of 12 taxa, up to 50% absent", Genealogies(2, 400, 0.5), "tree"),
}


def has_supported_box(kind: Kind, replicates: int) -> bool:
    """It stops as soon as no box can reach the support."""
    splits = compute_network(kind.distances()[0], kind.settings).splits
    start, stop = splits.start[:, None], splits.stop[:, None]
    one, other = np.nonzero((start < start.T) & (stop > start.T) & (stop < stop.T))
    keys, missed = splits.keys(), np.zeros(len(splits), int)
    for replicate in run_replicates(kind, kind.settings, None, range(replicates)):
        missed += ~np.isin(keys, replicate.keys())
        if not (20 * np.maximum(missed[one], missed[other]) <= replicates).any():
            return False
    return True


def alarms(case: Case, kind: Kind, tests: set[str], replicates: int) -> dict[str, bool]:
    found = dict.fromkeys(tests, False)
    if "box" in tests:
        found["box"] = has_supported_box(kind, replicates)
    with suppress(NotTestable):
        if "phi" in tests:
            found["phi"] = phi_test(kind.sequences(), kind.settings).p <= LEVEL
    with suppress(NotTestable):
        if "tree" in tests and (test := tree_test(kind.runs(), kind.settings.seed)).p <= LEVEL:
            found.update(tree=True, named=case.names_hybrid(test), few=len(test.conflicts) <= 2)
            found["warned"] = any(doubts(test, kind))
            found["stretch"] = test.conflicts[0].first_site is not None
    return found


def percent(results: list[dict[str, bool]], key: str) -> str:
    values = [result[key] for result in results if key in result]
    return f"{round(100 * np.mean(values), 1):g}" if values else "–"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", help=", ".join(CASES))
    parser.add_argument("--sets", type=int, default=200)
    parser.add_argument("--replicates", type=int, default=40)
    parser.add_argument("--tests", default="box,phi,tree")
    args = parser.parse_args()
    if not set(args.cases) <= CASES.keys():
        parser.error(f"the cases are {', '.join(CASES)}")
    heading(
        f"False alarms / hybrids found, in percent of {args.sets} data sets each",
        *("Case", "Supported box", "PHI", "Tree test", "Distant parents"),
        *("Hybrid named", "One or two rows", "With a stretch", "False alarms warned of"),
    )
    for case in map(CASES.__getitem__, args.cases or CASES):
        tests = set(args.tests.split(",")) & set(case.tests.split(","))
        trees, hybrids = (
            [alarms(case, case.kind(i, hybrid), tests, args.replicates) for i in range(args.sets)]
            for hybrid in (False, True)
        )
        cells = (
            f"{percent(trees, test)} / {percent(hybrids, test)}" if test in tests else "–"
            for test in ("box", "phi", "tree")
        )
        distant = []
        if isinstance(case.simulate, Sequences | Cognates):
            other = replace(case, simulate=replace(case.simulate, distant=True))
            distant = [alarms(other, other.kind(i, True), {"tree"}, 0) for i in range(args.sets)]
        described = (percent(hybrids, key) for key in ("named", "few", "stretch"))
        row(case.title, *cells, percent(distant, "tree"), *described, percent(trees, "warned"))


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore"), one_blas_thread():
        main()
