"""The tree and the bend that explain the data best, and the scores of their contrasts."""

import numpy as np

from nnet_core._conflict.bend import BentTree, fit_bend
from nnet_core._conflict.linkage import independent_runs, variance_of_kinship
from nnet_core._conflict.pair_table import PairTable
from nnet_core._conflict.saturation import bend_limit
from nnet_core._conflict.scores import Scores, score
from nnet_core._model.conflict import LEVEL
from nnet_core._model.runs import Runs

_OTHER_BEND = 0.02  # a bend that is no further than this from the first gives the same verdict


def best_fit(runs: Runs, table: PairTable, rng: np.random.Generator) -> tuple[BentTree, Scores]:
    """Where linkage needs it, this joins the runs of `table`."""
    tips, most = np.array([members[0] for members in table.members]), runs.most_bend
    if runs.patterns:
        most = min(most, bend_limit(*runs.patterns, tips, table.p, rng.spawn(1)[0]))
    tree, linked = fit_bend(table, most), None
    if runs.diploids is not None and len(first := independent_runs(tree)) < runs.count:
        table.join_runs(first)
        tree, linked = fit_bend(table, most), runs.diploids[tips]

    def scored(tree: BentTree) -> tuple[BentTree, Scores]:
        return tree, score(tree, rng, None if linked is None else variance_of_kinship(tree, linked))

    fits = [scored(tree)]
    # Unbent distances join long branches, and that wrong tree may show no need for a bend. So
    # before the tree is rejected, the fit starts again from the largest bend.
    if fits[0][1].least_p() <= LEVEL:
        other = fit_bend(table, most, start=most)
        if other.bend > tree.bend + _OTHER_BEND:
            fits.append(scored(other))
    return max(fits, key=lambda fit: fit[1].least_p())
