"""The ordering of Bryant, Moulton and Spillner (2007), Figure 2.

A cluster is a path of taxa, reduced to the two elements at its ends. An element keeps the number
of the taxon at its end of the path, so that joining two elements links two taxa of the cycle.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from nnet_core._ordering.clusters import Clusters
from nnet_core._ordering.cycles import TIE, from_links
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel, submatrix, unsigned, vector_kernel

Links = list[tuple[int, int]]
Reduction = tuple[float, float, float]


def classic_cycle(distances: Floats, reduction: Reduction = (1 / 3, 1 / 3, 1 / 3)) -> Ints:
    n = len(distances)
    if n <= 3:
        return np.arange(n)
    tolerance = TIE * float(distances.max())
    clusters = Clusters(distances, tolerance)
    elements = submatrix(distances, np.arange(n))
    ends = np.repeat(np.arange(n), 2).reshape(n, 2)
    share, row = np.ones(n), np.zeros(n)
    links, rules = [], (reduction, tolerance)
    while clusters.count > 4:
        a, b = clusters.closest()
        links.append(_join(distances, elements, share, ends, clusters.count, a, b, *rules))
        _cluster_distances(elements, ends, a, row)
        clusters.merge(a, b, row)

    # Q always ties from here on, so every way to finish is tried, on the few elements left.
    taxa = np.flatnonzero(share)
    last = np.searchsorted(taxa, ends[clusters.alive])
    direct, small = submatrix(distances, taxa), submatrix(elements, taxa)
    endings = list(_endings(direct, small, share[taxa], last, [0, 1, 2, 3], *rules))
    lengths = [sum(direct[link] for link in ending) for ending in endings]
    shortest = min(lengths) + tolerance
    ending = next(e for e, length in zip(endings, lengths, strict=True) if length <= shortest)
    return from_links(n, links + taxa[np.array(ending)].tolist())


def _endings(
    distances: Floats,
    elements: Floats,
    share: Floats,
    ends: Ints,
    alive: list[int],
    reduction: Reduction,
    tolerance: float,
) -> Iterator[Links]:
    """The links that close the cycle, for each choice among the pairs of least Q."""
    if len(alive) == 1:
        yield [tuple(ends[alive[0]])]
        return
    pairs = list(combinations(alive, 2))
    if len(alive) == 4:  # Q of a pair goes with its distance plus that of the other pair
        means = np.empty((4, 4))
        for a in alive:
            _cluster_distances(elements, ends, a, means[a])
        q = [means[one] + means[other] for one, other in zip(pairs, pairs[::-1], strict=True)]
        pairs = [pair for pair, x in zip(pairs, q, strict=True) if x <= min(q) + 2 * tolerance]
    for a, b in pairs:
        state = elements.copy(), share.copy(), ends.copy()
        link = _join(distances, *state, len(alive), a, b, reduction, tolerance)
        for rest in _endings(distances, *state, [c for c in alive if c != b], reduction, tolerance):
            yield [link, *rest]


@kernel
def _cluster_distances(elements: Floats, ends: Ints, a: int, row: Floats) -> None:
    """Fill `row` with the mean distance from cluster a to each cluster."""
    one, other = elements[ends[a, 0]], elements[ends[a, 1]]
    for c in range(len(ends)):
        x, y = unsigned(ends[c, 0]), unsigned(ends[c, 1])
        row[c] = (one[x] + one[y] + other[x] + other[y]) / 4


@vector_kernel
def _q_hat(d: Floats, share: Floats, factor: int, x: int, y: int) -> float:
    """Equation 4, where `factor` is m̂ − 2."""
    one, other, total = d[x], d[y], 0.0
    for j in range(unsigned(len(share))):
        total += (one[j] + other[j]) * share[j]
    return factor * one[y] - total


@kernel
def _reduce(elements: Floats, share: Floats, x: int, y: int, z: int, reduction: Reduction) -> None:
    """Equation 1. The new elements u and v take the places of x and z."""
    alpha, beta, gamma = reduction
    d = elements
    within = alpha * d[x, y] + beta * d[x, z] + gamma * d[y, z]
    share[y] = 0
    for a in range(len(d)):
        if share[a] > 0 and a != x and a != z:
            d[x, a] = d[a, x] = (alpha + beta) * d[x, a] + gamma * d[y, a]
            d[z, a] = d[a, z] = alpha * d[y, a] + (beta + gamma) * d[z, a]
    d[x, z] = d[z, x] = within


@kernel
def _join(
    distances: Floats,
    elements: Floats,
    share: Floats,
    ends: Ints,
    count: int,
    a: int,
    b: int,
    reduction: Reduction,
    tolerance: float,
) -> tuple[int, int]:
    """Join clusters a and b in a's place, reduce the result, and return the two linked taxa.

    `share` is an element's part in its cluster's mean: 1, ½, or 0 once it is gone.
    `ends[c]` holds the lower and the higher element of cluster c, the same if it has one.
    """
    a0, a1, b0, b1 = ends[a, 0], ends[a, 1], ends[b, 0], ends[b, 1]
    share[a0] = share[a1] = share[b0] = share[b1] = 1
    factor = count + (a0 != a1) + (b0 != b1) - 2
    x, y, best, slack = a0, b0, np.inf, factor * tolerance
    for i in (a0, a1):
        for j in (b0, b1):
            if best < np.inf and (i, j) == (x, y):
                continue
            q = _q_hat(elements, share, factor, i, j)
            # Along a long path the reductions leave the far end less weight than rounding has.
            # The distances of the end taxa themselves still tell such a tie.
            if q < best - slack or (
                q <= best + slack
                and _q_hat(distances, share, factor, i, j)
                < _q_hat(distances, share, factor, x, y) - slack
            ):
                x, y, best = i, j, q

    link = x, y
    w, z = a0 + a1 - x, b0 + b1 - y  # the path is w x y z, where w may be x and z may be y
    ends[a, 0], ends[a, 1] = min(w, z), max(w, z)
    lead = elements[w, x if w != x else y] - elements[z, y if z != y else x]
    if lead > tolerance or (lead >= -tolerance and z < w):  # start from the closer end
        w, x, y, z = z, y, x, w
    if w != x and y != z:
        _reduce(elements, share, w, x, y, reduction)
        _reduce(elements, share, w, y, z, reduction)
    elif w != x or y != z:
        _reduce(elements, share, w, x if w != x else y, z, reduction)
    share[w] = share[z] = 0.5
    return link
