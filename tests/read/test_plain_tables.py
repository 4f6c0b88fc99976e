"""Plain tables: the settings that say how one is laid out, and the signs of another layout."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from read.dialects import table
from read.plain_tables import plain_table
from read.support import distances_of, pair_distances, spelled

from nnet_core._read import read
from nnet_core._settings import Settings


@pytest.mark.parametrize("seed", range(60))
def test_a_plain_table_is_read_as_meant_and_without_a_warning(seed, load):
    plain = plain_table(seed)
    data = load(plain.text)
    assert (list(data.labels), load.warnings) == (plain.names, [])
    assert distances_of(data) == pytest.approx(plain.distances)


@pytest.mark.parametrize("seed", range(15))
def test_settings_undo_another_layout(seed, load):
    plain = plain_table(seed)
    header, *rows = plain.rows
    annotated = [[header[0], "origin", *header[1:], "remark"]]
    annotated += [[row[0], f"place {i % 3}", *row[1:], f"{i}.5"] for i, row in enumerate(rows)]
    recoded = [header, *([c if c not in ("", "NA", "?", "-") else "nd" for c in r] for r in rows)]
    for cells, settings in (
        (zip(*plain.rows, strict=True), {"transpose": True}),
        (annotated, {"ignore_columns": "2,Remark"}),
        (recoded, {"missing": "nd"}),
    ):
        data = load(table(cells), **settings)
        assert (list(data.labels), load.warnings) == (plain.names, [])
        assert distances_of(data) == pytest.approx(plain.distances)


_RELEASED = """
import pickle, sys, pathlib
from nnet_core._read import read
from nnet_core._settings import Settings
found = [read(pathlib.Path(path), Settings()) for path in sys.argv[1:]]
sys.stdout.buffer.write(pickle.dumps([vars(alignment) for alignment in found]))
"""


def test_plain_tables_are_read_as_version_0_1_read_them(tmp_path):
    command = ["git", "-C", Path(__file__).parents[2], "archive", "58f9d9e", "nnet_core"]
    archive = subprocess.run(command, capture_output=True)
    if archive.returncode:
        pytest.skip("the git history, with version 0.1, is absent")
    subprocess.run(["tar", "x"], input=archive.stdout, cwd=tmp_path, check=True)
    # Version 0.1 did not know a header of fewer than eight positions.
    tables = [t for t in map(plain_table, range(100)) if t.rows[0][-1] != "700"]
    paths = [tmp_path / f"{i}.txt" for i in range(len(tables))]
    for plain, path in zip(tables, paths, strict=True):
        path.write_text(plain.text)
    output = subprocess.check_output([sys.executable, "-c", _RELEASED, *paths], cwd=tmp_path)
    for path, old in zip(paths, pickle.loads(output), strict=True):
        new = vars(read(path, Settings()))
        assert "ploidy" not in old
        np.testing.assert_equal({name: new[name] for name in old}, old)


def _rows(corner, name, count):
    return f"{corner},x,y,z\n" + "".join(
        f"{name.format(i)},{i % 2},{i // 2 % 2},1\n" for i in range(count)
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,0,1,1\n1,1,0,1\n", "has no names of taxa"),
        (_rows("", "{}", 6), "named by the numbers of their rows"),
        (_rows("marker", "m{}", 6), "set transpose"),
        (_rows("", "rs{}", 6), "set transpose"),
        (_rows("", "group_{}", 30), "set transpose"),
        (_rows("", "q{}", 300), "set transpose"),
        ("CHROM,POS,a,b\n1,1,0/1,0/0\n1,9,1/1,0/1\n1,12,0/0,0/0\n", "set transpose"),
        ("id,sex,x,y,z\na,1,0,1,1\nb,2,1,1,0\nc,1,1,0,0\n", "sex. Name them in ignore_columns"),
        ("id,x,y,z,w\na,0,1,1,oak\nb,1,1,0,elm\nc,1,0,0,oak\n", "w. Name them in ignore_columns"),
        ("id,L1,,L2,\na,11,12,21,21\nb,12,12,22,21\nc,11,11,22,22\n", "set allele_columns to 2"),
        ("a,150,154,99,99\nb,154,150,99,101\nc,158,158,101,99\n", "set allele_columns to 2"),
        ("a,1,0,1\nb,1,1,0\nc,1,1,1\nall,3,2,2\n", "row of totals"),
        ("a\tnorth\nb\tnorth\nc\tsouth\n", "name it in the setting groups"),
        (
            "n,who,what,value\n"
            + "".join(f"{i + 1},{'abc'[i % 3]},f{i // 3},{i % 2}\n" for i in range(9)),
            "Language_ID",
        ),
        ("id,x,y,z\na,x,,x\nb,,x,x\n", "write 0 in them"),
        ("id,x,y,z\na,+,-,w\nb,-,+,+\n", "set gaps to state"),
        ("id,x,y,z\na,0,1,9\nb,2,2,0\n", "set missing to 9"),
        ("id,x,y,z\na,150,0,201\nb,154,99,205\n", "set missing to 0"),
        ("id,x,y,z\na,AA,AG,CC\nb,AG,GG,CT\n", "set alphabet to genotype"),
        ("id,x,y\na,150:154,99:99\nb,154:150,99:101\n", "set alphabet to genotype"),
    ],
)
def test_a_doubt_is_named_and_format_silences_it(text, words, load):
    load(text)
    assert any(words in warning for warning in load.warnings)
    load(text, format="characters")
    assert not load.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("CHR,POS,a,b\nc,5,A,C\nc,9,G,T\n", "set transpose"),
        ("id,l,v\n" + "".join(f"{n},L{i},1\n" for n in "ab" for i in range(4)), "Language_ID"),
        ("site,who,x,y\nnorth,a,1,0\nnorth,b,0,0\nsouth,c,0,1\n", "set ignore_columns to 1"),
        ("id,lat,x,y,z\na,1.5,0,1,1\nb,2.5,1,1,0\nc,3.1,1,0,0\n", "lat. If they are metadata"),
        ("id,x,y,z\na,0,1,1\nb,1,1,0\nc,1,0,0\nMean,0.67,0.67,0.33\n", "name it in exclude"),
    ],
)
def test_a_reading_that_cannot_be_meant_is_refused(text, words, refusal):
    assert words in refusal(text)


def test_a_short_header_of_positions(load):
    assert spelled(load("Haplotype,73,146,263\nH1,A,C,T\nH2,G,C,T\n")) == {"H1": "ACT", "H2": "GCT"}


@pytest.mark.parametrize(
    "cells",
    [
        ("AG", "GG", "NN"),
        ("AB", "BB", "--"),
        ("150:154", "154:154", "0:0"),
        ("150-154", "154-154", "0"),
        ("150154", "154154", "000000"),
    ],
)
def test_calls_without_a_slash(cells, load):
    mixed, pure, absent = cells
    text = f"id,x,y,z\na,{mixed},{mixed},{absent}\nb,{pure},{mixed},{pure}\n"
    assert pair_distances(load(text, alphabet="genotype"))["a b"] == 0.25


def test_a_word_among_allele_lengths_is_missing(load):
    text = "id,a,b,c,d,e,f\nx,101,101,90,92,70,70\ny,101,103,90,92,fail,70\n"
    assert pair_distances(load(text, allele_columns=2))["x y"] == 0.25
    assert "fail in the table was read as missing data" in load.warnings


def test_allele_columns_of_a_tetraploid(load):
    text = "id,a,b,c,d,e,f,g,h\nx,101,101,103,105,0,0,0,0\ny,103,101,103,103,90,90,90,90\n"
    assert pair_distances(load(text, allele_columns=4))["x y"] == 0.5
    assert load.warnings == ["0 in the table was read as missing data"]


@pytest.mark.parametrize(
    ("text", "settings", "distance"),
    [
        ("id,x,y,z,w\na,+,-,+,-\nb,-,-,+,-\n", {"gaps": "state"}, 0.25),
        (">a\nAC--\n>b\nACG-\n", {"gaps": "state"}, 0.25),
        (">a\nAC--\n>b\nACG-\n", {}, 0),
        ("id,x,y\na,150/154,0/0\nb,154/154,99/99\n", {"missing": "0"}, 0.5),
        ("id,x,y,z\na,0,1,9\nb,2,1,0\n", {"missing": "9"}, 0.5),
    ],
)
def test_gaps_and_missing(text, settings, distance, load):
    assert pair_distances(load(text, **settings))["a b"] == distance
    assert not load.warnings


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"ignore_columns": "nite"}, "did you mean note?"),
        ({"ignore_columns": "9"}, "of the 4 columns"),
        ({"allele_columns": 2}, "has 3 columns of characters"),
    ],
)
def test_settings_that_do_not_fit(settings, words, refusal):
    assert words in refusal("id,x,y,note\na,1,0,u\nb,0,0,v\n", **settings)


@pytest.mark.parametrize(
    ("text", "setting"),
    [
        (">a\nAC\n>b\nAG\n", {"transpose": True}),
        (">a\nAC\n>b\nAG\n", {"repair": True}),
        ("a,0,1.5\nb,1.5,0\n", {"allele_columns": 2}),
        ("a,0,1.5\nb,1.5,0\n", {"gaps": "state"}),
    ],
)
def test_a_setting_without_effect_is_named(text, setting, load):
    load(text, **setting)
    assert len(load.warnings) == 1 and f"setting {min(setting)} has no effect" in load.warnings[0]


def test_encoding(load, refusal):
    content = "id,x,y,z\nЁж,1,0,1\nУж,0,0,1\n".encode("cp1251")
    assert (load(content, encoding="cp1251").labels, load.warnings) == (("Ёж", "Уж"), [])
    load(content)
    assert "set encoding" in load.warnings[0]
    assert "not valid utf-8" in refusal(content, encoding="utf-8")


@pytest.mark.parametrize(
    "text",
    [
        "Gene\ta\tb\ng1\t1\t0\ng2\t1\t1\ng3\t0\t1\n",
        "My genes;;\nGene;a;b\ng1;1.0;0.0\ng2;1.0;1.0\ng3;0.0;1.0\n",
        "# Run 2\nGene,Non-unique Gene name,Annotation,a,b\ng,,,x,\nh,,,x,y\ni,,,,y\nTotal,,,2,2\n",
        'Gene,Non-unique Gene name,Annotation,a,b\ng1,,"x, y",a1;a2,\ng2,,z,a3,b1\ng3,,z,,b2\n',
        '"Gene","Non-unique Gene name","Annotation","No. isolates","QC","a","b"\n'
        '"g1","","x","1","","a1\ta2",""\n"g2","","z","2","","a3","b1"\n"g3","","","1","","","b2"\n',
        ",Gene,Non.unique.Gene.name,Annotation,a,b\n1,g1,NA,x,a1,NA\n2,g2,,z,a3,b1\n3,g3,,z,,b2\n",
        "Orthogroup\ta\tb\nOG0000000\ta1, a2\t\nOG0000001\ta3\tb1\nOG0000002\t\tb2\n",
        "Orthogroup\ta\tb\tTotal\nOG0000000\t2\t0\t2\nOG0000001\t1\t3\t4\nOG0000002\t0\t1\t1\n",
        "#FILE\tNUM_FOUND\tg1\tg2\tg3\na\t2\t100.00\t98.10;45.00\t.\nb\t2\t.\t100.00\t91.00\n",
    ],
)
def test_gene_presence(text, load):
    assert (spelled(load(text)), load.warnings) == ({"a": "110", "b": "011"}, [])


def test_format_characters_reads_a_gene_header_as_a_plain_table(load):
    assert load("Gene\ta\tb\ng1\t1\t0\ng2\t1\t1\ng3\t0\t1\n", format="characters").sites == 2
