"""The overlaps of each block or locus, counted once. A replicate then only adds them up."""

import numpy as np

from nnet_core._distances.bit_products import add_triangles
from nnet_core._distances.overlap import Overlaps, pattern_counts
from nnet_core._distances.resample import Resampler
from nnet_core._util.arrays import Floats, Ints

MOST_BYTES = 400_000_000
_FEWEST_SETS = 300  # for a unit and a partition. With fewer, counting again is as quick


class UnitOverlaps:
    def __init__(self, overlaps: Overlaps, units: list[Ints], dtype: np.dtype) -> None:
        """`units` holds the pattern of each site of each unit."""
        self._shape = partitions, n, _ = overlaps.shape
        lower = np.flatnonzero(np.tri(n, dtype=bool))
        self._triangles = np.empty((partitions, len(units), len(lower)), dtype)
        for i, unit in enumerate(units):
            counted = overlaps(*pattern_counts(unit)).reshape(partitions, -1)
            self._triangles[:, i] = counted.take(lower, axis=1)

    @classmethod
    def if_useful(
        cls, overlaps: Overlaps, resample: Resampler, scale: int
    ) -> "UnitOverlaps | None":
        """None where the units are short, or their counts would take too much memory."""
        partitions, n, _ = overlaps.shape
        if overlaps.sets < _FEWEST_SETS * partitions * resample.units:
            return None
        units = resample.patterns_by_unit()
        dtype = np.promote_types(np.min_scalar_type(scale * max(map(len, units))), np.uint16)
        size = partitions * len(units) * n * (n + 1) // 2 * dtype.itemsize
        return cls(overlaps, units, dtype) if size <= MOST_BYTES else None

    def __call__(self, times: Ints) -> Floats:
        """The overlaps of a replicate that has drawn each unit so many times."""
        total = np.zeros(self._shape)
        for triangles, matrix in zip(self._triangles, total, strict=True):
            add_triangles(triangles, times, matrix)
        return total
