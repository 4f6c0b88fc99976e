"""Methods paragraphs for a paper, worded from the settings that a run used."""

import math
from collections.abc import Iterator
from typing import Any

from nnet_core._report.conflict_methods import conflict_sentences
from nnet_core._report.distance_methods import distance_sentences
from nnet_core._report.entries import ComparisonEntry, DatasetEntry
from nnet_core._report.figure_methods import figure_sentences
from nnet_core._report.words import counted, power
from nnet_core._settings import SETTING_STAGES, Settings

Record = dict[str, Any]
_DEFAULTS = Settings().plain(*SETTING_STAGES)

ORDERINGS = {
    "classic": "by the original agglomeration{reduction} (Bryant et al. 2007)",
    "tsp": "by agglomeration with the travelling salesman weighting (Levy and Pachter 2011)",
    "tree": "by agglomeration with the tree weighting (α = {alpha:g}; Levy and Pachter 2011){nj}",
    "hybrid": "by agglomeration with the tree weighting (α = {alpha:g}) to choose paths and the "
    "travelling salesman weighting to choose their ends (Levy and Pachter 2011)",
    "bionj": "by agglomeration (Levy and Pachter 2011) with the weighting of BIONJ (Gascuel 1997)",
    "unreduced": "by agglomeration without reduction, weighting the taxa of a cluster equally "
    "(Bryant et al. 2007)",
    "optimal": "as the shortest tour through them (Levy and Pachter 2011), sought by integer "
    "programming within {time_limit:g} seconds",
}
WEIGHTS = {
    "nnls": "by non-negative least squares, solved exactly",
    "closed-form": "by the closed formula for circular distances (Levy and Pachter 2011), with "
    "negative weights set to zero",
    "inverse": "by non-negative least squares, solved exactly, with each pair of taxa weighted by "
    "the inverse of its distance",
    "inverse-square": "by non-negative least squares, solved exactly, with each pair of taxa "
    "weighted by the inverse square of its distance",
}
RESAMPLED = {
    "sites": "sites",
    "codons": "codons",
    "blocks": "blocks of {block_size} consecutive sites",
    "loci": "whole loci",
}
OUTLINE = "The trees were also summarised as a consensus outline (Huson and Cetinkaya 2023)."
COMPARISON = (
    "To compare data sets, the distances of each were scaled to a mean of one and averaged over "
    "the data sets that held each pair of taxa, weighted {weighting}, and a Neighbor-Net (Bryant "
    "and Moulton 2004) of these mean distances, by the original agglomeration and non-negative "
    "least squares, was computed. A data set was decisive for a split if it had at least two "
    "taxa on each side, and the concordance of a split is the percentage of decisive data sets "
    "whose own network held it. The difference between two data sets is the summed absolute "
    "difference of their split weights on their shared taxa, with each network scaled to a total "
    "weight of one; data sets were clustered on it by average linkage."
)


def with_defaults(summary: Record) -> Record:
    """A summary that an earlier version wrote lacks the later settings."""
    return summary | {"settings": _DEFAULTS | summary["settings"]}


def dataset_methods(entry: DatasetEntry, *, filled: bool = False, tested: int = 1) -> str:
    """All that follows the filters. Data sets that were analysed alike get the same words.

    `filled` and `tested` are about the whole run: whether any undefined distance was filled in, and
    how many data sets had the tree test.
    """
    assert entry.summary, "a failed data set has no methods"
    summary = with_defaults(entry.summary)
    sentences = [
        *distance_sentences(summary, filled),
        *_network(summary),
        *_assessment(summary),
        *[OUTLINE] * ("tree_consensus" in entry.more_scenes),
        *conflict_sentences(summary, _units(summary), tested),
        *(figure_sentences(entry.scene, entry.drawing) if entry.scene else []),
    ]
    return " ".join(sentences)


def comparison_methods(entry: ComparisonEntry, *, equally: bool) -> str:
    """`equally`: some data set has no sites, so that all had the same weight."""
    assert entry.scene, "there are no methods where nothing was compared"
    weighting = "equally" if equally else "by their numbers of variable sites"
    figure = figure_sentences(entry.scene, entry.drawing)
    return " ".join([COMPARISON.format(weighting=weighting), *figure])


def _network(summary: Record) -> Iterator[str]:
    settings = summary["settings"]
    yield (
        "Split networks were inferred by Neighbor-Net (Bryant and Moulton 2004) in nnet "
        f"{summary['versions']['nnet']}, a Snakemake workflow (Mölder et al. 2021)."
    )
    yield _cycle(settings)
    weights = f"Split weights were estimated {WEIGHTS[settings['weights']]}"
    if least := settings["min_weight"]:
        weights += f"; splits lighter than {power(least)} times the largest distance were dropped"
    yield f"{weights}."


def _cycle(settings: Record) -> str:
    if settings["cycle"]:
        return f"The circular order of the taxa was fixed in advance ({settings['cycle']})."
    moves = "2-opt and Or-opt moves"
    if settings["tree"]:
        found = f"as the shortest cycle that agrees with a given tree ({settings['tree']})"
        moves = "moves that preserve the splits of that tree"
    else:
        thirds = all(math.isclose(part, 1 / 3) for part in settings["reduction"])
        reduction = " with reduction weights α = {:g}, β = {:g} and γ = {:g}"
        nj = ", which also yields the neighbor-joining tree (Saitou and Nei 1987)"
        found = ORDERINGS[settings["ordering"]].format_map(
            settings
            | {"reduction": "" if thirds else reduction.format(*settings["reduction"])}
            | {"nj": nj if settings["alpha"] == 0.5 else ""}
        )
    sentence = f"The circular order of the taxa was found {found}."
    if settings["refine"] == "tour":
        return f"{sentence} It was then shortened by {moves}."
    if settings["refine"] == "fit":
        start = "It" if settings["tree"] else "The best-fitting of this and the greedy orderings"
        return (
            f"{sentence} {start} was then refined by {moves}, kept only if they improved the fit."
        )
    return sentence


def _assessment(summary: Record) -> Iterator[str]:
    settings = summary["settings"]
    if replicates := summary["replicates"]:
        yield (
            f"Support for each split is the percentage of "
            f"{counted(replicates, 'bootstrap replicate')} (Felsenstein 1985) whose network held "
            f"it; each replicate resampled {_units(summary)} (random seed {settings['seed']}) and "
            "repeated the whole analysis."
        )
    if summary.get("trees"):
        yield (
            "The concordance of a split is the percentage of the gene trees with at least two taxa "
            "on each side that held it."
        )
        if settings["level"] == "groups":
            yield "A tree held a split of the groups if one edge separated all their members."
    if summary["delta"] is not None:
        quartets = "a random sample of" if summary["quartets_sampled"] else "all"
        yield (
            "Departure from a tree was measured by the delta score (Holland et al. 2002) and the "
            f"Q-residual (Gray et al. 2010), averaged over {quartets} quartets."
        )


def _units(summary: Record) -> str:
    settings = summary["settings"]
    if summary.get("trees"):
        return "gene trees"
    return RESAMPLED[settings["resample"]].format_map(settings)
