"""What a stopped run leaves in the queue of a stand-in scheduler."""

import base64
import json
import shutil
import time
from functools import partial
from pathlib import Path
from signal import SIGINT, SIGKILL, SIGTERM

import pytest
from examples import random_fasta
from running import NNET, SNAKEMAKE
from stopping import started, stop, wait_until

from nnet_core import DataWarning, InputError, snakefile
from nnet_core._workflow.cluster import cancelling
from nnet_core._workflow.cluster.job_record import JobRecord
from nnet_core._workflow.cluster.profiles import PROFILES
from nnet_core._workflow.remains import clear_remains
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.snakemake_internals import incomplete_marks

RELEASED = Path(__file__).with_name("released_profiles") / "cluster-generic"
RUNNING = {"sge": "r", "pbs": "R", "lsf": "RUN"}
on_all = pytest.mark.parametrize("queue", RUNNING, indirect=True)
slow = pytest.mark.slurm  # these need no Slurm, but `make test-slurm` has the time for them


@pytest.mark.parametrize(
    ("queue", "profile"),
    [
        ("sge", "sge"),
        pytest.param("lsf", "lsf", marks=slow),
        pytest.param("pbs", RELEASED, marks=slow),
    ],
    indirect=["queue"],
)
def test_nothing_stays_in_the_queue(queue, profile, tmp_path):
    """Each run submits two jobs. The second run finds those of the first, which was killed."""
    inputs = [random_fasta(tmp_path / f"{seed}.fa", seed) for seed in (1, 2)]
    if profile != RELEASED:  # `--profile sge` must not take the first scheduler that it finds
        shutil.copy(queue.folder / "sh", queue.folder / "sbatch")
    command = [*NNET, "run", *inputs, "--local-minutes=0", "--batch-size=50", "--profile", profile]
    queue.put("5", name="nnet", state=RUNNING[queue.name])  # of another folder

    for sent, first, last in [(SIGKILL, "71", "72"), (SIGINT, "73", "74"), (SIGTERM, "75", "76")]:
        with started(command, tmp_path) as run:
            wait_until(partial(queue.has, last), run)  # most often before Snakemake has its id
            queue.put(first, state=RUNNING[queue.name])
            assert queue.ids() == {"5", first, last}
            stop(run, sent)
        assert queue.ids() == ({"5", first, last} if sent == SIGKILL else {"5"})
    assert run.returncode == 130
    assert not list(tmp_path.glob("results/.snakemake/*/*.lock"))
    assert not list(tmp_path.glob("results/.snakemake/tmp.*"))
    assert not JobRecord.of_run(ResultPaths(tmp_path / "results")).folder.exists()


def noted_jobs(workdir):
    return {mark.job_id for mark in incomplete_marks(workdir)} - {None}


@slow
@pytest.mark.parametrize("queue", ["sge"], indirect=True)
def test_a_module_cancels_its_own_jobs(queue, tmp_path):
    random_fasta(tmp_path / "a.fa")
    (tmp_path / "Snakefile").write_text(
        f"module nnet:\n    snakefile: {snakefile()!r}\n"
        "    config: {'datasets': {'a': 'a.fa'}, 'local_minutes': 0}\nuse rule * from nnet\n"
    )
    command = [*SNAKEMAKE, "--profile", PROFILES / "cluster-generic", "--quiet", "all"]
    with started([*command, "--seconds-between-status-checks=1"], tmp_path) as run:
        wait_until(lambda: noted_jobs(tmp_path), run)
        assert queue.ids()
        stop(run, SIGINT)
    assert not queue.ids()


@slow
@pytest.mark.parametrize("queue", ["sge"], indirect=True)
def test_a_profile_with_commands_of_its_own_cancels_with_them(queue, tmp_path):
    (tmp_path / "mine.yaml").write_text(
        "executor: cluster-generic\njobs: 5\nseconds-between-status-checks: 3\n"
        "cluster-generic-submit-cmd: qsub -N mine <\ncluster-generic-cancel-cmd: qdel\n"
    )
    command = [*NNET, "run", random_fasta(tmp_path / "a.fa"), "--local-minutes=0"]
    with started([*command, "--profile", "mine.yaml"], tmp_path) as run:
        wait_until(lambda: noted_jobs(tmp_path / "results"), run)
        time.sleep(0.5)
        assert queue.ids()
        stop(run, SIGTERM)
    assert not queue.ids()


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setattr(cancelling.time, "sleep", lambda _: None)
    (tmp_path / "intermediate").mkdir()
    return ResultPaths(tmp_path)


def mark(workdir, output, job):
    """As Snakemake notes a job that it has submitted."""
    file = workdir / ".snakemake/incomplete" / base64.urlsafe_b64encode(output.encode()).decode()
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps({"external_jobid": job}))
    return file


@on_all
def test_only_this_folders_jobs_are_cancelled(queue, run):
    record, other = JobRecord.of_run(run), JobRecord.of_run(ResultPaths(run.root / "other"))
    record.note_scheduler(queue.name)
    names = {
        "1": record.job_name,  # the kill came before its id was written down
        "2": "nnet",  # of version 0.1
        "3": other.job_name,  # has the id of a job of ours that ended long ago
        "4": "blast",  # so has this one
        "5": "nnet",  # of version 0.1, for another folder
        "6": "nnet",  # of another workflow in this folder
    }
    for job, name in names.items():
        queue.put(job, name=name, state=RUNNING[queue.name])
    for job in "234":
        mark(run.root, f"intermediate/datasets/x/batches-ab/{job}-{job}.npz", job)
    theirs = mark(run.root, "intermediate/align.done", "6")
    clear_remains(run, run.root)
    assert queue.ids() == {"3", "4", "5", "6"}
    assert list(theirs.parent.iterdir()) == [theirs]


@pytest.mark.parametrize("queue", ["sge"], indirect=True)
@pytest.mark.parametrize(("place", "left"), [("", set()), ("original", {"2"})])
def test_the_jobs_of_a_released_run_but_not_from_a_copy(queue, run, place, left):
    (run.work / "run.json").write_text(json.dumps({"outdir": str(run.root / place)}))
    queue.put("2", name="nnet", state="Eqw")
    mark(run.root, "intermediate/datasets/x/network.done", "2")
    clear_remains(run, run.root)
    assert queue.ids() == left


@pytest.mark.parametrize("queue", ["sge"], indirect=True)
def test_a_scheduler_that_cannot_be_asked(queue, run):
    record = JobRecord.of_run(run)
    record.note_scheduler("sge")
    record.scripts.mkdir()
    (queue.folder / "down").touch()
    with pytest.raises(InputError, match=f"`qstat` does not answer.*{record.job_name}"):
        clear_remains(run, run.root)
    assert record.scheduler() and not record.scripts.exists()
    (queue.folder / "qstat").unlink()
    with pytest.warns(DataWarning, match="qstat is not on the PATH"):
        clear_remains(run, run.root)


@pytest.mark.parametrize("queue", ["sge"], indirect=True)
def test_a_job_that_does_not_end(queue, run, monkeypatch):
    monkeypatch.setattr(cancelling, "_PATIENCE_SECONDS", 0)
    record = JobRecord.of_run(run)
    record.note_scheduler("sge")
    queue.put("9", name=record.job_name, state="dr")
    (queue.folder / "qdel").write_text("#!/bin/sh\n")
    with pytest.raises(InputError, match="the jobs 9 were cancelled, but are still in the queue"):
        clear_remains(run, run.root)
