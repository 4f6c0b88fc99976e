"""A z for each contrast, and the distribution of the largest z when the data fit a tree."""

import math
from dataclasses import dataclass

import numpy as np

from nnet_core._conflict.bend import BentTree
from nnet_core._conflict.curve import change_of_curve, curve
from nnet_core._util.arrays import Bools, Floats

DRAWS = 999
LEVEL = 0.05
_TIE = 1e-3  # in z: the draws are made in single precision, and few runs give many equal sums


@dataclass(frozen=True, eq=False)
class Scores:
    z: Floats  # nodes x nodes, above the diagonal
    null: Floats  # the largest |z| of each draw, ascending

    def p(self, z: float) -> float:
        """The p of a contrast, for the whole family. Beyond all draws, Hoeffding's bound helps."""
        reached = DRAWS - int(self.null.searchsorted(abs(z) - _TIE))
        bound = len(self.z) * (len(self.z) - 1) * math.exp(-z * z / 2)
        return (1 + reached) / (1 + DRAWS) if reached else min(1 / (1 + DRAWS), bound)

    def significant(self) -> Bools:
        """Which contrasts have a p of at most LEVEL."""
        return abs(self.z) - _TIE > self.null[-round(LEVEL * (1 + DRAWS))]


def score(tree: BentTree, rng: np.random.Generator) -> Scores:
    """z = Σ terms / √(Σ terms²) over the runs. A draw changes the signs of whole runs at random."""
    table, nodes = tree.contrasts.table, len(tree.contrasts.forks)
    signs = rng.choice(np.array([-1, 1], np.float32), (DRAWS, len(table.mass))).T
    z, effect = np.zeros((2, nodes, nodes))
    null = np.zeros(DRAWS, np.float32)
    if tree.is_free:
        for node, terms in tree.contrasts.terms(*change_of_curve(table.p, tree.bend)):
            effect[node, node + 1 :] = terms.sum(axis=1)
    for node, terms in tree.contrasts.terms(*curve(table.p, tree.bend)):
        terms -= effect[node, node + 1 :, None] * tree.pull  # the noise that the bend has absorbed
        terms *= (np.vecdot(terms, terms) + table.least_variance)[:, None] ** -0.5
        z[node, node + 1 :] = terms.sum(axis=1)
        drawn = terms.astype(np.float32) @ signs
        np.maximum(null, np.abs(drawn, out=drawn).max(axis=0), out=null)
    return Scores(z, np.sort(null).astype(float))
