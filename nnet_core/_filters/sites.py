"""The filters that drop sites. Each says, for every site of the file, whether it may stay."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from nnet_core._filters.taxa import with_enough_data
from nnet_core._model.alignment import Alignment, chunks
from nnet_core._util.arrays import Bools, Ints
from nnet_core._util.errors import InputError, warn

_FEW_SITES = 20


def without_sites(alignment: Alignment, name: str, value: Any) -> tuple[Alignment, int]:
    """The alignment after one filter, and the number of sites that it dropped."""
    before = alignment.site_pattern >= 0
    kept = before & SITE_FILTERS[name](alignment, value)
    given, left = int(np.count_nonzero(before)), int(np.count_nonzero(kept))
    leaves = f"{name} {value:g} leaves" if isinstance(value, float) else f"{name} {value} leaves"
    if not left:
        raise InputError(
            f"{leaves} no site of the {given:,} that it was given: choose a milder filter"
        )
    if left < _FEW_SITES <= given // 5:
        warn(f"{leaves} only {left} of the {given:,} sites, so the distances are very coarse")
    site_pattern = np.where(kept, alignment.site_pattern, -1)
    return replace(alignment, site_pattern=site_pattern), given - left


def _vcf_filter(alignment: Alignment, value: str) -> Bools:
    assert alignment.site_passes is not None
    return alignment.site_passes


def _site_missing(alignment: Alignment, limit: float) -> Bools:
    patterns = alignment.patterns
    missing = np.concatenate([(patterns[part] == 0).mean(1) for part in chunks(*patterns.shape)])
    return with_enough_data(missing, limit)[alignment.site_pattern]


def _minor_count(alignment: Alignment, least: int) -> Bools:
    from nnet_core._populations.alleles import AlleleCounter, with_all_copies

    alignment = with_all_copies(alignment)
    minor = np.zeros(len(alignment.patterns), np.int64)
    count = AlleleCounter(alignment, np.zeros(len(alignment.labels), int))
    for alleles in count(np.flatnonzero(alignment.counts)):
        copies = alleles.copies[:, 0]
        commonest = np.maximum.reduceat(copies, alleles.first_row)
        minor[alleles.patterns] = alleles.summed(copies) - commonest
    return (minor >= least)[alignment.site_pattern]


def _keep_sites(alignment: Alignment, which: str) -> Bools:
    if which == "variable":
        return alignment.variable_patterns()[alignment.site_pattern]
    if which == "informative":
        return _informative_patterns(alignment)[alignment.site_pattern]
    if alignment.alphabet != "dna":
        raise InputError(
            f"keep_sites {which} names codon positions, which are for dna, and the alphabet is "
            f"{alignment.alphabet}: use all, variable or informative"
        )
    return np.isin(np.arange(alignment.sites) % 3 + 1, [int(p) for p in which.split(",")])


def _informative_patterns(alignment: Alignment) -> Bools:
    """The variable patterns in which two states are each found in two or more taxa."""
    from nnet_core._populations.alleles import AlleleCounter

    informative = alignment.variable_patterns()
    once_each = replace(alignment, calls=tuple(tuple(set(call)) for call in alignment.calls))
    count = AlleleCounter(once_each, np.zeros(len(alignment.labels), int))
    for alleles in count(np.flatnonzero(informative)):
        common = (alleles.copies[:, 0] >= 2).astype(np.int32)
        informative[alleles.patterns] = alleles.summed(common) >= 2
    return informative


def _thin(alignment: Alignment, distance: int | str) -> Bools:
    """Where the file gives no positions, the position of a site is its column."""
    if distance == "locus" and alignment.site_locus is None:
        cause = alignment.loci_fault or "the file has none"
        raise InputError(f"thin locus needs loci, and {cause}: set loci, or give thin a distance")
    sites = np.flatnonzero(alignment.site_pattern >= 0)
    locus = _loci(alignment)[sites]
    position = sites if alignment.site_position is None else alignment.site_position[sites]
    order = np.lexsort((position, locus))
    sites, locus, position = sites[order], locus[order], position[order].astype(np.int64)
    kept = np.zeros(alignment.sites, bool)
    bounds = np.r_[0, np.flatnonzero(np.diff(locus)) + 1, len(sites)]
    kept[sites[bounds[:-1]]] = True
    if isinstance(distance, int):
        for first, stop in pairwise(bounds.tolist()):
            last = int(position[first])
            for at, here in enumerate(position[first:stop].tolist(), first):
                if here - last >= distance:
                    kept[sites[at]], last = True, here
    return kept


def _loci(alignment: Alignment) -> Ints:
    """The locus of each site. As in the bootstrap, a stretch outside all loci is a locus too."""
    if alignment.site_locus is None:
        return np.zeros(alignment.sites, int)
    outside = alignment.site_locus < 0
    return np.where(outside, -np.cumsum(np.diff(outside, prepend=False)), alignment.site_locus)


SITE_FILTERS: dict[str, Callable[[Alignment, Any], Bools]] = {
    "vcf_filter": _vcf_filter,
    "site_missing": _site_missing,
    "minor_count": _minor_count,
    "keep_sites": _keep_sites,
    "thin": _thin,
}
