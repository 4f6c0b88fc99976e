"""Running the workflow on a study. Snakemake works inside the results folder."""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from nnet_core._util.errors import FAILURE_PREFIX, InputError
from nnet_core._util.files import write_text
from nnet_core._util.shipped import snakefile
from nnet_core._workflow.lock import INHERITED, lock_folder
from nnet_core._workflow.plan import Plan
from nnet_core._workflow.rules import FAILED
from nnet_core._workflow.run.failures import Failure, find_failures, unfinished
from nnet_core._workflow.run.final_summary import near, print_failures, print_results
from nnet_core._workflow.run.progress import Progress
from nnet_core._workflow.study import Study


def checked_plan(study: Study) -> Plan:
    plan = Plan(study, study.outdir)
    if study.outdir.exists() and not study.outdir.is_dir():
        raise InputError(f"{study.outdir} is a file, and results need a folder")
    for dataset in plan.datasets.values():
        dataset.check()
        dataset.warn_of_damage()
    written = {dataset.unit.results.resolve() for dataset in plan.datasets.values()}
    written |= {(study.outdir / name).resolve() for name in ("summary.tsv", "report.html")}
    for file in {file for dataset in study.datasets.values() for file in dataset.files()}:
        if written & {file.resolve(), file.resolve().parent}:
            raise InputError(f"{file} lies where this run writes: copy it, or choose another -o")
    return plan


def _snakemake(plan: Plan, folder: Path, config: Path, arguments: Sequence[str]) -> list[str]:
    """The stamps say what is stale, so Snakemake need not guess from its own records."""
    content = plan.study.plain() | {"outdir": str(folder.resolve()), FAILED: plan.failed}
    write_text(config, json.dumps(content, indent=1) + "\n")
    start = [sys.executable, "-P", "-m", "snakemake", "--configfile", str(config)]
    return [*start, "--rerun-triggers", "mtime", "--snakefile", snakefile(), *arguments]


def dry_run(plan: Plan, arguments: Sequence[str]) -> int:
    """Show what would run, and change nothing."""
    root = plan.run.root
    stale = [job.unit.stamp(job.stage) for job in plan.stale_jobs()]
    stale += [file for dataset in plan.datasets.values() for file in dataset.damaged]
    forced = [str(file.relative_to(root)) for file in stale if file.exists()]
    options = ["--dry-run", "--ignore-incomplete", *arguments]
    with tempfile.TemporaryDirectory() as scratch:
        folder = root if root.exists() else Path(scratch)
        command = _snakemake(plan, folder, Path(scratch, "run.json"), options)
        command += ["--forcerun", *forced] if forced else []
        return subprocess.run(command, cwd=folder).returncode


def run(plan: Plan, arguments: Sequence[str], verbose: bool) -> int:
    """After a failure Snakemake runs again without the failed, for the comparisons and report."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    lock = lock_folder(plan.run)
    if lock is not None:
        _clear_remains(plan.run.root)
    log = plan.run.log("snakemake")
    write_text(log, "")
    progress, failures = Progress(plan), dict[str, Failure]()
    while True:
        for _, old_log in unfinished(plan):
            old_log.unlink(missing_ok=True)
        command = _snakemake(plan, plan.run.root, plan.run.work / "run.json", arguments)
        status = _watch(command, plan.run.root, lock, None if verbose else log, progress)
        new = find_failures(plan) if status else {}
        failures |= new
        if not new or "" in new:
            break
        causes = {unit: failure.public_cause(plan) for unit, failure in failures.items()}
        plan = Plan(plan.study, plan.run.root, causes)

    progress.close()
    if not status and plan.jobs()[-1].is_current():
        print_results(plan)
    elif status and not new:
        tail = log.read_text(errors="replace").strip().splitlines()[-12:]
        print(
            *tail, f"{FAILURE_PREFIX}Snakemake stopped; see {near(log)}", sep="\n", file=sys.stderr
        )
    print_failures(failures)
    if not status and not failures:
        return 0
    return 2 if failures and all(failure.is_mistake for failure in failures.values()) else 1


def _clear_remains(root: Path) -> None:
    """What a killed run leaves. Files appear whole or not at all, so none is really incomplete."""
    for folder in filter(Path.is_dir, (root / ".snakemake/locks", root / ".snakemake/incomplete")):
        shutil.rmtree(folder)
        folder.mkdir()
    for pattern in ("", "datasets/*/", "comparisons/*/", "intermediate/**/"):
        for part in root.glob(f"{pattern}.*.part"):
            part.unlink(missing_ok=True)


def _watch(
    command: list[str], folder: Path, lock: int | None, log: Path | None, progress: Progress
) -> int:
    """Snakemake shares the lock, so the folder stays taken while either process lives."""
    with ExitStack() as stack:
        output = stack.enter_context(log.open("ab")) if log else None
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | {INHERITED: "1"},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            pass_fds=[] if lock is None else [lock],
        )
        try:
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.5)
                if log:
                    progress.update()
        except KeyboardInterrupt:
            try:
                process.wait(3)  # after Ctrl-C it has had the signal too
            except subprocess.TimeoutExpired:
                process.terminate()
                process.wait()
            progress.close()
            raise
        return process.returncode
