"""A cycle from its links."""

import numpy as np

from nnet_core._util.arrays import Ints
from nnet_core._util.compiling import kernel


@kernel
def from_links(links: Ints) -> Ints:
    """The cycle in which these n × 2 pairs of taxa, and no others, are neighbours."""
    n = len(links)
    neighbours, cycle = np.zeros(n, np.int64), np.zeros(n, np.int64)  # the sum of each one's two
    cycle[1] = n
    for i in range(n):
        x, y = links[i, 0], links[i, 1]
        neighbours[x] += y
        neighbours[y] += x
        if x == 0 or y == 0:
            cycle[1] = min(cycle[1], x + y)
    for p in range(2, n):
        cycle[p] = neighbours[cycle[p - 1]] - cycle[p - 2]
    return cycle
