"""What the API writes and returns is what the commands write."""

import json
import pickle
import warnings

import numpy as np
import pytest
from examples import random_circular, random_fasta
from running import ROOT, nnet, table
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path

import nnet_core
from nnet_core import DataWarning, InputError
from nnet_core._cli import main

HYBRID, HABITATS = ROOT / "config/data/hybrid.fasta", ROOT / "config/data/habitats.tsv"
MATRIX = "5\na 0 3 5 4 6\nb 3 0 4 5 7\nc 5 4 0 3 5\nd 4 5 3 0 4\ne 6 7 5 4 0\n"
TREES = "((a,b),(c,d),(e,f));\n" * 20 + "((a,c),(b,d),(e,f));\n" * 10


def flags(*settings):
    return [f"--{name.replace('_', '-')}={v}" for own in settings for name, v in own.items()]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.glob("[!.]*")}


def assert_same_files(folder, expected):
    files, wanted = contents(folder), contents(expected)
    assert json.loads(files["summary.json"]) == json.loads(wanted["summary.json"])
    assert files.keys() == wanted.keys()
    assert [name for name in files if files[name] != wanted[name]] == []


def test_write_gives_the_files_of_nnet_network_for_a_matrix(tmp_path):
    path = tmp_path / "matrix.phy"
    path.write_text(MATRIX)
    matrix = nnet_core.read_distances(path)
    read, network = {"exclude": matrix.labels[0]}, {"ordering": "tree"}
    draw = {"figures": "svg", "root": "midpoint", "nexus_support": "fraction"}
    main(["network", str(path), f"-o{tmp_path / 'command'}", *flags(read, network, draw)])
    net = nnet_core.neighbor_net(nnet_core.read_distances(path, **read), **network)
    written = net.write(tmp_path / "api", **draw)
    assert_same_files(tmp_path / "api", tmp_path / "command")
    assert {file.name for file in written} == contents(tmp_path / "api").keys()

    matrix.distances[:] *= 2
    nnet_core.neighbor_net(matrix).write(tmp_path / "api", figures="none")
    assert json.loads((tmp_path / "api/summary.json").read_text())["input"] is None
    assert not (tmp_path / "api/tree.nwk").exists(), "it belongs to the earlier network"


@pytest.mark.parametrize("data", ["groups", "trees"])
def test_write_gives_the_files_of_nnet_network_for_other_kinds(data, tmp_path):
    path, read, settings = tmp_path / "genes.nwk", nnet_core.read_trees, {"model": "nanuq"}
    path.write_text(TREES)
    if data == "groups":
        path, read = HYBRID, nnet_core.read_alignment
        settings = {"groups": HABITATS, "level": "groups", "model": "nei", "minor_count": 2}
    main(["network", str(path), f"-o{tmp_path / 'command'}", "--figures=svg", *flags(settings)])
    nnet_core.bootstrap(read(path), replicates=0, **settings).write(tmp_path / "api", figures="svg")
    assert_same_files(tmp_path / "api", tmp_path / "command")


def test_write_and_the_tests_give_the_results_of_nnet_run(tmp_path):
    read, analysis = {"site_missing": 0.5, "thin": 0}, {"seed": 3, "model": "k80"}
    write = {"groups": HABITATS, "figures": "svg", "keep_replicates": True, "min_support": 20}
    nnet("run", HYBRID, "-o", tmp_path, "--replicates=20", *flags(read, analysis, write))
    folder, alignment = tmp_path / "datasets/hybrid", nnet_core.read_alignment(HYBRID, **read)
    net = pickle.loads(pickle.dumps(nnet_core.bootstrap(alignment, replicates=20, **analysis)))
    net.write(tmp_path / "api", **write)
    assert_same_files(tmp_path / "api", folder)

    summary = json.loads((folder / "summary.json").read_text())
    test, phi = nnet_core.tree_test(alignment, **analysis), nnet_core.phi_test(alignment)
    assert (test.p, test.bend) == (summary["tree_p"], summary["bend"])
    assert (phi.p, phi.phi) == (summary["phi_p"], summary["phi"])
    assert test.conflicts
    for conflict, row in zip(test.conflicts, table(folder / "conflicts.tsv"), strict=True):
        for column, cell in row.items():
            value = getattr(conflict, column)
            if isinstance(value, frozenset):
                assert value == {alignment.labels[int(number) - 1] for number in cell.split()}
            else:
                assert value == (cell if column == "taxa" else pytest.approx(float(cell)))


def test_write_spares_the_input_and_the_files_of_others(tmp_path):
    (tmp_path / "distances.tsv").write_text(MATRIX)
    (tmp_path / "tree.nwk").write_text("(a,b);")
    net = nnet_core.neighbor_net(nnet_core.read_distances(tmp_path / "distances.tsv"))
    with pytest.raises(InputError, match="is an input"):
        net.write(tmp_path, figures="none")
    (tmp_path / "distances.tsv").unlink()
    net.write(tmp_path, figures="none")
    assert (tmp_path / "tree.nwk").read_text() == "(a,b);"


def test_a_warning_is_shown_once_and_kept_in_the_summary(tmp_path):
    with warnings.catch_warnings(record=True, action="always") as caught:
        alignment = nnet_core.make_alignment({"a": "ACGTACGTAC!", "b": "ACGTACGTTCA"})
        nnet_core.bootstrap(alignment, replicates=2).write(tmp_path, figures="none")
    shown = [str(warning.message) for warning in caught]
    assert sum("unknown symbols" in text for text in shown) == 1
    assert json.loads((tmp_path / "summary.json").read_text())["warnings"] == shown


def test_filters_work_at_the_reading_or_later_but_not_twice(tmp_path):
    path, filters = (
        random_fasta(tmp_path / "x.fa"),
        {"minor_count": 2, "include": "s01,s02,s04,s07"},
    )
    whole, filtered = nnet_core.read_alignment(path), nnet_core.read_alignment(path, **filters)
    early, late = nnet_core.distances(filtered), nnet_core.distances(whole, **filters)
    assert early.labels == late.labels and (early.distances == late.distances).all()
    assert len(nnet_core.distances(whole).labels) == 8
    with pytest.raises(InputError, match="already filtered with minor_count"):
        nnet_core.distances(filtered, minor_count=3)


def test_groups_stay_with_the_data_until_the_names_change(tmp_path):
    def groups(net):
        net.write(tmp_path, figures="none")
        return [row["group"] for row in table(tmp_path / "taxa.tsv")]

    sequences = {"a": "AAAA", "b": "AAAC", "c": "ACCC", "d": "CCCC"}
    alignment = nnet_core.make_alignment(sequences, groups={"a": "x", "b": "x", "d": "y"})
    d, labels = nnet_core.distances(alignment)
    assert groups(nnet_core.bootstrap(alignment, replicates=0)) == ["x", "x", "NA", "y"]
    assert groups(nnet_core.neighbor_net(d, labels)) == ["x", "x", "NA", "y"]
    assert groups(nnet_core.neighbor_net(d, "efgh")) == 4 * ["NA"]


def test_data_that_cannot_be_tested_say_why():
    alignment = nnet_core.make_alignment({"a": "ACGT", "b": "ACGA", "c": "TCGA"})
    for test in (nnet_core.tree_test, nnet_core.phi_test):
        with pytest.warns(DataWarning, match="needs"):
            result = test(alignment)
        assert result.p is None and "needs" in result.not_tested
        with pytest.raises(InputError, match="not a DistanceMatrix"):
            test(nnet_core.distances(alignment))


def test_each_reader_names_the_right_one(tmp_path):
    (tmp_path / "genes.nwk").write_text(TREES)
    (tmp_path / "matrix.phy").write_text(MATRIX)
    files = {
        "read_alignment": HYBRID,
        "read_distances": tmp_path / "matrix.phy",
        "read_trees": tmp_path / "genes.nwk",
    }
    for right, path in files.items():
        for wrong in files.keys() - {right}:
            with pytest.raises(InputError, match=f"read it with {right}"):
                getattr(nnet_core, wrong)(path)


@pytest.mark.parametrize("seed", range(3))
def test_paths_in_the_graph_are_the_distances(seed):
    d, _ = random_circular(np.random.default_rng(seed), 9)
    net = nnet_core.neighbor_net(d, "qwertyuio")
    points, edges, splits, tips = net.graph()
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    assert lengths == pytest.approx([0 if i < 0 else net.splits[i].weight for i in splits])
    assert -1 in splits and len(set(tips)) == 9
    graph = coo_array((lengths + 1e-12, edges.T), 2 * (len(points),))
    assert shortest_path(graph, directed=False)[np.ix_(tips, tips)] == pytest.approx(d, abs=1e-9)
    outline = net.graph(layout="outline")
    assert outline.points[outline.tips] == pytest.approx(points[tips])
