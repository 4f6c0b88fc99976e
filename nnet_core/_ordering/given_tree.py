"""What the distances add to a tree of the user's: branch lengths, and resolved polytomies."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nnet_core._model.tree import Tree
from nnet_core._ordering.agglomeration import join_paths
from nnet_core._util.arrays import Floats, Ints


def with_lengths(tree: Tree, distances: Floats) -> Tree:
    """Estimate the lengths that the tree lacks. They are exact if the distances are the tree's."""
    if not np.isnan(tree.length[:-1]).any():
        return tree
    _, start, stop = tree.runs()
    size = np.subtract(stop, start)
    length, depth = np.zeros((2, len(size)))  # depth: the mean distance from a node to its taxa
    for node, children, means in _groups(tree, distances):
        k = len(means)
        if k == 2:
            length[children] = (means[0, 1] - depth[children].sum()) / 2
        else:  # the least-squares star on the groups
            arms = (means.sum(axis=1) - means.sum() / (2 * k - 2))[: len(children)] / (k - 2)
            length[children] = arms - depth[children]
            depth[node] = np.average(arms, weights=size[children])
    length = np.append(np.maximum(length[:-1], 0), np.nan)
    return replace(tree, length=np.where(np.isnan(tree.length), length, tree.length))


def resolved(tree: Tree, distances: Floats, most: int) -> Tree:
    """Resolve each node of over `most` children, by neighbor-joining on the groups around it."""
    children = dict(enumerate(tree.children()))
    if max(map(len, children.values())) <= most:
        return tree
    for node, own, means in _groups(tree, distances):
        if len(own) > most:
            # Hang the small tree from its last group, which is the outside if there is one.
            small, last = join_paths(means, "unreduced").tree, len(means) - 1
            number = own[:last] + list(range(len(children), len(children) + last))
            linked = [[*below, int(small.parent[x])] for x, below in enumerate(small.children())]
            top = linked[last][0]
            stack = [(top, last)]
            while stack:
                x, above = stack.pop()
                below = [y for y in linked[x] if y not in (above, -1)]
                children[number[x]] = [number[y] for y in below]
                stack += [(y, x) for y in below if y > last]
            children[number[last]] = [number[top], *own[last:]]
            children[node] = children[number[last if own[last:] else top]]
    return Tree.of(tree.taxa, children, len(tree.parent) - 1)


def tree_rules(tree: Tree, first: Ints) -> Floats:
    """Distances under which a move lengthens the tour if it breaks a split of the tree.

    A tour that agrees with a tree crosses each branch twice, and any other crosses one more often.
    It lengthens too if the move parts twins, which have the same `first`; that counts for less.
    """
    branches = replace(tree, length=np.ones(len(tree.parent))).distances()
    return len(first) * branches + (first[:, None] != first)


def _groups(tree: Tree, distances: Floats) -> Iterator[tuple[int, list[int], Floats]]:
    """Each inner node, its children, and the mean distances between the groups of taxa around it.

    The groups are those of the children and then, except at the root, the one outside.
    """
    order, start, stop = tree.runs()
    sums: dict[int, Floats] = {}  # from the taxa below a node to each taxon, in `order`
    for node, children in list(enumerate(tree.children()))[tree.taxa :]:
        rows = np.array([sums.pop(c) if c in sums else distances[c, order] for c in children])
        sums[node] = rows.sum(axis=0)
        rows = np.roll(rows, -start[node], axis=1)
        edges = [start[c] - start[node] for c in children] + [stop[node] - start[node], tree.taxa]
        sizes = np.trim_zeros(np.diff(edges))
        means = np.zeros((len(sizes), len(sizes)))
        means[: len(children)] = np.add.reduceat(rows, edges[: len(sizes)], axis=1)
        means = np.triu(means / np.outer(sizes, sizes), 1)
        yield node, children, means + means.T
