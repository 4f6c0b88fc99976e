"""The verdicts on data whose history others have described."""

import pytest
from running import ROOT

import nnet_core

pytestmark = pytest.mark.filterwarnings("ignore::nnet_core.DataWarning")


def verdict(path):
    read = nnet_core.read_trees if path.suffix == ".nwk" else nnet_core.read_alignment
    return nnet_core.tree_test(read(path))


def test_the_example_has_two_halves():
    conflicts = verdict(ROOT / "config/data/hybrid.fasta").conflicts
    assert all(conflict.a == {"S_hybrida"} for conflict in conflicts)
    early, late = sorted((conflict.first_site, conflict.last_site) for conflict in conflicts)
    assert early == pytest.approx((1, 700), abs=10) and late == pytest.approx((700, 1400), abs=100)
    assert verdict(ROOT / "config/data/tree.phy").p > 0.05


def test_neisseria_has_the_breakpoint_that_rdp4_finds(shared):
    test = verdict(shared / "data/alignments/neisseria.fasta")
    assert test.p <= 0.05
    assert test.conflicts[0].last_site == pytest.approx(204, abs=5)


@pytest.mark.parametrize(
    "file",
    [
        "alignments/mammals.nex",
        "alignments/100taxaExample.nex",
        "trees/sample.nwk",
        "trees/ragged.nwk",
    ],
)
def test_the_tree_stands(shared, file):
    assert verdict(shared / "data" / file).p > 0.1


def test_the_genes_of_one_plastid_are_rejected_no_more_than_by_chance(shared):
    ps = [verdict(path).p for path in (shared / "data/genes").iterdir()]
    assert len(ps) == 78 and sum(p is not None and p <= 0.05 for p in ps) <= 4


def test_yeast_joins_skud_and_sbay(shared):
    first = verdict(shared / "data/trees/yeast.nwk").conflicts[0]
    assert first.p <= 0.001 and first.a | first.b == {"Skud", "Sbay"}
    assert first.first_site is first.stretch_p is None
