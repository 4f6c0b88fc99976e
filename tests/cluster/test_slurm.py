"""Both cluster profiles on a real Slurm. `make test-slurm` starts one."""

import json
import os
import re
import shutil
import uuid
from collections import Counter
from pathlib import Path
from signal import SIGINT, SIGKILL, SIGTERM

import pytest
from examples import random_fasta
from running import NNET, SNAKEMAKE, call, nnet, result_bytes, table, work_done
from stopping import Pauses, started, stop, wait_until

from nnet_core import snakefile
from nnet_core._workflow.snakemake_internals import incomplete_marks

pytestmark = [
    pytest.mark.slurm,
    pytest.mark.skipif("NNET_TEST_SLURM" not in os.environ, reason="run `make test-slurm`"),
]
RELEASED = {
    f"released {name}": Path(__file__).with_name("released_profiles") / name
    for name in ("slurm", "cluster-generic")
}
UNACCOUNTED = ["--slurm-status-command", "squeue", "--slurm-no-account"]
ENDLESS = ["--precommand", "sleep 600"]
BUNDLED = ("b", "c", "d")


def options(profile):
    """`--profile`, and arguments that make Snakemake look at the queue often."""
    polling = ["--seconds-between-status-checks=1", "--latency-wait=2"]
    polling += ["--slurm-init-seconds-before-status-checks=1"] * ("slurm" in profile)
    return ["--profile", RELEASED.get(profile, profile), "--", *polling]


def slurm_jobs():
    """{id: (state, megabytes, minutes)} of every job that Slurm has had."""
    lines = call(["scontrol", "--oneliner", "show", "jobs"]).stdout
    pattern = r"JobId=(\d+) .*JobState=(\w+) .*TimeLimit=(\d+):(\d+).*MinMemory\w+=([\d.]+)([MG])"
    return {
        int(job): (state, float(size) * (1024 if unit == "G" else 1), 60 * int(h) + int(m))
        for job, state, h, m, size, unit in re.findall(pattern, lines)
    }


def new_jobs(before):
    return [about for job, about in sorted(slurm_jobs().items()) if job not in before]


def in_queue(*selection):
    return set(call(["squeue", "-h", "-o", "%i", *selection]).stdout.split())


def batches(folder, name="*"):
    files = folder.glob(f"intermediate/datasets/{name}/batches-*/*-*.npz")
    return {file: file.stat().st_mtime_ns for file in files}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Two configs with their local results. Only the data set `a` has a job for each step."""
    folder = tmp_path_factory.mktemp("study")
    files = {
        name: random_fasta(folder / f"gene {{{name}}} $(x).fa", seed).name
        for seed, name in enumerate(("a", *BUNDLED))
    }
    sound = files | {"a": {"path": files["a"], "batch_size": 10}}
    with random_fasta(folder / "bad.fa", taxa=12).open("a") as file:  # the first of its bundle
        file.write(">short\nAC\n")
    for name, datasets, status in [("sound", sound, 0), ("faulty", sound | {"bad": "bad.fa"}, 2)]:
        config = {"replicates": 20, "figures": "svg", "datasets": datasets}
        (folder / f"{name}.yaml").write_text(json.dumps(config))
        nnet("run", "--config", folder / f"{name}.yaml", "-o", folder / name, status=status)
    return folder


@pytest.fixture
def out(study, tmp_path):
    """A results folder in which only the batches of `a` are finished."""
    folder = shutil.copytree(study / "sound", tmp_path / "my results")
    for file in batches(folder, "[!a]"):
        file.unlink()
    return folder


@pytest.fixture
def command(study, out):
    return [*NNET, "run", "--config", study / "sound.yaml", "-o", out]


@pytest.fixture
def bystander(out):
    """A job that is not ours, though it has our folder and the name of nnet 0.1's jobs."""
    submit = ["sbatch", "--parsable", "--hold", "-J", "nnet", "--wrap", "true"]
    job = call(submit, cwd=out).stdout.strip()
    yield job
    call(["scancel", *in_queue() | {job}])
    wait_until(lambda: not in_queue())


@pytest.fixture
def three_jobs(out):
    """A bundle and two batches. The node runs two jobs at once, so one has to wait."""
    for file in batches(out):
        file.unlink()


@pytest.mark.parametrize("profile", ["slurm", "generic"])
def test_the_bytes_of_a_local_run_in_spite_of_a_faulty_data_set(study, tmp_path, profile):
    """The bundle fails twice. Six more jobs: start and finish of `a`, its batches, comparing."""
    before, out = slurm_jobs(), tmp_path / "my {results}"
    old_log = out / ".snakemake/slurm_logs/rule_align/1.log"  # of another workflow
    old_log.parent.mkdir(parents=True)
    old_log.touch()
    os.utime(old_log, (0, 0))
    arguments = ["--config", study / "faulty.yaml", "-o", out, "--local-minutes=0"]
    done = nnet("run", *arguments, *options(profile), "--retries=1", status=2, timeout=900)
    assert done.stderr.splitlines()[-1].startswith("nnet: error: data set bad: ")
    assert [row["status"] for row in table(out / "summary.tsv")].count("ok") == 4
    assert result_bytes(out) == result_bytes(study / "faulty")
    assert Counter(state for state, *_ in new_jobs(before)) == {"FAILED": 2, "COMPLETED": 6}
    assert old_log.exists()


@pytest.mark.parametrize("profile", ["slurm", "generic"])
def test_a_bundle_loses_no_batch_when_it_or_its_run_is_killed(
    study, out, command, bystander, profile
):
    """It is cancelled after `b`, and retried with more. The run is killed after `c`."""
    before, pauses = slurm_jobs(), Pauses(out.parent, "c/batches-*.npz", "d/batches-*.npz")
    with started([*command, *options(profile)], out, pauses.environment) as run:
        wait_until(lambda: pauses.reached() == 1, run)
        finished = batches(out)
        call(["scancel", *in_queue() - {bystander}])
        wait_until(lambda: pauses.reached() == 2, run)
        assert finished.items() < batches(out).items()
        finished = batches(out)
        stop(run, SIGKILL)
    assert len(finished) == 4 and len(in_queue()) == 2

    call([*command, *options(profile)], timeout=900)
    assert in_queue() == {bystander}
    assert finished.items() < batches(out).items()
    assert result_bytes(out) == result_bytes(study / "sound")
    assert not list(out.rglob("*.part"))
    first, retried, last = new_jobs(before)  # the last is a batch: small steps skip the queue
    assert retried == ("CANCELLED", 2 * first[1], 2 * first[2]) and last[0] == "COMPLETED"


def check_stops(command, folder, bystander, signals):
    """Only a kill leaves jobs, and the next run cancels those before it submits its own."""
    old = {bystander}
    for sent in signals:
        with started([*command, *ENDLESS], folder) as run:
            wait_until(lambda old=old: len(in_queue() - old) == 3, run)
            old = in_queue()
            assert len(old) == 4
            wait_until(lambda: len(in_queue("-t", "RUNNING")) == 2, run)
            stop(run, sent)
        assert in_queue() == (old if sent == SIGKILL else {bystander})


@pytest.mark.parametrize("profile", ["slurm", "generic", *RELEASED])
def test_stops(out, command, three_jobs, bystander, profile):
    check_stops([*command, *options(profile)], out, bystander, [SIGKILL, SIGINT, SIGTERM])


@pytest.mark.parametrize("profile", RELEASED)
def test_stops_of_plain_snakemake(out, three_jobs, bystander, profile):
    """A killed run is resumed without --unlock, and SIGTERM then cancels as Ctrl-C does."""
    config = json.loads((out / "intermediate/run.json").read_text())
    (out / "my.json").write_text(json.dumps(config | {"outdir": str(out)}))
    command = [*SNAKEMAKE, "-s", snakefile(), "--configfile", "my.json", "--quiet", "all"]
    command += [word for word in options(profile) if word != "--"]
    command += ["--rerun-triggers", "mtime", *UNACCOUNTED * ("slurm" in profile)]
    check_stops(command, out, bystander, [SIGKILL, SIGTERM])


def test_jobs_that_lack_the_name_of_their_folder(out, command, three_jobs, bystander):
    """One is named as by nnet 0.1, and found by its id. Two escape, and then delete nothing."""
    held = [*options("slurm"), "--default-resources", "slurm_extra='--hold'"]
    with started([*command, *held], out) as run:
        wait_until(lambda: len({m.job_id for m in incomplete_marks(out)} - {None}) == 3, run)
        stop(run, SIGKILL)
    by_output = sorted(incomplete_marks(out), key=lambda mark: mark.output)
    bundle, batch, released = [mark.job_id for mark in by_output if mark.job_id]
    for job, name in [(bundle, "other"), (batch, "other"), (released, uuid.uuid4())]:
        call(["scontrol", "update", f"job={job}", f"name={name}"])
    call(command)
    assert in_queue() == {bystander, bundle, batch}
    finished = work_done(out)
    call(["scontrol", "release", f"{bundle},{batch}"])
    wait_until(lambda: in_queue() == {bystander})
    assert len(batches(out)) == 5 and work_done(out) == finished
