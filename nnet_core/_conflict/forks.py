"""The inner nodes of a binary tree, as ranges in an order of its tips."""

from dataclasses import dataclass

import numpy as np

from nnet_core._ordering.clusters import Clusters
from nnet_core._ordering.cycles import TIE
from nnet_core._util.arrays import Bools, Floats, Ints

LEFT, RIGHT, REST = range(3)
ROOT = -1  # a point on the edge that the tree hangs from


@dataclass(frozen=True, eq=False)
class Forks:
    """Three branches meet at each inner node.

    If `cuts[node]` is (start, middle, stop), the LEFT branch holds `order[start:middle]`, the RIGHT
    one `order[middle:stop]`, and REST all other tips. A node comes after the nodes in its left and
    right branches. The left one is the larger, so a walk in this order has few nodes pending.

    Seen along branch b, a node is a fork into the branches b + 1 and b + 2, modulo 3.
    """

    order: Ints
    cuts: Ints

    @classmethod
    def of(cls, distances: Floats) -> "Forks":
        """The neighbor-joining tree."""
        n = len(distances)
        clusters = Clusters(distances, TIE * float(distances.max()))
        between, top = clusters.between, list(range(n))
        children: dict[int, list[int]] = {}
        for node in range(n, 2 * n - 2):
            a, b = clusters.closest()
            children[node], top[a] = [top[a], top[b]], node
            clusters.merge(a, b, (between[a] + between[b] - between[a, b]) / 2)
        children[ROOT] = [top[a] for a in np.flatnonzero(clusters.alive)]
        return cls.of_children(children)

    @classmethod
    def of_children(cls, children: dict[int, list[int]]) -> "Forks":
        """From the two children of ROOT and of each inner node. The n tips are 0 to n − 1."""
        n, downwards = len(children) + 1, [ROOT]
        for node in downwards:
            downwards += children.get(node, [])
        size: dict[int, int] = {}
        for node in reversed(downwards):
            size[node] = sum(size[child] for child in children.get(node, [])) or 1
        order: list[int] = []  # this and the cuts are made from the end
        cuts, pending = [], list(children[ROOT])
        while pending:
            node, stop = pending.pop(), n - len(order)
            if node < n:
                order.append(node)
            else:
                pending += sorted(children[node], key=lambda child: -size[child])
                cuts.append((stop - size[node], stop - size[pending[-1]], stop))
        return cls(np.array(order[::-1]), np.array(cuts[::-1]))

    @classmethod
    def of_neighbours(cls, neighbours: dict[int, list[int]]) -> "Forks":
        """From the three neighbours of each inner node."""
        top = max(neighbours)
        children = {ROOT: [top, neighbours[top][-1]]}
        downwards = [(top, neighbours[top][-1]), (neighbours[top][-1], top)]
        for node, parent in downwards:
            if node in neighbours:
                children[node] = [other for other in neighbours[node] if other != parent]
                downwards += [(child, node) for child in children[node]]
        return cls.of_children(children)

    def neighbours(self) -> dict[int, list[int]]:
        """For each inner node, where its branches begin. The n tips come first: node i is n + i."""
        n, cuts = len(self.order), self.cuts.tolist()
        named = {(place, place + 1): tip for place, tip in enumerate(self.order.tolist())}
        neighbours: dict[int, list[int]] = {}
        parent: dict[int, int] = {}
        for node, (start, middle, stop) in enumerate(cuts, n):
            neighbours[node] = [named.pop((start, middle)), named.pop((middle, stop))]
            parent |= dict.fromkeys(neighbours[node], node)
            named[start, stop] = node
        one, other = named.values()  # the two sides of the root
        parent |= {one: other, other: one}
        return {node: [*children, parent[node]] for node, children in neighbours.items()}

    def __len__(self) -> int:
        return len(self.cuts)

    def facing(self) -> Ints:
        """Nodes x nodes: the branch of the row's node that leads to the column's."""
        start, middle, stop = self.cuts.T[:, :, None]
        inside = (start <= start.T) & (stop >= stop.T)
        return np.where(inside, np.where(middle >= stop.T, LEFT, RIGHT), REST).astype(np.int8)

    def above(self) -> Bools:
        """Nodes x nodes: whether the column's node is the row's, or on its way up to the root."""
        return self.facing().T != REST

    def branches(self, node: int) -> tuple[Ints, Ints, Ints]:
        """The tips of each branch."""
        before, left, right, after = np.split(self.order, self.cuts[node])
        return left, right, np.concatenate([before, after])

    def sums(self, values: Floats | Ints) -> Floats:
        """From a row for each tip to nodes x 3 rows: the sums over each branch."""
        before = np.zeros((len(values) + 1, *values.shape[1:]))
        np.cumsum(values[self.order], axis=0, out=before[1:])
        start, middle, stop = before[self.cuts.T]
        return np.stack([middle - start, stop - middle, before[-1] - stop + start], axis=1)

    def widths(self, distances: Floats) -> Floats:
        """Nodes x 3: the mean distance between the branches b + 1 and b + 2."""
        sizes = self.sums(np.ones(len(distances)))
        start, middle, stop = self.cuts.T[:, :, None]
        place = self.order.argsort()
        left, right = (start <= place) & (place < middle), (middle <= place) & (place < stop)
        sums = self.sums(distances)
        return np.stack(
            [
                (sums[:, REST] * right).sum(axis=1),
                (sums[:, REST] * left).sum(axis=1),
                (sums[:, LEFT] * right).sum(axis=1),
            ],
            axis=1,
        ) * (sizes / sizes.prod(axis=1, keepdims=True))
