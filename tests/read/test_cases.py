"""Small files that version 0.1 read wrongly, and real files of other programs.

Those of genotypes, profiles, blocks, PHYLIP and NEXUS are in test_format_cases.py.
"""

from pathlib import Path

import numpy as np
import pytest
from read.cases import CASES
from read.support import pair_distances

from nnet_core._cli import main
from nnet_core._read import read_input
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    for name, text in CASES.items():
        (folder / name).write_text(text)
    return folder


@pytest.mark.parametrize(
    ("name", "settings", "size", "distances"),
    [
        ("plink.mdist", {}, "of 4 taxa", {"ash birch": 0.1, "cedar elm": 0.2}),
        ("ssr.csv", {"allele_columns": 2}, "4 taxa × 2 loci", {"ash bay": 0}),
        ("genes.Rtab", {}, "4 taxa × 5", {"ash birch": 0.2, "ash cedar": 0.6}),
        ("genes.Rtab", {"transpose": True}, "4 taxa × 5", {"ash birch": 0.2}),
        ("collation.csv", {"transpose": True}, "4 taxa × 5", {"Wa Wb": 0.2}),
        ("collation.csv", {"transpose": True, "missing": "#LACUNA#"}, "4 taxa × 5", {"Wa Wb": 0}),
        ("note_column.csv", {"ignore_columns": "note"}, "4 taxa × 6", {"ash birch": 1 / 6}),
        ("total_row.csv", {"exclude": "Total"}, "4 taxa × 4", {"ash birch": 1 / 8}),
        ("molten.tsv", {}, "of 3 taxa", {"ash birch": 1, "ash cedar": 5, "birch cedar": 4}),
        ("mash_dist.tsv", {}, "of 3", {"ash birch": 0.01, "ash cedar": 0.05, "birch cedar": 0.04}),
        ("fastani.matrix", {"values": "similarity"}, "of 4 taxa", {"ash birch": 0.1}),
        ("fst_negative.csv", {"repair": True}, "of 4 taxa", {"ash birch": 0}),
        ("diagonal.phy", {"repair": True}, "of 4 taxa", {"ash bay": 0.03}),
        ("twice.dist", {}, "of 4 taxa", {"ash bay": 0.03, "cob dun": 0.05}),
        ("two_name_columns.dist", {}, "of 4 taxa", {"ash birch": 0.2, "cedar elm": 0.3}),
        ("gene_trees.tre", {}, "5 trees of 4 taxa", {}),
        (
            "f1.fa",
            {"ambiguity": "heterozygous"},
            "5 taxa × 10",
            {"cross coast1": 0.4, "cross hill1": 0.4},
        ),
        ("star.vcf", {}, "2 taxa × 4", {"a b": 0.5}),
    ],
)
def test_the_right_result(name, settings, size, distances, cases):
    with collected_warnings() as warnings:
        reading = read_input(cases / name, Settings.of(settings))
    assert size in reading.description
    assert len(warnings) == ("repair" in settings or name == "star.vcf")
    if distances:
        found = pair_distances(reading.data)
        assert {pair: found[pair] for pair in distances} == pytest.approx(distances)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("ssr.csv", "set allele_columns to 2"),
        ("collation.csv", "set transpose"),
        ("note_column.csv", "note. Name them in ignore_columns"),
        ("total_row.csv", "the last row, Total, looks like a row of totals"),
        ("fastani.matrix", "set values to similarity"),
        ("f1.fa", "set ambiguity to heterozygous"),
    ],
)
def test_the_warning(name, words, cases):
    with collected_warnings() as warnings:
        read_input(cases / name, Settings())
    assert len(warnings) == 1 and words in warnings[0]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("fst_negative.csv", "set repair"),
        ("diagonal.phy", "set repair"),
        ("gvcf_block.vcf", "genotype the gVCF first"),
        ("v45_refblock.vcf", "genotype the gVCF first"),
        ("dart.csv", "is a DArT report"),
        ("snps.geno", "is EIGENSTRAT"),
        ("partitions.txt", "is a partition file"),
        ("lfs_pointer.fasta", "is a Git LFS pointer"),
    ],
)
def test_the_error(name, words, cases):
    with pytest.raises(InputError, match=words):
        read_input(cases / name, Settings())


@pytest.mark.parametrize(("last", "is_warned"), [("R", True), ("A", False), ("N", False)])
def test_a_heterozygote_makes_a_site_variable(last, is_warned, write, capsys):
    path = write(CASES["snps.fa"].replace("R", last))
    assert main(["distances", str(path), "--model", "jc69"]) == 0
    assert ("every site is variable" in capsys.readouterr().err) == is_warned


def test_colours_without_groups(cases, tmp_path):
    arguments = [cases / "d.tsv", "--groups", cases / "colours.tsv", "--figures", "svg"]
    assert main(["network", *map(str, arguments), "-o", str(tmp_path)]) == 0
    figure = (tmp_path / "network.svg").read_text()
    assert all(colour in figure for colour in ("#ff0000", "#00aa00", "#0000ff", "#aa00aa"))


def test_every_case_has_a_test(shared):
    tests = "".join(path.read_text() for path in Path(__file__).parent.glob("*.py"))
    names = {path.name for path in (shared / "cases").iterdir()} - {"README.md"}
    assert {name for name in names if f'"{name}"' not in tests} == set()


WILD = {
    "ANIb_percentage_identity.tab": "of 6 taxa",
    "fastani_result.matrix": "of 7 taxa",
    "good-c-m.res": "of 4 taxa",
}


@pytest.mark.parametrize("name", WILD)
def test_real_matrices(name, shared):
    is_ani = "ani" in name.lower()
    settings = Settings(values="similarity" if is_ani else "distance")
    with collected_warnings():
        reading = read_input(shared / "data" / "wild" / name, settings)
    assert WILD[name] in reading.description
    if is_ani:
        d, top = reading.data.distances, 1 if name.endswith(".tab") else 100
        assert 0 < np.min(d[d > 0]) < 0.05 * top < d.max() < 0.3 * top


def test_a_real_dart_report_is_named(shared):
    with pytest.raises(InputError, match="is a DArT report"):
        read_input(shared / "data" / "wild" / "testset_SilicoDArT.csv", Settings())


def test_every_real_file_has_a_test(shared):
    tests = "".join(path.read_text() for path in Path(__file__).parent.glob("*.py"))
    names = {path.name for path in (shared / "data" / "wild").iterdir()}
    assert {name for name in names if f'"{name}"' not in tests} == set()
