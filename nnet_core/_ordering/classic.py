"""The ordering of Bryant, Moulton and Spillner (2007), Figure 2.

A cluster is a path of taxa, reduced to the two elements at its ends. An element keeps the number
of the taxon at its end of the path, so that joining two elements links two taxa of the cycle.
"""

import numpy as np

from nnet_core._ordering.clusters import closest_clusters, merge_clusters, start_clusters
from nnet_core._ordering.cycles import TIE
from nnet_core._ordering.links import from_links
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import inner_kernel, kernel, pointer
from nnet_core._util.lanes import LANES, lane_sum, load, spread

Reduction = tuple[float, float, float]
_PAIRS = ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3))  # pair 5 − i is what pair i leaves


def classic_cycle(distances: Floats, reduction: Reduction = (1 / 3, 1 / 3, 1 / 3)) -> Ints:
    n = len(distances)
    if n <= 3:
        return np.arange(n)
    links, share, ends = np.empty((n, 2), np.int64), np.empty(n), np.empty((n, 2), np.int64)
    elements = distances.copy()
    tolerance = _join_to_four(distances, np.empty((n, n)), elements, share, ends, reduction, links)
    _finish(distances, elements, share, ends, reduction, tolerance, links[-4:])
    return from_links(links)


@kernel
def _join_to_four(
    distances: Floats,
    between: Floats,
    elements: Floats,
    share: Floats,
    ends: Ints,
    reduction: Reduction,
    links: Ints,
) -> float:
    """Join clusters until four are left, which then come first in `ends`. Returns the tolerance."""
    n = len(distances)
    total, reach, floor, row = np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n)
    alive = np.ones(n, np.bool_)
    tolerance = TIE * start_clusters(distances, between, total, reach, floor)
    for x in range(n):
        share[x], ends[x, 0], ends[x, 1] = 1.0, x, x
    for count in range(n, 4, -1):
        a, b = closest_clusters(between, reach, floor, tolerance)
        link = _join(distances, elements, share, ends, count, a, b, reduction, tolerance)
        links[n - count, 0], links[n - count, 1] = link
        _cluster_distances(elements, ends, a, row)
        merge_clusters(between, total, alive, reach, floor, count - 1, a, b, row)
    count = 0
    for c in range(n):
        if alive[c]:
            ends[count, 0], ends[count, 1], count = ends[c, 0], ends[c, 1], count + 1
    return tolerance


@kernel
def _finish(
    distances: Floats,
    elements: Floats,
    share: Floats,
    ends: Ints,
    reduction: Reduction,
    tolerance: float,
    links: Ints,
) -> None:
    """Find the last four links. Q always ties here, so each pair of least Q is tried at each step.

    The first of the shortest endings wins. They are tried on copies of the few elements left.
    """
    taxa, size = np.empty(8, np.int64), 0
    for x in range(len(share)):
        if share[x] > 0:
            taxa[size], size = x, size + 1
    means, q, least = np.zeros((4, 4)), np.zeros(6), np.inf
    for c in range(4):
        _cluster_distances(elements, ends[:4], c, means[c])
    for i in range(6):  # Q of a pair goes with its distance plus that of the other pair
        q[i] = means[_PAIRS[i]] + means[_PAIRS[5 - i]]
        least = min(least, q[i])

    direct, small, parts = np.zeros((size, size)), np.zeros((size, size)), np.zeros(size)
    last, endings = np.empty((4, 2), np.int64), np.empty((18, 8), np.int64)
    lengths, shortest = np.zeros(18), np.inf
    for way in range(18):
        if q[way // 3] > least + 2 * tolerance:
            lengths[way] = np.inf
            continue
        for i in range(size):
            parts[i] = share[taxa[i]]
            for j in range(size):
                direct[i, j], small[i, j] = distances[taxa[i], taxa[j]], elements[taxa[i], taxa[j]]
            for end in range(8):
                if ends[end >> 1, end & 1] == taxa[i]:
                    last[end >> 1, end & 1] = i
        for step, pair in enumerate((way // 3, (0, 1, 3)[way % 3], 0, 0)):
            a, b = _PAIRS[pair]
            x, y = last[0, 0], last[0, 1]  # the link that closes the cycle
            if step < 3:
                x, y = _join(direct, small, parts, last, 4 - step, a, b, reduction, tolerance)
            for c in range(b, 3):
                last[c, 0], last[c, 1] = last[c + 1, 0], last[c + 1, 1]
            endings[way, 2 * step], endings[way, 2 * step + 1] = taxa[x], taxa[y]
            lengths[way] += direct[x, y]
        shortest = min(shortest, lengths[way])
    way = 0
    while lengths[way] > shortest + tolerance:
        way += 1
    for end in range(8):
        links[end >> 1, end & 1] = endings[way, end]


@inner_kernel
def _cluster_distances(elements: Floats, ends: Ints, a: int, row: Floats) -> None:
    """Fill `row` with the mean distance from cluster a to each cluster."""
    n, pairs = len(elements), pointer(ends, 0)
    one, other = pointer(elements, n * pairs[2 * a]), pointer(elements, n * pairs[2 * a + 1])
    for c in range(len(ends)):
        x, y = pairs[2 * c], pairs[2 * c + 1]
        row[c] = (one[x] + one[y] + other[x] + other[y]) / 4


@inner_kernel
def _q_hat(d: Floats, share: Floats, factor: int, x: int, y: int) -> float:
    """Equation 4, where `factor` is m̂ − 2."""
    one, other = pointer(d, x * len(d)), pointer(d, y * len(d))
    lanes, whole = spread(0.0), len(share) & -LANES
    for j in range(0, whole, LANES):
        lanes = lanes + (load(one, j) + load(other, j)) * load(share, j)
    total = lane_sum(lanes)
    for j in range(whole, len(share)):
        total += (one[j] + other[j]) * share[j]
    return factor * one[y] - total


@inner_kernel
def _reduce(elements: Floats, share: Floats, x: int, y: int, z: int, reduction: Reduction) -> None:
    """Equation 1. The new elements u and v take the places of x and z."""
    alpha, beta, gamma = reduction
    n, d = len(elements), pointer(elements, 0)
    from_x, from_y, from_z = pointer(d, x * n), pointer(d, y * n), pointer(d, z * n)
    within = alpha * from_x[y] + beta * from_x[z] + gamma * from_y[z]
    share[y] = 0
    for a in range(n):
        if share[a] > 0 and a != x and a != z:
            from_x[a] = d[a * n + x] = (alpha + beta) * from_x[a] + gamma * from_y[a]
            from_z[a] = d[a * n + z] = alpha * from_y[a] + (beta + gamma) * from_z[a]
    from_x[z] = from_z[x] = within


@inner_kernel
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
