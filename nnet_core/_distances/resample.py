"""What the bootstrap draws: sites, codons, blocks or loci. A draw is a count for each pattern."""

import numpy as np

from nnet_core._model.alignment import Alignment, chunks
from nnet_core._settings import Settings
from nnet_core._util.arrays import Bools, Ints
from nnet_core._util.errors import InputError, warn

_FEW_UNITS = 10


def used_sites(alignment: Alignment, settings: Settings) -> Bools:
    """The sites that the file does not exclude, and `deletion` leaves."""
    used = alignment.site_pattern >= 0
    if settings.deletion == "complete":
        patterns = alignment.patterns
        whole = np.concatenate([patterns[part].all(axis=1) for part in chunks(*patterns.shape)])
        used &= whole[alignment.site_pattern]
        if not used.any():
            raise InputError(
                "deletion complete leaves no site, as each has missing data in some taxon: "
                "use deletion pairwise, or exclude the taxa with the least data"
            )
    return used


def unit_of_each_site(alignment: Alignment, settings: Settings) -> Ints:
    if settings.resample == "loci":
        if alignment.site_locus is None:
            cause = alignment.loci_fault or "the file has no NEXUS CHARSETs or VCF contigs"
            raise InputError(f"resample loci needs loci, and {cause}: use resample blocks")
        outside = alignment.site_locus < 0
        stretch = np.cumsum(outside & ~np.r_[False, outside[:-1]])
        return np.where(outside, -stretch, alignment.site_locus)
    if settings.resample == "codons":
        if alignment.alphabet != "dna":
            raise InputError(
                f"resample codons is for dna, and the alphabet is {alignment.alphabet}: "
                "use resample sites or blocks"
            )
        if alignment.sites % 3:
            raise InputError(
                f"resample codons needs a multiple of 3 sites, and there are {alignment.sites:,}: "
                "trim the alignment to its reading frame, or use resample blocks"
            )
    size = {"sites": 1, "codons": 3}.get(settings.resample) or settings.block_size or 1
    return np.arange(alignment.sites) // size


class Resampler:
    """Draws as many units as there are, with replacement."""

    def __init__(self, alignment: Alignment, settings: Settings, used: Bools) -> None:
        units, self._unit = np.unique(
            unit_of_each_site(alignment, settings)[used], return_inverse=True
        )
        self.units = len(units)
        self._pattern = alignment.site_pattern[used].astype(np.intp)
        self._patterns = len(alignment.patterns)

    def __call__(self, rng: np.random.Generator) -> Ints:
        return self.counts(self.draw(rng))

    def draw(self, rng: np.random.Generator) -> Ints:
        """How many times each unit is drawn."""
        return np.bincount(rng.integers(self.units, size=self.units), minlength=self.units)

    def counts(self, times: Ints) -> Ints:
        """How many sites of each pattern such a draw holds."""
        return np.bincount(self._pattern, times.take(self._unit), self._patterns).astype(np.int64)

    def patterns_by_unit(self) -> list[Ints]:
        """For each unit, the pattern of each of its sites."""
        ordered = self._pattern[self._unit.argsort(kind="stable")]
        return np.split(ordered, np.bincount(self._unit).cumsum()[:-1])


def check_resampling(alignment: Alignment, settings: Settings) -> None:
    """Refuse a `resample` that the data cannot serve, and warn of one that serves badly."""
    if settings.resample == "sites":
        return
    used = used_sites(alignment, settings)
    units, kind = Resampler(alignment, settings, used).units, settings.resample
    if units < 2:
        remedy = "a smaller block_size" if kind == "blocks" else "resample sites or blocks"
        raise InputError(
            f"resample {kind} needs two or more {kind}, and the {alignment.sites:,} sites make "
            f"only one, so every replicate would be the same: use {remedy}"
        )
    if units < _FEW_UNITS:
        warn(f"the bootstrap draws from only {units} {kind}, so support values are coarse")
    loci = alignment.site_locus
    if kind == "loci" and loci is not None and (outside := np.count_nonzero(loci[used] < 0)):
        warn(f"{outside:,} sites are in no CHARSET: each stretch of them is drawn as a locus")
