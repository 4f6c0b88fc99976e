"""A significant contrast as a conflict: its taxa, its split and its place in the alignment."""

import numpy as np

from nnet_core._conflict.events import Sets
from nnet_core._conflict.pair_table import PairTable
from nnet_core._conflict.stretch import highest_stretch
from nnet_core._model.conflict import LEVEL, Conflict
from nnet_core._model.split_system import SplitSystem


def describe(
    z: float,
    p: float,
    sets: Sets,
    table: PairTable,
    splits: SplitSystem | None,
    rng: np.random.Generator,
) -> Conflict:
    """A contrast cannot tell which of its two pairs is close. The smaller is called a and b."""
    taxa = [tuple(sorted(t for tip in tips for t in table.members[tip])) for tips in sets]
    a, b, a_sister, b_sister = min(
        (taxa[i], taxa[i ^ 1], taxa[i ^ 2], taxa[i ^ 3]) for i in range(4) if _leads(taxa, i)
    )
    split = None if splits is None else showing_split(splits, a, b, a_sister, b_sister)
    named = z, p, a, b, a_sister, b_sister, split
    if (sites := table.sites) is None:
        return Conflict(*named, None, None, None)
    x, y, x2, y2 = sets
    profile = table.mean(x, x2) + table.mean(y, y2) - table.mean(x, y) - table.mean(x2, y2)
    known = np.flatnonzero(~np.isnan(profile))
    if len(known) < 2:
        return Conflict(*named, None, None, None)
    profile, rate, ranges = profile[known], table.rate[known], tuple(sites[r] for r in known)
    first, stop, stretch_p = highest_stretch(profile, rate, rng)
    start, end = (ranges[first][0], ranges[stop - 1][1]) if stretch_p <= LEVEL else (None, None)
    return Conflict(*named, start, end, stretch_p, tuple(profile.tolist()), ranges)


def _leads(taxa: list[tuple[int, ...]], i: int) -> bool:
    """Whether set i is the smaller one of the smaller pair."""
    sizes = [(len(taxa[k]) + len(taxa[k ^ 1]), len(taxa[k])) for k in range(4)]
    return sizes[i] == min(sizes)


def showing_split(splits: SplitSystem, *sets: tuple[int, ...]) -> int | None:
    """The split that adds most to the contrast of the sets a, b, a's sister and b's sister."""
    shares = []
    for taxa in sets:
        before = np.append(0, np.isin(splits.cycle, taxa).cumsum())
        shares.append((before[splits.stop] - before[splits.start]) / len(taxa))
    a, b, a_sister, b_sister = shares
    added = splits.weight * (a - a_sister) * (b - b_sister)
    return int(added.argmax()) if (added > 0).any() else None
