"""Random trees, and slow obvious answers about them."""

from itertools import combinations

import dendropy
import numpy as np

from nnet_core._kinds import kind_of
from nnet_core._model.groups import Groups
from nnet_core._read import read
from nnet_core._settings import Settings


def random_newick(rng, names, absent=0.2):
    """Rooted or not, with polytomies, nodes of one child, and edges of length 0."""
    nodes = [name for name in names if rng.random() >= absent] or names[:2]
    nodes = [f"{name}:{rng.integers(1, 9) / 8}" for name in nodes]
    while True:
        taken = min(rng.choice([1, 2, 2, 2, 2, 3]), len(nodes))
        clade = f"({','.join(nodes.pop(rng.integers(len(nodes))) for _ in range(taken))})"
        if not nodes:
            return f"{clade};"
        nodes.append(f"{clade}:{rng.integers(6) / 4}")


def random_file(folder, seed, taxa=7, trees=30, absent=0.2):
    rng, path = np.random.default_rng(seed), folder / "trees.nwk"
    names = [chr(97 + i) for i in range(taxa)]
    path.write_text("".join(f"{random_newick(rng, names, absent)}\n" for _ in range(trees)))
    return path


def slow_splits(path, only=None):
    """For each tree: its taxa, and the length of each split, as a set of its two sides."""
    found = []
    for tree in dendropy.TreeList.get(path=path, schema="newick", preserve_underscores=True):
        taxa = frozenset(tip.taxon.label for tip in tree.leaf_nodes())
        taxa, splits = taxa & set(only or taxa), {}
        for node in tree:
            side = taxa & {tip.taxon.label for tip in node.leaf_nodes()}
            if side and side != taxa:
                split = frozenset([side, taxa - side])
                splits[split] = splits.get(split, 0) + node.edge.length
        found.append((taxa, splits))
    return [tree for tree in found if tree[0]]


def slow_means(trees, labels, value):
    d = np.zeros((len(labels),) * 2)
    for (i, a), (j, b) in combinations(enumerate(labels), 2):
        paths = [
            sum(value(x) for (one, _), x in splits.items() if (a in one) != (b in one))
            for taxa, splits in trees
            if {a, b} <= taxa
        ]
        d[i, j] = d[j, i] = np.mean(paths)
    return d


def kind(path, group=None, **settings):
    """`group` gives the group of a name."""
    settings = Settings.of(settings)
    data = read(path, settings)
    groups = group and Groups(tuple(map(group, data.labels)), (None,) * len(data.labels), {})
    return kind_of(data, settings, groups)
