"""Allowing for genotypes whose linkage reaches beyond a run.

Two individuals can share a long piece of a chromosome by chance. If it covers many runs, these
would count as independent evidence for a conflict.
"""

import numpy as np

from nnet_core._conflict.bend import BentTree
from nnet_core._conflict.curve import curve
from nnet_core._model.runs import FEWEST_RUNS
from nnet_core._util.arrays import Floats, Ints

_LENGTHS = (1, 2, 4, 7, 10)  # of a longer run, in runs
_INDEPENDENT = 0.03  # the correlation of neighbouring runs that is accepted


def independent_runs(tree: BentTree) -> Ints:
    """The first run of each longer run. These are the shortest whose neighbours are not alike."""
    table = tree.contrasts.table
    runs = len(table.mass)
    counts = np.unique([max(FEWEST_RUNS, runs // length) for length in _LENGTHS])[::-1]
    choices = [np.arange(count) * runs // count for count in counts]
    products, squares = np.zeros((2, len(choices)))
    step = max(1, len(tree.contrasts.forks) // 50)  # some thousand contrasts are enough
    for _, terms in tree.contrasts.terms(*curve(table.p, tree.bend)):
        terms = terms[::step] - terms[::step].mean(axis=1, keepdims=True)
        for k, first in enumerate(choices):
            joined = np.add.reduceat(terms, first, axis=1)
            own = np.vecdot(joined, joined)
            scale = 1 / (own + table.least_variance)
            products[k] += np.vecdot(joined[:, 1:], joined[:, :-1]) @ scale
            squares[k] += own @ scale
    # Taking out the mean makes the correlation of independent runs −1 / runs.
    excess = products - (_INDEPENDENT - 1 / counts) * squares
    # Runs of a site or two are noisy, and can hide linkage that longer runs show beyond doubt.
    shown = excess > 2 * np.sqrt(squares / counts)
    accepted = (excess <= 0) & ~np.logical_or.accumulate(shown[::-1])[::-1]
    return choices[accepted.argmax() if accepted.any() else -1]


def variance_of_kinship(tree: BentTree, individuals: Ints) -> Floats:
    """Nodes x nodes: what a haplotype that two relatives share would add to a contrast, squared.

    Such a piece can be far longer than the usual linkage: it is taken to cover FEWEST_RUNS of the
    joined runs. There it takes a quarter off the distance of one pair. So it matters for contrasts
    between single individuals, and hardly for those between populations.
    """
    table, forks = tree.contrasts.table, tree.contrasts.forks
    u = curve(table.p, tree.bend)[0]
    usual = np.median(np.partition(u, 1, axis=1)[:, 1])  # the distance to the nearest other tip
    added = usual / 4 * FEWEST_RUNS * table.mass.mean()
    share = forks.sums(individuals) ** -2.0  # of one individual in each branch, squared
    of_fork = np.take_along_axis(share.sum(axis=1, keepdims=True) - share, forks.facing(), axis=1)
    return added**2 * of_fork * of_fork.T
