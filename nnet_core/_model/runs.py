"""What the tree test works on: the counts of each pair of tips, in runs of consecutive data."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nnet_core._util.arrays import Ints

MOST_RUNS = 200
FEWEST_RUNS = 20
MOST_BEND = 0.9  # saturation makes the largest distance too short by at most this share
Counts = NDArray[np.number]  # runs x tips x tips, symmetric


class NotTestable(Exception):
    """A test cannot be made on these data. The message is the reason, in plain words."""


@dataclass(frozen=True, eq=False)
class Runs:
    """A data set cut into `count` runs, each of which is taken as independent of the others.

    `counts(part)` gives two arrays for the runs in a slice, `differing` and `shared`, whose ratio
    is a pair's distance in a run. For an alignment they count sites. For gene trees they are the
    sum of a pair's distances, and the number of trees that have both tips. The diagonal of `shared`
    says how much data a tip has in the run, and that of `differing` how its own copies differ.

    All the counts together may be too large for memory. So they are asked for a few runs at a time,
    and perhaps more than once. The test does not change the arrays that it is given.
    """

    tips: int
    count: int
    counts: Callable[[slice], tuple[Counts, Counts]]
    # The first and last site of each run, from 1. None where the order of the data has no meaning.
    sites: tuple[tuple[int, int], ...] | None = None
    site: int = 1  # what one site adds to the counts
    # For diploids, the individuals of each tip. Likeness between neighbouring runs is then linkage,
    # and no sign of a recombinant.
    diploids: Ints | None = None
    most_bend: float = MOST_BEND
    # For sequences, whose sites can limit the bend further: patterns x tips, and each one's count.
    patterns: tuple[Ints, Ints] | None = None

    @classmethod
    def of(
        cls, differing: Counts, shared: Counts, sites: tuple[tuple[int, int], ...] | None = None
    ) -> "Runs":
        """From counts that are all in memory."""
        return cls(
            shared.shape[1], len(shared), lambda part: (differing[part], shared[part]), sites
        )


def run_of_each_unit(units: int, name: str) -> Ints:
    """Cut consecutive units into runs of nearly equal length. `name` is their plural: "trees".

    >>> np.bincount(run_of_each_unit(500, "sites"))[:4]
    array([3, 3, 3, 3])
    """
    if units < FEWEST_RUNS:
        raise NotTestable(f"it needs at least {FEWEST_RUNS} {name}, and the data have {units}")
    runs = np.arange(min(units, MOST_RUNS))
    return runs.repeat(units // len(runs) + (runs < units % len(runs)))
