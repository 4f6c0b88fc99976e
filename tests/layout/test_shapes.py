"""Rooting, shortening and reordering."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from layout.systems import SMALL, crossings, path_lengths, scattered, system, treelike
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from nnet_core._layout import (
    Pieces,
    equal_angle,
    outline,
    reordered,
    root_at_midpoint,
    root_on_split,
    shorten,
    smallest_side,
    taxon_directions,
    with_stem,
)
from nnet_core._statistics.consensus import circular_consensus

WITH_SPLITS = {name: splits for name, splits in SMALL.items() if len(splits)}
each_system = pytest.mark.parametrize("splits", WITH_SPLITS.values(), ids=WITH_SPLITS)


def paths(pieces):
    """The lengths of the shortest paths between the tips, and from the root to each."""
    layout = equal_angle(pieces.runs, pieces.fan)
    lengths = np.abs(np.diff(layout.points[layout.edges])).ravel()
    graph = coo_array((lengths, layout.edges.T), shape=(len(layout.points),) * 2).tocsr()
    found = dijkstra(graph, directed=False, indices=[*layout.tips, 0])[:, layout.tips]
    return found[:-1], found[-1]


def rootings(splits):
    yield root_at_midpoint(splits)
    for split in range(0, len(splits), 1 + len(splits) // 8):
        yield root_on_split(splits, split, splits.members(split))


@each_system
def test_a_root_keeps_the_distances_and_every_edge_points_up(splits):
    for pieces in rootings(splits):
        np.testing.assert_allclose(paths(pieces)[0], path_lengths(splits), atol=1e-9)
        layout = equal_angle(pieces.runs, pieces.fan)
        from_upright = np.angle(1j * np.diff(layout.points[layout.edges]), deg=True)
        assert np.abs(from_upright).max() <= 80 + 1e-6
        rays = np.angle(1j * taxon_directions(pieces.runs, pieces.fan), deg=True)
        assert (rays.min(), rays.max()) == pytest.approx((-80, 80))


@each_system
@pytest.mark.parametrize("lay_out", [equal_angle, outline])
def test_no_edges_cross_when_rooted_shortened_or_partly_hidden(splits, lay_out):
    random = np.random.default_rng(1)
    splits = replace(splits, weight=splits.weight * np.r_[50, np.ones(len(splits) - 1)])
    for whole in [Pieces.of(splits), *map(with_stem, rootings(splits))]:
        for pieces in whole, shorten(whole).select(random.random(len(whole.split)) < 0.6):
            layout = lay_out(pieces.runs, pieces.fan)
            tips, far = layout.points[layout.tips], 3 * splits.weight.sum()
            rays = np.c_[tips, tips + far * taxon_directions(pieces.runs, pieces.fan)]
            assert crossings(np.r_[layout.points[layout.edges], rays]) == 0


@each_system
def test_the_midpoint_is_equally_far_from_the_farthest_taxa(splits):
    between, from_root = paths(root_at_midpoint(splits))
    assert (np.isclose(between, between.max()) & np.isclose(from_root, from_root[:, None])).any()
    if splits is SMALL["tree"]:
        assert from_root.max() == pytest.approx(between.max() / 2)


def test_a_tree_is_rooted_halfway_along_the_edge_of_the_outgroup():
    tree = SMALL["tree"]
    for split, side in enumerate(tree.sides()):
        between, from_root = paths(root_on_split(tree, split, np.flatnonzero(side)))
        through_root = from_root[:, None] + from_root
        np.testing.assert_allclose(through_root[side][:, ~side], between[side][:, ~side])
        for own in side, ~side:
            beyond = (through_root - between)[own][:, own].min() / 2
            assert beyond == pytest.approx(tree.weight[split] / 2)


@pytest.mark.parametrize("name", ["bare box", "sparse", "half"])
def test_the_smallest_side_is_that_of_a_plain_search(name):
    splits = SMALL[name]
    sides = np.r_[splits.sides(), ~splits.sides()]
    for taxa in [*combinations(range(len(splits.cycle)), 2), (0,), (0, 1, 3)]:
        sizes = sides[sides[:, taxa].all(axis=1)].sum(axis=1)
        found = smallest_side(splits, np.array(taxa))
        assert bool(found) == bool(len(sizes))
        if found:
            split, side = found
            assert set(taxa) <= set(side) and len(side) == sizes.min()
            assert set(side) in [set(np.flatnonzero(s)) for s in sides[split :: len(splits)]]


@pytest.mark.parametrize(
    ("long", "cut"), [([], 0), ([1.4], 0), ([9], 1), ([1e6, 9, 8], 3), ([9, 1.3, 1.2], 1)]
)
def test_only_outlying_edges_are_cut_and_they_stay_the_longest(long, cut):
    star = system(range(20), [(p, p + 1) for p in range(19)], [*long, *[1] * 19][:19])
    pieces = shorten(Pieces.of(star))
    assert pieces.shortened().tolist() == [*range(cut)]
    assert (pieces.weight == star.weight).all()
    assert (pieces.runs.weight[cut:] == star.weight[cut:]).all()
    assert (np.diff(pieces.runs.weight) <= 0).all() and pieces.runs.weight.max() < 2


def on_a_cycle_of_its_own(splits):
    sides = [splits.members(split) for split in range(len(splits))]
    return circular_consensus(len(splits.cycle), sides, splits.weight)[0]


@pytest.mark.parametrize("seed", range(20))
def test_reordering_keeps_the_splits_and_finds_the_wanted_cycle_if_they_fit_it(seed):
    splits = scattered(12, 0.01 * seed, seed) if seed % 2 else treelike(25, seed, conflict=0.4)
    other = on_a_cycle_of_its_own(splits)
    assert (reordered(other, splits.cycle).cycle == splits.cycle).all()
    for wanted in splits.cycle, np.random.default_rng(seed).permutation(splits.cycle):
        found = reordered(other, wanted)
        assert (found.keys() == other.keys()).all() and (found.weight == other.weight).all()
        assert sorted(found.cycle) == sorted(wanted) and (found.stop < len(wanted)).all()
