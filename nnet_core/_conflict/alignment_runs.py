"""The runs of an alignment."""

from dataclasses import replace

import numpy as np

from nnet_core._conflict.saturation import MOST_PATTERNS
from nnet_core._distances.resample import unit_of_each_site, used_sites
from nnet_core._distances.sharing import has_state_sets
from nnet_core._model.alignment import Alignment
from nnet_core._model.runs import NotTestable, Runs, run_of_each_unit
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.errors import InputError

_MOST_BEND_OF_SNPS = 0.2


def alignment_runs(alignment: Alignment, settings: Settings) -> Runs:
    from nnet_core._distances.pair_counts import PairCounts

    has_heterozygotes = any(len(set(call)) > 1 for call in alignment.calls)
    if has_heterozygotes and not has_state_sets(alignment):
        return runs_of_copies(alignment, np.arange(len(alignment.labels)), settings)
    runs, sites = sites_of_runs(alignment, settings)
    counts = PairCounts(alignment, runs)
    found = Runs(len(alignment.labels), len(runs), counts, sites, counts.scale)
    if alignment.alphabet == "genotype":
        return _of_genotypes(found, alignment, np.ones(found.tips, int))
    if alignment.alphabet in ("dna", "protein") and len(alignment.patterns) <= MOST_PATTERNS:
        used = alignment.site_pattern[np.concatenate(runs)]
        times = np.bincount(used, minlength=len(alignment.patterns))
        return replace(found, patterns=(alignment.patterns, times))
    return found


def runs_of_copies(alignment: Alignment, tip: Ints, settings: Settings) -> Runs:
    """With the chance that an allele copy from each of two tips differs. `tip` is each taxon's.

    For haploids this is the mean p-distance. Between diploids, model p also depends on where both
    are heterozygous, so it does not fit the true tree of their populations.
    """
    from nnet_core._populations.alleles import with_all_copies
    from nnet_core._populations.frequencies import Frequencies

    copies = with_all_copies(alignment)
    runs, sites = sites_of_runs(copies, settings)
    frequencies = Frequencies(copies, tip)

    def counts(part: slice) -> tuple[Floats, Floats]:
        patterns = (copies.site_pattern[run] for run in runs[part])
        sums = np.array([frequencies.differences(np.bincount(p)) for p in patterns])
        sums *= 4  # for diploids this gives whole numbers, which take less memory
        return sums[:, 0], sums[:, 1]

    individuals = np.bincount(tip)
    found = Runs(len(individuals), len(runs), counts, sites)
    is_genotype = alignment.alphabet == "genotype"
    return _of_genotypes(found, alignment, individuals) if is_genotype else found


def _of_genotypes(runs: Runs, alignment: Alignment, individuals: Ints) -> Runs:
    """Add what is known of genotypes.

    Diploids recombine in every generation, so that is not what the test should find. SNPs hardly
    saturate, and a large bend would hide gene flow between them.
    """
    if not np.all(alignment.ploidy == 1):
        runs = replace(runs, diploids=individuals)
    return replace(runs, most_bend=_MOST_BEND_OF_SNPS) if _are_snps(alignment) else runs


def _are_snps(alignment: Alignment) -> bool:
    """Whether nine sites in ten have at most two alleles. A thousand sites are looked at."""
    patterns = alignment.site_pattern[alignment.site_pattern >= 0]
    alleles = [
        len({state for code in np.unique(cells).tolist() for state in alignment.calls[code]})
        for cells in alignment.patterns[patterns[:: len(patterns) // 1000 + 1]]
    ]
    return 10 * sum(count > 2 for count in alleles) <= sum(count > 1 for count in alleles)


def sites_of_runs(
    alignment: Alignment, settings: Settings
) -> tuple[list[Ints], tuple[tuple[int, int], ...] | None]:
    """The sites of each run, from 0, and `Runs.sites`. A run holds whole units of `resample`."""
    try:
        used = np.flatnonzero(used_sites(alignment, settings))
        units = unit_of_each_site(alignment, settings)[used]
    except InputError as error:
        raise NotTestable(str(error)) from None
    _, first, unit = np.unique(units, return_index=True, return_inverse=True)
    place_in_file = first.argsort().argsort()
    run = run_of_each_unit(len(first), settings.resample)[place_in_file[unit]]
    runs: list[Ints] = np.split(used[run.argsort(kind="stable")], np.bincount(run).cumsum()[:-1])
    if (np.diff(run) < 0).any():  # the loci are mixed, as codon positions are
        return runs, None
    return runs, tuple((int(sites[0]) + 1, int(sites[-1]) + 1) for sites in runs)
