"""Taking the jobs of one results folder out of the queue, and no others."""

import json
import re
import shutil
import time
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path

from nnet_core._util.errors import InputError, short_list, warn
from nnet_core._workflow.cluster.job_record import JobRecord
from nnet_core._workflow.cluster.scheduler import ListedJob, Scheduler
from nnet_core._workflow.cluster.schedulers import find_scheduler, installed_schedulers
from nnet_core._workflow.result_paths import ResultPaths

_PATIENCE_SECONDS = 120  # Slurm gives a running job 30 s to end
_UNANSWERED_TRIES = 3
_UUID = r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"  # ends the names that the Slurm plugin gives


def cancel_jobs(run: ResultPaths, workdir: Path, noted_ids: Collection[str]) -> None:
    """Cancel the folder's jobs, and wait until they have left the queue.

    `noted_ids` are those that Snakemake, working in `workdir`, wrote down for nnet's files. They
    find the jobs that lack the folder's name: those of nnet 0.1, and those of a module.
    """
    record = JobRecord.of_run(run)
    shutil.rmtree(record.scripts, ignore_errors=True)
    name = record.scheduler()
    schedulers = [find_scheduler(name)] if name else installed_schedulers() if noted_ids else []
    for scheduler in schedulers:
        try:
            trouble = _cancel(scheduler, partial(_is_ours, scheduler, run, workdir, noted_ids))
        except FileNotFoundError as error:  # as in a folder that was copied to another computer
            warn(f"jobs of an earlier run may still be queued: {error.filename} is not on the PATH")
            continue
        if trouble and name:
            raise InputError(
                f"{trouble}. Run nnet again later, or cancel the jobs with {record.job_name} in "
                f"their name yourself and delete the folder {record.folder}"
            )
        if trouble:
            warn(f"jobs of an earlier run may still be queued: {trouble}")


def _is_ours(
    scheduler: Scheduler,
    run: ResultPaths,
    workdir: Path,
    noted_ids: Collection[str],
    job: ListedJob,
) -> bool:
    def is_called(pattern: str) -> bool:
        return any(re.fullmatch(pattern, name) for name in job.names)

    if is_called(rf"(.*_)?{JobRecord.of_run(run).job_name}(_{_UUID})?"):
        return True
    if job.id not in noted_ids:
        return False
    # The id may have been given to another job since, or this folder may be a copy.
    if is_called(JobRecord.of_other_workflow(workdir).job_name):
        return True
    if scheduler.lists_folder:
        is_here = job.line.endswith(f" {workdir.resolve()}")
        return is_here and is_called(rf"nnet|snakejob\..*|(.*_)?{_UUID}")
    return is_called("nnet") and not _is_copy(run)


def _is_copy(run: ResultPaths) -> bool:
    """Whether the last `nnet run` on this folder saw it in another place."""
    try:
        return json.loads((run.work / "run.json").read_text())["outdir"] != str(run.root.resolve())
    except (OSError, ValueError, KeyError):
        return False


def _cancel(scheduler: Scheduler, is_ours: Callable[[ListedJob], bool]) -> str | None:
    """Return what went wrong, if anything. It looks twice, for a job that was on its way in."""
    deadline, pause = time.monotonic() + _PATIENCE_SECONDS, 0.2
    answers = silences = 0
    while silences < _UNANSWERED_TRIES:
        jobs = scheduler.jobs()
        if jobs is None:
            silences += 1
        else:
            answers, silences = answers + 1, 0
            ids = [job.id for job in jobs if not scheduler.is_over(job) and is_ours(job)]
            if not ids and answers > 1:
                return None
            if ids and time.monotonic() > deadline:
                return f"the jobs {short_list(ids)} were cancelled, but are still in the queue"
            if ids:
                scheduler.cancel(ids)
        time.sleep(pause)
        pause = min(2 * pause, 5)
    return f"`{scheduler.list_command.split()[0]}` does not answer, so no job could be cancelled"
