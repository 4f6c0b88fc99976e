"""Characters whose tips are groups."""

from functools import cached_property

from nnet_core._kinds.frequency_kind import FREQUENCY_MODELS, FrequencyKind
from nnet_core._kinds.group_kind import GroupKind
from nnet_core._kinds.kind import Kind
from nnet_core._model.runs import Runs
from nnet_core._util.arrays import Floats


class PopulationKind(GroupKind):
    @cached_property
    def _members(self) -> Kind:
        if self.settings.model in FREQUENCY_MODELS:
            return FrequencyKind(self._member_data, self.settings, (self.labels, self._group))
        return super()._members

    def _between_groups(self, d: Floats) -> Floats:
        """The models of frequencies pool the members, so their matrix is of groups already."""
        return d if self.settings.model in FREQUENCY_MODELS else super()._between_groups(d)

    def runs(self) -> Runs:
        from nnet_core._conflict.alignment_runs import runs_of_copies

        return runs_of_copies(self._member_data, self._group, self.settings)
