"""A z for each contrast, and the distribution of the largest z when the data fit a tree."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nnet_core._conflict.bend import BentTree
from nnet_core._conflict.curve import change_of_curve, curve
from nnet_core._conflict.draws import DRAWS, Draws
from nnet_core._conflict.lean import effect_of_bend
from nnet_core._model.conflict import LEVEL
from nnet_core._util.arrays import Bools, Floats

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

    def least_p(self) -> float:
        return self.p(float(abs(self.z).max()))

    def significant(self) -> Bools:
        """Which contrasts have a p of at most LEVEL."""
        return abs(self.z) - _TIE > self.null[-round(LEVEL * (1 + DRAWS))]


def score(tree: BentTree, rng: np.random.Generator, unseen: Floats | None = None) -> Scores:
    """z = Σ terms / √(Σ terms²) over the runs.

    `unseen` is nodes x nodes: a variance that the runs cannot show.
    """
    table, nodes = tree.contrasts.table, len(tree.contrasts.forks)
    z, draws = np.zeros((nodes, nodes)), Draws(len(tree.pull if tree.is_free else table.mass), rng)
    for node, terms in _terms_beside_bend(tree):
        variance = np.vecdot(terms, terms) + table.least_variance
        if unseen is not None:
            variance += unseen[node, node + 1 :]
        terms *= variance[:, None] ** -0.5
        z[node, node + 1 :] = terms.sum(axis=1)
        draws.add(terms)
    return Scores(z, draws.largest())


def _terms_beside_bend(tree: BentTree) -> Iterator[tuple[int, Floats]]:
    """The contrasts in each run, less the noise that a free bend has absorbed."""
    table, terms_of = tree.contrasts.table, tree.contrasts.terms
    at_bend = terms_of(*curve(table.p, tree.bend))
    if not tree.is_free:
        yield from at_bend
        return
    changes = terms_of(*change_of_curve(table.p, tree.bend))
    for (node, terms), (_, change) in zip(at_bend, changes, strict=True):
        beside = effect_of_bend(terms, change, table.least_variance)[:, None] * -tree.pull
        beside[:, :-1] += terms
        yield node, beside
