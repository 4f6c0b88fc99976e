"""The counts of all pairs in all runs, and the rates and distances that they give."""

from copy import copy

import numpy as np

from nnet_core._distances.undefined import fill
from nnet_core._model.alignment import chunks
from nnet_core._model.runs import Counts, NotTestable, Runs
from nnet_core._util.arrays import Bools, Floats, Ints

FEWEST_TIPS, MOST_TIPS = 4, 2000
ROUNDING = 1e-6  # relative to the largest distance; counts may be stored in single precision
_BATCH = 25  # runs that are stored at a time
_FEW_RUNS = 5  # fewer runs cannot make a contrast significant, or show how much it varies


class PairTable:
    """The tips that take part in the test, and their counts.

    `differing[pair[i, j]]` has the counts of two tips in each run, and so has `shared`. Tip i here
    stands for the identical tips `members[i]` of the data.
    """

    data: Floats  # tips x runs: how much data a tip has

    def __init__(self, runs: Runs) -> None:
        if runs.tips > MOST_TIPS:
            raise NotTestable(f"it takes at most {MOST_TIPS:,} taxa, and there are {runs.tips:,}")
        self.differing, self.shared, self.pair = _stored(runs)
        self.members = _distinct(
            self.differing.sum(axis=1, dtype=float)[self.pair],
            self.shared.sum(axis=1, dtype=float)[self.pair],
        )
        self.differing[self.pair.diagonal()] = 0
        self._keep(np.array([tips[0] for tips in self.members], int), "distinct taxa with data")
        thin = self._thin_tips()
        self.left_out = sorted(tip for i in np.flatnonzero(thin) for tip in self.members[i])
        self.members = [self.members[i] for i in np.flatnonzero(~thin)]
        self._keep(np.flatnonzero(~thin), "distinct taxa that share enough data")
        self.sites, self._site = runs.sites, runs.site
        self._measure()

    def among(self, tips: Ints) -> "PairTable":
        """The table of some tips, with the rates and weights that they have here."""
        part, pairs = copy(self), np.ix_(tips, tips)
        part.members = [self.members[tip] for tip in tips]
        part.data, part.weight = self.data[tips], self.weight[tips]
        part.pair, part.p, part.overlap = self.pair[pairs], self.p[pairs], self.overlap[pairs]
        return part

    def join_runs(self, first: Ints) -> None:
        """Make longer runs, which begin at these."""
        if self.sites is not None:
            last = np.append(first[1:], len(self.sites)) - 1
            self.sites = tuple(
                (self.sites[a][0], self.sites[b][1]) for a, b in zip(first, last, strict=True)
            )
        self.differing = _joined(self.differing, first)
        self.shared = _joined(self.shared, first)
        self.data = np.add.reduceat(self.data, first, axis=1)
        self._measure()

    def _measure(self) -> None:
        self.rate, self.p, self.overlap = self._rates()
        size = self.data.max(axis=0)
        self.mass = self.rate * size  # what each run counts for
        self.weight = self.data * ratio(1.0, size)  # and each tip in it, from 0 to 1
        # What one more site would add, which moves a contrast by 2. A contrast that hardly any site
        # speaks for is tiny, but it can have the same sign in all runs.
        least = 2 * self._site / (self.p.max() or 1) + ROUNDING * self.mass.sum()
        self.least_variance = float(least**2)

    def _keep(self, tips: Ints, what: str) -> None:
        if len(tips) < FEWEST_TIPS:
            raise NotTestable(
                f"it needs at least {FEWEST_TIPS} {what}, and the data have {len(tips)}"
            )
        self.pair = self.pair[np.ix_(tips, tips)]
        self.data = self.shared[self.pair.diagonal()].astype(float)

    def _thin_tips(self) -> Bools:
        """Tips to leave out, so that no distance rests on a few sites that only its pair has.

        Two tips may have data in the same runs, but at different sites. If they also differ in
        hardly any run, the runs cannot show how uncertain their distance is.
        """
        n = len(self.pair)
        thin = np.zeros((n, n), bool)
        for i in range(n):
            pairs = self.pair[i, :i]
            alike = np.flatnonzero(np.count_nonzero(self.differing[pairs], axis=1) < _FEW_RUNS)
            possible = np.minimum(self.data[i], self.data[alike])
            thin[i, alike] = (np.count_nonzero(possible, axis=1) >= _FEW_RUNS) & (
                self.shared[pairs[alike]].sum(axis=1, dtype=float) < possible.sum(axis=1) / 2
            )
        thin |= thin.T
        left_out = np.zeros(n, bool)
        for tip in np.argsort(self.data.sum(axis=1), kind="stable"):  # the least data first
            left_out[tip] = thin[tip, ~left_out].any()
        return left_out

    def _rates(self) -> tuple[Floats, Floats, Floats]:
        """The relative rate of each run, the p-distances at the mean rate, and each pair's overlap.

        A pair that shares only fast runs is not further apart for that. The overlap is what two
        tips share, over what the one with less data has in each run.
        """
        n, runs = self.data.shape
        i, j = np.tril_indices(n, -1)
        pairs, parts = self.pair[i, j], list(chunks(len(i), runs, 2**15))
        of_pair, of_run = np.empty(len(pairs)), np.zeros(runs)
        for part in parts:
            differing = self.differing[pairs[part]].astype(float)
            of_pair[part] = differing.sum(axis=1)
            of_run += differing.sum(axis=0)
        rate, exposure = np.ones(runs), np.empty(len(pairs))
        for last in (False, False, False, False, False, True):
            expected = np.zeros(runs)
            for part in parts:
                shared = self.shared[pairs[part]].astype(float)
                exposure[part] = shared @ rate
                expected += ratio(of_pair[part], exposure[part]) @ shared
            if not last:
                rate = ratio(of_run, expected)
                rate /= rate.mean() or 1
        p, overlap = np.zeros((n, n)), np.zeros((n, n))
        p[i, j] = p[j, i] = np.where(exposure > 0, ratio(of_pair, exposure), np.nan)
        fill(p)
        possible = [np.minimum(self.data[tip], self.data[:tip]) @ rate for tip in range(n)]
        overlap[i, j] = overlap[j, i] = ratio(exposure, np.concatenate(possible))
        return rate, p, overlap

    def without_folds(self, folds: int) -> Floats:
        """Folds x tips x tips: the p-distances without the runs k, k + folds, k + 2 folds, …"""
        kept = np.arange(len(self.rate))[:, None] % folds != np.arange(folds)
        i, j = np.tril_indices(len(self.p), -1)
        differing = self.differing[self.pair[i, j]] @ kept.astype(float)
        exposure = self.shared[self.pair[i, j]] @ (kept * self.rate[:, None])
        p = np.zeros((folds, *self.p.shape))
        p[:, i, j] = p[:, j, i] = np.where(
            exposure.T > 0, ratio(differing, exposure).T, self.p[i, j]
        )
        return p

    def mean(self, one: Ints, other: Ints) -> Floats:
        """The p-distance between two sets of tips in each run; NaN where they share nothing."""
        pairs = self.pair[np.ix_(one, other)].ravel()
        differing, shared = (
            sum(counts[pairs[part]].sum(axis=0, dtype=float) for part in chunks(len(pairs), 200))
            for counts in (self.differing, self.shared)
        )
        return np.divide(differing, shared, out=np.full(len(self.rate), np.nan), where=shared > 0)


def ratio(top: Floats | float, bottom: Floats) -> Floats:
    """0 where `bottom` is 0."""
    return np.divide(top, bottom, out=np.zeros(bottom.shape), where=bottom > 0)


def _stored(runs: Runs) -> tuple[Counts, Counts, Ints]:
    """Pairs x runs, twice, in the smallest type that holds the counts; and the row of each pair."""
    n = runs.tips
    i, j = np.tril_indices(n)
    pair, cells = np.empty((n, n), np.int32), i * n + j
    pair[i, j] = pair[j, i] = np.arange(len(i))
    tables: list[Counts] = [np.zeros((len(i), runs.count), np.uint8) for _ in range(2)]
    for first in range(0, runs.count, _BATCH):
        batch = range(runs.count)[first : first + _BATCH]
        parts = [batch[part] for part in chunks(len(batch), n * n, 2**18)]
        pieces = [
            [_narrowed(counts, cells) for counts in runs.counts(slice(part.start, part.stop))]
            for part in parts
        ]
        for k, table in enumerate(tables):
            values = np.concatenate([piece[k] for piece in pieces])
            tables[k] = table.astype(np.promote_types(table.dtype, values.dtype), copy=False)
            for rows in chunks(len(cells), _BATCH, 2**17):
                tables[k][rows, batch.start : batch.stop] = values[:, rows].T
    return tables[0], tables[1], pair


def _joined(counts: Counts, first: Ints) -> Counts:
    joined = np.empty((len(counts), len(first)), np.float32)
    for rows in chunks(*counts.shape):
        joined[rows] = np.add.reduceat(counts[rows], first, axis=1, dtype=float)
    return joined


def _narrowed(counts: Counts, cells: Ints) -> Counts:
    values = counts.reshape(len(counts), -1).take(cells, axis=1)
    if (largest := values.max()) < 2**16:
        whole = values.astype(np.min_scalar_type(int(largest)))
        if (whole == values).all():
            return whole
    return values.astype(np.float32)


def _distinct(differing: Floats, shared: Floats) -> list[list[int]]:
    """The sets of identical tips. A tip with no data is in none."""
    own, within = shared.diagonal(), differing.diagonal()
    same = (differing == within) & (shared == own)
    first = (same & same.T).argmax(axis=1)
    members: dict[int, list[int]] = {}
    for tip in np.flatnonzero(own).tolist():
        members.setdefault(first[tip], []).append(tip)
    return list(members.values())
