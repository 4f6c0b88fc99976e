"""Profiles, long tables, blocks, partition files, and what NEXUS, PHYLIP and MEGA say besides."""

import re

import numpy as np
import pytest
from read.studies import table
from read.support import distances_of, p_distances, spelled
from read.test_alignments import nexus

from nnet_core._read import companion_files
from nnet_core._read.groups import read_groups
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings


def sharing(sets):
    """By the definition. `sets` has a row for each taxon, and a set of states for each site."""

    def mean(one, other):
        return np.mean([not a & b for a, b in zip(one, other, strict=True) if a and b])

    return np.array([[mean(one, other) for other in sets] for one in sets])


@pytest.mark.parametrize("largest", [5, 3000])
def test_profiles(largest, load):
    rng = np.random.default_rng(largest)
    alleles = np.take_along_axis(
        rng.integers(1, largest, (4, 150)), rng.integers(4, size=(8, 150)), 0
    )
    alleles[rng.random(alleles.shape) < 0.1] = 0
    expected, loci = (
        sharing([[{a} - {0} for a in row] for row in alleles]),
        [f"g{i}" for i in range(150)],
    )
    for titles, extra, called, absent in (
        (["FILE"], [], ["{}", "INF-{}"], ["LNF", "PLOT3", "NIPHEM", "ASM", "ALM", "PAMA"]),
        (["FILE"], [], ["*{}", "INF-*{}"], ["0"]),
        (["#Name", "ST"], [7], ["{}"], ["0", "-", "-12"]),
        (["ST", "clonal_complex"], ["ST-3 complex"], ["{}"], ["N", "0"]),
        (["id", "country", "year", "ST (MLST)"], ["Peru", 2001, 4], ["{}"], ["", "1;2"]),
        ([], ["scheme", 5], ["g({})"], ["g(-)", "g(~2)", "g(3?)"]),
    ):
        rows = [
            [i, *extra, *(rng.choice(called if a else absent).format(a) for a in row)]
            for i, row in enumerate(alleles, 1)
        ]
        data = load(table([[*titles, *loci]] * bool(titles) + rows))
        assert (data.sites, load.warnings) == (150, []), titles
        assert distances_of(data) == pytest.approx(expected), titles


def test_what_only_looks_like_a_profile(load):
    assert spelled(load("FILE\tx\ty\na\t1\t0\nb\t0\t0\nc\t1\t1\n"))["a"] == "10"
    assert load("FILE\ta\tb\na\t0\t12\nb\t12\t0\n").distances[0, 1] == 12
    text = "name\tx\ty\tnote\na\t3\t0\tnew one\nb\t3\t12\told\n"
    assert spelled(load(text, format="profile"))["a"] == "3?"
    assert load.warnings == ["columns that do not hold allele numbers were left out: note"]


@pytest.mark.parametrize("seed", range(3))
def test_long_tables(seed, open_as, tmp_path):
    """A language may have no word for a concept, or several."""
    rng = np.random.default_rng(seed)
    sets = [
        [{*rng.integers(1, 5, rng.integers(not j, 3)) + 10 * j} for j in range(12)]
        for _ in range(6)
    ]
    words = [(f"L{i}", f"c{j}", s) for i in range(6) for j in range(12) for s in sets[i][j]]
    words = [(n, *words[n]) for n in rng.permutation(len(words))]
    forms = "ID,Language_ID,Parameter_ID,Value,Form\n" + table(
        ([*w[:3], "x", "x"] for w in words), ","
    )
    (tmp_path / "forms.csv").write_text(forms)
    files = {
        "values.csv": "ID,Language_ID,Parameter_ID,Value,Comment\n"
        + table(([*w, '"a, b\n# c"'] for w in words), ",")
        + "x,L0,c1,?,\n",
        "old.csv": "Feature_ID;Language_ID;Value\n"
        + table(([c, x, s] for _, x, c, s in words), ";"),
        "list.qlc": "@author:x\n<json>\n{}\n</json>\n# DATA\nID\tDOCULECT\tCONCEPT\tCOGID\tIPA\n#\n"
        + table([*w, '"a'] for w in [*words, (999, "L0", "c1", 0)]),
        "cognates.csv": "ID,Form_ID,Cognateset_ID\n"
        + table(([n, n, s] for n, *_, s in words), ","),
        "forms.csv": forms,
    }
    for name, text in files.items():
        data = open_as(name, text)
        assert (name, data.sites, open_as.warnings) == (name, 12, [])
        assert distances_of(data) == pytest.approx(sharing(sets)), name
    assert companion_files(tmp_path / "cognates.csv", Settings()) == [tmp_path / "forms.csv"]
    plain = open_as("any.csv", "a,b,c\n" + table((w[1:] for w in words), ","), format="long")
    assert spelled(plain) == spelled(data)


def test_details_of_long_tables(load):
    top = "Language_ID,Parameter_ID,Value\n"
    data = load(top + "#Hoan,x,1\n#Hoan,y,0\n# a note\nb,x,1.0\nb,y,-\n")
    assert spelled(data) == {"#Hoan": "10", "b": "1?"}
    assert distances_of(load(top + "a,x,+\nb,x,-\n"))[0, 1] == 1
    load(top + "a,p,p\nb,p,p\nb,t,t\n")
    assert "needs rows for what is absent" in load.warnings[0]
    for slip in "YORUBÁ", "Yorubá.", "Yoruba\u0301":
        load(top + f"Yorubá,x,1\n{slip},y,0\nb,x,0\nb,y,1\n")
        assert f"read as different taxa: Yorubá and {slip}" in load.warnings[-1]


@pytest.mark.parametrize("seed", range(3))
def test_blocks(seed, load):
    rng, names = np.random.default_rng(seed), ["ash", "birch", "cedar", "elm"]
    blocks = []
    for i, length in enumerate(rng.integers(5, 90, 6)):
        present = rng.permutation(4)[: rng.integers(1, 5) if i else 4]
        blocks.append({k: "".join(rng.choice(list("ACGTTT-"), length)) for k in present})
    lengths = [len(next(iter(block.values()))) for block in blocks]
    joined = {
        name: "".join(b.get(k, "?" * n) for b, n in zip(blocks, lengths, strict=True))
        for k, name in enumerate(names)
    }
    parsnp = "".join(f"##SequenceIndex {k}\n##SequenceFile {n}.fna\n" for k, n in enumerate(names))
    for top, row, end in (
        ("#FormatVersion Mauve1\n", "> {k}:1-9 + /data/{name}.fa\n{a}\n{b}\n", "=\n"),
        ("#FormatVersion Parsnp v1.1\n" + parsnp, ">{k}:1-9 - cluster1 s1:p1\n{a}{b}\n", "=\n"),
        ("", ">{name}:1-9 + abcZ\n{a}{b}\n", "= score = 5\n"),
        ("", ">{name}\n{a}{b}\n", "=\n"),
        ("", "{name}     {a}{b}\n", "//    *  - |0:chr1:1-9|\n"),
        ("", ">{name}  {a}{b}\n", "//  |\n"),
    ):
        rows = (
            "".join(row.format(k=k, name=names[k], a=s[:4], b=s[4:]) for k, s in block.items())
            for block in blocks
        )
        data = load(top + end.join(rows) + end)
        assert (data.labels, load.warnings) == (tuple(names), []), row
        assert distances_of(data) == pytest.approx(p_distances(joined))
        assert np.bincount(data.site_locus).tolist() == lengths


def test_a_small_file_cannot_ask_for_a_huge_table(refusal):
    loci = "".join(f"t{i} {'ACGT' * 3}\n//\n" for i in range(1500))
    long = "Language_ID,Parameter_ID,Value\n" + "".join(f"t{i},c{i},1\n" for i in range(4200))
    for text in (loci, long):
        assert "under the limit of 1 in 200" in refusal(text)


FASTA = ">a\nACGTAC\n>b\nACGAAT\n"


@pytest.mark.parametrize(
    ("text", "loci"),
    [
        ("DNA, p1=1-4\nDNA, p2=5-6\n", [0, 0, 0, 0, 1, 1]),
        ("# genes\nGTR+G{1,2}, x = 1-2, 6\r\nJC, y = 3 - 4\r\n", [0, 0, 1, 1, -1, 0]),
        ("x = 1-6\\2;\ny = 2-6/2;\n", [0, 1, 0, 1, 0, 1]),
        (
            "#nexus\nbegin sets; charset x = 1-3; charset y = 4-.; charset third = 3-6\\3;\n"
            "charpartition m = HKY:x, GTR:y; end;",
            [0, 0, 0, 1, 1, 1],
        ),
        ("charset x = a.phy: DNA, 1-2;\ncharset y = a.phy: 3-6;", [0, 0, 1, 1, 1, 1]),
        ("#NEXUS\nbegin sets; charpartition g = x: 1-2, y: 3-6; end;", [0, 0, 1, 1, 1, 1]),
        ("DNA, x = 1-4\nDNA, y = 4-6\n", "line 2: site 4 is in y, and also in x on line 1"),
        ("DNA, x = 1-4\nDNA, y = 5-7\n", "line 2: expected sites from 1 to 6, found '5-7'"),
        ("charset x = a.phy: 1-2; charset y = b.phy: 1-4;", "found several files"),
        (FASTA, "line 1: expected a line such as"),
    ],
)
def test_partition_files(text, loci, load, refusal, tmp_path):
    (path := tmp_path / "parts").write_text(text)
    if isinstance(loci, str):
        assert re.match(f"loci {re.escape(str(path))}: .*{loci}", refusal(FASTA, loci=path))
    else:
        assert load(FASTA, loci=path).site_locus.tolist() == loci


TWO = "a ACGT\nb ACGA"
TAXA = "#NEXUS\nbegin taxa; dimensions ntax=3; taxlabels a b[x]c d; end;\n"


def characters(title, more=""):
    return (
        f"begin characters; title {title}; dimensions ntax=2 nchar=4; {more} matrix {TWO}; end;\n"
    )


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    ("text", "rows", "warning"),
    [
        (nexus("a[x]ACGT\nb[y]ACGA"), {"a": "ACGT", "b": "ACGA"}, ""),
        (nexus("a[1]x AC[2]GT\n[3]b ACGA"), {"ax": "ACGT", "b": "ACGA"}, ""),
        ("#nexus\n# from a page\n" + nexus(TWO)[7:], {"a": "ACGT", "b": "ACGA"}, ""),
        (
            TAXA + "begin characters; dimensions nchar=2; format interleave; matrix\n"
            "1 A\n2 A\n1 C\n2 G; end;",
            {"a": "AC", "bc": "AG"},
            "having no row in the MATRIX: d",
        ),
        (
            nexus("a 0120\nb 0112", "datatype=integerdata"),
            {"a": "0120", "b": "0112"},
            "set alphabet to genotype",
        ),
        (
            nexus("a 01-\nb 011", 'datatype=standard symbols="01-"', 3),
            {"a": "01-", "b": "011"},
            "- was read as a",
        ),
        (nexus("a A.GT\nb A.G.", "gap=-"), {"a": "A?GT", "b": "A?G?"}, ""),
        (
            nexus("a A-xT\nb ACGA", "gap=x missing=-", commands="options gapmode=newstate;"),
            {"a": "A?-T", "b": "ACGA"},
            "GAPMODE=NEWSTATE",
        ),
        (
            nexus(TWO, commands="charstatelabels 1 x / u v, 3 'y z'; eliminate x y_z;"),
            {"a": "CT", "b": "CA"},
            "2 sites were left out",
        ),
        (
            "#NEXUS\n" + characters("x") + characters("y") + "begin assumptions; link "
            "characters = x; exset * a = 1; exset * b (characters = y) = 2; end;",
            {"a": "CGT", "b": "CGA"},
            "1 sites were left out",
        ),
        (nexus(TWO, after="begin assumptions; wtset * w = 1: 1-4; wtset v = 2: 1; end;"), {}, ""),
        (nexus(TWO, after="begin assumptions; wtset * w = 0: 4; end;"), {}, "weights"),
        (nexus(TWO, after="begin assumptions; typeset * t = ord: 1; end;"), {}, "types of"),
        (nexus(TWO, after="begin paup; exclude 1-2; end;"), {}, "EXCLUDE is not obeyed"),
        (nexus(TWO, after="begin paup; pset gapmode=newstate; end;"), {}, "set gaps to state"),
        ("2 8\na ACGT 4\nb ACGA 4\n\nACGT 8\nACGT 8\n", {"a": "ACGTACGT", "b": "ACGAACGT"}, ""),
        (f"2 4\n{TWO}\n(a,b);\n", {"a": "ACGT", "b": "ACGA"}, ""),
        ("2 6\na\tACGT\nb\tACGA\n\nAC\nAC\n# Stacks v2.6; x\n", {"a": "ACGTAC", "b": "ACGAAC"}, ""),
        (">a\nAC\n>b\nAG\n=\n>a\nTT\n", {"a": "ACTT", "b": "AG??"}, "may be cut short"),
    ],
)
def test_what_is_read(text, rows, warning, load):
    assert spelled(load(text)) == (rows or {"a": "ACGT", "b": "ACGA"})
    assert warning in "".join(load.warnings) and bool(warning) == bool(load.warnings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (nexus("Pan troglodytes AC\nb AC\nPan troglodytes GT\nb GT", "interleave"), "needs quotes"),
        (nexus("a ACGT\nred oak 2 ACGA"), "write 'red oak 2'"),
        (TAXA + "begin characters; dimensions nchar=2; matrix a AC e AG; end;", "NTAX is 3"),
        (TAXA + "begin splits; matrix 1.0 1 2,; end;", "holds splits or a network"),
        (f"2 4\n{TWO}\n2 4\n{TWO}\n", "give each data set a file of its own"),
        (f"2 4 G\nG 2 2 2\n{TWO}\n", "PAML's option G"),
        (">a\nAC\n>a\nAG\n=\n", "line 3: a appears twice in one locus"),
        ("a ACG\nb AC\n//\n", "line 2: b has 2 sites in this locus, but a has 3"),
        ("ID\tDOCULECT\tCONCEPT\tIPA\n1\ta\thand\tma\n", "a word list without cognate sets"),
        ("ID,Form_ID,Cognateset_ID\n1,1,1\n", "needs forms.csv in the same folder"),
        ('{"dc:conformsTo": "http://cldf.clld.org/v1.0"}', "give its values.csv"),
        ("#Strain\tx\ty\tz\n1\t1\t3\t4\n2\t4\n", "line 3: expected 4 columns, found 2"),
    ],
)
def test_faults_are_named(text, message, refusal):
    assert message in refusal(text)


MEGA = "#mega\n!Gene=x;\n#a_{north} AC\n#b{south|oak} AC\n!Domain=y;\n#a GTA\n#b GAA\n"
TRAITS = "begin traits; traitlabels north south; matrix\na 2,0\nb 0,1\n; end;"


@pytest.mark.parametrize("text", [MEGA, nexus(TWO, after=TRAITS)])
def test_groups_that_count_only_when_asked_for(text, load, write):
    assert load(text).populations is None
    assert read_groups(write(text), ["a", "b"]).group == ("north", "south")


def test_a_taxon_with_several_traits_has_no_group(write):
    path = write(nexus(TWO, after=TRAITS.replace("2,0", "2,1")))
    with pytest.raises(InputError, match="a has several traits"), collected_warnings():
        read_groups(path, ["a", "b"])


def test_the_genes_of_mega_are_loci(load):
    assert load(MEGA).site_locus.tolist() == [0, 0, 1, 1, 1]
