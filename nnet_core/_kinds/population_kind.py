"""Characters whose tips are groups."""

from functools import cached_property

import numpy as np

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
        """The mean p-distances between the allele copies of two groups.

        For haploids these are the means of model p. Between diploids, model p also depends on where
        both are heterozygous, and its means would not fit the true tree of the populations.
        """
        from nnet_core._conflict.alignment_runs import sites_of_runs
        from nnet_core._populations.alleles import with_all_copies
        from nnet_core._populations.frequencies import Frequencies

        copies = with_all_copies(self._member_data)
        runs, sites = sites_of_runs(copies, self.settings)
        frequencies = Frequencies(copies, self._group)

        def counts(part: slice) -> tuple[Floats, Floats]:
            patterns = (copies.site_pattern[run] for run in runs[part])
            sums = np.array([frequencies.differences(np.bincount(p)) for p in patterns])
            return sums[:, 0], sums[:, 1]

        return Runs(len(self.labels), len(runs), counts, sites)
