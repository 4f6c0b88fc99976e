"""`nnet check`, the estimate of size, and the real files."""

import gzip
import subprocess
import sys

import numpy as np
import pytest
from read.dialects import ALIGNMENTS, MATRICES, random_matrix, random_sequences

from nnet_core._cli import main
from nnet_core._read import head, read, size
from nnet_core._read.groups import read_groups
from nnet_core._settings import Settings
from nnet_core._util.errors import collected_warnings

REPORT = """\
a.fasta
  format:              fasta
  alphabet:            dna
  taxa:                4
  sites:               8
  variable sites:      7
  missing:             6.2% (most in d: 25.0%)
  identical sequences: a = b
  unknown symbols:     'J' (1)
  models:              p, jc69, k80, f81, f84, tn93, logdet, paralinear, nei, and for groups fst
  saturated pairs:     3 under jc69 (a and c; b and c; c and d)
  no shared site:      none
c.csv
  format:              matrix
  alphabet:            none (a distance matrix)
  taxa:                3
  largest distance:    2.5
  identical taxa:      x = y
"""


def test_check_goes_on_past_a_broken_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.fasta").write_text(">a\nACGTACGT\n>b\nACGTACGT\n>c\nAGTACGTA\n>d\nACGTAC-J\n")
    (tmp_path / "b.fasta").write_text(">a\nACGT\n>b\nAC\n")
    (tmp_path / "c.csv").write_text("x,0,0,2.5\ny,0,0,2.5\nz,2.5,2.5,0\n")
    assert main(["check", "absent", "."]) == 2
    out, err = capsys.readouterr()
    assert out == REPORT
    assert err.splitlines() == [
        "nnet: error: absent: no such file",
        "nnet: read a.fasta as FASTA, 4 taxa × 8 sites (dna): a, b, c and 1 more",
        "nnet: warning: a.fasta: unknown symbols for the alphabet dna were read as missing data: "
        "'J' (1)",
        "nnet: error: b.fasta: line 3: b has 2 sites, but a has 4: the sequences must be aligned "
        "to one length",
        "nnet: read c.csv as a table, distances of 3 taxa: x, y, z",
    ]
    assert main(["check", "a.fasta"]) == 0
    assert main(["check", "a.fasta", "--model", "wag"]) == 2
    assert "a.fasta: model wag does not suit dna" in capsys.readouterr().err


def test_reading_and_distances_import_nothing_heavy():
    script = "import sys, nnet_core._read.size, nnet_core._distances; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"dendropy", "scipy", "matplotlib", "numba"} & set(modules)


@pytest.mark.parametrize("dialect", ["fasta", "phylip-strict", "nexus", "clustal", "csv", "vcf"])
def test_the_size_of_a_long_alignment_is_estimated(dialect, write, monkeypatch):
    monkeypatch.setattr(head, "LENGTH", 20_000)
    text = ALIGNMENTS[dialect](random_sequences(np.random.default_rng(0), 60, 1000))
    found = size.estimate_size(write(text), Settings())
    assert (found.taxa, found.sites) == pytest.approx((60, 1000), rel=0.35)
    assert found.may_have_replicates
    assert found.taxa == 60 or not found.exact


@pytest.mark.parametrize("dialect", ["csv", "table-lower", "table-upper", "phylip-square"])
def test_the_size_of_a_large_matrix_is_estimated(dialect, write, monkeypatch):
    monkeypatch.setattr(head, "LENGTH", 20_000)
    text = MATRICES[dialect](*random_matrix(np.random.default_rng(0), 200))
    found = size.estimate_size(write(text), Settings())
    assert found.taxa == pytest.approx(200, rel=0.2)
    assert not found.may_have_replicates


def test_characters_may_follow_a_long_distances_block(write, monkeypatch):
    monkeypatch.setattr(head, "LENGTH", 2_000)
    text = MATRICES["nexus-both"](*random_matrix(np.random.default_rng(0), 40))
    assert size.estimate_size(write(text), Settings()).may_have_replicates


@pytest.mark.parametrize(
    "content", [b"", b"\0\1", gzip.compress(b">a\nAC\n", mtime=0)[:-4], b"9000000 9\n"]
)
def test_a_broken_file_is_small(content, write):
    assert size.estimate_size(write(content), Settings()) == size.Size(1, 1)


REAL = {
    "alignments/100taxaExample.nex": (100, 897, "dna"),
    "alignments/10taxaExample.stree6": (100, 897, "dna"),
    "alignments/algae.nex": (8, 920, "dna"),
    "alignments/bees.nex": (6, 677, "dna"),
    "alignments/dolphins_binary.nex": (36, 60, "standard"),
    "alignments/dunn2005.nex": (31, 125, "standard"),
    "alignments/mammals.nex": (30, 3310, "protein"),
    "alignments/mites.nex": (12, 79, "standard"),
    "alignments/popart-example.nex": (7, 56, "dna"),
    "alignments/primates-mtDNA.nex": (12, 898, "dna"),
    "alignments/primates.dna": (14, 232, "dna"),
    "alignments/woodmouse.fasta": (15, 965, "dna"),
    "distances/Case1978-Table3.nex": (8,),
    "distances/SaitouNei1987-Table1.nex": (8,),
    "distances/colors.nex": (10,),
    "distances/matrix128.csv": (128,),
    "distances/north.nex": (12,),
    "distances/south.nex": (7,),
    "distances/symmetric_20x20_no_row_labels.csv": (20,),
    "large/M2573_346.phy.gz": (346, 897, "dna"),
    "large/M2839_470.phy.gz": (470, 829, "dna"),
    "large/M3703_1566.phy.gz": (1566, 915, "dna"),
    "large/ecoli_1377.tsv.gz": (1377,),
    "variants/pherosphaera_genotypes.csv.gz": (175, 1460, "genotype"),
    "variants/scrubjay.vcf": (20, 500, "genotype"),
}


@pytest.mark.parametrize("name", REAL)
def test_real_files(name, shared):
    with collected_warnings():
        data = read(shared / "data" / name, Settings())
    about = (data.sites, data.alphabet) if hasattr(data, "sites") else ()
    assert (len(data.labels), *about) == REAL[name]


@pytest.mark.parametrize(
    ("data", "table", "groups"),
    [
        ("alignments/dunn2005.nex", "alignments/dunn2005.groups.tsv", {"Papuan", "Oceanic"}),
        ("variants/scrubjay.vcf", "variants/scrubjay.popmap.txt", {"californica", "insularis"}),
        (
            "variants/pherosphaera_genotypes.csv.gz",
            "variants/pherosphaera_groups.csv",
            {"Ex_situ_PF"},
        ),
    ],
)
def test_real_group_tables(data, table, groups, shared):
    labels = read(shared / "data" / data, Settings()).labels
    found = read_groups(shared / "data" / table, labels).group
    assert groups <= set(found) and None not in found
