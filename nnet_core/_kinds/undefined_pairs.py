"""Pairs without a distance, for the kinds that compute their own."""

from collections.abc import Sequence

import numpy as np

from nnet_core._distances.undefined import fill, name_pairs
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError, warn


def fill_and_warn(d: Floats, labels: Sequence[str], settings: Settings, lacking: str) -> int:
    """Fill in the observed matrix, and count those pairs. `lacking` says what a NaN pair lacks."""
    total = 0
    for marked, fault, filling in (
        (np.isinf(d), "no allele in common", "the largest defined distance"),
        (np.isnan(d), lacking, "a distance by way of a third tip, or else the largest one"),
    ):
        if pairs := int(np.count_nonzero(marked)) // 2:
            subject = "1 pair has" if pairs == 1 else f"{pairs:,} pairs have"
            message = f"{subject} {fault} ({name_pairs(marked, labels)})"
            if settings.undefined == "error":
                raise InputError(f"{message}: exclude some taxa, or use undefined fill")
            warn(f"{message}, and got {filling}")
            total += pairs
    fill(d)
    return total
