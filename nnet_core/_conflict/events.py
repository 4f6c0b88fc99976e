"""One event moves many contrasts. This chooses the few that are listed for it."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from nnet_core._conflict.forks import Forks
from nnet_core._conflict.scores import Scores
from nnet_core._util.arrays import Bools, Floats, Ints

Sets = tuple[Ints, Ints, Ints, Ints]  # a, b, a's sister and b's sister


def leading_contrasts(forks: Forks, scores: Scores) -> Iterator[tuple[float, Sets]]:
    """The |z| and the four sets of each contrast to list, strongest first."""
    facing, above, strength = forks.facing(), forks.above(), abs(scores.z)
    peaks = np.argwhere(scores.significant() & _is_peak(strength, above)).tolist()
    listed: list[list[int]] = []
    for x, y in sorted(peaks, key=lambda pair: -round(strength[pair[0], pair[1]], 9)):
        if any(_along_one_path(above[[x, y, *stronger]]) for stronger in listed):
            continue
        listed.append([x, y])
        a, a_sister = (forks.branches(x)[(facing[x, y] + k) % 3] for k in (1, 2))
        b, b_sister = (forks.branches(y)[(facing[y, x] + k) % 3] for k in (1, 2))
        if scores.z[x, y] > 0:  # a is far from b, and so close to b's sister
            b, b_sister = b_sister, b
        yield float(strength[x, y]), (a, b, a_sister, b_sister)


def _is_peak(strength: Floats, above: Bools) -> Bools:
    """Whether a contrast is at least as strong as those with one of its nodes moved by one edge."""
    strength = strength + strength.T
    nearby, higher = strength.copy(), np.triu(above, 1)
    for node in range(len(above) - 1):
        # The tree hangs from one of its edges. The nodes at its ends have no node above them.
        parent = higher[node].argmax() if higher[node].any() else len(above) - 1
        np.maximum(nearby[node], strength[parent], out=nearby[node])
        np.maximum(nearby[parent], strength[node], out=nearby[parent])
    return strength >= np.maximum(nearby, nearby.T) - 1e-9


def _along_one_path(above: Bools) -> bool:
    """Whether the nodes of two contrasts lie on one path, and the contrasts share an edge of it.

    A hybrid moves only contrasts whose two nodes lie on the path between its parents. Those on
    either side of the hybrid itself share no edge, so each parent can have a row.
    """
    one, other = above[0] ^ above[1], above[2] ^ above[3]  # an edge goes by the node below it
    longest = max(np.count_nonzero(x ^ y) for x, y in combinations(above, 2))
    return bool((one & other).any()) and np.count_nonzero(one | other) == longest
