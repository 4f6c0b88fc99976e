import re

import pytest
from report.runs import summary_of

from nnet_core._report import ComparisonEntry, DatasetEntry
from nnet_core._report.methods import comparison_methods
from nnet_core._report.references import REFERENCES, cited_in
from nnet_core._report.run_methods import RunMethods
from nnet_core._settings import SETTINGS, settings_of

TREES = {"alphabet": None, "sites": None, "trees": 1060, "phi_p": None}
TREES["description"] = "Newick, 1,060 trees of 9 taxa: a, b, c and 6 more"
MATRIX = {"alphabet": None, "replicates": 0, "tree_p": None, "phi_p": None}
SHAPED = {"rooted": True, "show_support": 50, "drawn": {"cut": [[0, 1.5]]}}


def texts_of(*entries, filled=False, tested=1):
    run = RunMethods(filled, tested)
    for entry in entries:
        run.add(entry)
    return {tuple(text["datasets"]): text["paragraphs"][0] for text in run.texts([])}


def methods(settings=None, layout="equal-angle", filled=False, tested=1, scene=(), **numbers):
    scene = {"layout": layout, "support_name": "Bootstrap support", **dict(scene)}
    drawing = {"root": ["cod", "eel"]}
    more = {"tree_consensus": scene} if numbers.get("trees") else {}
    summary = summary_of(settings, **numbers)
    entry = DatasetEntry("x", summary, scene, [], None, more_scenes=more, drawing=drawing)
    return texts_of(entry, filled=filled, tested=tested)["x",]


def compared(equally):
    entry = ComparisonEntry("all", [], {}, {"layout": "outline"}, None, [])
    return comparison_methods(entry, equally=equally)


def filtered(name, value, dropped=12):
    return methods({name: value}, filtered={name: dropped})


def choices(setting):
    """All that a setting takes, from its own complaint, so that a new choice cannot be missed."""
    with pytest.raises(ValueError) as caught:
        SETTINGS[setting]["parser"]("?")
    return re.split(", | or ", str(caught.value).removeprefix("one of "))


def each_choice(setting):
    needs = {"blocks": {"block_size": 50}, "fst": {"level": "groups"}}
    numbers = dict.fromkeys(["internode", "path", "nanuq"], TREES) | {"similarity": MATRIX}
    return [
        methods({setting: value} | needs.get(value, {}), **numbers.get(value, {}))
        for value in choices(setting)
    ]


CHOSEN = ["model", "deletion", "ambiguity", "ordering", "refine", "weights", "resample"]
CHOSEN += ["level", "gaps", "values"]


@pytest.mark.parametrize("setting", CHOSEN)
def test_each_choice_has_words_of_its_own(setting):
    texts = each_choice(setting)
    assert len(set(texts)) == len(texts) > 1


def test_citations_and_references_match():
    texts = [text for setting in CHOSEN for text in each_choice(setting)]
    texts += [compared(equally=False), methods(tested=2)]
    citation = r"[A-Z]\w+(?: and [A-Z]\w+| et al\.)? \d{4}"
    for text in texts:
        cited = set(re.findall(citation, text))
        assert sorted(cited_in(text)) == sorted(cited)
    assert set(re.findall(citation, " ".join(texts))) == set(REFERENCES)
    for words, reference in REFERENCES.items():
        assert reference.startswith(words.split()[0]) and f"({words[-4:]})" in reference


@pytest.mark.parametrize(
    ("text", "present", "absent"),
    [
        (methods(), "100 bootstrap replicates (Felsenstein 1985)", "saturated"),
        (methods({"model": "k80", "gamma": 0.5}, tree_p=None), "(shape 0.5)", "p-distances"),
        (methods({"reduction": "0.5,0.3,0.2"}), "α = 0.5, β = 0.3 and γ = 0.2", "Levy"),
        (methods({"ordering": "tree"}), "neighbor-joining tree", "original"),
        (methods({"ordering": "tree", "alpha": 0.3}, tree_p=None), "α = 0.3", "neighbor-joining"),
        (methods({"cycle": "{order}.txt"}), "fixed in advance ({order}.txt)", "agglomeration"),
        (methods({"tree": "ml.nwk", "refine": "fit"}), "splits of that tree", "greedy"),
        (methods({"resample": "blocks", "block_size": 50}), "blocks of 50", "resampled sites"),
        (methods({"seed": 7, "min_weight": 0}), "seed 7", "lighter"),
        (methods({"exclude": "a,b"}, filled=True), "excluded: a, b.", "matrix"),
        (methods(**MATRIX), "given matrix", "bootstrap"),
        (methods(alphabet="genotype"), "allele frequencies", "differing sites"),
        (methods(quartets_sampled=True), "random sample of quartets", "all quartets"),
        (methods(delta=None, layout="outline"), "outlines", "delta"),
        (compared(equally=True), "weighted equally", "variable sites"),
        (methods(), "own and not a published method", "Benjamini"),
        (methods(tested=78), "adjusted over the 78 data sets", "sample of pairs"),
        (methods(phi_sampled=True, tree_p=None), "sample of pairs", "tree test"),
        (methods({"resample": "loci"}, phi_p=None), "consecutive whole loci", "PHI"),
        (methods(**TREES), "1,060 unrooted gene trees as the mean number of edges", "sites"),
        (methods(**TREES, filled=True), "without a shared tree was given", "saturated"),
        (methods({"model": "nanuq"}, **TREES), "α = 0.001", "matrix"),
        (methods({"model": "nei", "level": "groups"}), "between groups were", "members"),
        (methods({"model": "k80", "level": "groups"}), "between their members", "Nei's"),
        (methods({"repair": True}, **MATRIX), "were averaged", "similarities"),
        (methods({"missing": "0,LNF"}), "value 0 or LNF", "Filters"),
        (filtered("site_missing", 0.07), "removed 12 sites with more than 7% missing", "order,"),
        (filtered("taxon_missing", 0.5, ["elm"]), "50% missing data (elm)", "12 sites"),
        (methods(), "read as FASTA, 9 taxa × 1,200 sites (dna).", "6 more"),
        (filtered("keep_sites", "1,2"), "outside codon positions 1 and 2", "thinning"),
        (methods(scene=SHAPED), "rooted on the outgroup cod and eel", "midpoint"),
        (methods(scene=SHAPED), "bootstrap support below 50% were hidden", "concordance"),
        (methods(), "Networks were drawn", "rooted"),
    ],
    ids=lambda text: text[:20],
)
def test_the_paragraph_says_what_was_done(text, present, absent):
    assert present in text
    assert absent not in text


def test_each_filter_has_words_of_its_own():
    given = {"vcf_filter": "pass", "include": "a", "keep_sites": "variable"}
    texts = [filtered(name, given.get(name, 1)) for name in settings_of("filter")]
    texts += [filtered("keep_sites", "informative"), filtered("thin", "locus")]
    assert len(set(texts)) == len(texts) - 1, "only the two shares of missing data are worded alike"


def test_data_sets_that_were_treated_alike_share_a_text_with_their_sums():
    def entry(name, taxa, sites, thin=5, **numbers):
        settings = {"taxon_missing": 0.5, "thin": thin}
        summary = summary_of(settings, filtered={"taxon_missing": taxa, "thin": sites}, **numbers)
        return DatasetEntry(name, summary, None, [], None)

    nexus = "NEXUS, 5 taxa × 80 sites (dna): a, b, c and 2 more"
    alike = entry("a", [], 7), entry("b", ["elm", "oak"], 30, description=nexus)
    texts = texts_of(*alike, entry("c", [], 1, thin=9))
    assert list(texts) == [("a", "b"), ("c",)]
    assert texts["a", "b"].startswith(
        "The 2 data sets were read as FASTA or NEXUS. Summed over the data sets, filters removed, "
        "in this order, 2 taxa with more than 50% missing data; 37 sites by thinning"
    )


def test_a_summary_of_the_first_release_has_methods():
    summary = summary_of()
    for new in ("trees", "tree_p", "phi_p", "filtered", "description"):
        del summary[new]
    for new in ("level", "gaps", "missing", "ignore_columns", "allele_columns"):
        del summary["settings"][new]
    text = texts_of(DatasetEntry("x", summary, None, [], None))["x",]
    assert "p-distances" in text and "tree test" not in text
