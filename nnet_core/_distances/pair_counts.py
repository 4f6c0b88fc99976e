"""The differing and the shared sites of each pair of taxa, in given parts of an alignment."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from nnet_core._distances.overlap import Overlaps, agreeing_and_shared, exact_type, pattern_counts
from nnet_core._distances.sample import Sample
from nnet_core._distances.sharing import Sharing, has_state_sets
from nnet_core._model.alignment import Alignment
from nnet_core._util.arrays import Floats, Ints


class PairCounts:
    """Counts as model p makes them, in whole units of 1 / `scale` sites. A run lists its sites."""

    def __init__(self, alignment: Alignment, runs: Sequence[Ints]) -> None:
        sample = Sample(alignment, np.arange(len(alignment.labels)))
        self._overlaps: Callable[[Ints, Ints], Floats]
        if has_state_sets(alignment):
            self.scale, self._overlaps = 1, Sharing(sample, "p", None).overlaps
        else:
            self.scale, self._overlaps = sample.scale, Overlaps(sample, agreeing_and_shared(sample))
        self._taxa = len(sample.taxa)
        self._runs = [pattern_counts(alignment.site_pattern[sites]) for sites in runs]
        self._type = exact_type(self.scale * max(map(len, runs), default=0))

    def __call__(self, part: slice) -> tuple[NDArray[np.floating], NDArray[np.floating]]:
        """Differing and shared, each runs × taxa × taxa. A taxon shares its data with itself."""
        runs, n = self._runs[part], self._taxa
        differing, shared = np.empty((2, len(runs), n, n), self._type)
        for i, run in enumerate(runs):
            differing[i], shared[i] = self._overlaps(*run)
        np.subtract(shared, differing, out=differing)
        differing.reshape(len(runs), n * n)[:, :: n + 1] = 0
        return differing, shared
