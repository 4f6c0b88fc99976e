import numpy as np
import pytest
from ordering.tours import clades, tree_splits

from nnet_core._read.guides import guide_from_labels, guide_from_newick, read_guide
from nnet_core._settings import Settings
from nnet_core._util.errors import DataWarning, InputError

LABELS = ["Homo sapiens", "Pan_t", "c", "d", "e"]
BRANCHES = {(1, 2, 3, 4): 1, (1,): 2, (2,): 3, (3,): 4, (4,): 5, (2, 3, 4): 6, (3, 4): 7}
BEAST = """#NEXUS

Begin taxa;
\tDimensions ntax=5;
\tTaxlabels
\t\t'Homo sapiens' Pan_t c d e
\t\t;
End;
Begin trees;
\tTranslate
\t\t1 e,
\t\t2 d,
\t\t3 c,
\t\t4 Pan_t,
\t\t5 'Homo sapiens'
;
tree TREE1 [&lnP=-1.5] = [&R] ((5[&rate=1.0,HPD={0.1,0.2}]:1.0,4[&s="a,b"]:2.0)[&p=1]:2.5,
(3:[&rate=2]3.0,(2:4.0E0,1:5.0)[&posterior=0.9]:7.0):3.5)[&height=9];
End;
"""


def read(tmp_path, text, labels=LABELS, setting="tree"):
    path = tmp_path / "guide.txt"
    path.write_text(text, encoding="utf-8")
    return read_guide(Settings.of({setting: path}), labels)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "(Homo_sapiens:1,Pan_t:2,(c:3,(d:4,e:5)98.5/100:7)98.5/100:6);\n",
        "((Homo_sapiens:1,Pan_t:2)100:6,c:3,(d:4,e:5)100:7):0.0;",
        "((Homo_sapiens:1,Pan_t:2):6[100],c:3,(d:4,e:5):7[95]);",
        "[&R] (('Homo sapiens':1,'Pan t':2)c:1,\r\n  (((c:1):2,(d:4,e:5):7):2):3)root",
        BEAST,
        BEAST[: BEAST.index("Begin taxa")] + BEAST[BEAST.index("Begin trees") :],
        BEAST.removesuffix("End;\n"),
    ],
    ids=["iqtree", "raxml", "branch labels", "rooted", "beast", "no taxa block", "still running"],
)
def test_trees_as_programs_write_them(tmp_path, text):
    expected = {frozenset(side): length for side, length in BRANCHES.items()}
    assert tree_splits(read(tmp_path, text)) == expected


def test_extra_taxa_are_pruned_and_their_branches_joined():
    text = "(x:1,((Homo_sapiens:1,Pan_t:2):6,((y:1,z:1):1,c:1):2,(d:4,e:5):7):1);"
    with pytest.warns(DataWarning, match="not among the data: x, y, z"):
        tree = guide_from_newick(text, LABELS)
    assert tree_splits(tree) == {frozenset(side): length for side, length in BRANCHES.items()}


def test_a_polytomy_and_missing_lengths():
    tree = guide_from_newick("(a,b,c,(d:1,e));", "abcde")
    assert clades(tree)[5:] == [{3, 4}, {0, 1, 2, 3, 4}]
    np.testing.assert_equal(tree.length, [np.nan] * 3 + [1] + [np.nan] * 3)


def test_names_match_loosely_only_where_that_is_unambiguous():
    labels = ["a b", "a_b", "A b", "E. coli (K-12)", "2", "1"]
    tree = guide_from_newick("(1:5,2:4,E._coli__K-12_:3,A_b:2,a_b:1,'a b':0);", labels)
    assert tree.length[:6].tolist() == [0, 1, 2, 3, 4, 5]
    with pytest.raises(InputError, match=r"lacks a\(b, a\)b"):
        guide_from_newick("(a_b,c);", ["a(b", "a)b", "c"])


def test_only_the_first_tree_is_used():
    with pytest.warns(DataWarning, match="only the first"):
        tree = guide_from_newick("(a,b,(c,d));\n(a,c,(b,d));\n", "abcd")
    assert {2, 3} in clades(tree)


def test_a_tree_may_be_as_deep_as_it_has_taxa():
    labels = [f"t{i}" for i in range(3000)]
    text = "(" * 2999 + "t0" + "".join(f",{label})" for label in labels[1:]) + ";"
    assert guide_from_newick(text, labels).parent[3000:-1].tolist() == list(range(3001, 5999))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(Homo_sapiens,Pan_t,c);", "the tree lacks d, e: add them"),
        ("(Homo_sapiens,Pan_t,c,d,E);", r"lacks e \(its other names are E\)"),
        ("(Homo_sapiens,Pan_t,c,d,e,c);", "more than once: c$"),
        ("(Homo_sapiens,Pan_t,c,d,e,:1);", "has no name"),
        ("(Homo_sapiens,Pan_t,\n(c,d,e);", "line 2: the tree cannot be read"),
        ("(Homo_sapiens,Pan_t,c:long,d,e);", "cannot be read.*long"),
        ("('Homo sapiens,Pan_t,c,d,e);", "cannot be read"),
        (">c\nACGT\n", "expected a Newick or NEXUS tree"),
        ("#NEXUS\nbegin sets; [(none)] end;", "holds no tree"),
        ("(" * 50_000, "nested deeper than the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_names_the_file_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"guide\.txt: .*{message}"):
        read(tmp_path, text)


@pytest.mark.filterwarnings("ignore::nnet_core._util.errors.DataWarning")
def test_a_damaged_file_gives_a_tree_or_an_input_error():
    rng = np.random.default_rng(0)
    cut = [BEAST[:end] for end in range(len(BEAST))]
    spoilt = [text + rng.choice(list("();,'[]:= ")) + BEAST[len(text) + 1 :] for text in cut]
    refused = 0
    for text in cut + spoilt + [f"#NEXUS [(] begin trees; {word} " for word in ("link", "title")]:
        try:
            clades(guide_from_newick(text, LABELS))
        except InputError:
            refused += 1
    assert len(BEAST) < refused < 2 * len(BEAST)


def test_a_cycle_has_one_taxon_a_line(tmp_path):
    text = "c\r\n\r\n  Homo_sapiens \nother\n'=1+1\nd"
    with pytest.warns(DataWarning, match="left out of the cycle.*other"):
        cycle = read(tmp_path, text, ["=1+1", "Homo sapiens", "c", "d"], "cycle")
    assert cycle.tolist() == [2, 1, 0, 3]


@pytest.mark.parametrize(
    ("cycle", "message"),
    [("ab", "cycle lacks c"), ("abca", "more than once: a"), ([0, 1, 2], "names of the taxa")],
)
def test_faults_in_a_cycle(cycle, message):
    with pytest.raises(InputError, match=message):
        guide_from_labels(list(cycle), "abc")


def test_no_guide():
    assert read_guide(Settings(), LABELS) is None
