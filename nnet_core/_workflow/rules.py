"""What the Snakemake rules ask of the plan. Snakemake's objects are only handed in."""

import json
import os
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from nnet_core._settings import Settings
from nnet_core._util.errors import InputError
from nnet_core._workflow import launch
from nnet_core._workflow.costs import Cost
from nnet_core._workflow.job_types import BATCH, DATASET_JOBS
from nnet_core._workflow.plan import Plan
from nnet_core._workflow.schedule import Schedule, as_rules_spell
from nnet_core._workflow.snakemake_config import study_of_workflow
from nnet_core._workflow.snakemake_internals import SnakemakeInternals

FAILED = "_failed"  # the key by which `nnet run` names the units to go on without
Wildcards = Any


class Rules:
    """Most methods are functions of the wildcards, for the directives of the rules.

    Those for `params` take `input` too. Snakemake then reruns nothing when their value changes,
    and leaves that decision to the stamps.
    """

    def __init__(
        self, config: Mapping[str, Any], workflow: Any, await_inputs: Callable[[str], Any]
    ) -> None:
        """`await_inputs(name)` returns once other rules have made that data set's files."""
        self.snakemake = snakemake = SnakemakeInternals(workflow)
        self.is_from_nnet_run = FAILED in config
        own = {key: value for key, value in config.items() if key != FAILED}
        study = study_of_workflow(own, None if self.is_from_nnet_run else snakemake)
        self.plan = Plan(study, as_rules_spell(study.outdir), config.get(FAILED))
        self.run = run = self.plan.run
        if "{" in str(run.root):
            raise InputError("Snakemake takes braces in outdir for wildcards: use `nnet run`")
        inputs = [as_rules_spell(dataset.path) for dataset in study.datasets.values()]
        snakemake.refuse_unsupported([run.root, run.work, run.root / "datasets", *inputs])
        self.light = snakemake.is_main_process and self.plan.is_light()
        os.environ["NNET_PYTHON"] = sys.executable  # for the cluster-generic profile
        self.schedule = Schedule(self.plan, snakemake, await_inputs)

    def command(self, wildcards: Wildcards, input: Any) -> list[str]:
        """`nnet stage`, by the interpreter that started the run or by the conda environment's."""
        if self.snakemake.uses_conda():
            start = ["python", "-P", launch.__file__]
        else:
            start = [sys.executable, "-P", "-m", "nnet_core"]
        return [*start, "stage", f"--outdir={self.run.root}"]

    def common_figures(self) -> list[str]:
        """The figures that every data set has. The stamps keep track of any others."""
        wanted = [dataset.settings.figures for dataset in self.plan.datasets.values()]
        return [kind for kind in Settings.figures if all(kind in own for own in wanted)]

    def group(self, label: str) -> str | None:
        """On a cluster, steps that follow one another share a job, unless they skip the queue."""
        return None if self.light else f"{label}_{{name}}"

    def everything(self, _: Wildcards) -> list[Path]:
        return self.schedule.targets()

    def sources(self, wildcards: Wildcards) -> list[str]:
        """The user's input, for Snakemake's records: the stamp is what follows its content.

        Snakemake would take braces for a wildcard, and fail a job whose input is dated ahead.
        """
        path = as_rules_spell(self.schedule.dataset(wildcards.name).dataset.path)
        ahead = max(path.stat().st_mtime, path.lstat().st_mtime) > time.time()
        hidden = "{" in str(path) or ahead or self.schedule.made_elsewhere(wildcards.name)
        return [] if hidden else [str(path)]

    def before(self, stage: str) -> Callable[[Wildcards], list[Path]]:
        """The stamps and batches of the jobs that this one needs, by the table of jobs."""
        needs = DATASET_JOBS[stage].needs
        return lambda wildcards: self.schedule.files_of(wildcards.name, needs)

    def before_batch(self, wildcards: Wildcards) -> list[Path]:
        """What a batch is computed from, or for a finished one a file that nothing makes.

        Snakemake then takes that batch as it is, whatever else has to be made again.
        """
        dataset = self.schedule.dataset(wildcards.name)
        if self.snakemake.is_main_process and _span(wildcards) in dataset.stock.finished:
            return [dataset.unit.work / "nothing"]
        return self.before(BATCH)(wildcards)

    def networks_and_batches(self, wildcards: Wildcards) -> list[Path]:
        return self.schedule.before_comparison(wildcards.name)

    def comparison_result(self, wildcards: Wildcards) -> list[Path]:
        return self.schedule.before_drawing_comparison(wildcards.name)

    def drawings(self, _: Wildcards) -> list[Path]:
        return self.schedule.before_report()

    def job(self, stage: str) -> Callable[..., str]:
        def arguments(wildcards: Wildcards, input: Any) -> str:
            job = self.schedule.dataset(wildcards.name).jobs[stage]
            tests_itself = stage == "gather" and not self.schedule.has_rule("test")
            return job.json(run_tests=True) if tests_itself else job.json()

        return arguments

    def batch_job(self, wildcards: Wildcards, input: Any) -> str:
        return json.dumps(self.schedule.dataset(wildcards.name).batch_arguments(_span(wildcards)))

    def comparison_job(self, stage: str) -> Callable[..., str]:
        def arguments(wildcards: Wildcards, input: Any) -> str:
            jobs = self.schedule.comparison(wildcards.name)
            return next(job for job in jobs if job.stage == stage).json()

        return arguments

    def report_job(self, wildcards: Wildcards, input: Any) -> str:
        return self.schedule.report().json()

    def _cost(self, stage: str, wildcards: Wildcards) -> Cost:
        if stage == "compare":
            return self.plan.comparison_cost(wildcards.name)
        if stage == "bundle":
            return self.schedule.bundle(wildcards.name).cost
        count = int(wildcards.last) - int(wildcards.first) + 1 if stage == BATCH else None
        return self.plan.datasets[wildcards.name].cost(stage, count)

    def threads(self, stage: str) -> Callable[[Wildcards], int]:
        return lambda wildcards: self._cost(stage, wildcards).threads

    def mem_mb(self, stage: str) -> Callable[..., int]:
        return lambda wildcards, attempt: self._cost(stage, wildcards).mem_mb(attempt)

    def runtime(self, stage: str) -> Callable[..., int]:
        return lambda wildcards, attempt: self._cost(stage, wildcards).runtime(attempt)


def _span(wildcards: Wildcards) -> tuple[int, int]:
    return int(wildcards.first), int(wildcards.last)
