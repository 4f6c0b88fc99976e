"""Gene trees that give the distances between groups of their taxa."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from nnet_core._kinds.tree_kind import TreeKind
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats, Ints


class PooledTreeKind(TreeKind):
    """`means` turns a matrix of the taxa into its means between the groups, named by `tips`."""

    def __init__(
        self,
        data: GeneTrees,
        settings: Settings,
        tips: tuple[str, ...],
        means: Callable[[Floats], Floats],
    ) -> None:
        super().__init__(data, settings)
        self._tips, self._means = tips, means

    @cached_property
    def _pair_weights(self) -> Floats:
        shared = self._paths.sums(np.ones(len(self.data), int))[1]
        return np.divide(1, shared, out=shared, where=shared > 0)

    def _mean_paths(self, times: Ints) -> Floats:
        """The mean over the pairs of members that some tree holds, which need not be all.

        In a replicate, a pair counts by how often its trees were drawn. Otherwise a pair that is
        in one tree would count once however often that was drawn, and support would be too high.
        """
        paths, shared = (self._means(x * self._pair_weights) for x in self._paths.sums(times))
        with np.errstate(invalid="ignore"):
            paths /= shared
        np.fill_diagonal(paths, 0)
        return paths

    def _from_quartets(self, counts: Ints) -> Floats:
        d = self._means(super()._from_quartets(counts))
        np.fill_diagonal(d, 0)
        return d
