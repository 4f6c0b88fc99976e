"""Mending the tree where patchy data have misled neighbor joining.

When taxa lack different genes, each distance comes from other genes. Such distances can give a
wrong tree, and the contrasts of a wrong tree are not 0. Within a run there is no such problem. So
each inner edge is judged on the runs in which the four branches around it all have data.
"""

from collections.abc import Iterator

import numpy as np

from nnet_core._conflict.contrasts import Contrasts
from nnet_core._conflict.forks import LEFT, REST, RIGHT, ROOT, Forks
from nnet_core._conflict.pair_table import PairTable, ratio
from nnet_core._util.arrays import Bools, Floats

_MOST_PASSES = 10
_CLEAR = 1.0  # the z by which another arrangement must be better


def mended(table: PairTable, forks: Forks, value: Floats, slope: Floats) -> Forks:
    """After nearest-neighbour interchanges. It is `forks` itself if none is made."""
    if (table.data == table.data[0]).all():
        return forks
    for _ in range(_MOST_PASSES):
        children, n = forks.children(), len(forks.order)
        edges = _inner_edges(children)
        gains = _gains(Contrasts(table, forks), forks, edges, value, slope)
        changed: set[int] = set()
        for edge in np.argsort(-gains.max(axis=1).round(9), kind="stable"):
            node, other, side = edges[edge]
            if gains[edge].max() > _CLEAR and not changed & {node, other}:
                changed |= {node, other}
                ours, theirs, k = children[n + node], children[n + other], gains[edge].argmax()
                ours[k], theirs[side] = theirs[side], ours[k]
        if not changed:
            break
        forks = Forks.of_children(children)
    return forks


def _inner_edges(children: dict[int, list[int]]) -> list[tuple[int, int, int]]:
    """The node below each edge, the node at its other end, and a branch there that leads away."""
    n = len(children) + 1
    edges = [
        (child - n, parent - n, 1 - side)
        for parent, pair in children.items()
        for side, child in enumerate(pair)
        if child >= n and parent != ROOT
    ]
    one, other = children[ROOT]
    return edges + [(one - n, other - n, LEFT)] * (min(one, other) >= n)


def _gains(
    contrasts: Contrasts,
    forks: Forks,
    edges: list[tuple[int, int, int]],
    value: Floats,
    slope: Floats,
) -> Floats:
    """Edges x 2: the z of what is gained if the left or the right branch moves across the edge.

    The branches are a and b at one end and c and d at the other. Of the three ways to pair them,
    the true one has the least sum of distances. These are balanced means (Desper and Gascuel 2002)
    over the tips that have data in a run.
    """
    cuts, facing, has = forks.cuts, forks.facing(), contrasts.weight > 0
    filled = forks.sums(has[forks.order.argsort()]) > 0
    beyond = {node: slice(*cuts[other, side : side + 2]) for node, other, side in edges}
    between = np.zeros(filled.shape)  # for each branch: the distance between the other two
    to_c = np.zeros(filled[:, :2].shape)
    for (node, left, right), shares in zip(
        contrasts.branch_sums(value, slope), _shares(forks, filled, has), strict=True
    ):
        start, middle, stop = cuts[node]
        for side, row, tip, end in ((LEFT, left, start, middle), (RIGHT, right, middle, stop)):
            if end - tip == 1:
                row *= ratio(1.0, contrasts.weight[tip])
            between[node, 1 - side] = _sum(row, shares, slice(start), slice(stop, None))
            to_c[node, side] = 2 * _sum(row, shares, beyond.get(node, slice(0)))
        between[node, REST] = _sum(left, shares, slice(middle, stop))
        for row in (left, right):
            row *= np.where(filled[node, LEFT] & filled[node, RIGHT], 0.5, 1)
    node, other, _ = np.array(edges).T
    (ac, bc), ab = to_c[node].swapaxes(0, 1), between[node, REST]
    ad, bd = 2 * between[node, RIGHT] - ac, 2 * between[node, LEFT] - bc
    cd = between[other, facing[other, node]]
    terms = (ab + cd - np.stack([bc + ad, ac + bd])) * (filled[node] & filled[other]).all(axis=1)
    return (terms.sum(axis=2) / np.sqrt(np.vecdot(terms, terms) + contrasts.least_variance)).T


def _shares(forks: Forks, filled: Bools, has: Bools) -> Iterator[Floats]:
    """For each node, tips x runs: the share of a tip in its branch.

    It halves at each fork on the way to the tip whose three branches have data in the run.
    """
    cuts, halves = forks.cuts, np.asarray(filled.all(axis=1), np.int16)
    depth = np.zeros(has.shape, np.int16)  # the number of such forks above each tip
    for (start, _, stop), counts in zip(cuts, halves, strict=True):
        depth[start:stop] += counts
    powers, places = 0.5 ** np.arange(len(cuts) + 1), np.arange(len(has))
    for is_above in forks.above():
        path = np.flatnonzero(is_above)  # from the node itself up to the root
        # A tip's way leaves this path at one node, or passes the root.
        leaves = cuts[path[::-1], 0].searchsorted(places, "right")
        leaves = len(path) - np.minimum(leaves, len(path) - cuts[path, 2].searchsorted(places + 1))
        own = np.vstack([halves[path], 0 * halves[0]])
        upto = own.cumsum(axis=0, dtype=np.int16)
        climbed, not_passed = upto - own[0], upto[-1] - upto + own
        yield powers.take(depth + (climbed - not_passed)[leaves]) * has


def _sum(row: Floats, shares: Floats, *parts: slice) -> Floats:
    return np.sum([np.einsum("tr,tr->r", row[part], shares[part]) for part in parts], axis=0)
