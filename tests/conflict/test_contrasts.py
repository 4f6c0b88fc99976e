"""The contrasts of the tree test, against a slow and literal version."""

import runpy
from itertools import combinations, product

import dendropy
import numpy as np
import pytest
from scipy.stats import ks_2samp
from simulations import Sequences

from nnet_core._conflict.alignment_runs import alignment_runs
from nnet_core._conflict.bend import fit_bend
from nnet_core._conflict.contrasts import Contrasts
from nnet_core._conflict.curve import change_of_curve, curve
from nnet_core._conflict.draws import Draws
from nnet_core._conflict.forks import Forks
from nnet_core._conflict.interchanges import mended
from nnet_core._conflict.lean import effect_of_bend
from nnet_core._conflict.pair_table import PairTable
from nnet_core._conflict.scores import score
from nnet_core._model.runs import Runs
from nnet_core._settings import Settings

CASES = {
    "complete": Sequences(9, 600, 0.2, 0.5),
    "absent genes": Sequences(10, 2400, 0.1, 1, genes=8, absent=0.3),
    "missing sites": Sequences(8, 4000, 0.1, missing=0.5),
    "four taxa": Sequences(4, 300, 0.2),
}
each_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES)


def simulated(case, seed=0):
    """The cells, as runs x taxa x sites, and the table. No two taxa are identical."""
    rng = np.random.default_rng(seed)
    while True:
        alignment = case(rng, hybrid=False)
        cells = alignment.patterns[alignment.site_pattern].T
        if len(np.unique(cells, axis=0)) == case.taxa:
            break
    table = PairTable(alignment_runs(alignment, Settings()))
    assert len(table.members) == case.taxa
    return np.array_split(cells, 200, axis=1), table


def counted(run):
    both = (run[:, None] > 0) & (run > 0)
    return (both & (run[:, None] != run)).sum(axis=2), both.sum(axis=2)


def away_from(forks, node, other):
    """The two branches at a node that lead away from another: each lies within one branch there."""
    branches = [set(tips.tolist()) for tips in forks.branches(node)]
    theirs = [set(tips.tolist()) for tips in forks.branches(other)]
    (facing,) = (k for k, ours in enumerate(branches) if not any(ours <= one for one in theirs))
    return branches[(facing + 1) % 3], branches[(facing + 2) % 3]


def literal_terms(runs, table, forks, bend):
    """For each pair of nodes, the contrast in each run."""
    value, slope = curve(table.p, bend)
    terms = {pair: np.zeros(len(runs)) for pair in combinations(range(len(forks)), 2)}
    for r, run in enumerate(runs):
        differing, shared = counted(run)
        data, rate = shared.diagonal(), table.rate[r]
        with np.errstate(all="ignore"):
            beyond = (differing - table.p * rate * shared) / table.overlap
            u = data.max() * (rate * value + slope * beyond / np.minimum.outer(data, data))

        def mean(one, other, u=u, data=data):
            pairs = [(i, j) for i, j in product(one, other) if data[i] and data[j]]
            return np.average([u[p] for p in pairs], weights=[data[i] * data[j] for i, j in pairs])

        for a, b in terms:
            (x, x2), (y, y2) = away_from(forks, a, b), away_from(forks, b, a)
            if all(data[list(tips)].any() for tips in (x, x2, y, y2)):
                terms[a, b][r] = mean(x, y) + mean(x2, y2) - mean(x, y2) - mean(x2, y)
    return terms


@each_case
def test_the_terms_are_those_of_the_definition(case):
    runs, table = simulated(case)
    forks = Forks.of(table.p)
    expected = literal_terms(runs, table, forks, 0.4)
    assert len(expected) == (case.taxa - 2) * (case.taxa - 3) // 2
    found = {
        (node, later): row
        for node, rows in Contrasts(table, forks).terms(*curve(table.p, 0.4))
        for later, row in enumerate(rows, node + 1)
    }
    assert found.keys() == expected.keys()
    for pair, row in found.items():
        assert row == pytest.approx(expected[pair], abs=1e-9)


@each_case
def test_the_coefficients_sum_the_weighted_terms(case):
    table = simulated(case, 1)[1]
    contrasts = Contrasts(table, forks := Forks.of(table.p))
    weights = np.triu(np.random.default_rng(0).normal(size=(len(forks), len(forks))), 1)
    on_value, on_slope = contrasts.coefficients(weights)
    for bend in 0, 0.7:
        value, slope = curve(table.p, bend)
        terms = contrasts.terms(value, slope)
        expected = sum(weights[node, node + 1 :] @ rows.sum(axis=1) for node, rows in terms)
        assert (on_value * value + on_slope * slope).sum() == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(3))
def test_the_tree_is_dendropys_neighbor_joining_tree(seed, tmp_path):
    p = simulated(Sequences(15, 2000, 0.2), seed)[1].p
    rows = [["", *range(15)], *([i, *row] for i, row in enumerate(p.tolist()))]
    (path := tmp_path / "d.csv").write_text("".join(",".join(map(str, r)) + "\n" for r in rows))
    with path.open() as file:
        tree = dendropy.PhylogeneticDistanceMatrix.from_csv(file).nj_tree()
    sides = {frozenset(int(leaf.taxon.label) for leaf in node.leaf_iter()) for node in tree}
    theirs = (sides | {frozenset(range(15)) - side for side in sides}) - {frozenset()}
    forks = Forks.of(p)
    assert sides_of(forks) == {side for side in theirs if len(side) < 14}


def sides_of(forks):
    return {frozenset(tips.tolist()) for node in range(len(forks)) for tips in forks.branches(node)}


def random_tree(taxa, rng):
    noise = rng.random((taxa, taxa))
    return Forks.of((noise + noise.T) * (1 - np.eye(taxa)))


def path_lengths(forks, rng):
    """With random lengths of the edges. The largest is 1."""
    taxa = range(len(forks.order))
    sides = [np.isin(taxa, tips) for node in range(len(forks)) for tips in forks.branches(node)]
    lengths = sum(rng.uniform(0.2, 1) * (side[:, None] != side) for side in sides)
    return lengths / lengths.max()


@pytest.mark.parametrize("taxa", [4, 5, 9, 40])
def test_a_tree_is_the_same_after_listing_its_neighbours(taxa):
    for seed in range(20):
        forks = random_tree(taxa, np.random.default_rng(seed))
        assert sides_of(Forks.of_neighbours(forks.neighbours())) == sides_of(forks)


def test_mending_finds_the_tree_that_absent_genes_hide():
    """Each of four genes has the tree exactly, with its own lengths. Only one has all taxa."""
    misled = 0
    for seed in range(20):
        rng = np.random.default_rng(seed)
        true = random_tree(14, rng)
        has = rng.random((4, 14)) > np.array([0, 0.4, 0.4, 0.4])[:, None]
        shared = 1000.0 * (has[:, :, None] & has[:, None])
        own = rng.exponential(0.5, has.shape)  # what each gene adds to a taxon's own edge
        paths = np.array([path_lengths(true, rng) for _ in has]) + own[:, None] + own[:, :, None]
        table = PairTable(Runs.of((0.1 * shared * paths).repeat(25, 0), shared.repeat(25, 0)))
        joined = Forks.of(table.p)
        misled += sides_of(joined) != sides_of(true)
        assert sides_of(mended(table, joined, *curve(table.p, 0))) == sides_of(true)
    assert misled >= 10


@pytest.mark.parametrize("taxa", [10, 130])
@pytest.mark.parametrize("bend", [0.0, 0.3, 0.6])
def test_the_bend_of_exactly_bent_distances_is_found(bend, taxa):
    rng = np.random.default_rng(2)
    u = path_lengths(random_tree(taxa, rng), rng) / (1 - bend)
    shared = np.full((20, taxa, taxa), 1000.0)
    table = PairTable(Runs.of(shared * 0.3 * u / (1 + bend * u), shared))
    tree = fit_bend(table, 0.9)
    assert tree.bend == pytest.approx(bend, abs=1e-3)
    assert abs(score(tree, rng).z).max() < 0.1


@pytest.mark.parametrize("hybrid", [False, True])
def test_complete_data_give_the_scores_of_the_sketch(shared, hybrid):
    """Exactly so at the same bend. The sketch's own fit is too low, by about its standard error."""
    sketch = runpy.run_path(str(shared / "sketches/tree_test.py"))
    alignment = Sequences(12, 4000, 0.2, 0.5)(np.random.default_rng(5), hybrid)
    counts = sketch["count"](alignment.patterns[alignment.site_pattern].T)
    table = PairTable(alignment_runs(alignment, Settings()))
    free = fit_bend(table, 0.9)
    too_low = free.bend - sketch["tree_test"](*counts, np.random.default_rng(1)).bend
    assert 0 < too_low < 2 * np.linalg.norm(free.pull)

    sketch["tree_test"].__globals__["MOST_BEND"], table.least_variance = 0.2, 1e-12
    theirs, tree = sketch["tree_test"](*counts, np.random.default_rng(1)), fit_bend(table, 0.2)
    z = score(tree, np.random.default_rng(1)).z[np.triu_indices(10, 1)]
    assert tree.bend == theirs.bend == 0.2
    assert np.sort(abs(z)) == pytest.approx(np.sort(abs(theirs.z)), abs=1e-6)


def test_the_draws_have_the_distribution_of_all_changes_of_sign():
    rng = np.random.default_rng(0)
    terms = rng.normal(size=(30, 13))
    every = abs(np.array(list(product([-1, 1], repeat=13))) @ terms.T).max(axis=1)
    draws = Draws(13, rng)
    draws.add(terms[:10])
    draws.add(terms[10:])
    assert len(draws.largest()) == 999
    assert ks_2samp(draws.largest(), every).pvalue > 0.01


def test_the_effect_of_the_bend_is_the_change_of_z():
    table = simulated(CASES["absent genes"])[1]
    contrasts = Contrasts(table, Forks.of(table.p))

    def stacked(of, bend):
        return np.vstack([terms for _, terms in contrasts.terms(*of(table.p, bend))])

    low, terms, high = (stacked(curve, bend) for bend in (0.4 - 1e-5, 0.4, 0.4 + 1e-5))
    z_low, z_high = (x.sum(axis=1) / np.linalg.norm(x, axis=1) for x in (low, high))
    effect = effect_of_bend(terms, stacked(change_of_curve, 0.4), 0)
    expected = (z_high - z_low) / 2e-5
    assert effect / np.linalg.norm(terms, axis=1) == pytest.approx(expected, abs=1e-5)
