"""nnet removes only what it made, and changes no input."""

import os
import shutil
from pathlib import Path

import pytest
from examples import random_fasta
from pipeline.in_process import plan_of, run_here

from nnet_core import InputError
from nnet_core._cli import main
from nnet_core._workflow import obstacles

TREE = "((s00,s03),(s01,s05),(s02,s04));\n"


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    random_fasta(tmp_path / "x.fa", taxa=6)


def network(*arguments):
    return main(["network", "x.fa", "-o", ".", "--figures=svg", "--tests=none", *arguments])


def contents(folder="."):
    return {file: file.read_bytes() for file in Path(folder).rglob("*") if file.is_file()}


def test_files_with_the_names_of_other_results_stay():
    names = ["tree.nwk", "consensus.nex", "datasets.pdf", "network.png", "replicates.tsv.gz"]
    for name in [*names, "conflicts.svg", "tree_splits.tsv", ".mine.part"]:
        Path(name).write_text("mine")
    before = contents()
    assert network() == network() == 0
    assert before.items() < contents().items()


@pytest.mark.parametrize("listed", [True, False], ids=["with a list", "as released"])
def test_its_own_earlier_results_go(listed):
    assert network("--ordering=tree", "--figures=svg,pdf,png") == 0
    if not listed:
        Path(".nnet-files").unlink()
    assert network("--figures=none") == 0
    assert not [*Path().glob("tree.nwk"), *Path().glob("network.[sp]*")]


@pytest.mark.parametrize("listed", [True, False], ids=["with a list", "as released"])
def test_a_result_that_the_user_replaced_stays(listed):
    assert network("--ordering=tree") == 0
    if not listed:
        Path(".nnet-files").unlink()
        os.utime("summary.json", (1e9, 1e9))
    Path("tree.nwk").write_text(TREE)
    Path("network.svg").write_text("<svg>mine</svg>")
    assert network("--figures=none") == 0
    assert (Path("tree.nwk").read_text(), Path("network.svg").read_text()[5:9]) == (TREE, "mine")


@pytest.mark.parametrize("name", ["tree.nwk", "splits.tsv", "network.svg", "summary.json"])
def test_a_file_in_the_way_stops_the_command_and_nothing_changes(name, capsys):
    Path(name).write_text(TREE)
    before = contents()
    assert network("--ordering=tree") == 2
    assert f"{name} is not as nnet made it" in capsys.readouterr().err
    assert contents() == before and len(list(Path().iterdir())) == 2


def test_its_own_result_is_safe_once_it_is_an_input(capsys):
    assert network("--ordering=tree") == 0
    Path("link").symlink_to("taxa.tsv")
    before = contents()
    assert network("--tree=tree.nwk") == network("--groups=link") == 2
    assert main(["distances", "x.fa", "--groups=link", "-o", "taxa.tsv"]) == 2
    assert capsys.readouterr().err.count("is an input") == 3
    assert contents() == before


def test_a_run_leaves_a_users_files_among_its_results():
    random_fasta(Path("y.fa"), 1, taxa=6)
    run_here(".", "x.fa", "y.fa", ordering="tree")
    mine = ["datasets/x/datasets.pdf", "datasets/x/network.png", "comparisons/all/tree.nwk"]
    for name in mine:
        Path("results", name).write_text("mine")
    run_here(".", "x.fa", "y.fa", replicates=0)
    assert [Path("results", name).read_text() for name in mine] == ["mine"] * 3
    assert not [*Path().glob("results/datasets/*/tree.nwk"), *Path().glob("results/**/consensus*")]


@pytest.mark.parametrize(
    "name", ["summary.tsv", "report.html", "logs/snakemake.log", "datasets/x/taxa.tsv"]
)
def test_a_run_does_not_start_on_top_of_a_users_file(name):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text("mine")
    with pytest.raises(InputError, match=f"{name} is not as nnet made it"):
        plan_of(".", "x.fa", outdir=".").tidy()


@pytest.mark.parametrize("listed", [True, False], ids=["with a list", "as released"])
@pytest.mark.parametrize("name", ["conflicts.tsv", "network.svg", "network.png"])
def test_a_users_file_among_results_stops_only_a_run_that_would_replace_it(name, listed):
    run_here(".", "x.fa")
    if not listed:
        Path("results/intermediate/datasets/x/files.json").unlink()
    Path("results/datasets/x", name).write_text("mine")
    assert run_here(".", "x.fa") == set()
    before = contents()
    with pytest.raises(InputError, match=f"{name} is not as nnet made it"):
        plan_of(".", "x.fa", figures="svg,png", replicates=5).tidy()
    assert contents() == before


def test_stale_results_go_even_after_the_intermediate_files_were_deleted():
    run_here(".", "x.fa")
    assert len(list(Path().glob("results/datasets/x/consensus.*"))) == 2
    shutil.rmtree("results/intermediate")
    run_here(".", "x.fa", replicates=0)
    assert not list(Path().glob("results/datasets/x/consensus.*"))


@pytest.mark.parametrize("place", ["datasets/x", "comparisons/all", "intermediate/datasets/x"])
@pytest.mark.parametrize("setting", ["tree", "cycle", "groups"])
def test_no_input_may_lie_where_a_run_writes(place, setting):
    shutil.copy("x.fa", "y.fa")
    file = Path("results", place, "taxa.tsv")
    file.parent.mkdir(parents=True)
    file.write_text(TREE)
    with pytest.raises(InputError, match="lies where this run writes"):
        plan_of(".", "x.fa", "y.fa", **{setting: file})


def test_names_that_differ_in_case_are_refused_only_where_they_are_one(tmp_path, monkeypatch):
    assert obstacles.are_one_file(tmp_path / "new", "its", "its")
    if obstacles.are_one_file(tmp_path, "its", "ITS"):
        pytest.skip("this file system ignores case")
    shutil.copy("x.fa", "X.fa")
    assert list(plan_of(".", "x.fa", "X.fa").datasets) == ["X", "x"]
    monkeypatch.setattr(obstacles, "are_one_file", lambda root, a, b: a.lower() == b.lower())
    with pytest.raises(InputError, match="X and x would share a folder"):
        plan_of(".", "x.fa", "X.fa")
