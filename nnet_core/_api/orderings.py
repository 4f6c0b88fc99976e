"""The mathematics of Levy and Pachter (2011), for a program to call. Taxa are row indices."""

import operator
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nnet_core._model.distance_matrix import checked_distances
from nnet_core._ordering.agglomeration import WEIGHTINGS, Agglomeration, join_paths
from nnet_core._ordering.cycles import TIE, tour_length
from nnet_core._settings import parse_settings
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import kernel, submatrix
from nnet_core._util.errors import InputError, short_list


class Violation(NamedTuple):
    amount: float
    quartet: tuple[int, ...] | None


def agglomerate(
    distances: ArrayLike, *, weighting: str = "tree", alpha: float = 0.5
) -> Agglomeration:
    """Algorithm 1 of Levy and Pachter: a `cycle` of the rows, and a `tree` that agrees with it.

    Parameters
    ----------
    distances : array of shape (n, n)
        Identical rows are not merged.
    weighting : {tsp, tree, hybrid, bionj, unreduced, original}, default 'tree'
        As for the setting `ordering`; original is their equation 8.
    alpha : float, default 0.5
        The tree weighting of tree and hybrid.

    Returns
    -------
    cycle : array of row indices
    tree : Tree
        Its nodes are the rows and then the inner nodes. It has each node's `parent`, and the
        `length` of its branch.

    Examples
    --------
    >>> d = [[0, 5, 2, 5], [5, 0, 5, 2], [2, 5, 0, 5], [5, 2, 5, 0]]
    >>> cycle, tree = agglomerate(d, weighting="tsp")
    >>> tree.parent.tolist(), tree.length.tolist()
    ([4, 5, 4, 5, 5, -1], [1.0, 1.0, 1.0, 1.0, 3.0, nan])
    """
    if not isinstance(weighting, str) or weighting not in WEIGHTINGS:
        raise InputError(f"weighting must be one of {', '.join(WEIGHTINGS)}, not {weighting!r}")
    alpha = parse_settings({"alpha": alpha})["alpha"]
    if alpha != 0.5 and weighting not in ("tree", "hybrid"):
        raise InputError(f"alpha belongs to the weightings tree and hybrid, not to {weighting}")
    return join_paths(checked_distances(distances), weighting, alpha)


def balanced_length(distances: ArrayLike, paths: Iterable[Sequence[int]]) -> float:
    """Half the mean length of the tours that contain all the `paths` (Definition 20).

    Parameters
    ----------
    distances : array of shape (n, n)
    paths : lists of row indices
        A row that is in no path is a path of its own.

    Returns
    -------
    float

    Examples
    --------
    >>> d = [[0, 1, 2, 1], [1, 0, 1, 2], [2, 1, 0, 1], [1, 2, 1, 0]]
    >>> balanced_length(d, [[0, 1]]), balanced_length(d, [[0, 1, 2, 3]])
    (2.5, 2.0)
    """
    d = checked_distances(distances)
    given, rest = _checked_paths(paths, len(d), "paths")
    given += list(rest[:, None])
    if len(given) == 1:
        return tour_length(d, given[0]) / 2
    within = sum(d[path[:-1], path[1:]].sum() for path in given)
    ends = np.array([(path[0], path[-1]) for path in given])
    mu = np.bincount(ends.ravel(), minlength=len(d)) / 2
    between = np.einsum("i,ij,j", mu, d, mu) - d[ends[:, 0], ends[:, 1]].sum() / 2
    # Any two of the m paths are neighbours in 2 / (m − 1) of the tours; `between` has each twice.
    return float(within + between / (len(given) - 1)) / 2


def kalmanson_violation(distances: ArrayLike, cycle: Sequence[int]) -> Violation:
    """The largest violation of the Kalmanson conditions (Definition 7), found in O(n³) time.

    Parameters
    ----------
    distances : array of shape (n, n)
    cycle : list of row indices
        Every row, in circular order.

    Returns
    -------
    amount : float
        d(i, l) + d(j, k) − d(i, k) − d(j, l), or 0 if no violation is larger than rounding errors.
    quartet : tuple or None
        The rows (i, j, k, l) in the order of the cycle, or None if there is no violation.

    Examples
    --------
    >>> d = [[0, 1, 2, 1], [1, 0, 1, 2], [2, 1, 0, 1], [1, 2, 1, 0]]
    >>> kalmanson_violation(d, [0, 1, 2, 3])
    Violation(amount=0.0, quartet=None)
    >>> kalmanson_violation(d, [0, 2, 1, 3])
    Violation(amount=2.0, quartet=(2, 1, 3, 0))
    """
    d = checked_distances(distances)
    (order,), rest = _checked_paths([cycle], len(d), "cycle")
    if len(rest):
        raise InputError(f"cycle must hold every row, but it lacks {short_list(rest)}")
    amount, positions = _worst_quartet(submatrix(d, order))
    if amount <= TIE * d.max():
        return Violation(0.0, None)
    return Violation(amount, tuple(order[list(positions)].tolist()))


@kernel
def _worst_quartet(d: Floats) -> tuple[float, tuple[int, int, int, int]]:
    """For each i < j, go on round the cycle and remember the k that has been worst so far."""
    n = len(d)
    worst, quartet = 0.0, (0, 0, 0, 0)
    for i in range(n):
        for j in range(i + 1, n):
            highest, k = -np.inf, 0
            for x in range(j + 1 - n, i):  # negative indices are those after j
                lead = d[j, x] - d[i, x]
                if highest - lead > worst:
                    worst, quartet = highest - lead, (i, j, k, x)
                if lead > highest:
                    highest, k = lead, x
    return worst, quartet


def _checked_paths(paths: Iterable[Sequence[int]], n: int, name: str) -> tuple[list[Ints], Ints]:
    """The paths as arrays, and the rows that are in none."""
    try:
        lists = [[operator.index(row) for row in path] for path in paths]
    except TypeError:
        kind = "a sequence" if name == "cycle" else "sequences"
        raise InputError(f"{name} must be {kind} of row indices") from None
    rows = [row for path in lists for row in path]
    if not all(lists):
        raise InputError(f"{name} must not be empty")
    if unknown := [row for row in rows if not 0 <= row < n]:
        raise InputError(f"{name}: the rows are 0 to {n - 1}, so there is no {short_list(unknown)}")
    counts = np.bincount(np.array(rows, np.int64), minlength=n)
    if counts.max() > 1:
        raise InputError(f"{name}: these rows come twice: {short_list(np.flatnonzero(counts > 1))}")
    return [np.array(path) for path in lists], np.flatnonzero(counts == 0)
