"""Random data, written in each dialect and encoding, comes back as it was."""

import json

import numpy as np
import pytest
from read import dialects
from read.dialects import ALIGNMENTS, ENCODINGS, MATRICES, random_matrix, random_sequences
from read.support import p_distances, spelled

from nnet_core._distances import Distances
from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._read import dendropy_readers
from nnet_core._read.size import estimate_size
from nnet_core._settings import Settings

MISSING = str.maketrans("N-X", "???")


@pytest.mark.parametrize("dialect", ALIGNMENTS)
def test_alignments_come_back(dialect, load, write, either_reader):
    for seed in range(6):
        rng = np.random.default_rng(seed)
        rows = random_sequences(rng, rng.integers(2, 12), rng.integers(20, 150))
        text = ALIGNMENTS[dialect](rows)
        alignment = load(text)
        assert alignment.labels == tuple(sorted(rows))
        assert len(load.warnings) == (dialect == "fasta-matches")
        letters = str.maketrans("0123", "ACGT")
        read = {name: row.translate(letters) for name, row in spelled(alignment).items()}
        assert read == {name: row.translate(MISSING) for name, row in rows.items()}
        assert (Distances(alignment, Settings()).observed()[0] == p_distances(rows)).all()
        size = estimate_size(write(text), Settings())
        assert (size.taxa, size.may_have_replicates) == (len(rows), True)


@pytest.mark.parametrize(
    "dialect",
    [
        "fasta",
        "phylip-strict-wrapped",
        "phylip-relaxed-interleaved",
        "nexus-matches",
        "clustal",
        "stockholm",
        "mega-interleaved",
    ],
)
def test_proteins_come_back(dialect, load, either_reader):
    rows = random_sequences(np.random.default_rng(1), 5, 90, "ARDCQEGHILKMFPSTWYV", "X-?")
    alignment = load(ALIGNMENTS[dialect](rows).replace("=DNA", "=Protein"))
    assert alignment.alphabet == "protein"
    assert spelled(alignment) == {name: row.translate(MISSING) for name, row in rows.items()}


@pytest.mark.parametrize("dialect", MATRICES)
def test_matrices_come_back(dialect, load, write):
    for seed, taxa in enumerate([2, 3, 4, 7, 45]):
        names, d = random_matrix(np.random.default_rng(seed), taxa)
        text = MATRICES[dialect](names, d)
        matrix, order = load(text), np.argsort(names)
        assert matrix.labels == tuple(sorted(names))
        assert (matrix.distances == d[np.ix_(order, order)]).all()
        assert not load.warnings
        size = estimate_size(write(text), Settings())
        assert size.taxa == taxa
        assert not size.may_have_replicates or dialect == "mega-above-undeclared"


@pytest.mark.parametrize("shape", ["square", "lower", "upper", "below"])
@pytest.mark.parametrize("delimiter", ",\t ")
def test_a_matrix_without_names(shape, delimiter, load):
    names, d = random_matrix(np.random.default_rng(0), 6)
    matrix = load(dialects.matrix_table(names, d, shape, None, None, False, delimiter=delimiter))
    assert matrix.labels == ("t0001", "t0002", "t0003", "t0004", "t0005", "t0006")
    assert (matrix.distances == d).all()


@pytest.mark.parametrize(
    "dialect",
    [
        "csv",
        "tsv",
        "row-names-only",
        "column-names-only",
        "title",
        "r-write-table",
        "table-lower",
        "phylip-square",
        "phylip-below",
    ],
)
def test_names_that_are_numbers(dialect, load):
    _, d = random_matrix(np.random.default_rng(0), 5)
    names = ["007", "1", "12", "2", "30"]
    matrix = load(MATRICES[dialect](names, d))
    assert matrix.labels == tuple(names)
    assert (matrix.distances == d).all()


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_dialect_in_every_encoding(encoding, load):
    for text in dialects.examples().values():
        plain, encoded = load(text), load(ENCODINGS[encoding](text))
        assert plain.labels == encoded.labels
        if isinstance(plain, DistanceMatrix):
            assert (plain.distances == encoded.distances).all()
        else:
            assert spelled(plain) == spelled(encoded)


@pytest.mark.parametrize("dialect", ["fasta", "nexus-interleaved", "csv", "vcf"])
def test_the_order_of_rows_changes_nothing(dialect, load):
    rows = random_sequences(np.random.default_rng(0), 9, 80)
    meta, arrays = load(ALIGNMENTS[dialect](rows)).pack()
    other_meta, other_arrays = load(ALIGNMENTS[dialect](dict(reversed(rows.items())))).pack()
    assert meta == other_meta
    assert all(np.array_equal(array, other_arrays[name]) for name, array in arrays.items())


def test_packing_survives_json_and_npz(load, tmp_path):
    alignment = load(ALIGNMENTS["vcf"](random_sequences(np.random.default_rng(0), 5, 50)))
    meta, arrays = alignment.pack()
    np.savez(tmp_path / "packed.npz", allow_pickle=False, **arrays)
    with np.load(tmp_path / "packed.npz") as stored:
        back = Alignment.unpack(
            json.loads(json.dumps(meta)), {name: stored[name] for name in arrays}
        )
    assert back.pack()[0] == meta
    assert spelled(back) == spelled(alignment)
    assert (back.site_locus == alignment.site_locus).all()


@pytest.mark.parametrize(
    "dialect",
    [
        "fasta-wrapped",
        "phylip-strict",
        "phylip-relaxed-interleaved",
        "nexus",
        "nexus-among-blocks",
        "nexus-interleaved-matches",
    ],
)
def test_dendropy_reads_the_ordinary_files(dialect, load, monkeypatch):
    """Its guards must not turn everything over to the streaming readers."""
    answers, ask = [], dendropy_readers._read
    monkeypatch.setattr(
        dendropy_readers, "_read", lambda *a, **k: answers.append(ask(*a, **k)) or answers[-1]
    )
    load(ALIGNMENTS[dialect](random_sequences(np.random.default_rng(0), 5, 70)))
    assert any(answers)
