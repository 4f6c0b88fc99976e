"""One whole Neighbor-Net: merge the twins, order them, fit the weights.

Every bootstrap job imports this, so what only some settings need is imported where it is used.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from nnet_core._model.identical_taxa import MergedTaxa, first_identical_rows, twin_runs
from nnet_core._model.split_system import SplitSystem
from nnet_core._model.tree import Guide, Tree
from nnet_core._ordering.classic import classic_cycle
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.compiling import submatrix
from nnet_core._weights import Fit, fit_weights
from nnet_core._weights.closed_form import is_circular_in_order

_ROUNDING = 1e-9  # times the largest distance; tables keep ten digits
_SAMPLE = 32


@dataclass(frozen=True, eq=False)
class Solution:
    splits: SplitSystem  # heaviest first
    optimality: float | None
    tree: Tree | None  # the user's, or the one that the ordering built


def compute_network(distances: Floats, settings: Settings, guide: Guide = None) -> Solution:
    """`distances` is C-ordered and exactly symmetric. Ties go to the lowest rows."""
    settings.check_taxa(len(distances))
    first = first_identical_rows(distances)
    if guide is not None:
        return _guided(distances, first, settings, guide)
    places = MergedTaxa.of(first)
    if len(places.taxa) < len(distances):
        distances = submatrix(distances, places.taxa)

    def fit(cycle: Ints) -> Fit:
        return _fit(distances, cycle, places.sizes, settings)

    cycle, tree = _order(distances, settings)
    best = fit(_refine(distances, cycle, settings, fit, places.sizes))
    return Solution(places.expand(best.splits), best.optimality, tree and places.expand_tree(tree))


def _order(distances: Floats, settings: Settings) -> tuple[Ints, Tree | None]:
    if settings.ordering == "classic":
        return classic_cycle(distances, settings.reduction), None
    if settings.ordering == "optimal":
        from nnet_core._ordering.optimal import optimal_cycle

        return optimal_cycle(distances, settings.time_limit), None
    from nnet_core._ordering.agglomeration import join_paths

    return join_paths(distances, settings.ordering, settings.alpha)


def _guided(distances: Floats, first: Ints, settings: Settings, guide: Ints | Tree) -> Solution:
    """All the taxa are ordered, and then the twins that lie side by side are merged."""

    def fit(cycle: Ints) -> Fit:
        cycle, starts = twin_runs(cycle, first)
        sizes = np.zeros(len(cycle))
        sizes[cycle[starts]] = np.diff(starts, append=len(cycle))
        merged = _fit(distances, cycle[starts], sizes, settings)
        runs = merged.splits
        splits = SplitSystem(cycle, starts[runs.start], starts[runs.stop], runs.weight)
        return replace(merged, splits=splits)

    if not isinstance(guide, Tree):
        best = fit(guide)
        return Solution(best.splits, best.optimality, None)
    from nnet_core._ordering.given_tree import tree_rules, with_lengths
    from nnet_core._ordering.tree_cycle import tree_cycle

    rules = None if settings.refine == "none" else tree_rules(guide, first)
    cycle = tree_cycle(distances, guide)
    best = fit(_refine(distances, cycle, settings, fit, np.ones(len(cycle)), rules))
    return Solution(best.splits, best.optimality, with_lengths(guide, distances))


def _refine(
    distances: Floats,
    cycle: Ints,
    settings: Settings,
    fit: Callable[[Ints], Fit],
    sizes: Floats,
    rules: Floats | None = None,
) -> Ints:
    if settings.refine == "none":
        return cycle
    from nnet_core._ordering.moves import shorten
    from nnet_core._ordering.refine import best_fitting

    if settings.refine == "tour":
        return shorten(distances, cycle, rules)
    return best_fitting(distances, cycle, lambda cycle: fit(cycle).splits, sizes, rules)


def _fit(distances: Floats, cycle: Ints, sizes: Floats, settings: Settings) -> Fit:
    """Heaviest first. Weights that differ only by rounding keep the order of the cycle."""
    fit = fit_weights(distances, cycle, sizes, settings.weights)
    share = fit.splits.weight / (float(distances.max()) or 1)
    order = np.rint(share * -1e11).argsort(kind="stable")
    return Fit(fit.splits.select(order[share[order] >= settings.min_weight]), fit.optimality)


def is_circular(distances: Floats, solution: Solution) -> bool:
    """Whether the splits of some cycle give the distances, within rounding.

    If so, the ordering tsp finds such a cycle (Levy and Pachter, Theorem 29), for all the taxa
    and for any few. A few are enough to refute it for nearly all real data.
    """
    from nnet_core._ordering.agglomeration import join_paths

    rounding, cycle = _ROUNDING * float(distances.max()), solution.splits.cycle

    def circular(d: Floats) -> bool:
        return is_circular_in_order(d, rounding) or is_circular_in_order(
            submatrix(d, join_paths(d, "tsp").cycle), rounding
        )

    few = cycle[:: len(cycle) // _SAMPLE + 1]
    return circular(submatrix(distances, few)) and circular(submatrix(distances, cycle))


def is_tree(splits: SplitSystem) -> bool:
    """Whether no two splits cross: that is, any two runs are nested or apart."""
    order = np.lexsort((-splits.stop, splits.start))
    open_until: list[int] = []
    for start, stop in zip(splits.start[order].tolist(), splits.stop[order].tolist(), strict=True):
        while open_until and open_until[-1] <= start:
            open_until.pop()
        if open_until and open_until[-1] < stop:
            return False
        open_until.append(stop)
    return True
