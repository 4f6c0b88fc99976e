"""Characters under a model of allele frequencies: nei or fst."""

from collections.abc import Iterator
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from nnet_core._distances.resample import Resampler, used_sites
from nnet_core._distances.undefined import fill, name_pairs
from nnet_core._kinds.alignment_kind import AlignmentKind
from nnet_core._kinds.undefined_pairs import fill_and_warn
from nnet_core._model.alignment import Alignment
from nnet_core._settings import Settings
from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.errors import InputError, short_list, warn

if TYPE_CHECKING:
    from nnet_core._populations.frequencies import Frequencies

FREQUENCY_MODELS = ("nei", "fst")


class FrequencyKind(AlignmentKind):
    """Each taxon is a tip, unless `tips` gives their names and the tip of each taxon."""

    def __init__(
        self, data: Alignment, settings: Settings, tips: tuple[tuple[str, ...], Ints] | None = None
    ) -> None:
        super().__init__(data, settings)
        self._tips = tips[0] if tips else data.labels
        self._tip: Ints = tips[1] if tips else np.arange(len(data.labels))

    @cached_property
    def _copies(self) -> Alignment:
        from nnet_core._populations.alleles import with_all_copies

        return with_all_copies(self.data)

    @cached_property
    def _frequencies(self) -> "Frequencies":
        from nnet_core._populations.frequencies import Frequencies

        return Frequencies(self._copies, self._tip)

    @cached_property
    def _used(self) -> Bools:
        return used_sites(self._copies, self.settings)

    @cached_property
    def _resample(self) -> Resampler:
        return Resampler(self._copies, self.settings, self._used)

    def _matrix(self, counts: Ints) -> Floats:
        frequencies = self._frequencies
        return frequencies.fst(counts) if self.settings.model == "fst" else frequencies.nei(counts)

    def distances(self) -> tuple[Floats, int]:
        copies, is_fst = self._copies, self.settings.model == "fst"
        d = self._matrix(np.bincount(copies.site_pattern[self._used], None, len(copies.patterns)))
        if is_fst and (alone := np.isnan(d).sum(axis=1) == len(d) - 1).any():
            raise InputError(
                "model fst needs sites with two or more allele copies in each group, and these "
                f"groups have none: {short_list(compress(self._tips, alone))}. "
                "Use model nei, or leave them out"
            )
        if (negative := d < 0).any():
            warn(
                "Fst is negative for these pairs of groups, which differ no more than their own "
                f"members do, and was set to 0: {name_pairs(negative, self._tips)}"
            )
            d[negative] = 0.0
        lacking = "no site with two allele copies in both" if is_fst else "no shared site"
        return d, fill_and_warn(d, self._tips, self.settings, lacking)

    def replicate(self, rng: np.random.Generator) -> Floats:
        d = np.maximum(self._matrix(self._resample(rng)), 0.0)
        fill(d)
        return d

    def _facts_of_pairs(self) -> Iterator[tuple[str, object]]:
        yield "undefined pairs", self.distances()[1] or "none"
