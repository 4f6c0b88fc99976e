"""The runs of an alignment."""

import numpy as np

from nnet_core._distances.resample import unit_of_each_site, used_sites
from nnet_core._model.alignment import Alignment
from nnet_core._model.runs import NotTestable, Runs, run_of_each_unit
from nnet_core._settings import Settings
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError


def alignment_runs(alignment: Alignment, settings: Settings) -> Runs:
    from nnet_core._distances.pair_counts import PairCounts

    runs, sites = sites_of_runs(alignment, settings)
    return Runs(len(alignment.labels), len(runs), PairCounts(alignment, runs), sites)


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
    runs = np.split(used[run.argsort(kind="stable")], np.bincount(run).cumsum()[:-1])
    if (np.diff(run) < 0).any():  # the loci are mixed, as codon positions are
        return runs, None
    return runs, tuple((int(sites[0]) + 1, int(sites[-1]) + 1) for sites in runs)
