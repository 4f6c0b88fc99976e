"""Longer runs for genotypes whose linkage reaches beyond a run.

Two individuals can share a long piece of a chromosome by chance. If it covers many runs, these
would count as independent evidence for a conflict.
"""

import numpy as np

from nnet_core._conflict.bend import BentTree
from nnet_core._conflict.curve import curve
from nnet_core._model.runs import FEWEST_RUNS
from nnet_core._util.arrays import Ints

_LENGTHS = (1, 2, 4, 7, 10)  # of a longer run, in runs
_INDEPENDENT = 0.03  # the correlation of neighbouring runs that is accepted


def independent_runs(tree: BentTree) -> Ints:
    """The first run of each longer run. These are the shortest whose neighbours are not alike."""
    table = tree.contrasts.table
    runs = len(table.mass)
    counts = sorted({max(FEWEST_RUNS, runs // length) for length in _LENGTHS}, reverse=True)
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
    accepted = products <= (_INDEPENDENT - 1 / np.array(counts)) * squares
    return choices[accepted.argmax() if accepted.any() else -1]
