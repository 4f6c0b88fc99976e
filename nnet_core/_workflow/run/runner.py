"""Running the workflow on a study. Snakemake works inside the results folder."""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from nnet_core._util.errors import FAILURE_PREFIX
from nnet_core._util.files import write_text
from nnet_core._util.shipped import snakefile
from nnet_core._workflow.plan import Plan
from nnet_core._workflow.rules import FAILED
from nnet_core._workflow.run.failures import Failure, find_failures, unfinished
from nnet_core._workflow.run.final_summary import near, print_failures, print_results
from nnet_core._workflow.run.progress import Progress
from nnet_core._workflow.run.taken_folder import TakenFolder, take_folder
from nnet_core._workflow.study import Study

_CALLS = re.compile(r"^Traceback:(\n  File .*)*", re.MULTILINE)  # Snakemake lists them last
# As `python -m snakemake`, but garbage is collected seldom, which shortens its start and its end.
_SNAKEMAKE = (
    "import atexit, gc, runpy; gc.set_threshold(100_000); atexit.register(gc.freeze); "
    "runpy.run_module('snakemake', run_name='__main__', alter_sys=True)"
)


def checked_plan(study: Study) -> Plan:
    plan = Plan(study, study.outdir)
    plan.check()
    return plan


def _snakemake(plan: Plan, folder: Path, config: Path, arguments: Sequence[str]) -> list[str]:
    """The stamps say what is stale, so Snakemake need not guess from its own records.

    A `profiles/default` in the results folder belongs to another workflow.
    """
    content = plan.study.plain() | {"outdir": str(folder.resolve()), FAILED: plan.failed}
    write_text(config, json.dumps(content, indent=1) + "\n")
    start = [sys.executable, "-P", "-c", _SNAKEMAKE, "--configfile", str(config)]
    start += ["--workflow-profile", "none"]
    return [*start, "--rerun-triggers", "mtime", "--snakefile", snakefile(), *arguments]


def dry_run(plan: Plan, arguments: Sequence[str]) -> int:
    """Show what would run, and change nothing."""
    root = plan.run.root
    options = ["--dry-run", "--ignore-incomplete", *arguments]
    with tempfile.TemporaryDirectory() as scratch:
        folder = root if root.exists() else Path(scratch)
        command = _snakemake(plan, folder, Path(scratch, "run.json"), options)
        return subprocess.run(command, cwd=folder).returncode


def run(plan: Plan, arguments: Sequence[str], verbose: bool, variables: Mapping[str, str]) -> int:
    with take_folder(plan.run, variables) as folder:
        return _run(plan, folder, arguments, verbose)


def _run(plan: Plan, folder: TakenFolder, arguments: Sequence[str], verbose: bool) -> int:
    """After a failure Snakemake runs again without the failed, for the comparisons and report."""
    if folder.had_jobs:  # they may have written or removed files since the plan was made
        plan = Plan(plan.study, plan.run.root)
    plan.tidy()
    log = plan.run.log("snakemake")
    write_text(log, "")
    progress, failures = Progress(plan), dict[str, Failure]()
    while True:
        for _, old_log in unfinished(plan):
            old_log.unlink(missing_ok=True)
        command = _snakemake(plan, plan.run.root, plan.run.work / "run.json", arguments)
        status = folder.run_snakemake(command, None if verbose else log, progress)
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
        text = _CALLS.sub("", log.read_text(errors="replace"))
        tail = text.strip().splitlines()[-12:]
        print(
            *tail, f"{FAILURE_PREFIX}Snakemake stopped; see {near(log)}", sep="\n", file=sys.stderr
        )
    print_failures(failures)
    if not status and not failures:
        return 0
    return 2 if failures and all(failure.is_mistake for failure in failures.values()) else 1
