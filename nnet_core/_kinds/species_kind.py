"""Gene trees whose tips are joined into groups, such as the individuals of each species."""

from functools import cached_property
from pathlib import Path

from nnet_core._kinds.group_kind import GroupKind
from nnet_core._kinds.kind import OwnResults
from nnet_core._kinds.pooled_tree_kind import PooledTreeKind
from nnet_core._kinds.tree_kind import TreeKind
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats


class SpeciesKind(GroupKind):
    has_own_results = True

    @cached_property
    def _members(self) -> TreeKind:
        return PooledTreeKind(self._member_data, self.settings, self.labels, self._means)

    def _between_groups(self, d: Floats) -> Floats:
        """The matrix of the pooled trees is of groups already."""
        return d

    def write_own_results(
        self, folder: Path, splits: SplitSystem, settings: Settings
    ) -> OwnResults:
        from nnet_core._trees.splits import trees_of_groups

        trees = trees_of_groups(self._member_data, self.labels, self._group)
        return TreeKind(trees, settings).write_own_results(folder, splits, settings)
