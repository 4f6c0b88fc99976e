"""Which data sets failed, and why, from the logs of the jobs that left no result."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from nnet_core._util.errors import FAILURE_PREFIX, MISTAKE_PREFIX
from nnet_core._workflow.plan import Plan
from nnet_core._workflow.result_paths import ResultPaths


@dataclass(frozen=True)
class Failure:
    cause: str
    log: Path
    is_mistake: bool  # of the user's

    def public_cause(self, plan: Plan) -> str:
        """For the summary and the report, which hold no absolute path."""
        folders = {file.parent for own in plan.study.datasets.values() for file in own.files()}
        cause = self.cause
        for folder in sorted(map(str, folders - {Path("/")}), key=len, reverse=True):
            cause = cause.replace(f"{folder}/", "")
        return cause


def unfinished(plan: Plan) -> Iterator[tuple[ResultPaths, Path]]:
    """The log of each job that was pending and has left no result."""
    for dataset in plan.datasets.values():
        for span in dataset.pending_batches:
            if not dataset.batches[span].exists():
                yield dataset.unit, dataset.unit.batch_log(dataset.stock.key, *span)
    for job in plan.pending_jobs:
        if not job.stamp_file.exists():
            yield job.unit, job.unit.log(job.stage)


def find_failures(plan: Plan) -> dict[str, Failure]:
    """By the name of the unit. The logs of unfinished jobs were cleared before the run."""
    failures: dict[str, Failure] = {}
    for unit, log in unfinished(plan):
        if unit.name not in failures and log.exists():
            text = log.read_text(errors="replace").strip()
            if MISTAKE_PREFIX in text or FAILURE_PREFIX in text:
                cause = text.partition(
                    MISTAKE_PREFIX if MISTAKE_PREFIX in text else FAILURE_PREFIX
                )[2]
            elif "Traceback" in text:
                cause = text.splitlines()[-1]
            else:
                cause = "the job was stopped, perhaps because memory, time or disk space ran out"
                log = plan.run.log("snakemake")
            failures[unit.name] = Failure(" ".join(cause.split("\n")), log, MISTAKE_PREFIX in text)
    return failures
