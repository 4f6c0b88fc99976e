"""A z for each contrast, and the distribution of the largest z when the data fit a tree."""

import math
from dataclasses import dataclass

import numpy as np

from nnet_core._conflict.bend import BentTree, change_of_curve, curve
from nnet_core._util.arrays import Bools, Floats

DRAWS = 999
LEVEL = 0.05
_TIE = 1e-3  # in z: the draws are made in single precision, and few runs give many equal sums


@dataclass(frozen=True, eq=False)
class Scores:
    z: Floats  # nodes x nodes, above the diagonal
    null: Floats  # the largest |z| of each draw, ascending
    bend_error: float  # the standard error of the bend

    def p(self, z: float) -> float:
        """The p of a contrast, for the whole family. Beyond all draws, Hoeffding's bound helps."""
        reached = DRAWS - int(self.null.searchsorted(abs(z) - _TIE))
        bound = len(self.z) * (len(self.z) - 1) * math.exp(-z * z / 2)
        return (1 + reached) / (1 + DRAWS) if reached else min(1 / (1 + DRAWS), bound)

    def significant(self) -> Bools:
        """Which contrasts have a p of at most LEVEL."""
        return abs(self.z) - _TIE > self.null[-round(LEVEL * (1 + DRAWS))]


def score(tree: BentTree, p: Floats, rng: np.random.Generator) -> Scores:
    """z = Σ terms / √(Σ terms²) over the runs. A draw changes the signs of whole runs at random."""
    runs = len(tree.contrasts.mass)
    signs = rng.choice(np.array([-1, 1], np.float32), (DRAWS, runs)).T
    z, null = np.zeros(tree.weights.shape), np.zeros(DRAWS, np.float32)
    effect, pull = _pull_on_bend(tree, p)
    for node, terms in tree.contrasts.terms(*curve(p, tree.bend)):
        if tree.is_free:  # take out the noise that the fitted bend has absorbed
            terms -= effect[node, node + 1 :, None] * pull
        terms *= (np.vecdot(terms, terms) + tree.contrasts.least_variance)[:, None] ** -0.5
        z[node, node + 1 :] = terms.sum(axis=1)
        drawn = terms.astype(np.float32) @ signs
        np.maximum(null, np.abs(drawn, out=drawn).max(axis=0), out=null)
    return Scores(z, np.sort(null).astype(float), float(np.linalg.norm(pull)))


def _pull_on_bend(tree: BentTree, p: Floats) -> tuple[Floats, Floats]:
    """How each contrast changes with the bend, and how far each run moves the fitted bend."""
    effect, lean = np.zeros(tree.weights.shape), np.zeros(len(tree.contrasts.mass))
    if tree.bend > 0:
        for node, terms in tree.contrasts.terms(*change_of_curve(p, tree.bend)):
            effect[node, node + 1 :] = terms.sum(axis=1)
        for node, terms in tree.contrasts.terms(*curve(p, tree.bend)):
            lean += tree.weights[node, node + 1 :] @ terms
    return effect, lean / (np.vdot(tree.weights, effect) or 1.0)
