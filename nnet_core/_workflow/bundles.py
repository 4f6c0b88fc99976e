"""Bundles: one job that does all the pending work of many small data sets.

A small data set takes less time than Python needs to start. In a bundle its jobs stay the same,
with the same files, logs and stamps, but they share one process.
"""

import heapq
import json
import math
import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from nnet_core._analysis.recipe import digest
from nnet_core._store.records import load_record, save_record
from nnet_core._util.errors import WARNING_PREFIX, InputError, last_words
from nnet_core._util.files import write_text
from nnet_core._workflow import costs
from nnet_core._workflow.dataset_plan import DatasetPlan
from nnet_core._workflow.job_types import BATCH
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.run_job import run_job

_SMALL_SECONDS, _SMALL_MB = 20, 1000
_FEWEST_SECONDS, _MOST_SECONDS = 1, 120  # of a bundle; the first where cores would be idle


@dataclass(frozen=True)
class Bundle:
    """A step is a stage, its job, the file that shows it done, and its log, by its unit's name."""

    steps: dict[str, list[tuple[str, dict[str, Any], str, str]]]
    cost: costs.Cost

    @classmethod
    def of(cls, datasets: Sequence[DatasetPlan]) -> "Bundle":
        steps = {dataset.unit.name: _steps(dataset) for dataset in datasets}
        return cls(steps, costs.in_turn([dataset.pending_cost() for dataset in datasets]))

    def key(self) -> str:
        return digest(self.steps)

    def save(self, unit: ResultPaths) -> None:
        save_record(unit.steps, "bundle", {"steps": self.steps, "cost": vars(self.cost)})

    @classmethod
    def load(cls, unit: ResultPaths) -> "Bundle":
        if not (record := load_record(unit.steps, "bundle")):
            raise InputError(f"{unit.steps} is absent or damaged: run again")
        return cls(record["steps"], costs.Cost(**record["cost"]))


def _steps(dataset: DatasetPlan) -> list[tuple[str, dict[str, Any], str, str]]:
    unit, key, steps = dataset.unit, dataset.stock.key, []
    for stage in dataset.pending:
        if stage == BATCH:
            steps += [
                (stage, dataset.batch_arguments(s), dataset.batches[s], unit.batch_log(key, *s))
                for s in dataset.pending_batches
            ]
        else:
            job = dataset.jobs[stage]
            steps.append((stage, json.loads(job.json()), job.stamp_file, unit.log(stage)))
    return [
        (stage, job, str(done.relative_to(unit.root)), str(log.relative_to(unit.root)))
        for stage, job, done, log in steps
    ]


def is_small(dataset: DatasetPlan) -> bool:
    """A user who sets `batch_size` has asked for a job of its own for each batch."""
    cost = dataset.pending_cost()
    own_jobs = dataset.settings.batch_size and dataset.pending_batches
    return not own_jobs and cost.seconds <= _SMALL_SECONDS and cost.megabytes <= _SMALL_MB


def share_out(datasets: Sequence[DatasetPlan], cores: int) -> list[Bundle]:
    """Bundles of about equal work, so many that all `cores` end together."""
    seconds = [dataset.pending_cost().seconds for dataset in datasets]
    rounds = math.ceil(sum(seconds) / _MOST_SECONDS / cores)
    count = min(rounds * cores, math.ceil(sum(seconds) / _FEWEST_SECONDS), len(datasets))
    loads = [(0.0, number) for number in range(count)]
    members: list[list[DatasetPlan]] = [[] for _ in loads]
    for i in sorted(range(len(datasets)), key=lambda i: -seconds[i]):
        load, number = loads[0]
        members[number].append(datasets[i])
        heapq.heapreplace(loads, (load + seconds[i], number))
    return [Bundle.of(own) for own in members]


def run_bundle(unit: ResultPaths) -> list[str]:
    """Do the steps that are not done yet. Returns the last words of each data set that failed."""
    failures = []
    for name, steps in Bundle.load(unit).steps.items():
        for stage, job, done, log in steps:
            if (unit.root / done).exists():  # by an earlier attempt
                continue
            write_text(unit.root / log, "")
            try:
                if warnings := run_job(ResultPaths(unit.root, name), stage, job):
                    write_text(unit.root / log, "".join(f"{WARNING_PREFIX}{w}\n" for w in warnings))
            except Exception as error:  # whatever it is, the other data sets go on
                known = last_words(error)
                text = known[0] if known else traceback.format_exc().strip()
                write_text(unit.root / log, f"{text}\n".encode(errors="replace").decode())
                failures.append(f"{name}: {text}")
                break
    return failures
