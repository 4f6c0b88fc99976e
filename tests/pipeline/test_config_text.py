"""One config gives one study, under `nnet run` and under plain Snakemake."""

from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml
from examples import random_fasta
from running import ROOT, SNAKEMAKE, call, table

from nnet_core._workflow.sheet import read_config
from nnet_core._workflow.snakemake_config import study_of_workflow
from nnet_core._workflow.study import make_study

CONFIG = """\
exclude: NO
replicates: 010
figures: none
compare: 1_0
datasets:
  010: x.fa
  1.1: {path: x.fa, exclude: [on, 1.10], seed: 2}
  1.10: {path: x.fa, seed: 3}
"""


def study_of(file, config, arguments=(), is_module=False):
    snakemake = SimpleNamespace(
        config_files=lambda: [(file, yaml.safe_load(file.read_text()))],
        config_arguments=lambda: list(arguments),
        is_module=is_module,
    )
    return study_of_workflow(config, snakemake)


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "c.yaml").write_text(CONFIG)
    return Path("c.yaml")


def test_a_file_gives_the_study_of_nnet_run(file):
    expected = make_study(read_config(file), lambda _: file)
    assert list(expected.datasets) == ["010", "1.1", "1.10"]
    assert study_of(file, yaml.safe_load(CONFIG)) == expected

    Path("outer.yaml").write_text(
        "seed: 7\nnnet:\n" + "".join(f"  {s}\n" for s in CONFIG.split("\n"))
    )
    assert study_of(Path("outer.yaml"), yaml.safe_load(CONFIG), is_module=True) == expected


def test_values_from_the_command_line_still_win(file):
    config = yaml.safe_load(CONFIG) | {"exclude": 1.1, "replicates": 5}
    config["datasets"]["new"] = "y.fa"
    datasets = study_of(file, config, ["exclude=1.10", "replicates=5"]).datasets
    assert list(datasets) == ["010", "1.1", "1.10", "new"]
    assert (datasets["010"].settings.exclude, datasets["010"].settings.replicates) == (("1.10",), 5)


def test_under_snakemake_itself(file):
    text = random_fasta(Path("x.fa")).read_text()
    Path("x.fa").write_text(text.replace("s00", "NO").replace("s01", "on").replace("s02", "1.10"))
    call([*SNAKEMAKE, "--cores=1", "-s", ROOT / "workflow/Snakefile", "--configfile", file])
    rows = [(r["dataset"], r["taxa"], r["replicates"]) for r in table("results/summary.tsv")]
    assert rows == [("010", "7", "10"), ("1.1", "6", "10"), ("1.10", "7", "10")]
