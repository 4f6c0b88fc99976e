"""What the tree test and PHI say of one data set, in words that claim no more than they show."""

from dataclasses import dataclass
from typing import Any

from nnet_core._model.conflict import LEVEL
from nnet_core._report.words import counted, p_equals, p_value

Record = dict[str, Any]
FEW_SITES = 100  # variable sites, or gene trees, with which the tree test finds little


@dataclass(frozen=True)
class Adjusted:
    """One test's p after the adjustment for the `among` data sets of the run that have one."""

    q: float | None
    among: int


def verdict(summary: Record, tree: Adjusted, phi: Adjusted) -> Record | None:
    """A `tone`, a `headline`, `paragraphs`, and the cells of the table. None without tests."""
    if "tree_p" not in summary:
        return None
    p, phi_p = summary["tree_p"], summary["phi_p"]
    q = p if tree.q is None else tree.q
    if p is None:
        tone, word, headline = "plain", "not tested", "The boxes were not tested"
        texts = [f"The tree test was not made: {summary['not_tested']['tree']}."]
        if not summary["is_tree"]:
            texts.append("So the network alone does not show whether a box is more than noise.")
    elif q <= LEVEL:
        tone, word, headline = "conflict-found", "conflict", "The data conflict with a tree"
        texts = _rejected(summary, tree)
    elif p <= LEVEL:
        tone, word, headline = "doubtful", "doubtful", "A conflict that may be due to chance"
        texts = _doubtful(p, q, tree.among)
    else:
        tone, word, headline = "plain", "none found", "The tree test finds no conflict"
        texts = _not_rejected(summary)
    if word != "conflict" and phi.q is not None and phi.q <= LEVEL:
        tone, headline = (
            "doubtful",
            f"{headline}. PHI is significant, but does not prove recombination",
        )
    return {
        "tone": tone,
        "headline": headline,
        "paragraphs": list(filter(None, [" ".join(texts), _phi(summary, phi)])),
        "tree": word if p is None else f"{word} ({p_value(q)})",
        "phi": None if phi_p is None else p_value(phi_p),
    }


def _innocent_causes(summary: Record) -> str:
    """What makes boxes in data that come from one tree."""
    if summary.get("trees"):
        return "chance differences among gene trees, as from incomplete lineage sorting"
    return "noise or saturation"


def _rejected(summary: Record, tree: Adjusted) -> list[str]:
    p = p_equals(summary["tree_p"])
    if tree.among > 1 and tree.q is not None:
        p += f"; {p_value(tree.q)} when adjusted for {tree.among:,} data sets"
    excluded = "Noise, saturation and missing data"
    causes = (
        "gene flow, recombination, contamination, a wrong alignment, a composition that differs "
        "among lineages, or lineages that are fast in one region and slow in another"
    )
    if summary.get("trees"):
        excluded = "Chance differences among the gene trees"
        causes = "hybridisation, gene flow, paralogy, or an error that many gene trees share"
    elif summary["alphabet"] == "genotype":
        causes = "gene flow, admixture, contamination, or errors of genotyping that samples share"
    elif summary["alphabet"] == "standard":
        causes = "borrowing or gene flow, parallel change, or characters that depend on each other"
    return [
        f"The tree test rejects a tree ({p}).",
        f"{excluded} are unlikely to explain the conflicts that are listed with the network.",
        f"The test does not say what causes them: it may be {causes}.",
        f"Any other box may still be {_innocent_causes(summary)}.",
    ]


def _doubtful(p: float, q: float, among: int) -> list[str]:
    return [
        f"For this data set alone, the tree test rejects a tree ({p_equals(p)}).",
        f"But {among:,} data sets were tested, and about one in twenty gets such a result by "
        f"chance. Adjusted for their number, it is not significant ({p_value(q)}).",
        "Take the conflicts that the network marks as something to check, not as a finding.",
    ]


def _not_rejected(summary: Record) -> list[str]:
    texts = [f"The test does not reject a tree ({p_equals(summary['tree_p'])})."]
    if not summary["is_tree"]:
        support = ", even those with high bootstrap support" if summary["replicates"] else ""
        texts.append(f"The boxes may be {_innocent_causes(summary)}{support}.")
    number, unit = summary.get("variable_sites"), "variable site"
    if summary.get("trees"):
        number, unit = summary["trees"], "gene tree"
    limit = "the test can miss a weak conflict, or many small ones"
    if number is not None and number < FEW_SITES:
        limit = f"with only {counted(number, unit)}, the test has little power to find a conflict"
    return [*texts, f"This does not prove that the history is a tree: {limit}."]


def _phi(summary: Record, phi: Adjusted) -> str:
    p, tree_p = summary["phi_p"], summary["tree_p"]
    if p is None:
        suits = summary["alphabet"] in ("dna", "protein")
        return f"PHI was not computed: {summary['not_tested']['phi']}." if suits else ""
    rejected = tree_p is not None and tree_p <= LEVEL
    if p > LEVEL:
        return f"PHI finds no sign of recombination ({p_equals(p)})." + rejected * (
            " This does not contradict the tree test. PHI looks for a history that changes along "
            "the alignment, and it misses a hybrid whose sites from each parent are scattered."
        )
    text = (
        f"PHI finds that nearby sites agree more than distant ones ({p_equals(p)}), as they do "
        "after recombination."
    )
    if phi.q is not None and phi.q > LEVEL:
        return (
            f"{text} Among {phi.among:,} data sets this may be due to chance: adjusted for their "
            f"number, it is not significant ({p_value(phi.q)})."
        )
    if rejected:
        return text
    missed = "" if tree_p is None else "The tree test can miss many short exchanges. "
    return (
        f"{text} {missed}But PHI also reacts where lineages are fast in one region and slow in "
        "another, even in sequences that do not recombine. So it does not prove recombination, "
        "and it does not say that any one box is real."
    )
