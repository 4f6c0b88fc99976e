"""The workflow under plain Snakemake."""

import os
import shutil
import sys

import pytest
from examples import random_fasta
from running import ROOT, SNAKEMAKE, call, jobs_since, nnet, result_bytes, table, work_done

from nnet_core._workflow import launch


@pytest.fixture
def clone(tmp_path):
    for name in ("config", "workflow", "envs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "Snakefile", tmp_path)
    return tmp_path


def snakemake(folder, *arguments, status=0):
    done = call([*SNAKEMAKE, "--cores", "2", *arguments], status, cwd=folder)
    return done.stdout + done.stderr


def test_the_example_runs_once(clone):
    snakemake(clone)
    assert "Nothing to be done" in snakemake(clone)
    assert [row["status"] for row in table(clone / "results/summary.tsv")] == ["ok"] * 5
    supported = table(clone / "results/datasets/hybrid/splits.tsv")
    sides = {row["taxa"] for row in supported if float(row["support"]) >= 95}
    assert "S_alpina, S_hybrida, S_montana, S_nivalis" in sides
    assert "S_arenaria, S_hybrida, S_litoralis, S_maritima" in sides

    assert "Nothing to do" in nnet("run", cwd=clone).stderr
    snakemake(clone, "--report", "snakemake.html")
    assert "Parallel edges stand for one split" in (clone / "snakemake.html").read_text()


def test_it_notices_what_another_working_directory_did(clone):
    (clone / "my").mkdir()
    random_fasta(clone / "my/x.fa")
    (clone / "my/c.yaml").write_text("figures: none\nreplicates: 5\ndatasets: {x: x.fa}\n")
    snakemake(clone, "--configfile", "my/c.yaml")
    expected = result_bytes(clone / "results")
    nnet("run", "--config", "my/c.yaml", "--model", "k80", cwd=clone)
    assert result_bytes(clone / "results") != expected
    snakemake(clone, "--configfile", "my/c.yaml")
    assert result_bytes(clone / "results") == expected


def test_a_mistake_in_the_config_is_named(clone):
    assert "did you mean model" in snakemake(clone, "--config", "modle=k80", status=1)


def test_as_a_module_on_alignments_that_do_not_exist_yet(tmp_path):
    page = (ROOT / "docs/clusters.md").read_text()
    (tmp_path / "Snakefile").write_text(page.split("```snakemake\n")[1].split("```")[0])
    (tmp_path / "raw").mkdir()
    for seed, gene in enumerate(["cox1", "its"]):
        random_fasta(tmp_path / f"raw/{gene}.fasta", seed)
    results = tmp_path / "results/nnet"
    snakemake(tmp_path)
    assert [row["replicates"] for row in table(results / "summary.tsv")] == ["200", "200"]
    assert "Nothing to be done" in snakemake(tmp_path)

    before = work_done(results)
    random_fasta(tmp_path / "raw/its.fasta", taxa=9)
    snakemake(tmp_path)
    assert [row["taxa"] for row in table(results / "summary.tsv")] == ["8", "9"]
    assert not any(job.startswith("cox1") for job in jobs_since(before, results))

    os.utime(tmp_path / "raw/its.fasta", (1, 1))
    os.utime(random_fasta(tmp_path / "aligned/its.fasta", taxa=10), (2, 2))
    snakemake(tmp_path)
    assert [row["taxa"] for row in table(results / "summary.tsv")] == ["8", "10"]


def test_conda_jobs_find_nnet_where_it_is_not_installed():
    assert call([sys.executable, "-S", "-P", launch.__file__, "--version"]).stdout.startswith(
        "nnet"
    )
