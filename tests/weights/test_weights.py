"""The weights against scipy.optimize.nnls on the whole design matrix."""

import numpy as np
import pytest
from examples import random_circular, random_matrix, random_tree, split_dict
from scipy.optimize import nnls

from nnet_core import InputError
from nnet_core._model.split_system import SplitSystem
from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._util.threads import MANY_TAXA
from nnet_core._weights import dual, fit_weights
from nnet_core._weights.frontal import solve_with_threads
from nnet_core._weights.fronts import plan_fronts
from nnet_core._weights.problems import Ordinary

POWER = {"nnls": 0, "inverse": 1, "inverse-square": 2}


def design(n):
    """(A, i, j): row r is the pair (i[r], j[r]), and column c the run from i[c] up to j[c]."""
    i, j = np.triu_indices(n, 1)
    holds = [(i <= x[:, None]) & (x[:, None] < j) for x in (i, j)]
    return (holds[0] != holds[1]).astype(float), i, j


def slow_weights(d, sizes, power=0):
    a, i, j = design(len(d))
    pairs = sizes[i] * sizes[j] / np.maximum(d[i, j], d[d > 0].min()) ** power
    weights = np.zeros_like(d)
    weights[i, j] = nnls(a * pairs[:, None] ** 0.5, d[i, j] * pairs**0.5, maxiter=10**5)[0]
    return weights


def grid(n, start, stop, weight):
    weights = np.zeros((n, n))
    weights[start, stop] = weight
    return weights


def example(kind, rng, n):
    if kind == "noise":
        return random_matrix(rng, n)
    if kind == "ties":  # with zeros between taxa that are not twins
        return np.floor(random_matrix(rng, n) * 4)
    d = random_tree(rng, n)[0] if kind == "tree" else random_circular(rng, n, 1)[0]
    return d + random_matrix(rng, n, low=0) * (0.3 if kind == "tree" else 3)


@pytest.mark.parametrize("method", POWER)
@pytest.mark.parametrize("kind", ["noise", "ties", "tree", "circular"])
def test_agrees_with_scipy(kind, method):
    rng = np.random.default_rng(7)
    for n in (3, 4, 5, 8, 13, 21, 34):
        d = example(kind, rng, n)
        sizes = rng.choice([1.0, 1, 1, 2, 5, 40], n) if n % 2 else np.ones(n)
        cycle = compute_network(d, Settings()).splits.cycle
        fit = fit_weights(d, cycle, sizes, method)
        expected = slow_weights(d[np.ix_(cycle, cycle)], sizes[cycle], POWER[method])
        found = grid(n, fit.splits.start, fit.splits.stop, fit.splits.weight)
        assert found == pytest.approx(expected, abs=1e-9 * d.max())
        assert fit.optimality < 1e-9


def test_pair_weights_beyond_floating_point_are_refused():
    d = random_matrix(np.random.default_rng(0), 8)
    d[0, 1] = d[1, 0] = 2e-7
    assert compute_network(d, Settings(weights="inverse-square")).optimality < 1e-9
    d[0, 1] = d[1, 0] = 1e-9
    with pytest.raises(InputError, match="times the smallest, too far apart"):
        compute_network(d, Settings(weights="inverse-square"))


def test_the_frontal_solver_agrees_with_a_dense_one():
    rng = np.random.default_rng(0)
    for n in (2, 3, 7, 20, 40, 60):
        a, i, j = design(n)
        for giant in (1, 3 * n):
            sizes = rng.integers(1, 4, n).astype(float)
            sizes[rng.integers(n)] = giant
            some = np.sort(rng.permutation(len(i))[: 5 * n])
            keep, target = rng.random(len(some)) < 0.8, rng.random(len(some))
            plan = plan_fronts(grid(n, i[some], j[some], target), sizes, (i * n + j)[some])
            for _ in range(4):  # later solves reuse most of the factors
                columns = a[:, some[keep]]
                gram = columns.T @ (columns * (sizes[i] * sizes[j])[:, None])
                found = solve_with_threads(plan, keep)
                assert found[keep] == pytest.approx(np.linalg.solve(gram, target[keep]), abs=1e-10)
                assert not found[~keep].any()
                keep[rng.integers(len(keep), size=2)] ^= True


@pytest.mark.parametrize("kind", ["noise", "circular"])
def test_the_dual_solver_agrees_with_scipy(kind):
    rng = np.random.default_rng(1)
    d, sizes = example(kind, rng, 25), rng.integers(1, 4, 25).astype(float)
    cycle = compute_network(d, Settings()).splits.cycle
    d = d[np.ix_(cycle, cycle)]
    cells, weights = dual.dense_optimum(d, np.outer(sizes, sizes), 1e-12)
    found = grid(25, *np.divmod(cells, 25), weights)
    assert found == pytest.approx(slow_weights(d, sizes), abs=1e-9 * d.max())


def test_the_certificate_is_the_largest_violation():
    rng = np.random.default_rng(2)
    a, i, j = design(12)
    for _ in range(30):
        d = random_matrix(rng, 12)
        weights = np.where(rng.random(len(i)) < 0.2, rng.random(len(i)) / rng.integers(1, 9), 0)
        gradient = a.T @ (d[i, j] - a @ weights)
        used = weights > 0
        expected = np.where(used, abs(gradient), gradient).max() / (a.T @ d[i, j]).max()
        found = Ordinary(d, np.ones(12)).optimality((i * 12 + j)[used], weights[used])
        assert found == pytest.approx(expected)


def test_closed_form_is_the_unconstrained_fit_without_its_negative_weights():
    d = random_matrix(np.random.default_rng(4), 10)
    a, i, j = design(10)
    splits = fit_weights(d, np.arange(10), np.ones(10), "closed-form").splits
    found = grid(10, splits.start, splits.stop, splits.weight)[i, j]
    assert found == pytest.approx(np.maximum(np.linalg.solve(a, d[i, j]), 0))


def test_twins_count_in_the_residual_and_stay_together():
    rng = np.random.default_rng(5)
    rows = rng.permutation([0, 0, 0, 1, 2, 3, 3, 4, 5, 6])
    d = random_matrix(rng, 7)[np.ix_(rows, rows)]
    splits = compute_network(d, Settings()).splits
    kind = rows[splits.cycle]
    a, i, j = design(10)
    whole = (kind[i] != kind[i - 1]) & (kind[j] != kind[j - 1])
    rss = nnls(a[:, whole], d[splits.cycle[i], splits.cycle[j]])[1] ** 2
    assert ((d - splits.distances()) ** 2).sum() / 2 == pytest.approx(rss)
    assert not splits.distances()[rows[:, None] == rows].round(12).any()


def full_circular(n, rng):
    start, stop = np.triu_indices(n, 1)
    return SplitSystem(rng.permutation(n), start, stop, rng.uniform(0.1, 1, len(start)))


HARD = {
    "star": lambda rng: 1 - np.eye(400),
    "uneven star": lambda rng: np.add.outer(*[rng.random(400)] * 2) * (1 - np.eye(400)),
    "ties": lambda rng: np.ceil(random_matrix(rng, 400) * 2),
    "noise": lambda rng: random_matrix(rng, 400, low=0),
    "line": lambda rng: abs(np.subtract.outer(*[rng.random(400)] * 2)),
    "nearly full": lambda rng: full_circular(90, rng).distances() + 3 * random_matrix(rng, 90),
}


@pytest.mark.parametrize("kind", HARD)
def test_hard_inputs_are_certified(kind):
    assert compute_network(HARD[kind](np.random.default_rng(0)), Settings()).optimality < 1e-9


def test_a_large_optimum_is_certified_by_plain_sums_on_any_number_of_threads(monkeypatch):
    d, found = random_matrix(np.random.default_rng(0), MANY_TAXA), []
    for threads in "12":
        monkeypatch.setenv("OMP_NUM_THREADS", threads)
        monkeypatch.setenv("OPENBLAS_NUM_THREADS", threads)
        found.append(compute_network(d, Settings(min_weight=0)).splits)
    splits = found[0]
    assert splits.weight.tobytes() == found[1].weight.tobytes()

    def parted(matrix):
        corner = np.pad(matrix[np.ix_(splits.cycle, splits.cycle)].cumsum(0).cumsum(1), (1, 0))
        rows, square = corner[:-1, -1], corner.diagonal()[:-1]
        return np.triu(rows - rows[:, None] - square - square[:, None] + 2 * corner[:-1, :-1], 1)

    gradient = parted(d - splits.distances()) / parted(d).max()
    assert max(gradient.max(), abs(gradient[splits.start, splits.stop]).max()) < 1e-9


def test_all_splits_of_500_taxa_come_back():
    expected = full_circular(500, np.random.default_rng(0))
    solution = compute_network(expected.distances(), Settings(min_weight=0))
    found = solution.splits
    assert solution.optimality < 1e-9
    assert np.array_equal(np.sort(found.keys()), np.sort(expected.keys()))
    by_key = found.weight[found.keys().argsort()], expected.weight[expected.keys().argsort()]
    np.testing.assert_allclose(*by_key, atol=1e-8)


@pytest.mark.parametrize(
    ("d", "expected"),
    [
        ([[0]], {}),
        ([[0, 0], [0, 0]], {}),
        ([[0, 3], [3, 0]], {frozenset({1}): 3}),
        (
            [[0, 3, 4], [3, 0, 5], [4, 5, 0]],
            {frozenset(s): w for s, w in [({1}, 2), ({2}, 3), ({1, 2}, 1)]},
        ),
    ],
)
def test_trivial_networks(d, expected):
    assert split_dict(compute_network(np.array(d, float), Settings()).splits) == expected
