"""Circular split systems to lay out, draw and write."""

import numpy as np

from nnet_core._model.split_system import SplitSystem


def system(cycle, runs, weights):
    """Splits from their (start, stop) runs, heaviest first."""
    weights = np.array(weights, float)
    start, stop = np.array(runs, int).reshape(-1, 2).T
    splits = SplitSystem(np.array(cycle), start, stop, weights)
    return splits.select(np.argsort(-weights, kind="stable"))


def all_runs(n):
    return [(start, stop) for stop in range(n) for start in range(stop)]


def scattered(n, share, seed):
    """Any runs at all, so that some taxa lack a split of their own and some are twins."""
    random = np.random.default_rng(seed)
    runs = [run for run in all_runs(n) if random.random() < share]
    return system(random.permutation(n), runs, random.uniform(0.1, 1, len(runs)))


def treelike(n, seed, *, tips=1.0, conflict=1.0):
    """Like real data: a tree, light splits that conflict with it, and `tips` times long leaves."""
    random = np.random.default_rng(seed)
    weights = {(0, n - 1): random.exponential()}
    clades = [(0, n - 1)]
    for start, stop in clades:
        if stop - start > 1:
            cut = int(random.integers(start + 1, stop))
            for run in (start, cut), (cut, stop):
                clades.append(run)
                size = run[1] - run[0]
                weights[run] = random.exponential(tips if size == 1 else np.log(size))
    for clade in random.integers(len(clades), size=int(conflict * n)):
        start, stop = np.clip(clades[clade] + random.integers(-2, 3, 2), 0, n - 1).tolist()
        if stop - start > 1:
            weights.setdefault((start, stop), random.exponential(0.2))
    weights = {run: weight for run, weight in weights.items() if weight > 0}
    return system(random.permutation(n), [*weights], [*weights.values()])


SMALL = {
    "one taxon": system([0], [], []),
    "two taxa": system([1, 0], [(0, 1)], [0.5]),
    "two twins": system([0, 1], [], []),
    "three taxa": system([2, 0, 1], [(0, 1), (1, 2), (0, 2)], [1, 2, 3]),
    "all identical": system([3, 1, 0, 2, 4], [], []),
    "bare box": system([0, 1, 2, 3], [(0, 2), (1, 3)], [2, 1]),
    "every split": scattered(9, 1, seed=1),
    "sparse": scattered(14, 0.08, seed=2),
    "half": scattered(12, 0.5, seed=3),
    "tree": treelike(20, seed=4, conflict=0),
    "no leaves": treelike(25, seed=5, tips=0),
    "treelike": treelike(30, seed=6),
}


def path_lengths(splits):
    """Taxa × taxa, from the definition: the summed weight of the splits that part a pair."""
    n = len(splits.cycle)
    lengths = np.zeros((n, n))
    for start, stop, weight in zip(splits.start, splits.stop, splits.weight, strict=True):
        inside = np.isin(np.arange(n), splits.cycle[start:stop])
        lengths += weight * (inside[:, None] != inside)
    return lengths


def crossings(ends, rounding=0):
    """The number of pairs of segments (rows of two complex ends) that cross inside both.

    `rounding` is how far the ends may be from their true places.
    """
    start, step = ends[:, :1], ends[:, 1:] - ends[:, :1]
    sides = [((end - start) * step.conj()).imag for end in ends.T]
    least = np.abs(step) * (rounding + 1e-9 * np.abs(ends).max(initial=0))
    straddles = (np.minimum(*sides) < -least) & (np.maximum(*sides) > least)
    return int((straddles & straddles.T).sum()) // 2
