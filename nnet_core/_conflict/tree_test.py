"""The tree test: can some tree, seen through some saturation curve, explain the p-distances?

Its contrasts are f4 statistics (Reich et al. 2009) and the four-point condition (Buneman 1974).
This way of putting them together is nnet's own, and docs/conflict.md describes it.
"""

from dataclasses import dataclass

import numpy as np

from nnet_core._model.conflict import Conflict
from nnet_core._model.runs import FEWEST_RUNS, Runs
from nnet_core._model.split_system import SplitSystem
from nnet_core._util.threads import one_blas_thread


@dataclass(frozen=True)
class TreeTest:
    p: float
    bend: float  # 0 for no saturation; the largest distance is too short by this share
    bend_error: float
    largest_distance: float
    conflicts: tuple[Conflict, ...]  # strongest first
    left_out: tuple[int, ...]  # tips that share too little data with another
    uneven: tuple[int, ...]  # conflicts, from 1, that may come from rates that differ among regions
    is_linked: bool  # the runs were joined as far as the test allows, which may not be far enough


def tree_test(runs: Runs, seed: int, splits: SplitSystem | None = None) -> TreeTest:
    """With the `splits` of the network, each conflict names the one that shows it.

    Raises `NotTestable`.
    """
    from nnet_core._conflict.best_fit import best_fit
    from nnet_core._conflict.conflicts import describe
    from nnet_core._conflict.events import leading_contrasts
    from nnet_core._conflict.pair_table import PairTable
    from nnet_core._conflict.uneven_rates import may_come_from_rates

    rng = np.random.default_rng(seed)
    with one_blas_thread():
        table = PairTable(runs)
        tree, scores = best_fit(runs, table, rng)
        leading = list(leading_contrasts(tree.contrasts.forks, scores))
        conflicts = tuple(describe(z, scores.p(z), sets, table, splits, rng) for z, sets in leading)
        uneven = tuple(
            number
            for number, (conflict, (_, sets)) in enumerate(zip(conflicts, leading, strict=True), 1)
            if may_come_from_rates(conflict, sets, table, tree.bend)
        )
    p, largest = scores.least_p(), float(table.p.max())
    is_linked = len(table.rate) == FEWEST_RUNS < runs.count
    error, left_out = float(np.linalg.norm(tree.pull)), tuple(table.left_out)
    return TreeTest(p, tree.bend, error, largest, conflicts, left_out, uneven, is_linked)
