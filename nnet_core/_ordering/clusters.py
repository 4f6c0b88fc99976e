"""The first selection step of every agglomeration: the pair of clusters of least Q.

Q is equation 3 of Bryant, Moulton and Spillner, divided by m − 2: the distance between two
clusters less the `reach` of each, where a cluster's reach is its summed distance over m − 2.
"""

import numpy as np

from nnet_core._util.arrays import Bools, Floats
from nnet_core._util.compiling import kernel, pointer, unsigned, vector_kernel

_FAR = 1e300


class Clusters:
    """The distances between the clusters. A cluster goes by the lowest taxon in it.

    `between` is n × n, and only entries between two different clusters that are `alive` mean
    anything. `total` holds its row sums, and `count` is the number of clusters, m.

    A full scan at every step would take O(n³) time. Instead each row keeps a `floor` under its
    least distance − reach, and is scanned only when that floor could beat the best pair so far.
    """

    def __init__(self, distances: Floats, tolerance: float) -> None:
        self.count = n = len(distances)
        self.between, self.alive = np.empty((n, n)), np.ones(n, np.bool_)
        self.total, self._reach, self._floor = np.zeros((3, n))
        self._tolerance = tolerance
        start_clusters(distances, self.between, self.total, self._reach, self._floor)

    def closest(self) -> tuple[int, int]:
        """The pair a < b of least Q, the lowest of those that tie. Needs three clusters."""
        return closest_clusters(self.between, self._reach, self._floor, self._tolerance)

    def merge(self, a: int, b: int, row: Floats) -> None:
        """Make one cluster of a < b, whose distance to each other cluster c is `row[c]`."""
        self.count -= 1
        merge_clusters(
            self.between, self.total, self.alive, self._reach, self._floor, self.count, a, b, row
        )


@vector_kernel
def start_clusters(
    distances: Floats, between: Floats, total: Floats, reach: Floats, floor: Floats
) -> float:
    """Make each taxon a cluster, and return the largest distance. `total` must be zero."""
    n, largest = len(distances), 0.0
    for i in range(unsigned(n)):
        for j in range(unsigned(n)):
            between[i, j] = value = distances[i, j]
            total[j] += value
            largest = value if value > largest else largest
    for i in range(n):
        between[i, i], reach[i], floor[i] = _FAR, total[i] / max(n - 2, 1), -_FAR
    return largest


@vector_kernel
def _least(row: Floats, reach: Floats) -> float:
    least = _FAR
    for j in range(unsigned(len(row))):
        value = row[j] - reach[j]
        least = value if value < least else least
    return least


@kernel
def closest_clusters(
    between: Floats, reach: Floats, floor: Floats, tolerance: float
) -> tuple[int, int]:
    n, floor = len(reach), pointer(floor, 0)
    likeliest, best = 0, _FAR
    for i in range(n):
        if floor[i] - reach[i] < best:
            likeliest, best = i, floor[i] - reach[i]
    best = _least(between[likeliest], reach) - reach[likeliest]
    for i in range(n):
        if floor[i] - reach[i] <= best + 2 * tolerance:
            floor[i] = _least(between[i], reach)
            best = min(best, floor[i] - reach[i])
    for a in range(n):
        if floor[a] - reach[a] <= best + tolerance:
            for b in range(n):
                if between[a, b] - reach[b] - reach[a] <= best + tolerance:
                    return min(a, b), max(a, b)
    raise ValueError("the distances are not finite")


@kernel
def merge_clusters(
    between: Floats,
    total: Floats,
    alive: Bools,
    reach: Floats,
    floor: Floats,
    count: int,
    a: int,
    b: int,
    row: Floats,
) -> None:
    share, total = 1 / max(count - 2, 1), pointer(total, 0)
    reach, floor = pointer(reach, 0), pointer(floor, 0)
    alive[b], reach[b], floor[b] = False, -_FAR, _FAR
    summed, drift = 0.0, -_FAR
    for c in range(len(row)):
        if alive[c] and c != a:
            total[c] += row[c] - between[a, c] - between[b, c]
            between[a, c] = between[c, a] = row[c]
            summed += row[c]
            drift = max(drift, total[c] * share - reach[c])
            reach[c] = total[c] * share
    total[a], reach[a], floor[a] = summed, summed * share, -_FAR
    for c in range(len(row)):
        if alive[c] and c != a:
            floor[c] = min(floor[c] - drift, row[c] - reach[a])
