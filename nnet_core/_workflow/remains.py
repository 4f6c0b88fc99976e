"""What a run leaves when it is stopped or killed. Only what nnet made is removed."""

import os
import re
import shutil
from pathlib import Path

from nnet_core._workflow.cluster.cancelling import cancel_jobs
from nnet_core._workflow.cluster.job_record import JobRecord
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.snakemake_internals import incomplete_marks, lock_files

_SCRATCH = re.compile(r"\..+\.[0-9a-f]{8}\.part")  # as `whole_file` names it
_UNITS = ("datasets", "comparisons", "bundles")
_WORK_FILE = re.compile(
    r"intermediate/(report\.done|bundles/.+\.done|"
    r"(?P<unit>(datasets|comparisons)/[^/]+)/(\w+\.done|batches-\w+/\d+-\d+\.npz))"
)


def clear_remains(run: ResultPaths, workdir: Path) -> bool:
    """Cancel the jobs of a run that is over, then remove its marks and half-written files.

    Snakemake worked in `workdir`. nnet's files appear whole or not at all, so none of those that
    Snakemake marks as incomplete really is. Returns whether that run may have had jobs in a queue.
    """
    marks = [(_within(run, workdir, mark.output), mark) for mark in incomplete_marks(workdir)]
    work_files = [found for path, _ in marks if (found := _WORK_FILE.fullmatch(path))]
    own = {found[0] for found in work_files}
    if "intermediate/report.done" in own:
        own |= {"summary.tsv", "report.html"}
    units = {found["unit"] for found in work_files}
    own_marks = [
        mark
        for path, mark in marks
        if path in own or os.path.dirname(path).removeprefix("intermediate/") in units
    ]
    record, job_ids = JobRecord.of_run(run), {mark.job_id for mark in own_marks if mark.job_id}
    had_jobs = record.folder.exists() or bool(job_ids)
    cancel_jobs(run, workdir, job_ids)
    for mark in own_marks:
        mark.file.unlink(missing_ok=True)
    _remove_scratch_files(run)
    record.remove()
    return had_jobs


def own_locks(run: ResultPaths, workdir: Path) -> list[Path]:
    """Snakemake's lock files that cover jobs of this results folder."""
    return [
        file
        for file, locked in lock_files(workdir).items()
        if any(_WORK_FILE.fullmatch(_within(run, workdir, path)) for path in locked)
    ]


def _within(run: ResultPaths, workdir: Path, path: str) -> str:
    return os.path.relpath(workdir / path, run.root)


def _remove_scratch_files(run: ResultPaths) -> None:
    units = [unit for kind in _UNITS for unit in run.work.glob(f"{kind}/*/")]
    folders = [run.root, run.work, run.logs, *units]
    folders += [base / kind for base in (run.root, run.work) for kind in _UNITS]
    folders += [run.root / unit.relative_to(run.work) for unit in units]
    folders += run.work.glob("datasets/*/batches-*/")
    for path in [path for folder in folders for path in folder.glob(".*.part")]:
        if _SCRATCH.fullmatch(path.name):
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path, ignore_errors=True)
            else:
                path.unlink(missing_ok=True)
