"""The commands that need no Snakemake."""

import json
import sys

import pytest
from examples import random_fasta
from running import NNET, call, nnet, table

from nnet_core._cli import main


def imported(*arguments, **options):
    log = call([sys.executable, "-X", "importtime", *NNET[1:], *arguments], **options).stderr
    return {line.split("|")[-1].strip().partition(".")[0] for line in log.splitlines()}


def test_help_imports_no_numpy():
    loaded = imported("--help")
    assert "argparse" in loaded and "numpy" not in loaded


def test_stages_run_by_hand_and_import_only_what_they_need(tmp_path):
    random_fasta(tmp_path / "x.fa")
    jobs = {
        "read": ({"path": "x.fa"}, {"numba", "matplotlib"}),
        "network": ({"model": "k80"}, {"matplotlib", "dendropy"}),
        "bootstrap": ({"first": 1, "last": 5}, {"matplotlib", "dendropy"}),
        "test": ({}, {"matplotlib", "dendropy"}),
        "gather": ({"replicates": 5}, {"numba", "matplotlib", "dendropy"}),
    }
    for stage, (job, unwanted) in jobs.items():
        arguments = "stage", stage, "--outdir=out", "--unit=datasets/x", "--job", json.dumps(job)
        loaded = imported(*arguments, cwd=tmp_path)
        assert "numpy" in loaded and not loaded & {*unwanted, "snakemake"}
    assert table(tmp_path / "out/datasets/x/splits.tsv")[0]["support"] == "100"


def test_distances_go_to_standard_output(tmp_path):
    (tmp_path / "x").write_text(">b\nACGT\n>a\nACGA\n")
    assert nnet("distances", tmp_path / "x").stdout == "taxon\ta\tb\na\t0\t0.25\nb\t0.25\t0\n"


def test_network_writes_its_files(tmp_path):
    (tmp_path / "x").write_text(">d\nAAAA\n>c\nAACC\n>b\nCCCC\n>a\nCCAA\n>e\nAAAA\n")
    assert main(["network", str(tmp_path / "x"), "-o", str(tmp_path / "out")]) == 0
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == [
        *(".nnet-files", "conflicts.tsv"),
        *("distances.tsv", "network.nex", "network.pdf", "network.png", "network.svg"),
        *("splits.tsv", "summary.json", "support.tsv", "taxa.tsv"),
    ]
    splits = table(tmp_path / "out/splits.tsv")
    assert sorted((s["members"], s["weight"], s["support"]) for s in splits) == [
        ("1 2", "0.5", "NA"),
        ("2 3", "0.5", "NA"),
    ]
    assert [t["identical_to"] for t in table(tmp_path / "out/taxa.tsv")] == ["NA"] * 4 + ["d"]
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert (summary["circular"], summary["is_tree"], summary["replicates"]) == (True, False, 0)


@pytest.mark.parametrize(
    ("text", "splits"),
    [(">a\nAC\n", 0), (">a\nAC\n>b\nAG\n", 1), ("".join(f">{c}\nAC\n" for c in "abcde"), 0)],
)
def test_trivial_inputs_give_trivial_networks(tmp_path, capsys, text, splits):
    (tmp_path / "x").write_text(text)
    assert main(["network", str(tmp_path / "x"), "-o", str(tmp_path / "out")]) == 0
    assert len(table(tmp_path / "out/splits.tsv")) == splits
    assert ("the network is empty" in capsys.readouterr().err) == (text.count(">") == 5)


@pytest.mark.parametrize(
    ("text", "named"),
    [(">a\nACGT\n>odd\nACG\n>c\nACGT\n", "odd"), (">twin\nAC\n>twin\nAG\n", "twin")],
)
def test_a_bad_input_leaves_nothing(tmp_path, capsys, text, named):
    (tmp_path / "x").write_text(text)
    assert main(["network", str(tmp_path / "x"), "-o", str(tmp_path / "out")]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert named in line
    assert not (tmp_path / "out").exists()


def test_an_input_is_never_replaced(tmp_path):
    path = tmp_path / "distances.tsv"
    path.write_text("0 1\n1 0\n")
    assert main(["network", str(path), "-o", str(tmp_path)]) == 2
    assert main(["distances", str(path), "-o", str(path)]) == 2
    assert path.read_text() == "0 1\n1 0\n"


def test_init_replaces_nothing(tmp_path):
    (tmp_path / "config.yaml").write_text("mine")
    assert main(["init", str(tmp_path)]) == 2
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]
