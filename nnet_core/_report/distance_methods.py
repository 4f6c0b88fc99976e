"""The sentences of a methods paragraph on the distances."""

from collections.abc import Iterator
from typing import Any

from nnet_core._report.words import counted

Record = dict[str, Any]

MODELS = {
    "p": "as the proportion of differing sites (p-distances)",
    "jc69": "under the JC69 model (Jukes and Cantor 1969)",
    "k80": "under the K80 model (Kimura 1980)",
    "f81": "under the F81 model (Felsenstein 1981)",
    "f84": "under the F84 model (Felsenstein and Churchill 1996)",
    "tn93": "under the TN93 model (Tamura and Nei 1993)",
    "logdet": "with the LogDet transformation (Lockhart et al. 1994)",
    "paralinear": "as paralinear distances (Lake 1994)",
    "poisson": "under the Poisson model",
    "jtt": "by maximum likelihood under the JTT model (Jones et al. 1992)",
    "wag": "by maximum likelihood under the WAG model (Whelan and Goldman 2001)",
    "lg": "by maximum likelihood under the LG model (Le and Gascuel 2008)",
    "jaccard": "as one minus the Jaccard coefficient (Jaccard 1912)",
    "dice": "as one minus the Dice coefficient (Dice 1945)",
    "nei": "as Nei's standard genetic distance (Nei 1972)",
    "fst": "as Hudson's FST (Hudson et al. 1992), taken as a ratio of sums over sites (Bhatia "
    "et al. 2013) with negative values set to zero",
    "internode": "as the mean number of edges between two taxa, over the trees that held both "
    "(Liu and Yu 2011)",
    "path": "as the mean length of the path between two taxa, over the trees that held both",
    "nanuq": "as NANUQ distances (Allman et al. 2019), with the levels α = {quartet_alpha:g} for "
    "rejecting a tree of four taxa and β = {quartet_beta:g} for rejecting a star",
}
ALLELE_SHARING = "as half the summed difference in allele frequencies, averaged over sites"
ALPHABETS = {
    "dna": "nucleotide sequences",
    "protein": "amino acid sequences",
    "standard": "discrete characters",
    "genotype": "genotypes",
}


def distance_sentences(summary: Record, filled: bool) -> Iterator[str]:
    """`filled`: some pair of taxa in the run had no distance, and was given one."""
    if summary["alphabet"] is None and not summary.get("trees"):
        yield from _matrix(summary["settings"])
    else:
        yield from _distances(summary, filled)


def _matrix(settings: Record) -> Iterator[str]:
    if settings["values"] == "similarity":
        yield (
            "Pairwise distances were taken from given similarities, as the greatest possible "
            "similarity minus the value."
        )
    else:
        yield "Pairwise distances were taken from a given matrix."
    if settings["repair"]:
        absent = ", and absent pairs were filled in" * (settings["undefined"] == "fill")
        yield (
            "Any negative values and the diagonal were set to zero, the two values of each pair "
            f"were averaged{absent}."
        )
    if settings["level"] == "groups":
        yield "The distance between two groups was the mean of the distances between their members."


def _distances(summary: Record, filled: bool) -> Iterator[str]:
    settings, trees = summary["settings"], summary.get("trees")
    of_groups = settings["level"] == "groups"
    by_frequencies = of_groups and settings["model"] in ("nei", "fst")
    if trees:
        model = "internode" if settings["model"] == "p" else settings["model"]
        source = counted(trees, "unrooted gene tree")
        how = MODELS[model].format_map(settings)
        yield f"Pairwise distances were computed from {source} {how}."
    else:
        subject = "Distances between groups" if by_frequencies else "Pairwise distances"
        yield (
            f"{subject} were computed from {ALPHABETS[summary['alphabet']]} {_model(summary)}, "
            f"with {settings['deletion']} deletion of missing data."
        )
    if of_groups and not by_frequencies:
        yield "The distance between two groups was the mean of the distances between their members."
    if filled and settings["model"] != "nanuq":
        saturated = "Any saturated pair was given the largest defined distance, and any"
        yield (
            f"{'Any' if trees else saturated} pair without a shared {'tree' if trees else 'site'} "
            f"{'was given ' * bool(trees)}the least, over all other taxa, of the larger of its two "
            "distances to that taxon."
        )


def _model(summary: Record) -> str:
    settings, alphabet = summary["settings"], summary["alphabet"]
    heterozygous = settings["ambiguity"] == "heterozygous" and alphabet in ("dna", "genotype")
    by_alleles = settings["model"] == "p" and (alphabet == "genotype" or heterozygous)
    model = ALLELE_SHARING if by_alleles else MODELS[settings["model"]].format_map(settings)
    if settings["gamma"] is not None:
        model += f" with gamma-distributed rates among sites (shape {settings['gamma']:g})"
    if heterozygous:
        model += ", reading two-base ambiguity codes as heterozygous genotypes"
    if settings["gaps"] == "state":
        model += ", counting a gap as one more state"
    return model
