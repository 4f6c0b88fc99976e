"""Distances between the taxa of an alignment, as observed and in bootstrap replicates."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from nnet_core._distances.counted import Counted, Differences, Presences
from nnet_core._distances.resample import Resampler, check_resampling, used_sites
from nnet_core._distances.sample import Sample
from nnet_core._distances.sharing import Sharing, has_state_sets
from nnet_core._distances.tabled import Tables
from nnet_core._distances.undefined import fill, name_pairs
from nnet_core._model.alignment import GAP, Alignment, first_identical_sequences
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.errors import InputError, warn

__all__ = ["Distances", "check_resampling", "suitable_models"]

# A model takes a count for each pattern, and gives a matrix that may hold undefined pairs.
_MODELS: dict[str, Callable[[Sample, str, float | None], Callable[[Ints], Floats]]] = {
    **dict.fromkeys(("p", "jc69", "k80", "f81", "f84", "tn93", "poisson"), Differences),
    **dict.fromkeys(("logdet", "paralinear", "jtt", "wag", "lg"), Tables),
    **dict.fromkeys(("jaccard", "dice"), Presences),
}
_UNCORRECTED = ("p", "jaccard", "dice")


def suitable_models(alignment: Alignment) -> tuple[str, tuple[str, ...]]:
    """The kind of data, in words, and the models for it."""
    match alignment.alphabet:
        case "dna" if any(len(call) > 1 for call in alignment.calls):
            return "dna with heterozygous sites", ("p", "jc69", "k80", "f81", "f84", "tn93")
        case "dna":
            return "dna", ("p", "jc69", "k80", "f81", "f84", "tn93", "logdet", "paralinear")
        case "protein":
            return "protein", ("p", "poisson", "jtt", "wag", "lg")
        case "standard" if has_state_sets(alignment):
            return "characters in which a taxon may have several states", ("p",)
        case "standard" if set(alignment.states) <= {"0", "1", GAP}:
            return "binary standard characters", ("p", "jaccard", "dice")
        case "standard":
            return "standard characters with states other than 0 and 1", ("p",)
    return "genotypes", ("p",)


class Distances:
    """One alignment under one model. What all replicates have in common is prepared once."""

    def __init__(self, alignment: Alignment, settings: Settings) -> None:
        kind, models = suitable_models(alignment)
        if settings.model not in models:
            raise InputError(
                f"model {settings.model} does not suit {kind}; "
                f"the models that do: {', '.join(models)}, nei, and for groups fst"
            )
        self._alignment, self._settings = alignment, settings
        self._used = used_sites(alignment, settings)
        self._counts = np.bincount(
            alignment.site_pattern[self._used], minlength=len(alignment.patterns)
        )
        # Identical taxa are computed as one, which makes their rows equal to the last bit.
        distinct, self._kind = np.unique(
            first_identical_sequences(alignment.patterns, self._counts > 0), return_inverse=True
        )
        self._sample = Sample(alignment, distinct, gaps=settings.model == "p")
        model = Sharing if has_state_sets(alignment) else _MODELS[settings.model]
        self._model = model(self._sample, settings.model, settings.gamma)

    def unfilled(self) -> Floats:
        """The observed n x n matrix: infinite for a saturated pair, NaN for no shared site."""
        return self._matrix(self._model, self._counts, filled=False)

    def observed(self) -> tuple[Floats, int]:
        """The n x n matrix, and the number of undefined pairs that were filled in."""
        model = self._settings.model
        if model not in _UNCORRECTED and self._has_no_constant_site():
            warn(
                f"every site is variable, and model {model} assumes that constant sites are "
                "there too: on SNPs alone it overstates distances, so prefer model p"
            )
        d = self.unfilled()
        undefined = 0
        for marked, fault, filling in (
            (np.isinf(d), f"saturated under model {model}", "the largest defined distance"),
            (np.isnan(d), "without a shared site", "a distance by way of a third taxon"),
        ):
            if count := int(np.count_nonzero(marked)) // 2:
                pairs = f"{count:,} pairs of taxa are" if count > 1 else "1 pair of taxa is"
                message = f"{pairs} {fault} ({name_pairs(marked, self._alignment.labels)})"
                if self._settings.undefined == "error":
                    raise InputError(f"{message}: exclude some taxa, or use undefined fill")
                warn(f"{message}, and given {filling}")
                undefined += count
        fill(d)
        return d, undefined

    def replicate(self, rng: np.random.Generator) -> Floats:
        """The matrix of one resampled alignment. Undefined pairs are filled in silently."""
        return self._matrix(self._of_draw, self._resample.draw(rng), filled=True)

    @cached_property
    def _resample(self) -> Resampler:
        return Resampler(self._alignment, self._settings, self._used)

    @cached_property
    def _of_draw(self) -> Callable[[Ints], Floats]:
        """The model, as a function of how many times each unit is drawn."""
        model, resample = self._model, self._resample
        if isinstance(model, Counted) and self._settings.resample in ("blocks", "loci"):
            from nnet_core._distances.unit_overlaps import UnitOverlaps

            if summed := UnitOverlaps.if_useful(model.overlaps, resample, self._sample.scale):
                return lambda times: model.distances(summed(times), resample.counts(times))
        return lambda times: model(resample.counts(times))

    @np.errstate(all="ignore")
    def _matrix(self, model: Callable[[Ints], Floats], counts: Ints, filled: bool) -> Floats:
        d = model(counts)
        d[d <= 0] = 0.0  # rounding can leave a little less, or −0.0
        # LogDet alone puts identical sequences apart, by how uneven their base frequencies are.
        twins = d.diagonal() if self._settings.model == "logdet" else None
        apart = 0.0 if twins is None else np.where(np.isfinite(twins), twins, 0.0)
        d.flat[:: len(d) + 1] = 0.0
        if filled:
            fill(d)
        if len(d) < len(self._kind):
            d.flat[:: len(d) + 1] = apart
            d = d.take(self._kind, axis=0).take(self._kind, axis=1)
            d.flat[:: len(d) + 1] = 0.0
        return d

    def _has_no_constant_site(self) -> bool:
        alignment = self._alignment
        constant = ~alignment.variable_patterns() & alignment.patterns.any(axis=1)
        sites = constant[alignment.site_pattern] & (alignment.site_pattern >= 0)
        if alignment.site_ambiguous is not None:  # a heterozygote may be all that varies there
            sites &= ~alignment.site_ambiguous
        return not sites.any()
