"""Matrices, character tables, VCF, sheets and group tables."""

import numpy as np
import pytest
from read.dialects import ENCODINGS, table
from read.support import spelled

from nnet_core._read.groups import read_groups
from nnet_core._read.matrix import plain_numbers
from nnet_core._read.tables import read_rows
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings

ABC = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


def vcf(*records):
    header = "##fileformat=VCFv4.3\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b\n"
    return (header + "".join(f"1 1 . A C,G . . . {r}\n" for r in records)).replace(" ", "\t")


@pytest.mark.parametrize(
    "text",
    [
        ",c,a,b\na,2,0,1\nb,3,1,0\nc,0,2,3\n",  # columns in another order
        ",a,b,c\na,-,1,2\nb,1,-,3\nc,2,3,-\n",
        ",a,b,c\na,,1,2\nb,1,,3\nc,2,3,\n",
        "  a b\nb 1\nc 2 3\n",  # as R prints a dist
        "a 0,0 1,0 2,0\nb 1,0 0,0 3,0\nc 2,0 3,0 0,0\n",
        '"",a,b,c\na,"0,0","1,0","2,0"\nb,"1,0",0,3\nc,2,3,0\n',
        "Clustal distances\n,a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n",
        "From a multiple sequence alignment\na\t0\t1\t2\nb\t1\t0\t3\nc\t2\t3\t0\n",
        "Distances,2024\n,a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n",
        "Table 1\na 0 1 2\nb 1 0 3\nc 2 3 0\n",
        "2024\n,a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n",
        "snp-dists 0.8.2\ta\tb\tc\na\t0\t1\t2\nb\t1\t0\t3\nc\t2\t3\t0\n",
        "\t3\na\nb\t1\nc\t2\t3\n",  # mash triangle
        ",1,2,3\na,0,1,2\nb,1,0,3\nc,2,3,0\n",
        "a,-0.0,1E0,2\nb,1,1e-17,3\nc,2,+3,0\n",
        "#nexus begin distances; dimensions ntax=3; format triangle=both nodiagonal; "
        "matrix a 1 2 b 1 3 c 2 3; end;",
    ],
)
def test_more_ways_to_write_a_matrix(text, load):
    matrix = load(text)
    assert matrix.labels == ("a", "b", "c")
    assert matrix.distances.tobytes() == np.array(ABC, float).tobytes()


@pytest.mark.parametrize(
    "text",
    [
        "3\nH. sap 1   0 1 2\nH. sap 2   1 0 3\nPan        2 3 0\n",
        "H. sap 1\t0\t1\t2\nH. sap 2\t1\t0\t3\nPan\t2\t3\t0\n",
    ],
)
def test_matrix_names_with_spaces(text, load):
    assert load(text).labels == ("H. sap 1", "H. sap 2", "Pan")


@pytest.mark.parametrize(
    "names",
    [
        ["=1+1", "-", "@x"],
        ['say "a"', "tab\there", "a,b;c,d"],
        ["NA", "nan", "taxon"],
        ["#1", ">2", "[3"],
        ["#a", "#b", "#c"],
        ["a;b,c", "d;e,f", "g;h,i"],
        ["x"],
        ["1", "2"],
        ["0"],
    ],
)
def test_our_own_table_keeps_awkward_names(names, load):
    names = sorted(names)
    cells = [f"'{name}" if name[0] in "=+-@" else name for name in names]
    rows = [[cell, *row[: len(names)]] for cell, row in zip(cells, ABC, strict=False)]
    assert load(table([["taxon", *cells], *rows], "\t")).labels == tuple(names)


def test_rounding_is_averaged(load):
    assert load("a,0,0.6667\nb,0.6666,0\n").distances[1, 0] == pytest.approx(0.66665, abs=1e-15)


def test_possible_thousands_are_warned_of(load):
    load("a\t0\t950\t1,234\nb\t950\t0\t800\nc\t1,234\t800\t0\n")
    assert load.warnings[0].startswith("1,234 was read as a decimal fraction")


def test_a_triangle_of_zeros(load):
    matrix = load("a,0,0,0,0\nb,1,0,0,0\nc,2,3,0,0\nd,4,5,6,0\n")
    assert matrix.distances[0].tolist() == [0, 1, 2, 4]
    assert load.warnings == ["one triangle of the matrix is all zeros, so only the other was read"]


def test_excluding_the_taxon_with_the_missing_distance(load):
    matrix = load("a,0,1,NA\nb,1,0,3\nc,NA,3,0\n", exclude="c")
    assert matrix.distances.tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,0,1,2\nb,1,0,3\nc,2,4,0\n", "not symmetric: b to c is 3, but c to b is 4"),
        ("a,0,0.51\nb,0.5,0\n", "not symmetric: a to b is 0.51, but b to a is 0.5"),
        ("a,0,1,-2\nb,1,0,3\nc,-2,3,0\n", "the distance between a and c is negative (-2)"),
        ("a,0,1,2\nb,1,0,\nc,2,3,0\n", "the distance between b and c is missing"),
        ("a,0,inf\nb,inf,0\n", "the distance between a and b is too large (inf)"),
        (",a,b\na,1,0.9\nb,0.9,1\n", "this is a similarity matrix"),
        ("1,0.9,0.8\n0.9,1,0.7\n0.8,0.7,1\n", "this is a similarity matrix"),
        ("a,100,90,80\nb,90,100,70\nc,80,70,100\n", "this is a similarity matrix"),
        (",a,b\na,0,2\nb,2,1\n", "the distance from b to itself is 1, not 0"),
        (",a,a\na,0,1\na,1,0\n", "duplicate name 'a', for taxa 1 and 2"),
        (",a,b,c\na,0,1,2\nb,1,0,x\nc,2,3,0\n", "line 3: expected a distance for b, found 'x'"),
        (",a,b,c\na,0,x,2\nb,1,0,3\nc,2,3,0\n", "line 2: expected a distance for a, found 'x'"),
        (",a,b,c\na,0,1,2\nb,1,0,3,4\nc,2,3,0\n", "line 3: expected 3 distances for b, found 4"),
        (",a,b,c\na,0,1,2\nb,1,0,3\n", "found 2 rows of up to 3 numbers"),
        (",a,b,c\na,0\nb,1,0\n", "the header names c, which has no row"),
        ("x,y,z\na,0.5,1.5\nb,2.5,0.1\nc,1.5,1\n", "set format to characters"),
        ("3\na 0 1 2\nb 1\nc 2 3 0\n", "line 4: expected 3 distances for b, found 1 and then 'c'"),
        ("3\na 0 1 2\nb 1 0 3\n", "line 3: the file ends here, but expected taxon 3"),
        (
            "#nexus begin distances; dimensions ntax=2; matrix\na 0\nb ? 0;",
            "between a and b is missing",
        ),
        (
            "#nexus begin distances; dimensions ntax=3; matrix\na 0\nb 1\nc 2 3 0;",
            "for b, found 'c'",
        ),
        (
            "id,x,y,z\na,0,1,2\nb,1,1\nc,2,0,0\nd,1,1,1\n",
            "line 3: expected 3 characters for b, found 2",
        ),
        ("id,x,y,z\na,1,1,2\na,1,1,0\n", "duplicate name 'a'"),
        ("id,x,y,z\na,1,1,2\n,1,1,0\n", "taxon 2 has no name"),
        ("a,b,c,d\n#REF!,1.5,2.5,3.5\n1.5,0,1,1\n2.5,1,0,1\n3.5,1,1,0\n", "not a distance"),
        ("a,b,c,d\n,1,2,3\n1,0,1,1\n2,1,0,1\n3,1,1,0\n", "taxon 1 has no name"),
        ("a,b,note\n0,1.5,x\n1.5,0,y\n", "the table has fractions, such as 1.5"),
        ("sample,x,y\n", "line 1: expected rows below the header"),
        (',a,b\n"a\nx",0,1\nb,1,0\n', "line 2: expected a closing quote"),
        (vcf("GT 0/1"), "line 3: expected 11 columns as in #CHROM, found 10"),
        (
            vcf("GT 0/1 0/0", "GT 0/1 A/x"),
            "line 4: expected a genotype such as 0/1 for b, found 'A/x'",
        ),
        (vcf("GT 0/3 0/0"), "line 3: a has the genotype 0/3, but ALT is 'C,G'"),
        (vcf("DP 3 4"), "expected records with genotypes (GT), found none"),
        (vcf().replace("\tFORMAT\ta\tb", ""), "line 2: expected samples after the FORMAT column"),
    ],
)
def test_faults_are_named(text, message, refusal):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "alphabet", "rows"),
    [
        ('"","x","y","z"\n"a",0,1,NA\n"b",2,2,0\n', "genotype", {"a": "0(01)?", "b": "110"}),
        ('"x" "y" "z"\n"a" 0 1 NA\n"b" 2 2 0\n', "genotype", {"a": "0(01)?", "b": "110"}),
        (",x,y,z\na,0.0,1.0,\nb,2.0,2.0,0.0\n", "genotype", {"a": "0(01)?", "b": "110"}),
        ("a\t0\t1\t-1\nb\t2\t2\t0\n", "genotype", {"a": "0(01)?", "b": "110"}),
        ("id,x,y,z\na,A/G,C|C,./.\nb,G/A,C/T,T/T\n", "genotype", {"a": "(AG)C?", "b": "(AG)(CT)T"}),
        (
            "Traits;;;\n\nTAXON;x;y;z\n a ;1;0;?\n;;;\nb;TRUE;1;0\n",
            "standard",
            {"a": "10?", "b": "110"},
        ),
        ("ST,adk,fum,gyr\n10,4,11,7\n131,5,11,-\n", "standard", {"10": "4(11)7", "131": "5(11)?"}),
        ("otu,1,2,3\na,1,1,0\nb,1,0,0\n", "standard", {"a": "110", "b": "100"}),
        (
            "Fly,wings,eyes\na,long,red\nb,short,red\n",
            "standard",
            {"a": "(long)(red)", "b": "(short)(red)"},
        ),
        (
            "a,long,red\nb,short,blue\nc,long,blue\n",
            "standard",
            {"a": "(long)(red)", "b": "(short)(blue)", "c": "(long)(blue)"},
        ),
        ("1,0,1,1\n1,1,0,1\n", "standard", {"t0001": "1011", "t0002": "1101"}),
        ("w,x,y,z\n1,0,1,1\n1,1,0,1\n", "standard", {"t0001": "1011", "t0002": "1101"}),
        (f"a\t{'AC' * 10}\nb\t{'AG' * 10}\n", "dna", {"a": "AC" * 10, "b": "AG" * 10}),
        ("x,y,Sample,z\n1,0,a,1\n1,1,b,0\n", "standard", {"a": "101", "b": "110"}),
        (",id,x,y\n0,a,1,1\n1,b,1,0\n", "standard", {"a": "11", "b": "10"}),
        ("id,x,y\na,2.00E+00,０\nb,1,0\n", "genotype", {"a": "10", "b": "(01)0"}),
        ("Traits, 2024\nid,x,y\na,1,1\nb,1,0\n", "standard", {"a": "11", "b": "10"}),
        ("Made;2024-01-01;\nid;x;y\na;1;1\nb;1;0\n", "standard", {"a": "11", "b": "10"}),
        ("id,x\na,1\nb,0\nc,1\n", "standard", {"a": "1", "b": "0", "c": "1"}),
        ("id,x,y,z\na,1,,\nb,0,1,1\n", "standard", {"a": "1??", "b": "011"}),
        ("a,1,,\nb,0,1,1\n", "standard", {"a": "1??", "b": "011"}),
        ("id,x,y,z\na,0,1,1\nb,0,0,1\nc,1,1,1\n", "standard", {"a": "011", "b": "001", "c": "111"}),
    ],
)
def test_character_tables(text, alphabet, rows, load):
    alignment = load(text)
    assert (alignment.alphabet, spelled(alignment)) == (alphabet, rows)


def test_format_settles_a_table_that_could_be_either(load):
    text = "a,0,1\nb,1,0\n"
    assert load(text).distances.tolist() == [[0, 1], [1, 0]]
    assert spelled(load(text, format="characters")) == {"a": "01", "b": "10"}


def test_a_stray_word_does_not_turn_dosages_into_states(load):
    alignment = load("a,0,1,2,0,1,2\nb,2,1,0,#DIV/0!,0,0\n")
    assert (alignment.alphabet, alignment.unknown) == ("genotype", {"#DIV/0!": 1})


@pytest.mark.parametrize("style", ["%.6f", "%.12g", "%.17g", "%.3e", "%.0f"])
def test_long_rows_are_read_to_the_last_bit(style):
    rng = np.random.default_rng(0)
    cells = [style % x for x in (0.01 + rng.random(3000)) * 10.0 ** rng.integers(0, 4, 3000)]
    assert plain_numbers(",".join(cells), ",").tolist() == list(map(float, cells))
    for wrong in ("", ".", "1.2.3"):
        assert plain_numbers(",".join([*cells, wrong, "1"]), ",") is None


def test_many_alleles(load):
    alleles = np.random.default_rng(0).integers(0, 400, (300, 3)) + np.array([0, 1000, 2000])
    alignment = load(table([f"s{i:03}", *row] for i, row in enumerate(alleles)))
    read = alignment.patterns[alignment.site_pattern].T
    assert ((read[:, None] == read) == (alleles[:, None] == alleles)).all()


def test_vcf_calls(load):
    alignment = load(
        vcf("GT:DP 1|0:3 2/2", "GT 0/0/0/1 1", "GT:DP . ./1", "DP:GT 4:0/2 5", "DP 1 1")
    )
    assert spelled(alignment) == {"a": "(01)(0001)?(02)?", "b": "21???"}
    assert len(load.warnings) == 2


SHEET = [["name", "path"], ["a;b", "=x y.fa"], ["c", "d,e"]]


@pytest.mark.parametrize(
    "text",
    [
        "name\tpath\na;b\t'=x y.fa\nc\td,e\n",
        'name , path\n\na;b, \'=x y.fa \n,\nc, "d,e"\n',
        'sep=;\nname;path\n"a;b";\'=x y.fa\nc;d,e',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-16", "cr", "gzip"])
def test_sheets(text, encoding, write):
    assert [cells for _, cells in read_rows(write(ENCODINGS[encoding](text)))] == SHEET


def test_sheet_rows_keep_their_line_numbers(write):
    rows = read_rows(write('Runs, all of them\n\nname;path\n"a\nb";x\nc;y\n'))
    assert rows == [
        (1, ["Runs, all of them"]),
        (3, ["name", "path"]),
        (4, ["a\nb", "x"]),
        (6, ["c", "y"]),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "a\tx\nb one\ty\nc\tx\n",
        "a x\nb   y\nc x\n",
        "a x\nb one y\nc x\n",
        "sample,pop,genet\na,x,1\nb,y,2\nc,x,3\n",
        "My groups;;\n\n Taxon ;Site;GROUP\n;;\n a ;1;x\nb_one;2;y\nc;3; x\n",
        "Group\tName\nx\ta\ny\tb\nx\tc\n",
        '"","id","group"\n"1","a","x"\n"2","b","y"\n"3","c long header","x"\n',
        '"site" "group"\n"a" 1 "x"\n"b one" 2 "y"\n"c" 3 "x"\n',
        "# samples, by population\na x\nb y\nc x\n",
    ],
)
def test_group_tables(text, write):
    with collected_warnings() as warnings:
        assert read_groups(write(text), ["a", "b one", "c"]).group == ("x", "y", "x")
    assert not warnings


def test_groups_that_look_alike_are_warned_of(write):
    with collected_warnings() as warnings:
        read_groups(write("a,North\nb,north\n"), ["a", "b"])
    assert warnings == ["input has both 'North' and 'north', which count as two groups"]


def test_group_colours_labels_and_strangers(write):
    text = "taxon,Color,group,label\nz,,y,\na,#FF0000,x,Alpha\nb,,NA,\n"
    with collected_warnings() as warnings:
        groups = read_groups(write(text), ["a", "b", "c"])
    assert (groups.group, groups.label) == (("x", None, None), ("Alpha", None, None))
    assert groups.colours == {"x": "#FF0000"}
    assert warnings == [
        "input has no row for these taxa, which get no group: c",
        "these rows of input match no taxon: z",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x\t1\ny\t2\n", "no row names a taxon of the data; the first column has x, y"),
        ("a\nb\n", "line 1: expected a taxon and then its group"),
        ("a,x\nb,x\na,y\n", "line 3: a is in the group y here, and in x on line 1"),
    ],
)
def test_group_faults(text, message, write):
    with pytest.raises(InputError, match=message):
        read_groups(write(text), ["a", "b"])


@pytest.mark.parametrize("column", ["Region", "3"])
def test_group_column(column, write):
    path = write("id,group,region\na,x,north\nb,y,south\n")
    assert read_groups(path, ["a", "b"], Settings(group_column=column)).group == ("north", "south")
    with pytest.raises(InputError, match="did you mean region"):
        read_groups(path, ["a", "b"], Settings(group_column="regoin"))
