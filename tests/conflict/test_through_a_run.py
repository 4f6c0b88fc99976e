"""What `nnet run` says of both tests: in the terminal, in summary.tsv and in the report."""

import numpy as np
import pytest
from inputs import write_fasta
from running import ROOT, nnet, table
from scipy.stats import false_discovery_control
from simulations import Sequences


def write_uneven(path):
    """One tree, whose branches have other rates in each gene. That misleads PHI."""
    case = Sequences(12, 10_000, 0.15, 0.5, "hky", genes=50, gene_spread=1)
    genes = case(np.random.default_rng(0), False)
    rows = np.array(list("-ACGT"))[genes.patterns[genes.site_pattern].T]
    write_fasta(path, ["".join(row) for row in rows])


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tested")
    write_uneven(folder / "uneven.fa")
    (folder / "matrix.csv").write_text(",a,b,c\na,0,1,2\nb,1,0,2\nc,2,2,0\n")
    files = [ROOT / "config/data" / name for name in ("hybrid.fasta", "tree.phy")]
    files += ["uneven.fa", "matrix.csv"]
    done = nnet("run", *files, "--replicates=0", "--figures=svg", cwd=folder)
    return done.stdout, folder / "results"


def test_the_tree_test_is_adjusted_over_the_data_sets_that_were_tested(run):
    said, results = run
    rows = {row["dataset"]: row for row in table(results / "summary.tsv")}
    assert rows.pop("matrix")["tree_q"] == "NA"
    expected = false_discovery_control([float(row["tree_p"]) for row in rows.values()])
    assert [float(row["tree_q"]) for row in rows.values()] == pytest.approx(expected, rel=1e-5)
    shown = {words[0]: words[-2] for words in map(str.split, said.splitlines())}
    assert [shown[name] for name in rows] == [f"{q:.2g}" for q in expected]
    assert shown["matrix"] == "-"
    assert "A tree is rejected (q <= 0.05) for hybrid: see conflicts.tsv" in said


def test_phi_alone_is_not_taken_for_recombination(run):
    said, results = run
    assert "PHI is significant for uneven: recombination, or only lineages whose speed" in said
    page = (results / "report.html").read_text(encoding="utf-8")
    assert page.count("PHI is significant, but does not prove recombination") == 1
