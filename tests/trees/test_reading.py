import gzip

import numpy as np
import pytest
from trees.simulated import random_newick

from nnet_core._read import dendropy_readers, read, read_input
from nnet_core._read.size import estimate_size
from nnet_core._read.trees.newick import BrokenTree, parsed, parsed_by_dendropy
from nnet_core._settings import Settings
from nnet_core._trees import limits
from nnet_core._trees.paths import Paths
from nnet_core._util.errors import DataWarning, InputError

PLAIN = "((ash:1,birch:2):3,cedar:4,elm:5);\n"
PATHS = [[0, 3, 8, 9], [3, 0, 9, 10], [8, 9, 0, 9], [9, 10, 9, 0]]
TRANSLATE = "translate\n 1 elm,\n 2 'cedar',\n 3 birch,\n 4 ash\n;\n"
BY_NUMBER = "((4:1,3:2):3,2:4,1:5);\n"
DIALECTS = {
    "rooted": "((ash:1,birch:2):1,(cedar:4,elm:5):2):7;",
    "IQ-TREE": "((ash:1.0000,birch:2.0000)95.3/100:3.0000,cedar:4,elm:5);",
    "RAxML": "((ash:1,birch:2):3[87],cedar:4,elm:5e+00):0.0;",
    "ASTRAL": "((ash:1,birch:2)'[pp1=0.9;q1=0.5]':3,cedar:4,elm:5);",
    "wrapped": "[&U]\r\n((ash:1,\r\n  birch : 2)\r\n:3, 'cedar':4,elm:5) ;\r\n",
    "comments": "[it's; [nested]\n(over lines)]((ash[&a=1,b={2,3}]:1,birch:[x]2):3,cedar:4,elm:5);",
    "one line": PLAIN.strip() * 3,
    "named": f"gene1\t{PLAIN}gene2\t{PLAIN}",
    "counted": f" 4 2\n{PLAIN}{PLAIN}",
    "no semicolon": PLAIN[:-2],
    "MrBayes": f"#NEXUS\n[ID: 1]\nbegin trees;\n{TRANSLATE} tree gen.0 = [&U] {BY_NUMBER}end;",
    "BEAST": (
        "#NEXUS\nBegin taxa;\nDimensions ntax=4;\nTaxlabels elm cedar birch ash;\nEnd;\n"
        f"Begin trees;\n{TRANSLATE}tree STATE_0 [&lnP=-1.5,posterior=-2] = [&R] "
        "((4[&rate=1]:1,3:[&r={1,2}]2)[&height=2]:1,(2:4,1:5):2);\n"  # still running: no End
    ),
    "taxlabels": "#NEXUS\nbegin taxa; taxlabels elm cedar birch ash; end;\n"
    f"begin trees; tree * 'a=b'={BY_NUMBER}end; begin figtree; set x=1; end;",
    "joined": f"#NEXUS\nbegin trees;\n{TRANSLATE}tree a = {BY_NUMBER}end;\n"
    "#NEXUS\nbegin trees; translate 1 ash, 2 birch, 3 cedar, 4 elm;\n"
    "tree b = ((1:1,2:2):3,3:4,4:5);\nend;\n",
}


@pytest.fixture(params=["DendroPy", "own"])
def reading(request, tmp_path, monkeypatch):
    if request.param == "own":
        monkeypatch.setattr(dendropy_readers, "MOST_CHARACTERS", 0)

    def read_text(text, **settings):
        (tmp_path / "trees").write_bytes(gzip.compress(text.encode()))
        return read_input(tmp_path / "trees", Settings.of(settings))

    return read_text


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_dialect_gives_the_same_tree(dialect, reading):
    found = reading(DIALECTS[dialect])
    trees = found.data
    assert found.read_as == "trees" and trees.labels == ("ash", "birch", "cedar", "elm")
    assert len(trees.length) == 5 * len(trees)
    assert Paths(trees, trees.length).means(np.ones(len(trees), int)).tolist() == PATHS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((a,b),(c,a));", r"line 2: tree 2: the name 'a' appears twice"),
        ("((a,b),\n\n(c,d);", "line 4: tree 2, near .* before all its brackets are closed"),
        ("((a,b),c),d);", "line 2: tree 2, .* more brackets are closed"),
        ("(a,b,c)\n(a,b,d);", "line 3: tree 2, .* semicolon is missing"),
        ("(a,,c);", "a tip has no name"),
        ("(a,b c,d);", "a comma is missing, or a name with spaces needs quotes"),
        ("(a,'b,c);", "quotation mark"),
        ("(a:1,b:x,c:1);", "expected a branch length, found 'x'"),
        ("(a:0,5,b:1,25,c:2,75);", "decimal comma"),
        ("(a,b,c)[;\n", "line 2: a comment opens here"),
        ("Done.", "line 2: tree 2, .* expected a tree"),
        ("(" * 10**6, "over the limit of 20,000 taxa"),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_tree_gets_its_cause_and_place(text, message, reading):
    with pytest.raises(InputError, match=message):
        reading(PLAIN + text)


def test_a_number_without_a_name_is_refused(reading):
    with pytest.raises(InputError, match=r"line 9: tree 1: neither .* has a name for 5"):
        reading(f"#NEXUS\nbegin trees;\n{TRANSLATE}tree a = (1,2,5);\nend;")


def test_names_keep_their_spelling_and_a_space_equals_an_underscore(reading):
    trees = reading("(a_b,A_b,'it''s (x)',1);('a b',O'Neil,1);").data
    assert trees.labels == ("1", "A_b", "O'Neil", "a b", "it's (x)")


def test_odd_lengths_and_weights(reading):
    assert np.isnan(reading("((a:0,b:0):0,c:0,d:0.0):1;").data.length).all()
    with pytest.warns(DataWarning, match="negative"):
        assert reading("((a:1,b:-1):1,c:1,d:1);").data.length.min() == 0
    with pytest.warns(DataWarning, match="weights"):
        reading(f"[&W 0.9] {PLAIN}[&W 0.1] {PLAIN}")


@pytest.mark.parametrize("name", ["STATE_", "gen.", "rep."])
def test_the_steps_of_one_chain_are_not_taken_for_genes(name, reading):
    def nexus(*steps):
        return "#NEXUS\nbegin trees;\n" + "".join(f"tree {name}{k} = {PLAIN}" for k in steps)

    assert len(reading(nexus(1000) + nexus(1000)).data) == 2
    with pytest.warns(DataWarning, match="MCMC sample.* burn-in"):
        reading(nexus(0, 1000))


def test_other_files_are_not_taken_for_trees(reading):
    both = "#NEXUS\nbegin trees; tree t = (a,b,c); end;\nbegin data; dimensions ntax=2 nchar=2;\n"
    both += "format datatype=dna; matrix\na AC\nb AG\n;\nend;"
    assert reading(both).data.labels == ("a", "b")
    assert reading(both, format="trees").data.labels == ("a", "b", "c")
    assert reading(">a (x,y,z);\nACGT\n>b\nACGA\n").read_as == "fasta"
    assert reading("(km),a,b\na,0,1\nb,1,0\n").read_as == "matrix"
    assert reading("d (x,y,z);a;b\na;0;1\nb;1;0\n").read_as == "matrix"


def test_the_two_parsers_agree_on_sound_and_on_damaged_trees():
    rng, compared = np.random.default_rng(1), 0
    for round in range(1200):
        text = random_newick(rng, ["a", "b_c", "'d e'", "12", "'f''g'", "é|h-1.2"])[:-1]
        for _ in range(round % 3):
            at = rng.integers(len(text))
            text = text[:at] + rng.choice([*"(),:' x=\n", ""]) + text[at + rng.integers(2) :]
        theirs = parsed_by_dendropy(text)
        assert theirs or round % 3
        if theirs:
            try:
                np.testing.assert_equal(parsed(text), theirs)
            except BrokenTree:
                pytest.fail(f"only DendroPy reads {text!r}")
            compared += 1
    assert compared > 300


@pytest.mark.parametrize("limit", ["MAX_TREES", "MAX_TIPS"])
def test_too_many_trees_are_refused_before_any_is_read(limit, reading, monkeypatch):
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(InputError, match="over the limit of 10 t"):
        reading("((broken;" + PLAIN * 200)


def test_the_planner_sees_the_size(tmp_path):
    (path := tmp_path / "many.nwk").write_text(PLAIN.replace(":1", ":1." + "0" * 900) * 2500)
    size = estimate_size(path, Settings())
    assert size.taxa == 4 and size.sites == pytest.approx(len(read(path, Settings())), rel=0.05)
