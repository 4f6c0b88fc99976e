"""Slow obvious helpers and inputs for the tests of the orderings."""

from functools import cache
from itertools import permutations

import dendropy
import numpy as np
from examples import without_zero

from nnet_core._distances import Distances
from nnet_core._model.tree import Tree
from nnet_core._network import compute_network
from nnet_core._read import read
from nnet_core._settings import Settings

GREEDY = ["tsp", "tree", "hybrid", "bionj", "unreduced"]


def solve(d, guide=None, **settings):
    return compute_network(d, Settings.of(settings), guide)


def residual(d, solution):
    return ((d - solution.splits.distances()) ** 2).sum() / 2


def lengths(d, cycles):
    return d[cycles, np.roll(cycles, 1, axis=-1)].sum(axis=-1)


@cache
def every_cycle(n):
    return np.array([(0, *rest) for rest in permutations(range(1, n))])


def fits(cycles, sides):
    """Whether every side is a run of each cycle."""
    result = np.ones(np.shape(cycles)[:-1], bool)
    for side in sides:
        inside = np.isin(cycles, list(side))
        result &= (inside != np.roll(inside, 1, axis=-1)).sum(axis=-1) <= 2
    return result


def clades(tree):
    below = [{node} if node < tree.taxa else set() for node in range(len(tree.parent))]
    for node, parent in enumerate(tree.parent[:-1]):
        assert node < parent
        below[parent] |= below[node]
    assert tree.parent[-1] == -1 and len(below[-1]) == tree.taxa
    return below


def tree_splits(tree):
    """{the side without taxon 0: length}"""
    splits = {}
    for clade, length in zip(clades(tree)[:-1], tree.length, strict=False):
        side = without_zero(tree.taxa, clade)
        splits[side] = splits.get(side, 0) + length
    return splits


def newick_splits(text, labels):
    """The same, as DendroPy reads them."""
    tree = dendropy.Tree.get(data=text, schema="newick", preserve_underscores=True)
    splits = {}
    for node in list(tree)[1:]:
        side = without_zero(len(labels), [labels.index(x.taxon.label) for x in node.leaf_iter()])
        splits[side] = splits.get(side, 0) + node.edge.length
    return splits


def random_topology(rng, n, most=2):
    """A rooted tree without lengths, whose nodes have from 2 to `most` children."""
    tops, children = list(range(n)), {}
    while len(tops) > 1:
        rng.shuffle(tops)
        k, node = rng.integers(2, most + 1), n + len(children)
        children[node], tops = tops[:k], [*tops[k:], node]
    return Tree.of(n, children, tops[0])


def plane(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


def shared_distances(shared, name):
    """(distances, labels) of a file of the shared data."""
    path = shared / "data" / name
    if path.suffix == ".tsp":
        rows = [line.split() for line in path.read_text().splitlines() if line[:1].isdigit()]
        return plane(np.array(rows, float)[:, 1:]), [row[0] for row in rows]
    data = read(path, Settings())
    d = data.distances if hasattr(data, "distances") else Distances(data, Settings()).observed()[0]
    return d, list(data.labels)
