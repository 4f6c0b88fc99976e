"""Data in memory give what their file gives."""

import io
import sys

import dendropy
import numpy as np
import pandas as pd
import pytest
from Bio import Align, AlignIO, SeqIO
from examples import random_matrix
from running import call

from nnet_core import (
    DataWarning,
    InputError,
    distances,
    make_alignment,
    neighbor_net,
    read_alignment,
)

SEQUENCES = {"oak 2, it's": "ACGTRA-T", "ash_1": "acgtaann", "Élm": "ACCTYAGT", "010": "TCGTAAG?"}
FASTA = "".join(f">{name}\n{sequence}\n" for name, sequence in SEQUENCES.items())
DOSAGES = "id,site,m1,m2,m3,m4\noak,north,0,1,2,2\nash,south,2,,0,1\nelm,south,1,1,9,0\n"
NEXUS = """#NEXUS
begin data; dimensions ntax=3 nchar=4; format datatype=standard symbols="012" missing=? gap=-;
matrix
oak 0{01}21
'a sh' 1?-1
elm_1 2(12)20
; end;
begin sets; charset one = 1-2; charset two = 3-4; end;
"""


def assert_same(made, read):
    (values, arrays), (expected, expected_arrays) = made.pack(), read.pack()
    assert values == expected and arrays.keys() == expected_arrays.keys()
    assert all(np.array_equal(arrays[name], expected_arrays[name]) for name in arrays)


def from_file(tmp_path, text, **settings):
    (tmp_path / "data").write_text(text, encoding="utf-8")
    return read_alignment(tmp_path / "data", **settings)


OBJECTS = {
    "mapping": lambda: SEQUENCES,
    "pairs": lambda: list(SEQUENCES.items())[::-1],
    "bytes": lambda: {name: text.encode() for name, text in SEQUENCES.items()},
    "series": lambda: pd.Series(SEQUENCES),
    "records": lambda: SeqIO.parse(io.StringIO(FASTA), "fasta"),
    "seqs": lambda: {r.description: r.seq for r in SeqIO.parse(io.StringIO(FASTA), "fasta")},
    "AlignIO": lambda: AlignIO.read(io.StringIO(FASTA), "fasta"),
    "Align": lambda: Align.read(io.StringIO(FASTA), "fasta"),
    "dendropy": lambda: dendropy.DnaCharacterMatrix.get(data=FASTA, schema="fasta"),
    "lists": lambda: {name: list(text) for name, text in SEQUENCES.items()},
    "mappings": lambda: {
        name: dict(sorted(enumerate(text), reverse=name == "010"))
        for name, text in SEQUENCES.items()
    },
    "frame": lambda: pd.DataFrame([list(text) for text in SEQUENCES.values()], [*SEQUENCES]),
}


@pytest.mark.parametrize("kind", OBJECTS)
@pytest.mark.parametrize(
    "settings", [{}, {"ambiguity": "heterozygous", "exclude": "010", "keep_sites": "variable"}]
)
@pytest.mark.filterwarnings("ignore::nnet_core.DataWarning")
def test_sequences_in_any_object_give_the_alignment_of_their_file(kind, settings, tmp_path):
    assert_same(make_alignment(OBJECTS[kind](), **settings), from_file(tmp_path, FASTA, **settings))


@pytest.mark.parametrize("options", [{}, {"index_col": 0}, {"dtype_backend": "numpy_nullable"}])
def test_a_table_read_by_pandas_gives_the_alignment_of_its_file(options, tmp_path):
    settings = {"ignore_columns": "site", "missing": 9}
    made = make_alignment(pd.read_csv(io.StringIO(DOSAGES), **options), **settings)
    assert (made.labels, made.alphabet, made.sites) == (("ash", "elm", "oak"), "genotype", 4)
    assert_same(made, from_file(tmp_path, DOSAGES, **settings))


def test_dendropy_keeps_polymorphisms_and_loci_and_drops_unused_taxa(tmp_path):
    options = {"data": NEXUS, "schema": "nexus", "preserve_underscores": True}
    matrix = dendropy.StandardCharacterMatrix.get(**options)
    matrix.taxon_namespace.new_taxon("without a sequence")
    made, read = make_alignment(matrix), from_file(tmp_path, NEXUS)
    assert made.site_locus.tolist() == [0, 0, 1, 1]
    assert_same(made, read)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("genes.fasta", "use read_alignment"),
        (7, "expected a mapping"),
        ({}, "no sequences"),
        (["ACGT", "ACGA"], "no names"),
        (np.zeros((3, 4)), "no names"),
        ({"a": "ACGT", "b": "ACG", "c": "ACGT"}, "b has 3 sites, but a has 4"),
        ({"a": "ACGT", "b": None}, "sequence for b"),
        ({"a": "ACGT", "b": ">CGT"}, "sequence for b"),
        ({1: "ACGT", "1": "ACGA"}, "'1' appears twice"),
        ({"a": {"x", "y"}, "b": {"x", "z"}}, "sequence for a, found set"),
        ({"a": {"x": 1}, "b": [1]}, "one form"),
        ({"a": ["ACGTACGT"], "b": ["ACGTACGA"]}, "whole sequences"),
        (pd.DataFrame({"id": ["a", "b"], "seq": ["ACGTAC-T", None]}), "'seq' holds whole"),
        ({"a\n>b": "ACGT"}, "one line"),
        (pd.DataFrame([[0, 0.5], [0.5, 0]], ["a", "b"], ["a", "b"]), "give it to neighbor_net"),
    ],
)
def test_what_is_no_alignment_is_named(data, message):
    with pytest.raises(InputError, match=message):
        make_alignment(data)


def test_pandas_and_biopython_need_not_be_installed():
    script = (
        "import sys; sys.modules.update(pandas=None, Bio=None); from nnet_core import *; "
        "data = make_alignment({'a': 'ACGT', 'b': 'ACGA'}, groups={'a': 'north'}); "
        "print(neighbor_net(distances(data)).splits[0].weight)"
    )
    assert call([sys.executable, "-c", script]).stdout == "0.25\n"


def test_a_data_frame_gives_its_labels_and_its_columns_are_matched_by_name():
    d, names = random_matrix(np.random.default_rng(0), 6), [30, 4, 100, 7, 12, 9]
    frame, expected = pd.DataFrame(d, names, map(str, names)), neighbor_net(d, names)
    unnamed = pd.DataFrame(d, names), frame.reset_index(drop=True), frame.add_prefix("X")
    for given in (frame, frame[sorted(frame.columns)], *unnamed):
        net = neighbor_net(given)
        assert (net.labels, net.splits) == (expected.labels, expected.splits)
    assert neighbor_net(frame, "abcdef").splits == neighbor_net(d, "abcdef").splits
    assert neighbor_net(pd.DataFrame(d)).labels == neighbor_net(d).labels
    misnamed = frame.rename(columns={"7": "8"})
    with pytest.warns(DataWarning, match="no column for 7"):
        assert neighbor_net(misnamed).splits == expected.splits
        with pytest.raises(InputError):
            neighbor_net(misnamed[sorted(misnamed.columns)])
    with pytest.warns(DataWarning, match="name twice"):
        assert neighbor_net(pd.DataFrame(d, [*"aabcde"], [*"aabcde"])).labels[0] == "t0001"
    for wrong, message in [
        (frame.rename(index=str).reset_index(), "index_col=0"),
        (frame.iloc[:4], "square"),
    ]:
        with pytest.raises(InputError, match=message):
            neighbor_net(wrong)


def test_groups_may_be_a_file_a_mapping_or_a_series(tmp_path):
    alignment = make_alignment({"a": "AAAA", "b": "AAAC", "c": "ACCC", "d": "CCCC"})
    groups = {"d": 2, "a": 1, "b": 1, "c": 2}
    (tmp_path / "groups.csv").write_text("a,1\nb,1\nc,2\nd,2\n")
    for given in (tmp_path / "groups.csv", groups, pd.Series(groups, dtype=float)):
        matrix, labels = distances(alignment, groups=given, level="groups")
        assert labels == ("1", "2") and matrix[0, 1] == (3 + 4 + 2 + 3) / 16
        assert distances(alignment, groups=given, include="2").labels == ("c", "d")
    for wrong in (["a", "b"], {"north": ["a", "b"]}):
        with pytest.raises(InputError, match="from each taxon to its group"):
            distances(alignment, groups=wrong, level="groups")
