"""The clusters of each group: stretches of the cycle in which it is alone, or nearly so."""

from collections.abc import Sequence
from itertools import groupby

from nnet_core._util.arrays import Ints

MOST_CLUSTERS = 40  # beyond this, small clusters get no name
SMALL = 1 / 50  # of all taxa


def clusters(cycle: Ints, group: Sequence[str | None]) -> list[list[int]]:
    """The taxa of each cluster that is to be named, in the order of the cycle.

    A few taxa of another group do not divide a cluster, but form one of their own.
    """
    grouped = [taxon for taxon in cycle.tolist() if group[taxon] is not None]
    runs = [[*taxa] for _, taxa in groupby(grouped, group.__getitem__)]
    if len(runs) > 1 and group[runs[0][0]] == group[runs[-1][0]]:
        runs[0] = runs.pop() + runs[0]
    found = sorted(_joined(runs, group, SMALL * len(cycle)), key=len, reverse=True)
    if len(found) <= MOST_CLUSTERS:
        return found
    largest = {group[taxa[0]]: taxa for taxa in reversed(found)}
    return [
        taxa
        for rank, taxa in enumerate(found)
        if taxa is largest[group[taxa[0]]]
        or (rank < MOST_CLUSTERS and len(taxa) > SMALL * len(cycle))
    ]


def _joined(runs: list[list[int]], group: Sequence[str | None], small: float) -> list[list[int]]:
    """Join two runs of a group wherever only a small run lies between them."""
    first = max(range(len(runs)), key=lambda i: len(runs[i]))
    kept: list[list[int]] = []
    enclosed: list[list[int]] = []

    def encloses(run: list[int]) -> bool:
        return (
            len(kept) > 1
            and group[kept[-2][0]] == group[run[0]]
            and len(kept[-1]) <= min(small, len(kept[-2]) + len(run) - 1)
        )

    continues = False  # whether the last enclosed run is only a few taxa back
    for run in runs[first:] + runs[:first]:
        if not encloses(run):
            kept.append(run)
            continues &= len(run) <= small
            continue
        inner = kept.pop()
        if continues and group[enclosed[-1][0]] == group[inner[0]]:
            inner = enclosed.pop() + inner
        enclosed.append(inner)
        kept[-1] = kept[-1] + run
        continues = len(run) <= small
    if len(kept) > 2 and encloses(kept[0]):  # the cycle closes
        enclosed.append(kept.pop())
        kept[0] = kept.pop() + kept[0]
    return kept + enclosed
