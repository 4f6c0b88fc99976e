"""Runs that are cut short, and the same command again."""

import base64
import os
import resource
from contextlib import contextmanager
from functools import partial
from signal import SIGCONT, SIGINT, SIGKILL, SIGSTOP, SIGTERM

import pytest
from examples import random_fasta
from pipeline.in_process import run_here
from running import NNET, nnet, result_bytes, work_done
from stopping import Pauses, group_members, started, stop, wait_until

from nnet_core._cli import main

# The first data set has a job for each step, and the others share a bundle.
CONFIG = """
figures: none
replicates: 15
datasets: {a: {path: a.fa, batch_size: 10}, b: b.fa, c: c.fa, d: d.fa}
"""


def incomplete(output):
    return f".snakemake/incomplete/{base64.urlsafe_b64encode(output.encode()).decode()}"


ANOTHER_WORKFLOW = {
    "Snakefile": "not a workflow that runs",
    "profiles/default/config.yaml": "dry-run: true",
    "json.py": "raise SystemExit(3)",
    ".snakemake/locks/0.input.lock": "reads.fq\n",
    ".snakemake/locks/0.output.lock": "intermediate/align.done\ndatasets/c/reads.bam\n",
    incomplete("intermediate/align.done"): '{"external_jobid": null}',
    incomplete("datasets/c/reads.bam"): '{"external_jobid": null}',
    ".download.part": "half",
    "intermediate/.reads.bam.part": "half",
}


@pytest.fixture
def results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config.yaml").write_text(CONFIG)
    for seed, name in enumerate("abcd"):
        random_fasta(tmp_path / f"{name}.fa", seed)
    return tmp_path / "results"


def batches(results):
    return {file: when for file, when in work_done(results).items() if file.suffix == ".npz"}


@contextmanager
def run_until(results, *patterns):
    """A run whose jobs have written these files under scratch names, and would never go on."""
    pauses, before = Pauses(results.parent, *patterns), batches(results)
    with started([*NNET, "run", "--cores=2"], results.parent, pauses.environment) as run:
        wait_until(lambda: pauses.reached() == len(patterns), run)
        finished = batches(results)
        yield run
    assert before.items() <= finished.items() <= batches(results).items()


def run_on_a_full_disk(size):
    """A cap on the size of files fails a write halfway, as a full disk does."""
    cap = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (size, size))
    return nnet("run", status=1, preexec_fn=cap).stderr


def test_stopped_in_every_way_then_extended_beside_another_workflow(results, capsys):
    for name, text in ANOTHER_WORKFLOW.items():
        (results / name).parent.mkdir(parents=True, exist_ok=True)
        (results / name).write_text(text)

    with run_until(results, "a/read.done", "c/network.npz") as run:
        stop(run, SIGKILL)
    assert [file.parts[-3] for file in batches(results)] == ["b"]
    assert list(results.glob("intermediate/datasets/c/.*.part"))

    # A second run is refused for as long as Snakemake lives, and that follows a kill of nnet.
    with run_until(results, "a/batches-*/11-15.npz") as run:
        wait_until(lambda: len(batches(results)) == 4, run)
        os.killpg(run.pid, SIGSTOP)
        assert main(["run"]) == 2
        run.kill()
        run.wait()
        assert main(["run"]) == 2
        assert capsys.readouterr().err.count("another run is at work") == 2
        os.killpg(run.pid, SIGCONT)
        wait_until(lambda: not group_members(run))

    for pattern, sent in [("a/summary.json", SIGINT), ("comparisons/all/draw.done", SIGTERM)]:
        with run_until(results, pattern) as run:
            assert "interrupted" in stop(run, sent)
        assert run.returncode == 130
    finished = batches(results)
    assert "report.html: File too large" in run_on_a_full_disk(20_000)

    nnet("run", "--replicates=20")
    assert finished.items() < batches(results).items()
    assert sorted(file.stem for file in results.glob("intermediate/datasets/a/batches-*/*")) == [
        *("1-10", "11-15", "16-20")
    ]
    inputs, clean = [f"{name}.fa" for name in "abcd"], results.parent / "clean"
    run_here(results.parent, *inputs, outdir=clean, replicates=20, figures="none")
    assert result_bytes(results) == result_bytes(clean)

    left = [*results.rglob("*.part"), *results.glob(".snakemake/[li][on]c*/*")]
    assert {str(file.relative_to(results)) for file in left} <= set(ANOTHER_WORKFLOW)
    assert all((results / name).read_text() == text for name, text in ANOTHER_WORKFLOW.items())


def test_a_disk_that_is_full_before_any_job_is_named(results):
    assert "File too large" in run_on_a_full_disk(6000)
    assert not work_done(results)
