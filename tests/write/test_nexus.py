import re
import shutil
import subprocess

import dendropy
import numpy as np
import pytest
from layout.systems import SMALL, all_runs, crossings, path_lengths, system
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.errors import DataWarning
from nnet_core._write.nexus import nexus_labels, write_nexus

AWKWARD = [
    *("Mus musculus (wild)", "a,b;c", 'it\'s "x"', "[1]", "a:b", "Cyclemys", "sedges", "END;"),
    *("VERTICES", "translated", "dimensions", "TaxLabels", "matrix", "format", "splits;", "12"),
    *("小鼠", "Müller", "a b", "a_b", "A_B", "a_b_2", "???", "!!!", "=1+1", "NA", "tab\there"),
    *("cycledges", "back\\slash", "<script>"),
]
READER = """
# For each NEXUS file named, write what phangorn reads of it beside it.
suppressMessages(library(phangorn))
for (path in commandArgs(trailingOnly = TRUE)) {
  net <- read.nexus.networx(path)
  save <- function(x, kind) {
    write.table(x, paste0(path, ".", kind), quote = FALSE, row.names = FALSE, col.names = FALSE)
  }
  writeLines(net$tip.label, paste0(path, ".labels"))
  save(cbind(net$edge, net$edge.length), "edges")
  save(net$.plot$vertices, "vertices")
  save(cbind(attr(net$splits, "weights"), attr(net$splits, "confidences")), "weights")
  save(as.matrix(cophenetic(net$splits)), "distances")
  pdf(NULL)
  plot(net)
  dev.off()
}
"""
NETWORKS = {name: splits for name, splits in SMALL.items() if len(splits.cycle) > 1}


def support_of(splits):
    return np.resize([100, 87.5, np.nan], len(splits))


@pytest.fixture(scope="module")
def read_by_phangorn(tmp_path_factory):
    rscript = shutil.which("Rscript")
    if not rscript or subprocess.run([rscript, "-e", "library(phangorn)"]).returncode:
        pytest.skip("R with phangorn is not installed")
    folder = tmp_path_factory.mktemp("nexus")
    for name, splits in NETWORKS.items():
        labels = AWKWARD[: len(splits.cycle)]
        write_nexus(folder / name, labels, splits, support=support_of(splits), fit=99.5)
    (folder / "read.R").write_text(READER)
    subprocess.run([rscript, "read.R", *NETWORKS], cwd=folder, check=True)
    return folder


@pytest.mark.parametrize("name", NETWORKS)
def test_phangorn_reads_the_network(read_by_phangorn, name):
    splits, n = NETWORKS[name], len(NETWORKS[name].cycle)
    edges, vertices, weights, distances = (
        np.loadtxt(read_by_phangorn / f"{name}.{kind}", ndmin=2)
        for kind in ("edges", "vertices", "weights", "distances")
    )
    labels = (read_by_phangorn / f"{name}.labels").read_text(encoding="utf-8").splitlines()
    assert labels == nexus_labels(AWKWARD[:n])

    ends = edges[:, :2].astype(int) - 1
    assert (np.bincount(ends.ravel())[:n] == 1).all(), "every taxon is a leaf"
    graph = coo_array((edges[:, 2], ends.T), shape=(len(vertices),) * 2).tocsr()
    paths = dijkstra(graph, directed=False, indices=range(n))[:, :n]
    np.testing.assert_allclose(paths, path_lengths(splits), atol=1e-9)
    np.testing.assert_allclose(distances, path_lengths(splits), atol=1e-9)
    assert crossings((vertices @ [1, 1j])[ends]) == 0

    support = np.where(splits.sizes() == 1, 100, np.nan_to_num(support_of(splits)))
    np.testing.assert_allclose(weights[: len(splits)], np.c_[splits.weight, support], rtol=1e-10)
    assert (weights[len(splits) :] == [0, 100]).all(), "splits that pad a tip"


@pytest.mark.parametrize(("scale", "full"), [("percent", 100), ("fraction", 1)])
def test_support_suits_both_splitstrees(tmp_path, scale, full):
    start, stop = np.array([[0, 1, 0], [2, 3, 1]])
    box = SplitSystem(np.arange(4), start, stop, np.array([3.0, 2, 1]))
    support = np.array([87.5, 0, np.nan])
    write_nexus(tmp_path / "a.nex", "abcd", box, support=support, fit=None, scale=scale)
    text = (tmp_path / "a.nex").read_text()
    written = [float(value) for value in re.findall(r"(?m)^\[\d+\]\t\S+\t(\S+)", text)]
    assert written == [0.875 * full, 0, full, full, full, full]
    vertices = text.split("\nVERTICES\n")[1].split(";")[0].splitlines()
    assert len(vertices) == 8 and all(row.endswith(" s=n,") for row in vertices)


def test_the_layout_is_that_of_the_reference_file(tmp_path, shared):
    start, stop = np.array([[0, 1, 2, 0, 0, 1], [1, 2, 3, 3, 2, 3]])
    box = SplitSystem(np.arange(4), start, stop, np.array([1.0, 1, 1, 1, 2, 1]))
    support = np.array([100.0, 100, 100, 100, 87, 55])
    write_nexus(tmp_path / "box.nex", "abcd", box, support=support, fit=100)

    def form(path):
        """Without what may differ: the side that a split lists, and the vertices."""
        text = re.sub(r"\t[\d ]+,", "\tSIDE,", path.read_text())
        text = re.sub(r"(?m)^(\d+) \d+ \d+ s=(?=\d)", r"\1 A B s=", text)
        return re.sub(r"(?m)^(\d+) [-\d.e]+ [-\d.e]+( s=n)?,", r"\1 X Y,", text)

    assert form(tmp_path / "box.nex") == form(shared / "reference" / "box.nex")


@pytest.mark.parametrize("name", SMALL)
def test_dendropy_reads_the_taxa(tmp_path, name):
    labels = AWKWARD[: len(SMALL[name].cycle)]
    write_nexus(tmp_path / "a.nex", labels, SMALL[name], support=None, fit=None)
    with open(tmp_path / "a.nex", encoding="utf-8") as file:
        read = dendropy.DataSet.get(file=file, schema="nexus")
    assert read.taxon_namespaces[0].labels() == nexus_labels(labels)


def test_labels_are_safe_and_unique():
    labels = nexus_labels(AWKWARD)
    assert len({label.lower() for label in labels}) == len(AWKWARD)
    unsafe = r"""[\s,;:()\[\]'"]|cycle|edges|vertices|translate|dimension"""
    assert not [label for label in labels if re.search(unsafe, label, re.IGNORECASE)]
    for name in ("a_b", "a_b_2", "Müller", "小鼠", "12"):
        assert labels[AWKWARD.index(name)] == name


def test_a_huge_network_is_left_out_with_a_warning(tmp_path):
    runs = all_runs(52)
    splits = system(range(52), runs, np.ones(len(runs)))
    with pytest.warns(DataWarning, match=r"^big\.nex holds the splits but .* 542,776 edges"):
        labels = [f"t{i}" for i in range(52)]
        write_nexus(tmp_path / "big.nex", labels, splits, support=None, fit=None)
    text = (tmp_path / "big.nex").read_text()
    assert re.findall(r"BEGIN (\w+);", text) == ["TAXA", "SPLITS"]
    assert "nsplits=1326;" in text
