"""The shortest cycle that agrees with a tree, which Levy and Pachter ask for in their section 5.

It is the optimal leaf order of Bar-Joseph, Gifford and Jaakkola (2001), closed into a cycle. The
taxa are numbered here so that those below any node are a run.
"""

from itertools import combinations

import numpy as np

from nnet_core._model.tree import Tree
from nnet_core._ordering.cycles import TIE, canonical
from nnet_core._ordering.given_tree import resolved
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import submatrix, unsigned, vector_kernel

# Every order of a node's children is weighed, which takes exponential time: so up to this many
# children, in a tree of up to this many taxa. Other polytomies are first resolved greedily.
MOST_CHILDREN = 8
MOST_TAXA = 200
_FAR = 1e200


def tree_cycle(distances: Floats, tree: Tree) -> Ints:
    if tree.taxa < 4:
        return np.arange(tree.taxa)
    tree = resolved(tree, distances, MOST_CHILDREN if tree.taxa <= MOST_TAXA else 2)
    return canonical(_Paths(distances, tree).shortest_cycle())


class _Paths:
    """`best[u, v]` is the shortest path from u to v through all the taxa of their least clade."""

    def __init__(self, distances: Floats, tree: Tree) -> None:
        self.order, self.start, self.stop = tree.runs()
        self.children = tree.children()
        self.d = submatrix(distances, self.order)
        self.d /= self.d.max() or 1
        self.d[self.d == 0] = -10 * TIE  # a tie goes to the cycle that keeps twins together
        self.best = np.zeros_like(self.d)
        for node in range(tree.taxa, len(tree.parent)):
            by_size = sorted(self.children[node], key=lambda c: self.stop[c] - self.start[c])
            for k, child in enumerate(by_size[:-1]):
                rows = self._run(child)
                lengths = self._sweep(node, child, np.arange(rows.start, rows.stop))
                through_all = lengths[frozenset(by_size)]
                for columns in map(self._run, by_size[k + 1 :]):
                    self.best[rows, columns] = through_all[:, columns]
                    self.best[columns, rows] = through_all[:, columns].T

    def shortest_cycle(self) -> Ints:
        root = len(self.children) - 1
        closed = self.best + self.d
        for run in map(self._run, self.children[root]):
            closed[run, run] = _FAR
        cycle, stack = [], [(root, *divmod(_least(closed), len(closed)))]
        while stack:
            node, first, last = stack.pop()
            if self.children[node]:
                stack += self._pieces(node, first, last)
            else:
                cycle.append(first)
        return self.order[cycle]

    def _pieces(self, node: int, first: int, last: int) -> list[tuple[int, int, int]]:
        """Each child with its first and last taxon on the best path, from the last child back."""
        opening = self._child(node, first)
        lengths = self._sweep(node, opening, np.array([first]))
        pieces, left = [], frozenset(self.children[node])
        while (child := self._child(node, last)) != opening:
            left -= {child}
            across = np.full(len(self.d), _FAR)
            across[self._run(child)] = self.best[last, self._run(child)]
            if self.children[child]:
                across[self._run(self._child(child, last))] = _FAR
            entry = _least(self._enter(lengths[left], node, child)[0] + across)
            pieces.append((child, entry, last))
            last = _least(lengths[left][0] + self.d[entry])
        return [*pieces, (opening, first, last)]

    def _sweep(self, node: int, child: int, firsts: Ints) -> dict[frozenset[int], Floats]:
        """For each set of children, the shortest paths through it: `firsts` × last taxon."""
        entered = np.full((len(firsts), len(self.d)), _FAR)
        entered[np.arange(len(firsts)), firsts] = 0
        lengths = {frozenset([child]): np.full_like(entered, _FAR)}
        self._cross(entered, child, lengths[frozenset([child])])
        others = [c for c in self.children[node] if c != child]
        for count in range(1, len(others) + 1):
            for chosen in combinations(others, count):
                visited = frozenset([child, *chosen])
                lengths[visited] = np.full_like(entered, _FAR)
                for c in chosen:
                    self._cross(self._enter(lengths[visited - {c}], node, c), c, lengths[visited])
        return lengths

    def _enter(self, lengths: Floats, node: int, child: int) -> Floats:
        """Extend paths that end below `node` by one link, to each taxon below `child`."""
        result, start, stop = np.full_like(lengths, _FAR), self.start, self.stop
        _extend(lengths, self.d, start[node], stop[node], start[child], stop[child], result)
        return result

    def _cross(self, lengths: Floats, node: int, result: Floats) -> None:
        """Extend paths that have just entered `node` through all its taxa."""
        start, stop = self.start, self.stop
        if not self.children[node]:
            result[:, start[node]] = lengths[:, start[node]]
        for child in self.children[node]:
            _extend(
                lengths, self.best, start[node], start[child], start[child], stop[child], result
            )
            _extend(lengths, self.best, stop[child], stop[node], start[child], stop[child], result)

    def _run(self, node: int) -> slice:
        return slice(self.start[node], self.stop[node])

    def _child(self, node: int, taxon: int) -> int:
        return next(child for child in self.children[node] if taxon < self.stop[child])


def _least(lengths: Floats) -> int:
    return int((lengths <= lengths.min() + TIE).argmax())


@vector_kernel
def _extend(
    lengths: Floats, step: Floats, top: int, bottom: int, left: int, right: int, result: Floats
) -> None:
    """Lower `result` to the min-plus product of `lengths` and one block of `step`."""
    for row in range(len(lengths)):
        for i in range(top, bottom):
            length = lengths[row, i]
            if length < _FAR:
                for j in range(unsigned(left), unsigned(right)):
                    longer = length + step[i, j]
                    result[row, j] = longer if longer < result[row, j] else result[row, j]
