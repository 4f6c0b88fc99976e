"""The inner nodes of the neighbor-joining tree, as ranges in an order of its tips."""

from dataclasses import dataclass

import numpy as np

from nnet_core._ordering.clusters import Clusters
from nnet_core._ordering.cycles import TIE
from nnet_core._util.arrays import Floats, Ints

LEFT, RIGHT, REST = range(3)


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
        n = len(distances)
        clusters = Clusters(distances, TIE * float(distances.max()))
        between, top, size = clusters.between, list(range(n)), [1] * n
        children: dict[int, list[int]] = {}
        for node in range(n, 2 * n - 2):
            a, b = clusters.closest()
            children[node] = sorted((top[a], top[b]), key=lambda child: -size[child])
            size.append(size[top[a]] + size[top[b]])
            top[a] = node
            clusters.merge(a, b, (between[a] + between[b] - between[a, b]) / 2)
        order, cuts = [], []  # both are made from the end
        pending = [top[a] for a in np.flatnonzero(clusters.alive)]
        while pending:
            node, stop = pending.pop(), n - len(order)
            if node < n:
                order.append(node)
            else:
                cuts.append((stop - size[node], stop - size[children[node][RIGHT]], stop))
                pending += children[node]
        return cls(np.array(order[::-1]), np.array(cuts[::-1]))

    def __len__(self) -> int:
        return len(self.cuts)

    def facing(self) -> Ints:
        """Nodes x nodes: the branch of the row's node that leads to the column's."""
        start, middle, stop = self.cuts.T[:, :, None]
        inside = (start <= start.T) & (stop >= stop.T)
        return np.where(inside, np.where(middle >= stop.T, LEFT, RIGHT), REST).astype(np.int8)

    def branches(self, node: int) -> tuple[Ints, Ints, Ints]:
        """The tips of each branch."""
        before, left, right, after = np.split(self.order, self.cuts[node])
        return left, right, np.concatenate([before, after])

    def sums(self, values: Floats) -> Floats:
        """From a row for each tip to nodes x 3 rows: the sums over each branch."""
        before = np.zeros((len(values) + 1, *values.shape[1:]))
        np.cumsum(values[self.order], axis=0, out=before[1:])
        start, middle, stop = before[self.cuts.T]
        return np.stack([middle - start, stop - middle, before[-1] - stop + start], axis=1)

    def depth_differences(self, distances: Floats) -> Floats:
        """Nodes x 3: how much further branch b is from branch b + 1 than from b + 2, on average."""
        sizes = self.sums(np.ones(len(distances)))
        start, middle, stop = self.cuts.T[:, :, None]
        place = self.order.argsort()
        left, right = (start <= place) & (place < middle), (middle <= place) & (place < stop)
        sums = self.sums(distances)
        opposite = np.stack(  # to each branch: the mean distance between the other two
            [
                (sums[:, REST] * right).sum(axis=1),
                (sums[:, REST] * left).sum(axis=1),
                (sums[:, LEFT] * right).sum(axis=1),
            ],
            axis=1,
        ) * (sizes / sizes.prod(axis=1, keepdims=True))
        return np.roll(opposite, -2, axis=1) - np.roll(opposite, -1, axis=1)
