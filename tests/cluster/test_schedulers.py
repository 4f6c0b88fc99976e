"""`nnet queue` on stand-ins for SGE, PBS and LSF."""

import os
import subprocess
from pathlib import Path

import pytest

from nnet_core._cli import main

ASKED = {
    "sge": ["h_rt=1:30:00,mem_free=450M", "-pe smp 2"],
    "pbs": ["walltime=1:30:00,mem=900mb", "ncpus=2"],
    "lsf": ["-M 900MB", "rusage[mem=900MB]", "span[hosts=1]", "-W 90", "-n 2"],
}
on_all = pytest.mark.parametrize("queue", ASKED, indirect=True)


@pytest.fixture
def ask(queue, tmp_path, monkeypatch, capsys):
    folder = tmp_path / "it's {here}"
    folder.mkdir()
    monkeypatch.chdir(folder)

    def ask(*arguments, script=""):
        Path("job").write_text(f"#!/bin/sh\n{script}")
        assert main(["queue", *arguments]) == 0
        return capsys.readouterr().out.strip()

    return ask


@on_all
def test_submit_and_status(queue, ask):
    needs = "--threads=2", "--mem-mb=900", "--minutes=90", "--options=-q short"
    assert ask("submit", *needs, "job", script="#PBS -m a\ntrue\n") == "71"
    assert all(part in queue.job("71")["arguments"] for part in [*ASKED[queue.name], "-q short"])
    assert queue.job("71")["script"].startswith("#!/bin/sh\n#PBS -m a\n")
    queue.put("7", name="nnet", state={"sge": "z", "pbs": "C", "lsf": "DONE"}[queue.name])
    assert (ask("status", "71"), ask("status", "7")) == ("running", "success")
    assert ask("status", "8") == "success"  # of a job that is not recorded, Snakemake checks files
    (queue.folder / "down").touch()
    assert ask("status", "7") == "running"
    (queue.folder / "down").unlink()
    ask("cancel", "71")
    assert queue.ids() == {"7"}


@on_all
@pytest.mark.parametrize(
    ("script", "status"),
    [("cd / && exit 0 || exit 1", "success"), ("exit 1", "failed"), ("kill -9 $$", "failed")],
)
def test_a_job_that_has_left_the_queue(queue, ask, script, status):
    job = ask("submit", "job", script=script)
    done = subprocess.run(["sh"], input=queue.job(job)["script"], text=True)
    assert (done.returncode == 0) == (status == "success")
    if queue.name == "pbs":  # the state says only that it has ended
        queue.put(job, state="C")
        assert ask("status", job) == status
    queue.forget(job)
    if queue.name == "lsf" and "kill" in script:  # `bjobs` is late to show a new job
        assert ask("status", job) == "running"
        os.utime(f"logs/cluster/nnet-queue/job-{job}", (0, 0))
    assert ask("status", job) == status


@pytest.mark.parametrize(("queue", "state"), [("sge", "Eqw"), ("lsf", "EXIT")], indirect=["queue"])
def test_a_job_in_a_state_of_error(queue, ask, state, capsys):
    job, other = ask("submit", "job"), ask("submit", "job")
    queue.put(job, state=state)
    assert main(["queue", "status", job]) == 0
    said = capsys.readouterr()
    assert said.out == "failed\n"
    if state == "Eqw":
        assert queue.ids() == {other} and "can't chdir" in said.err


@pytest.mark.parametrize("queue", ["sge"], indirect=True)
def test_a_reused_id_does_not_inherit_a_success(queue, ask):
    job = ask("submit", "job")
    subprocess.run(["sh"], input=queue.job(job)["script"], text=True, check=True)
    (queue.folder / f"{job}.used").unlink()
    queue.forget(job)
    assert ask("submit", "job") == job
    queue.forget(job)
    assert ask("status", job) == "failed"
