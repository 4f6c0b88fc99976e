"""Networks on the user's cycle or tree."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from examples import distances_of, random_circular, random_matrix, split_dict
from ordering.tours import (
    clades,
    every_cycle,
    fits,
    lengths,
    random_topology,
    residual,
    shared_distances,
    solve,
    tree_splits,
)

from nnet_core._model.tree import Tree, pack_guide, relabel_guide, unpack_guide
from nnet_core._ordering import tree_cycle
from nnet_core._read.guides import read_guide
from nnet_core._settings import Settings


@pytest.mark.parametrize(
    ("name", "optimum"),
    [("south.nex", 471.856557), ("colors.nex", 2.51666667), ("matrix128.csv", 143772.321)],
)
def test_the_residual_on_splitstrees_cycle_is_the_optimum(shared, name, optimum):
    d, labels = shared_distances(shared, f"distances/{name}")
    path = (shared / "reference/cycles" / name).with_suffix(".txt")
    guide = read_guide(Settings.of({"cycle": path}), labels)
    assert residual(d, solve(d, guide)) == pytest.approx(optimum, rel=1e-8)


def test_a_cycle_is_kept_and_only_twins_side_by_side_are_merged():
    place = np.array([0, 1, 2, 3, 4, 5, 0, 1, 2])
    d = random_matrix(np.random.default_rng(0), 6)[np.ix_(place, place)]
    found = solve(d, np.array([0, 7, 1, 2, 3, 4, 8, 5, 6]))
    assert found.tree is None
    assert found.splits.cycle.tolist() == [7, 1, 2, 3, 4, 8, 5, 6, 0]
    fitted = found.splits.distances()
    assert fitted[0, 6] == fitted[1, 7] == 0
    assert not np.allclose(fitted[2], fitted[8])


@pytest.mark.parametrize("n", range(1, 9))
@pytest.mark.parametrize("most", [2, 3, 8])
def test_the_cycle_for_a_tree_is_the_shortest(n, most):
    rng = np.random.default_rng([n, most])
    for _ in range(10):
        d, tree = random_matrix(rng, n), random_topology(rng, n, most)
        cycle = solve(d, tree).splits.cycle
        assert sorted(cycle) == list(range(n)) and fits(cycle, clades(tree))
        agreeing = every_cycle(n)[fits(every_cycle(n), clades(tree))]
        assert lengths(d, cycle) == pytest.approx(lengths(d, agreeing).min())


@pytest.mark.parametrize("most", [2, 5, 30])
@pytest.mark.parametrize("exact_up_to", [0, 200])
def test_circular_distances_are_recovered_on_a_tree_of_their_cycle(most, exact_up_to, monkeypatch):
    monkeypatch.setattr(tree_cycle, "MOST_TAXA", exact_up_to)
    rng = np.random.default_rng(most)
    for n in [5, 12, 40] * 3:
        d, splits = random_circular(rng, n, 3 / n)
        tops, children = solve(d).splits.cycle.tolist(), {}
        while len(tops) > 1:
            first, node = rng.integers(len(tops) - 1), n + len(children)
            run = slice(first, first + rng.integers(2, most + 1))
            children[node], tops[run] = tops[run], [node]
        tree = Tree.of(n, children, tops[0])
        found = solve(d, tree)
        assert split_dict(found.splits) == pytest.approx(splits)
        assert fits(found.splits.cycle, clades(tree))


@pytest.mark.parametrize("most", [2, 4, 12])
def test_missing_lengths_are_estimated_and_others_kept(most):
    rng = np.random.default_rng(most)
    tree = random_topology(rng, 25, most)
    true = replace(tree, length=np.append(rng.random(len(tree.parent) - 1), np.nan))
    d = distances_of(25, tree_splits(true))
    np.testing.assert_allclose(true.distances(), d, atol=1e-12)
    assert tree_splits(solve(d, tree).tree) == pytest.approx(tree_splits(true))
    tree.length[3] = 99
    found = solve(d, tree).tree
    assert found.length[3] == 99 and np.isfinite(found.length[:-1]).all()


def test_refining_keeps_the_trees_splits_and_its_twins_together():
    rng = np.random.default_rng(7)
    shorter = better = 0
    for most in [2, 3, 25, 25]:
        tree = random_topology(rng, 30, most)
        twins = next(own[:2] for own in tree.children() if len(own) > 1 and own[1] < 30)
        taxa = np.arange(30)
        taxa[twins[1]] = twins[0]
        d = random_matrix(rng, 30, low=0.5)[np.ix_(taxa, taxa)]
        plain, tour, fit = (solve(d, tree, refine=refine) for refine in ("none", "tour", "fit"))
        for found in (plain, tour, fit):
            assert fits(found.splits.cycle, clades(tree))
            assert found.splits.distances()[tuple(twins)] == pytest.approx(0, abs=1e-12)
        saved = lengths(d, plain.splits.cycle) - lengths(d, tour.splits.cycle)
        assert saved >= -1e-12 and residual(d, fit) <= residual(d, plain)
        shorter += saved > 1e-6
        better += residual(d, fit) < residual(d, plain)
    assert shorter and better


def test_a_tree_as_deep_as_it_has_taxa():
    n = 1100
    x = np.random.default_rng(0).random(n).cumsum()
    children = {n + k: [n + k - 1 if k else 0, k + 1] for k in range(n - 1)}
    d = abs(x[:, None] - x)
    found = solve(d, Tree.of(n, children, 2 * n - 2), min_weight=0)
    np.testing.assert_allclose(found.splits.distances(), d, atol=1e-8)
    np.testing.assert_allclose(found.tree.distances(), d, atol=1e-8)


def test_a_guide_survives_storing_and_shuffling(tmp_path):
    rng = np.random.default_rng(1)
    d, order = random_matrix(rng, 12), rng.permutation(12)
    for guide in (None, rng.permutation(12), random_topology(rng, 12, 3)):
        np.savez(tmp_path / "packed.npz", other=d, **pack_guide(guide))
        with np.load(tmp_path / "packed.npz") as arrays:
            shuffled = relabel_guide(unpack_guide(arrays), order)
        np.testing.assert_allclose(
            solve(d[np.ix_(order, order)], shuffled).splits.distances(),
            solve(d, guide).splits.distances()[np.ix_(order, order)],
        )


def test_default_settings_import_no_other_ordering():
    code = """if True:
        import sys, numpy
        from nnet_core import _network, _settings
        _network.compute_network(1 - numpy.eye(5), _settings.Settings())
        heavy = {"dendropy", "scipy.optimize", "nnet_core._ordering.agglomeration"}
        assert not heavy & set(sys.modules)"""
    subprocess.run([sys.executable, "-c", code], check=True)
