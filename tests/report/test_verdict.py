"""The words on the tests leave the right impression in each case."""

import pytest
from report.runs import summary_of

from nnet_core._model.conflict import Conflict
from nnet_core._report.conflict_cards import described
from nnet_core._report.verdict import Adjusted, verdict

SCENE = {"taxa": "ABCDEFGH", "labels": 8 * [None], "groups": [None, *"xxyyyyy"]}
UNTESTED = {"tree": "it needs 4 taxa", "phi": "too few sites"}


def said(tree_q=None, phi_q=None, among=1, **numbers):
    summary = summary_of(**numbers)
    tree, phi = Adjusted(tree_q, among), Adjusted(phi_q or summary["phi_p"], among)
    found = verdict(summary, tree, phi)
    return " ".join([found["tone"], found["headline"], *found["paragraphs"], found["tree"]])


@pytest.mark.parametrize(
    ("text", "present", "absent"),
    [
        (said(), ["may be noise or saturation", "does not prove", "none found (0.4)"], "adjusted"),
        (said(is_tree=True), ["does not prove"], "boxes"),
        (said(variable_sites=23), ["only 23 variable sites", "little power"], "conflict-found"),
        (said(replicates=0), ["noise or saturation."], "bootstrap"),
        (said(tree_p=0.05), ["conflict-found", "does not say what causes"], "adjusted"),
        (said(tree_p=0.002), ["does not contradict the tree test"], "significant"),
        (said(0.0503, among=9, tree_p=0.02), ["chance", "doubtful (0.0503)"], "conflict-found"),
        (said(0.7, among=9), ["p = 0.4", "none found (0.7)"], "doubtful"),
        (said(phi_p=6e-5), ["PHI is significant", "does not prove recomb"], "conflict-found"),
        (said(tree_p=0.01, phi_p=0.0), ["p < 10⁻³⁰⁰", "conflict-found"], "does not prove"),
        (said(phi_q=0.3, among=9, phi_p=0.04), ["Among 9 data sets"], "PHI is significant"),
        (said(tree_p=None, phi_p=None, not_tested=UNTESTED), [*UNTESTED.values()], "none found"),
        (said(alphabet="standard", phi_p=None, tree_p=0.01), ["borrowing"], "PHI"),
        (said(alphabet=None, phi_p=None, trees=400), ["lineage sorting"], "saturation"),
    ],
    ids=range(14),
)
def test_the_verdict_says_what_the_tests_show_and_no_more(text, present, absent):
    assert [words for words in present if words not in text] == []
    assert absent not in text


@pytest.mark.parametrize(
    ("split", "stretch_p", "ending", "shown"),
    [(None, None, "tell which.", "no split shows it"), (0, 0.6, "stands out.", "split 1")],
)
def test_a_conflict_without_a_stretch_claims_no_recombination(split, stretch_p, ending, shown):
    conflict = Conflict(4, 0.01, (0,), (1,), (2, 3), (4,), split, None, None, stretch_p)
    found = described(conflict, SCENE, "dna")
    text = "".join(words for words, _ in found["sentence"])
    assert found["about"] == f"p = 0.01 · {shown}"
    assert text.startswith("A is closer to B than a tree allows, or else C, D are closer to E.")
    assert text.endswith(ending) and "recombination" not in text


def test_many_taxa_are_named_by_their_groups_and_only_sequences_recombine():
    def text(a, alphabet):
        conflict = Conflict(4, 0.01, a, (1,), (6,), (7,), 0, 10, 90, 0.01)
        return "".join(words for words, _ in described(conflict, SCENE, alphabet)["sentence"])

    assert text((2, 3, 4, 5), "dna").startswith("4 taxa of y and x are closer to B")
    assert text((0, 3, 4, 5), "dna").startswith("A, D, E and 1 more are closer"), "A has no group"
    assert text((0,), "dna").endswith("sites 10 to 90, as after a recombination.")
    assert text((0,), "genotype").endswith("sites 10 to 90.")
