"""Mending the tree where patchy data have misled neighbor joining.

When taxa lack different genes, each distance comes from other genes. Such distances can give a
wrong tree, and the contrasts of a wrong tree are not 0. Within a run there is no such problem. So
each inner edge is judged on the runs in which the four branches around it all have data.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from nnet_core._conflict.curve import CurveInRuns
from nnet_core._conflict.forks import Forks
from nnet_core._conflict.pair_table import PairTable, ratio
from nnet_core._util.arrays import Floats

# The z by which another arrangement must be better. On simulations, 0.5 to 1.5 give equally few
# false alarms, and 2 gives more.
_CLEAR = 1.5
_ENOUGH = 6.0  # a branch is judged by its nearest tips, until they have the data of so many

Edge = tuple[int, int]


def mended(table: PairTable, forks: Forks, value: Floats, slope: Floats) -> Forks:
    """After nearest-neighbour interchanges, the clearest first."""
    if (table.data == table.data[0]).all():
        return forks
    tree = _Tree(table, forks, CurveInRuns(table, value, slope))
    moves = {edge: tree.best_move(*edge) for edge in tree.inner_edges(tree.neighbours)}
    for _ in forks.order:  # a limit, because moves that are judged on different runs can circle
        edge = max(moves, key=moves.__getitem__)
        if moves[edge][0] <= _CLEAR:
            break
        # A move nearby may have changed this one.
        gain, ours, theirs = moves[edge] = tree.best_move(*edge)
        if gain > _CLEAR:
            for old in tree.inner_edges(edge):
                del moves[old]
            tree.swap(edge, ours, theirs)
            moves |= {new: tree.best_move(*new) for new in tree.inner_edges(edge)}
    return Forks.of_neighbours(tree.neighbours)


class _Tree:
    def __init__(self, table: PairTable, forks: Forks, curve: CurveInRuns) -> None:
        self.neighbours, self._table, self._curve = forks.neighbours(), table, curve
        self._amount = (table.weight @ table.mass / (table.mass.sum() or 1)).tolist()

    def inner_edges(self, nodes: Iterable[int]) -> list[Edge]:
        """Those that meet at these inner nodes."""
        ends = ((x, y) for x in nodes for y in self.neighbours[x] if y in self.neighbours)
        return sorted({(min(x, y), max(x, y)) for x, y in ends})

    def swap(self, edge: Edge, ours: int, theirs: int) -> None:
        """Exchange a branch at one end of an edge with a branch at the other."""
        x, y = edge
        for node, old, new in (x, ours, theirs), (y, theirs, ours), (ours, x, y), (theirs, y, x):
            if around := self.neighbours.get(node):
                around[around.index(old)] = new

    def best_move(self, x: int, y: int) -> tuple[float, int, int]:
        """The z of what the better interchange across an edge gains, and its two branches.

        The branches are a and b at x, and c and d at y. Of the three ways to pair them, the true
        one has the least sum of distances. These are balanced means (Desper and Gascuel 2002).
        """
        a, b = (node for node in self.neighbours[x] if node != y)
        c, d = (node for node in self.neighbours[y] if node != x)
        near = [
            (tip, branch, share)
            for branch, start in enumerate([(a, x), (b, x), (c, y), (d, y)])
            for tip, share in self._nearest_tips(*start)
        ]
        tips, branch, share = map(np.array, zip(*near, strict=True))
        sums = self._curve.between(tips, branch, share)
        weight = ((branch == np.arange(4)[:, None]) * share) @ self._table.weight[tips]
        # Each way pairs all four branches, so its two means can share one divisor.
        ab_cd, ac_bd, ad_bc = (
            sums[j, i] * weight[k] * weight[m] + sums[m, k] * weight[i] * weight[j]
            for i, j, k, m in ((0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2))
        )
        terms = np.array([ab_cd - ac_bd, ab_cd - ad_bc]) * ratio(1.0, weight.prod(axis=0))
        z = terms.sum(axis=1) / np.sqrt(np.vecdot(terms, terms) + self._table.least_variance)
        return max((round(float(z[0]), 9), b, c), (round(float(z[1]), 9), b, d))

    def _nearest_tips(self, start: int, behind: int) -> Iterator[tuple[int, float]]:
        """The tips of a branch, level by level, with shares that halve at each fork."""
        level, share, amount = [(start, behind)], 1.0, 0.0
        while level and amount < _ENOUGH:
            further = []
            for node, last in level:
                if node in self.neighbours:
                    further += [(other, node) for other in self.neighbours[node] if other != last]
                else:
                    amount += self._amount[node]
                    yield node, share
            level, share = further, share / 2
