"""The sentences of a methods paragraph on the tree test and PHI."""

from collections.abc import Iterator
from typing import Any

TREE_TEST = (
    "Conflict with a tree was tested with the tree test of nnet, which is that program's own and "
    "not a published method. It asks whether a neighbor-joining tree (Saitou and Nei 1987), seen "
    "through a fitted saturation curve, explains the {distances}. Its contrasts express the "
    "four-point condition (Buneman 1974) in the form of f4 statistics (Reich et al. 2009; "
    "Patterson et al. 2012). They were computed in at most 200 runs of consecutive {units}, and "
    "their p-values, which hold for all contrasts together, came from 999 random changes of the "
    "signs of whole runs (random seed {seed}), or from Hoeffding's bound below 0.001."
)
ADJUSTED = (
    "The p-values of the tree test were adjusted over the {tested:,} data sets that were tested "
    "(Benjamini and Hochberg 1995)."
)
PHI = (
    "Recombination was tested with the PHI test (Bruen et al. 2006), with a window of 100 sites "
    "and the normal approximation{sampled}."
)
SAMPLED = ", whose mean and variance were estimated from a random sample of pairs of sites"


def conflict_sentences(summary: dict[str, Any], units: str, tested: int) -> Iterator[str]:
    """Only for the tests that gave a p. `tested` data sets of the run had the tree test."""
    settings = summary["settings"]
    if summary.get("tree_p") is not None:
        distances = "mean internode distances" if summary.get("trees") else "p-distances"
        if settings["level"] == "groups" and not summary.get("trees"):
            distances = "mean p-distances between the allele copies of the groups"
        yield TREE_TEST.format(distances=distances, units=units, seed=settings["seed"])
        if tested > 1:
            yield ADJUSTED.format(tested=tested)
    if summary.get("phi_p") is not None:
        yield PHI.format(sampled=SAMPLED * summary.get("phi_sampled", False))
