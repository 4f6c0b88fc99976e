"""The exact tour, and the two kinds of local search."""

import re
from itertools import combinations, product

import numpy as np
import pytest
from examples import random_matrix, random_tree
from ordering.tours import GREEDY, every_cycle, lengths, plane, residual, shared_distances, solve

from nnet_core._ordering import optimal
from nnet_core._util.errors import DataWarning


def tour(d, **settings):
    return lengths(d, solve(d, **settings).splits.cycle)


def held_karp(d):
    n = len(d) - 1
    best = np.full((2**n, n), np.inf)
    best[1 << np.arange(n), np.arange(n)] = d[n, :n]
    for visited in range(1, 2**n):
        new = np.flatnonzero(~visited >> np.arange(n) & 1)
        best[visited | 1 << new, new] = (best[visited, :, None] + d[:n, new]).min(axis=0)
    return (best[-1] + d[n, :n]).min()


def test_the_published_tours(shared):
    st70 = shared_distances(shared, "tours/st70.tsp")[0]
    assert tour(st70, ordering="tsp") <= 759.801
    assert tour(st70, ordering="tree") <= 812.613
    for name, shortest, digits in [
        ("tours/st70.tsp", 677.110, 3),
        ("tours/berlin52.tsp", 7544.366, 3),
        ("alignments/dunn2005.nex", 7.5438, 4),
    ]:
        d = shared_distances(shared, name)[0]
        assert round(tour(d, ordering="optimal"), digits) == shortest
        assert tour(d, refine="tour") <= 1.06 * shortest


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_optimal_is_the_shortest_tour(seed):
    rng = np.random.default_rng(seed)
    # Three rows of points, which have many tours of nearly the same length.
    rails = np.array(list(product(range(4), range(3)))) * (1, 1.3) + rng.normal(0, 0.1, (12, 2))
    for d in (random_matrix(rng, 13), np.ceil(4 * random_matrix(rng, 12)), plane(rails)):
        assert tour(d, ordering="optimal") == pytest.approx(held_karp(d), rel=1e-9)
    d = random_matrix(rng, 4 + seed % 5)
    assert tour(d, ordering="optimal") == pytest.approx(lengths(d, every_cycle(len(d))).min())


@pytest.mark.filterwarnings("error")
def test_the_integer_programme_alone_finds_the_shortest_tour(monkeypatch):
    monkeypatch.setattr(optimal, "shorten", lambda d, cycle: np.arange(len(d)))
    rng = np.random.default_rng(5)
    for _ in range(10):
        d = plane(rng.random((12, 2)))
        assert tour(d, ordering="optimal") == pytest.approx(held_karp(d), rel=1e-9)


def test_out_of_time_optimal_says_how_much_shorter_a_tour_can_be():
    d = plane(np.random.default_rng(0).random((60, 2)))
    with pytest.warns(DataWarning, match="did not prove") as caught:
        hurried = tour(d, ordering="optimal", time_limit=1e-9)
    gap = float(re.search(r"([\d.]+)% shorter", str(caught[0].message))[1])
    assert hurried * (1 - gap / 100) <= tour(d, ordering="optimal") <= hurried


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("n", [10, 30, 60, 100])
def test_refine_tour_comes_within_six_percent(n):
    rng = np.random.default_rng(n)
    clustered = rng.random((6, 2))[rng.integers(6, size=n)] + rng.normal(0, 0.03, (n, 2))
    for d in (plane(rng.random((n, 2))), plane(clustered), random_matrix(rng, n)):
        shortest = tour(d, ordering="optimal")
        for ordering in ["classic", *GREEDY]:
            refined = tour(d, ordering=ordering, refine="tour")
            assert (
                shortest - 1e-9
                <= refined
                <= min(1.06 * shortest, tour(d, ordering=ordering) + 1e-9)
            )


def test_no_move_shortens_a_refined_tour():
    d = random_matrix(np.random.default_rng(4), 40)
    cycle = solve(d, refine="tour").splits.cycle
    for turn in range(40):
        c = np.roll(cycle, turn).tolist()
        moves = [c[:gap][::-1] + c[gap:] for gap in range(40)] + [
            c[size:gap] + c[:size][::step] + c[gap:]
            for (size, gap), step in product(combinations(range(40), 2), (1, -1))
            if size <= 3
        ]
        assert lengths(d, np.array(moves)).min() >= lengths(d, cycle) - 1e-9


@pytest.mark.parametrize("weights", ["nnls", "closed-form", "inverse"])
def test_refine_fit_never_raises_the_residual(weights):
    rng = np.random.default_rng(6)
    gains = []
    for n, ordering in [(4, "tsp"), (7, "optimal"), (12, "tree"), (20, "classic")]:
        taxa = np.sort([*range(n), 0, 0, 2])
        d = (random_tree(rng, n)[0] + 2 * random_matrix(rng, n))[np.ix_(taxa, taxa)]
        before = min(
            residual(d, solve(d, ordering=o, weights=weights)) for o in [ordering, *GREEDY]
        )
        gains.append(
            before - residual(d, solve(d, ordering=ordering, weights=weights, refine="fit"))
        )
    assert min(gains) >= -1e-12 and max(gains) > 0.01


def test_refine_fit_on_matrix128(shared):
    d = shared_distances(shared, "distances/matrix128.csv")[0]
    assert residual(d, solve(d, refine="fit")) < 50_000
