"""Algorithm 1 of Levy and Pachter (2011): join paths of taxa until they close into a cycle."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from nnet_core._model.tree import Tree
from nnet_core._ordering.clusters import Clusters
from nnet_core._ordering.cycles import TIE, canonical
from nnet_core._ordering.weightings import (
    Balanced,
    Bionj,
    Join,
    Original,
    TreeWeighting,
    Unreduced,
    Weighting,
)
from nnet_core._util.arrays import Floats, Ints

WEIGHTINGS: dict[str, Callable[[Floats, float], Weighting]] = {
    "tsp": lambda distances, _: Balanced(distances),
    "tree": TreeWeighting,
    "hybrid": TreeWeighting,
    "bionj": lambda distances, _: Bionj(distances),
    "unreduced": lambda distances, _: Unreduced(distances),
    "original": lambda distances, _: Original(distances),
}


class Agglomeration(NamedTuple):
    cycle: Ints
    tree: Tree  # each of its splits is a run of the cycle


def join_paths(distances: Floats, name: str, alpha: float = 0.5) -> Agglomeration:
    """A path goes by the lowest taxon in it."""
    n = len(distances)
    if n < 3:
        lengths = np.array([distances[0, -1] / 2] * 2 * (n - 1) + [np.nan])
        return Agglomeration(np.arange(n), Tree(n, np.array([2, 2] * (n - 1) + [-1]), lengths))
    tolerance = TIE * float(distances.max())
    clusters, tree = Clusters(distances, tolerance), _GrowingTree(n)
    weighting, balanced = WEIGHTINGS[name](distances, alpha), Balanced(distances)
    # A tree weighting can leave the end of a path next to no weight, so `balanced` breaks its ties.
    judges = [balanced.mu] if name in ("tsp", "hybrid") else [weighting.mu, balanced.mu]
    paths, path_of = {x: np.array([x]) for x in range(n)}, np.arange(n)

    while len(paths) > 2:
        a, b = r, s = _select_paths(clusters, tolerance)
        lead = len(paths[a]) - len(paths[b])
        if lead < 0 or (lead == 0 and clusters.total[b] < clusters.total[a] - n * tolerance):
            r, s = b, a  # the left path is the longer one, or else the one nearer to the rest
        others = (path_of != a) & (path_of != b)
        outside = [mu * others / (len(paths) - 2) for mu in judges]
        join = Join(r, s, *_select_ends(distances, paths[r], paths[s], outside, tolerance))
        tree.join(paths if len(paths) == 3 else {a: paths[a], b: paths[b]}, clusters, weighting.mu)
        weighting.adjust(join, clusters)
        balanced.adjust(join, clusters)
        clusters.merge(a, b, weighting.path_distances(join, clusters, path_of))
        path_of[paths.pop(b)] = a
        paths[a] = np.concatenate([join.left, join.right])

    one, other = paths.values()
    ends = distances[np.ix_(one[[0, -1]], other[[0, -1]])]
    if ends[0, 0] + ends[1, 1] < ends[0, 1] + ends[1, 0] - tolerance:
        other = other[::-1]
    return Agglomeration(canonical(np.concatenate([one, other])), tree.tree)


def _select_paths(clusters: Clusters, tolerance: float) -> tuple[int, int]:
    """The pair of least Q. Q always ties at four paths and at three: then the closer pair wins."""
    if clusters.count > 4:
        return clusters.closest()
    pairs = list(combinations(np.flatnonzero(clusters.alive).tolist(), 2))
    if clusters.count == 4:
        best = pairs.index(clusters.closest())
        pairs = [pairs[best], pairs[5 - best]]
    least = min(clusters.between[pair] for pair in pairs)
    return next(pair for pair in pairs if clusters.between[pair] <= least + tolerance)


def _select_ends(
    distances: Floats, left: Ints, right: Ints, outside: list[Floats], tolerance: float
) -> tuple[Ints, Ints]:
    """The two paths, turned so that the ends to be linked face each other.

    Those are the i and j of least δ(i, j) − mean δ(i, C) − mean δ(j, C), over the other paths C.
    Under the balanced weighting that is the least balanced length, as Theorem 23 intends; the Q̂
    printed there is not. Each weighting of the `outside` breaks the ties of the one before.
    """
    lefts, rights = ([p] if len(p) == 1 else [p, p[::-1]] for p in (left, right))
    choices = [(p, r) for p in lefts for r in rights]
    for mu in outside:
        if len(choices) > 1:
            away = {x: (distances[x] * mu).sum() for x in {left[0], left[-1], right[0], right[-1]}}
            q = [distances[p[-1], r[0]] - away[p[-1]] - away[r[0]] for p, r in choices]
            choices = [c for c, x in zip(choices, q, strict=True) if x <= min(q) + tolerance]
    return choices[0]


class _GrowingTree:
    """The tree construction step, with the branch lengths of neighbor-joining."""

    def __init__(self, n: int) -> None:
        self.tree = Tree(n, np.full(2 * n - 2, -1), np.full(2 * n - 2, np.nan))
        self._top = list(range(n))  # the node above each path
        self._depth = np.zeros(n)  # of each taxon below that node
        self._next = n

    def join(self, paths: dict[int, Ints], clusters: Clusters, mu: Floats) -> None:
        """Put a new node above two paths, or above the last three."""
        for a, taxa in paths.items():
            b = next(b for b in paths if b != a)
            lead = (clusters.total[a] - clusters.total[b]) / (clusters.count - 2)
            length = (clusters.between[a, b] + lead) / 2 - (mu[taxa] * self._depth[taxa]).sum()
            self.tree.parent[self._top[a]], self.tree.length[self._top[a]] = self._next, length
            self._depth[taxa] += length
            self._top[a] = self._next
        self._next += 1
