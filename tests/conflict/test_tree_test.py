"""The tree test on data whose history is known. `benchmarks/calibration.py` has the full rates."""

from dataclasses import replace

import numpy as np
import pytest
from simulated_populations import Chromosome, Drift, Snps
from simulations import HYBRID, Sequences, alignment_of

from nnet_core._conflict import run_tests, tree_test
from nnet_core._conflict.pair_table import PairTable
from nnet_core._conflict.saturation import bend_limit
from nnet_core._kinds import kind_of
from nnet_core._model.alignment import NUCLEOTIDES
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.runs import NotTestable, Runs
from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._util.errors import collected_warnings

DEEP = Sequences(10, 4000, 0.25, 0.5, "hky")


def results(data, **settings):
    kind = kind_of(data, Settings(**settings), None)
    with collected_warnings() as warnings:
        splits = compute_network(kind.distances()[0], kind.settings).splits
        return run_tests(kind, splits, kind.settings), splits, warnings


def tree_results(case, count, *history):
    data = (case(np.random.default_rng(seed), *history) for seed in range(count))
    return [results(one, tests=("tree",)) for one in data]


def dna(cells):
    return alignment_of(np.asarray(cells, np.uint8), "dna", NUCLEOTIDES, [(0,), (1,), (2,), (3,)])


def cells_of(alignment):
    return alignment.patterns[alignment.site_pattern].T


@pytest.mark.parametrize(
    "case",
    [
        DEEP,
        Sequences(12, 4000, 0.08, 1, genes=8, absent=0.4),
        Sequences(6, 3000, 0.1, copies=2, missing=0.3),
        Sequences(8, 4000, 0.05, 0.5, copies=5, missing=0.05),
        Drift(2, 4000),
        Snps(2, 200),
        Chromosome(8, 1_000_000),
    ],
    ids=["saturated", "absent genes", "copies", "few gaps", "drift", "loci", "chromosome"],
)
def test_a_tree_is_seldom_rejected(case):
    """At the 5% level, more than 4 of 20 come once in 400 tries."""
    found = [test for test, *_ in tree_results(case, 20, False)]
    assert sum(test.tree_p <= 0.05 for test in found) <= 4
    assert all(bool(test.conflicts) == (test.tree_p <= 0.05) for test in found)


def test_close_relatives_with_gaps_do_not_hide_the_saturation():
    """Binary characters with a gamma shape of 1 have a bend of exactly twice the largest p."""
    case = Sequences(8, 10_000, 0.2, 1, "binary", copies=5, private=0.005, missing=0.3)
    data = (case(np.random.default_rng(seed), False) for seed in range(10))
    tests = [tree_test(kind_of(one, Settings(), None).runs(), 1) for one in data]
    assert abs(np.median([test.bend - 2 * test.largest_distance for test in tests])) < 0.15


@pytest.mark.parametrize("taxa", [4, 6])
def test_two_long_branches_are_no_conflict(taxa):
    """Their saturated distances give a wrong tree, on which there is no sign of saturation."""
    case = Sequences(taxa, 5000, 0.06, 0.5, "hky", long=10)
    assert sum(test.tree_p <= 0.05 for test, *_ in tree_results(case, 20, False)) <= 2


def test_a_conflict_in_a_short_piece_of_a_chromosome_gets_a_warning():
    def warned(case, count, hybrid):
        found = tree_results(case, count, hybrid)
        return [
            any("seem linked" in w for w in texts) for test, _, texts in found if test.conflicts
        ]

    assert np.mean(warned(Chromosome(4, 300_000), 12, False)) >= 0.75
    assert warned(Snps(4, 500), 3, True) == [False] * 3


def test_a_hybrid_is_named_in_few_rows_with_the_split_that_shows_it():
    found = tree_results(Sequences(10, 10_000, 0.1), 20, True)
    rejected = [(test.conflicts, splits) for test, splits, _ in found if test.conflicts]
    assert len(rejected) >= 17
    rows = [len(conflicts) for conflicts, _ in rejected]
    assert np.median(rows) <= 2 and max(rows) <= 4
    firsts = [conflicts[0] for conflicts, _ in rejected]
    assert np.mean([(HYBRID,) in (c.a, c.b, c.a_sister, c.b_sister) for c in firsts]) >= 0.9
    assert np.mean([c.first_site is not None for c in firsts]) <= 0.2, "its sites are scattered"
    for (first, *_), splits in rejected:
        run = splits.cycle[splits.start[first.split] : splits.stop[first.split]]
        a, b, a2, b2 = (
            np.isin(taxa, run).mean() for taxa in (first.a, first.b, first.a_sister, first.b_sister)
        )
        assert (a - a2) * (b - b2) > 0


def test_a_gene_with_other_branch_lengths_is_seldom_a_stretch():
    """By shuffling the runs alone, half of these hybrids would have one."""
    found = tree_results(Sequences(10, 10_000, 0.1, genes=4, distant=True), 30, True)
    firsts = [test.conflicts[0] for test, *_ in found if test.conflicts]
    assert len(firsts) >= 25 and np.mean([c.first_site is not None for c in firsts]) <= 0.2


def test_a_mosaic_has_its_breakpoint():
    found = tree_results(Sequences(10, 10_000, 0.1), 10, True, True)
    firsts = [test.conflicts[0] for test, *_ in found if test.conflicts]
    ends = [(c.first_site - 1, c.last_site) for c in firsts if c.first_site]
    assert len(ends) >= 8
    assert np.median([abs(np.array(pair) - 2500).min() for pair in ends]) <= 100


def test_the_order_of_rows_changes_nothing():
    cells = cells_of(Sequences(9, 5000, 0.1)(np.random.default_rng(3), True))
    order = np.random.default_rng(0).permutation(9)
    one, other = results(dna(cells))[0], results(dna(cells[order]))[0]
    assert (other.tree_p, other.bend, other.phi_p) == pytest.approx(
        (one.tree_p, one.bend, one.phi_p)
    )
    first, moved = one.conflicts[0], other.conflicts[0]
    assert {frozenset(first.a), frozenset(first.b)} == {
        frozenset(order[list(taxa)].tolist()) for taxa in (moved.a, moved.b)
    }


def test_neither_model_nor_ordering_nor_a_twin_changes_p():
    data = DEEP(np.random.default_rng(1), False)
    plain = results(data)[0].tree_p
    assert results(data, model="k80", ordering="tree")[0].tree_p == plain
    assert results(dna(cells_of(data)[[*range(10), 3]]))[0].tree_p == plain


def test_a_strong_conflict_goes_below_the_floor_of_the_draws():
    found = tree_results(Sequences(8, 20_000, 0.1), 3, True)
    test = min((test for test, *_ in found), key=lambda test: test.tree_p)
    z = test.conflicts[0].z
    assert test.tree_p == pytest.approx(2 * 15 * np.exp(-z * z / 2)) and test.tree_p < 1e-4


def test_blocks_are_the_units_of_the_runs():
    data = Sequences(8, 3000, 0.1)(np.random.default_rng(0), True)
    runs = kind_of(data, Settings(resample="blocks", block_size=100), None).runs()
    assert runs.sites == tuple((first + 1, first + 100) for first in range(0, 3000, 100))
    reason = results(data, resample="blocks", block_size=200)[0].not_tested["tree"]
    assert reason == "it needs at least 20 blocks, and the data have 15"


def test_saturation_gets_advice_only_under_model_p():
    def advised(case, **settings):
        warnings = results(case(np.random.default_rng(0), False), **settings)[2]
        return any("look saturated" in text for text in warnings)

    deep = replace(DEEP, depth=0.6, sites=20_000)
    assert advised(deep) and not advised(deep, model="k80")
    assert not advised(Sequences(10, 20_000, 0.03))


def test_data_that_cannot_be_tested_say_why():
    cells = cells_of(DEEP(np.random.default_rng(0), False))
    for data, reason in [
        (DistanceMatrix(1 - np.eye(5), tuple("abcde")), "matrix"),
        (dna(cells[[0, 1, 2, 2]]), "at least 4 distinct taxa with data, and the data have 3"),
        (dna(cells[:, :19]), "at least 20 sites, and the data have 19"),
    ]:
        test = results(data)[0]
        assert test.tree_p is None and reason in test.not_tested["tree"]
    assert results(dna(cells), tests=("phi",))[0].not_tested.keys() == {"tree"}
    with pytest.raises(NotTestable, match="at most 2,000 taxa, and there are 2,001"):
        tree_test(Runs(2001, 200, None), 1)


@pytest.mark.parametrize(("gamma", "model"), [(None, "jc"), (1, "jc"), (0.3, "hky"), (1, "lg")])
def test_the_sites_limit_the_bend_from_a_little_above(gamma, model):
    data = Sequences(14, 40_000, 0.15, gamma, model)(np.random.default_rng(0), False)
    runs = kind_of(data, Settings(), None).runs()
    free, table = tree_test(replace(runs, patterns=None), 1), PairTable(runs)
    tips = np.array([members[0] for members in table.members])
    limit = bend_limit(*runs.patterns, tips, table.p, np.random.default_rng(0))
    assert free.bend - 2 * free.bend_error < limit < free.bend + 0.2


def test_the_limit_finds_more_hybrids_among_few_taxa():
    case = Sequences(6, 10_000, 0.05, distant=True)
    data = (case(np.random.default_rng(seed), True) for seed in range(30))
    runs = [kind_of(one, Settings(), None).runs() for one in data]
    limited = sum(tree_test(one, 1).p <= 0.05 for one in runs)
    free = sum(tree_test(replace(one, patterns=None), 1).p <= 0.05 for one in runs)
    assert limited >= 26 and limited > free


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_tiny_and_patchy_data_give_a_p_or_a_reason():
    tested = 0
    for seed in range(150):
        rng = np.random.default_rng(seed)
        shape = rng.choice([4, 5, 8, 110], p=[0.35, 0.3, 0.3, 0.05]), rng.choice([20, 45, 300])
        cells = np.where(rng.random(shape) < rng.choice([0, 0.01, 1]), rng.integers(1, 5, shape), 1)
        cells[rng.random(shape) < rng.choice([0, 0.1, 0.6])] = 0
        test = run_tests(kind_of(dna(cells), Settings(), None), None, Settings(model="k80"))
        assert "tree" in test.not_tested or (0 < test.tree_p <= 1 and 0 <= test.bend <= 0.9)
        tested += test.tree_p is not None
    assert tested >= 50
