"""Symbols, names and faults in files of sequences."""

import pytest
from read.support import spelled

pytestmark = pytest.mark.usefixtures("either_reader")


def nexus(matrix, format="datatype=dna", sites=4, taxa=2, commands="", after=""):
    return (
        f"#NEXUS\nbegin data; dimensions ntax={taxa} nchar={sites}; format {format};{commands}\n"
        f"matrix\n{matrix}\n;\nend;\n{after}"
    )


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (">a b_c (x)\nACGT\n>A b_c (x)\nAC GA\n", {"a b_c (x)": "ACGT", "A b_c (x)": "ACGA"}),
        ("2 4\nHomo sapieACGT\nPan 2     ACGA\n", {"Homo sapie": "ACGT", "Pan 2": "ACGA"}),
        ("2 4\nHomo sapiens x  ACGT\nPan  ACGA\n", {"Homo sapiens x": "ACGT", "Pan": "ACGA"}),
        ("2 4\na\tACGT\nb\t...A\n", {"a": "ACGT", "b": "ACGA"}),
        (">a\nACGT\n>b\nA..A\n", {"a": "ACGT", "b": "A??A"}),
        (">a\n0102\n>b\n1?-1\n", {"a": "0102", "b": "1??1"}),
        (nexus("'it''s [a]; b' ACGT\nx_y ACGA"), {"it's [a]; b": "ACGT", "x_y": "ACGA"}),
        (nexus("O'Hara ACGT\nA/1-b|c ACGA [it's]"), {"O'Hara": "ACGT", "A/1-b|c": "ACGA"}),
        (nexus("a ACGT\nA ACGA"), {"a": "ACGT", "A": "ACGA"}),
        (nexus("a 0{01}1(1)\nb 0 (0,1) 2 0", "datatype=standard"), {"a": "0?11", "b": "0?20"}),
        (
            nexus("a aAbN\nb Aab-", 'symbols="abA" datatype=standard respectcase missing=N'),
            {"a": "aAb?", "b": "Aab?"},
        ),
        (
            nexus("a 01xy\nb 0110", 'datatype=standard equate="x=1 y={01}"'),
            {"a": "011?", "b": "0110"},
        ),
        (nexus("a +-+?\nb --++", 'datatype=standard symbols="+-"'), {"a": "+-+?", "b": "--++"}),
        (
            nexus("a AN01\nb AC11", "datatype=mixed(dna:1-2,standard:3-4)"),
            {"a": "A?01", "b": "AC11"},
        ),
        (nexus("a ACGT\nb ACGA", commands="eliminate 2-3;"), {"a": "AT", "b": "AA"}),
        (
            nexus(
                "a ACGT\nb ACGA",
                after="begin assumptions; charset c = 1-.\\2; exset no = 4; exset * bad = c; end;",
            ),
            {"a": "CT", "b": "CA"},
        ),
        (
            "#NEXUS begin taxa; taxlabels x y; end; begin characters; dimensions nchar=2; "
            "matrix 2 AC 1 AG; end;",
            {"x": "AG", "y": "AC"},
        ),
        ("[made by hand]\n" + nexus("a ACGT\nb ACGA"), {"a": "ACGT", "b": "ACGA"}),
        ('#MEGA\nTITLE: old\n\n#a ACGT\n#b ..-A "comment"\n', {"a": "ACGT", "b": "AC?A"}),
        (
            "MUSCLE (3.8) multiple sequence alignment\n\na ACGT\nb ACGA\n",
            {"a": "ACGT", "b": "ACGA"},
        ),
    ],
)
def test_what_is_read(text, rows, load):
    assert spelled(load(text)) == rows


def test_first_words_as_names(load):
    assert load(">b one\nAC\n>a two\nAG\n", names="first-word").labels == ("a", "b")


def test_heterozygous_codes(load):
    text = nexus("a AR(CT)B\nb AGTT")
    assert spelled(load(text))["a"] == "A???"
    assert spelled(load(text, ambiguity="heterozygous"))["a"] == "A(AG)(CT)?"


def test_alphabet_overrules_the_guess(load):
    assert load(">a\nACGT\n>b\nACGN\n").missing().tolist() == [0, 0.25]
    assert load(">a\nACGT\n>b\nACGN\n", alphabet="protein").missing().tolist() == [0, 0]
    assert spelled(load(">a\n012\n>b\n2?1\n", alphabet="genotype"))["a"] == "0(01)1"


def test_sites_counts_excluded_sites_too(load):
    alignment = load(nexus("a ACGT\nb ATGA", commands="eliminate 4;"))
    assert (alignment.sites, alignment.variable_sites()) == (4, 1)
    assert load.warnings == ["1 sites were left out, as the file's ELIMINATE asks"]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (
            ">a\nACGTACGT*\n>b\nACGTACGJ*\n",
            "unknown symbols for the alphabet dna were read as missing data: '*' (2), 'J' (1)",
        ),
        (
            nexus("a 0102\nb 0110", 'datatype=standard symbols="01"'),
            "unknown symbols for the alphabet standard were read as missing data: '2' (1)",
        ),
        (
            nexus("a 01{01}1\nb 0110", "datatype=standard"),
            "1 cells with several states, as in {01}, were read as missing data",
        ),
        (">a\nAC\n>b\nN-\n>c\nAG\n", "left out for having no data: b"),
        (">a\nAC\n>b\n.G\n", "each . was read as a match to the first sequence, a, not as a gap"),
        (
            b">Ren\xe9\nAC\n>b\nAG\n",
            "input is not UTF-8, and was read as Windows-1252, which gives '>René\\nAC\\n>b': "
            "if that is wrong, save it as UTF-8, or set encoding",
        ),
    ],
)
def test_nothing_is_recoded_silently(text, warning, load):
    load(text)
    assert load.warnings == [warning]


def test_exclude(load, refusal):
    text = ">Mouse\nACGT\n>Rat\nACGA\n>junk\nLLLL\n"
    assert spelled(load(text, exclude="junk")) == {"Mouse": "ACGT", "Rat": "ACGA"}
    assert not load.warnings
    assert refusal(text, exclude="mose") == (
        "exclude names 'mose', which is not one of the taxa (did you mean Mouse?)"
    )
    assert refusal(text, exclude="Mouse,Rat,junk") == "exclude leaves no taxon"


def test_phylip_that_fits_both_layouts(load, refusal):
    clear = "2 12\nSequence_1AC\nACGTACGTAC\nSequence_2AC\nACGTACGTAA\n"
    assert load(clear).labels == ("Sequence_1", "Sequence_2")
    unclear = "2 3\nA C\nG T\nT A\nC G\n"
    assert "set format to phylip-sequential or phylip-interleaved" in refusal(unclear)
    assert spelled(load(unclear, format="phylip-sequential")) == {"A": "CGT", "T": "ACG"}
    assert spelled(load(unclear, format="phylip-interleaved")) == {"A": "CTA", "G": "TCG"}


@pytest.mark.parametrize(
    ("sets", "loci"),
    [
        ("charset a = 1-2; charset b = 3 - 5 6;", [0, 0, 1, 1, 1, 1]),
        (
            "charset all = 1-.; charset a = 1-2; charset 'b c' = 3-6; charset p = 1-6\\3; "
            "charset both = a 'b c';",
            [0, 0, 1, 1, 1, 1],
        ),
        ("charset a = 2-3; charset b (vector) = 000011;", [-1, 0, 0, -1, 1, 1]),
        ("charset a = 1-4; charset b = 3-6;", None),
        ("charset a = a; charset b = 3-99;", None),
    ],
)
def test_loci(sets, loci, load):
    alignment = load(nexus("a ACGTAC\nb ACGAAC", sites=6, after=f"begin sets; {sets} end;"))
    assert (alignment.site_locus.tolist() if loci else alignment.site_locus) == loci
    assert bool(alignment.loci_fault) == (loci is None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (">a\nACGT\n>b\nACG\n>c\nACGT\n", "line 3: b has 3 sites, but a has 4"),
        (">a\nAC\n>b\nAC\n>a\nAC\n", "line 5: duplicate name 'a', first on line 1"),
        (">a\nAC\n>\nAC\n", "line 3: expected the name of a taxon, found none"),
        (">a\n>b\n", "the sequences have no sites"),
        (">a\nNN\n>b\n--\n", "no taxon has any data"),
        (">a\nAC–T\n>b\nACGT\n", "line 2: expected a sequence, found '–'"),
        (">a\nMKWV\n>b\nMKWH\n", "set alphabet to dna, protein or standard"),
        ("My genes\n>a\nAC\n>b\nAC\n", "line 1: expected a FASTA header that starts with >"),
        (
            "3 4\na ACGT\nb ACGT\n",
            "line 3: the file ends here, but expected taxon 3 of the header's 3",
        ),
        ("2 4\na ACGT\nb ACGT\nc ACGT\n", "line 4: expected the end after the header's 2 taxa"),
        ("3 4\na ACGT\nb ACG\nc ACGT\n", "line 3: b has 3 sites, but the header says 4"),
        ("3 4\na ACGT\nb ACGTA\nc ACGT\n", "line 3: b has 5 sites, but the header says 4"),
        ("2 4\na ACGT\na ACGT\n", "line 3: duplicate name 'a'"),
        (nexus("a ACG\nb ACGT"), "line 5: expected the header's 4 sites for a, found 3 before"),
        (nexus("a ACGT\nb ACG"), "line 5: b has 3 sites, but the header says 4"),
        (nexus("a ACGTA\nb ACGT"), "line 4: expected the header's 4 sites for a, found 5"),
        (nexus("a ACGT"), "line 3: NTAX is 2, but the MATRIX has 1 taxa"),
        (nexus("a AC\na GT", "interleave", taxa=2), "line 5: duplicate name 'a'"),
        (nexus("a AC\nb AC\na GT\nc GT", "interleave"), "line 7: expected one of the first 2 taxa"),
        (nexus("a AC(GT\nb ACGT"), "line 4: expected states in brackets"),
        (nexus("a A.GT\nb ACGT", "matchchar=."), "the first sequence, a, has the match character"),
        (nexus("a 0.1\nb 0.2", "datatype=continuous"), "found DATATYPE=continuous"),
        (nexus("a ACGT\nb ACGT", taxa="two"), "line 2: expected a number for NTAX, found 'two'"),
        (nexus("a ACGT [\nb ACGT"), "line 4: a comment opens here with [ and is never closed"),
        (nexus("a ACGT\nb ACGT")[:-8], "line 5: the file ends inside a MATRIX"),
        ("#NEXUS\nbegin taxa; dimensions ntax=2; taxlabels a", "expected a DATA, CHARACTERS or"),
        ("CLUSTAL\n\na AC\nb AC\n\na GT\nc GT\n", "line 7: expected b, as in the first block"),
        ("CLUSTAL\n\na AC\na AC\n", "line 4: duplicate name 'a'"),
        ("# STOCKHOLM 1.0\na AC\nb AC\n", "line 3: the file ends here, but expected the //"),
        ("#mega\n!Format NSeqs=3;\n#a AC\n#b AC\n", "NSeqs is '3', but the file has 2"),
        ("#mega\n#a AC\n#b AC\n#a GT\n", "b has 2 sites, but a has 4"),
        ("just some words\n", "expected FASTA, PHYLIP, NEXUS"),
        ("ACGT\nACGA\n", "expected FASTA, PHYLIP, NEXUS"),
    ],
)
def test_faults_are_named(text, message, refusal):
    assert message in refusal(text)
