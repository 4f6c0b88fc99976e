"""What the Snakemake rules ask of the plan. Snakemake's objects are only handed in."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from nnet_core._settings import Settings
from nnet_core._util.errors import InputError
from nnet_core._workflow import launch
from nnet_core._workflow.costs import Cost
from nnet_core._workflow.lock import INHERITED, lock_folder
from nnet_core._workflow.plan import DatasetPlan, Job, Plan
from nnet_core._workflow.study import make_study

FAILED = "_failed"  # the key by which `nnet run` names the units to go on without
Wildcards = Any


class Rules:
    """`await_inputs(name)` returns once other rules have made that data set's files."""

    def __init__(
        self,
        config: Mapping[str, Any],
        workflow: Any,
        load_config: Callable[[str], Mapping[str, Any]],
        await_inputs: Callable[[str], Any],
    ) -> None:
        files = [*workflow.configfiles, *workflow.overwrite_configfiles]
        contents = [(Path(file), load_config(file)) for file in dict.fromkeys(map(str, files))]

        def source(key: str) -> Path | None:
            return next((f for f, own in reversed(contents) if own.get(key) == config[key]), None)

        own = {key: value for key, value in config.items() if key != FAILED}
        study = make_study(own, lambda key: source(key) if key in config else None)
        self.plan = Plan(study, _as_rules_spell(study.outdir), config.get(FAILED))
        self.run = self.plan.run
        if "{" in str(self.run.root):
            raise InputError("Snakemake takes braces in outdir for wildcards: use `nnet run`")
        self.light = workflow.is_main_process and self.plan.is_light()
        os.environ["NNET_PYTHON"] = sys.executable  # for the cluster-generic profile
        self._workflow, self._await_inputs = workflow, await_inputs
        self._ready: set[str] = set()
        self._comparison_jobs = cache(self.plan.comparison_jobs)

    def command(self, wildcards: Wildcards, input: Any) -> list[str]:
        """`nnet stage`, by the interpreter that started the run or by the conda environment's.

        Snakemake reruns nothing for a change in a param that takes `input`.
        """
        methods = self._workflow.deployment_settings.deployment_method
        if any(method.name == "CONDA" for method in methods):
            start = ["python", "-P", launch.__file__]
        else:
            start = [sys.executable, "-P", "-m", "nnet_core"]
        return [*start, "stage", f"--outdir={self.run.root}"]

    def common_figures(self) -> list[str]:
        """The figures that every data set has. The stamps keep track of any others."""
        wanted = [dataset.settings.figures for dataset in self.plan.datasets.values()]
        return [kind for kind in Settings.figures if all(kind in own for own in wanted)]

    def made_elsewhere(self, name: str) -> list[str]:
        """The data set's files that rules of another workflow make."""
        files = self.plan.datasets[name].dataset.files()
        spellings = dict.fromkeys(str(s) for file in files for s in (_as_rules_spell(file), file))
        rules = self._workflow.rules
        return [file for file in spellings if any(rule.is_producer(file) for rule in rules)]

    def dataset(self, name: str) -> DatasetPlan:
        """The plan of a data set, once its files are there and what is stale of it is gone."""
        if name not in self.plan.datasets:
            raise InputError(f"there is no data set {name}")
        dataset = self.plan.datasets[name]
        if name not in self._ready and self._workflow.is_main_process:
            if self.made_elsewhere(name):
                self._await_inputs(name)
            dataset.check()
            dataset.warn_of_damage()
            self._discard(dataset.jobs.values(), dataset.damaged)
            self._ready.add(name)
        return dataset

    def comparison(self, name: str) -> dict[str, Job]:
        if f"/{name}" not in self._ready:
            for member in self.plan.comparisons[name]:
                self.dataset(member.dataset.name)
            self._discard(self._comparison_jobs(name).values())
            self._ready.add(f"/{name}")
        return self._comparison_jobs(name)

    @cached_property
    def _all_jobs(self) -> list[Job]:
        for name in self.plan.datasets:
            self.dataset(name)
        for name in self.plan.comparisons:
            self.comparison(name)
        jobs = self.plan.jobs()
        self._discard(jobs[-1:])
        return jobs

    @cached_property
    def _may_write(self) -> bool:
        workflow = self._workflow
        if not workflow.is_main_process or not workflow.executor_plugin or workflow.dryrun:
            return False
        if INHERITED not in os.environ:
            lock_folder(self.run)
        return True

    def _discard(self, jobs: Iterable[Job], damaged: Iterable[Path] = ()) -> None:
        if self._may_write:
            stale = [job.unit.stamp(job.stage) for job in jobs if not job.is_current()]
            for file in filter(Path.exists, [*stale, *damaged]):
                file.unlink()
                self._workflow.iocache.clear()  # Snakemake may have seen it already

    # The rest are functions of the wildcards, for the rules' directives.

    def everything(self, _: Wildcards) -> list[Path]:
        stamps = [job.unit.stamp(job.stage) for job in self._all_jobs]
        batches = [file for own in self.plan.datasets.values() for file in own.batches.values()]
        return stamps + batches

    def sources(self, wildcards: Wildcards) -> list[str]:
        """The user's input, for Snakemake's records: the stamp is what follows its content.

        Snakemake would take braces for a wildcard, and fail a job whose input is dated ahead.
        """
        path = _as_rules_spell(self.dataset(wildcards.name).dataset.path)
        ahead = max(path.stat().st_mtime, path.lstat().st_mtime) > time.time()
        return (
            [] if "{" in str(path) or ahead or self.made_elsewhere(wildcards.name) else [str(path)]
        )

    def stamp_of(self, stage: str) -> Callable[[Wildcards], Path]:
        return lambda wildcards: self.dataset(wildcards.name).unit.stamp(stage)

    def batch_inputs(self, wildcards: Wildcards) -> list[Path]:
        """What a batch is computed from, or for a finished one a file that nothing makes.

        Snakemake then takes that batch as it stands, whatever else has to be made again.
        """
        dataset = self.dataset(wildcards.name)
        span = int(wildcards.first), int(wildcards.last)
        if self._workflow.is_main_process and span in dataset.finished:
            return [dataset.unit.work / "nothing"]
        return [dataset.unit.stamp("network")]

    def batches(self, wildcards: Wildcards) -> list[Path]:
        return list(self.dataset(wildcards.name).batches.values())

    def members(self, wildcards: Wildcards) -> list[Path]:
        self.comparison(wildcards.name)
        members = self.plan.comparisons[wildcards.name]
        return [file for m in members for file in (m.unit.stamp("network"), *m.batches.values())]

    def drawings(self, _: Wildcards) -> list[Path]:
        return [job.unit.stamp("draw") for job in self._all_jobs if job.stage == "draw"]

    def report_job(self, _: Wildcards) -> str:
        return self._all_jobs[-1].json()

    def job(self, stage: str) -> Callable[[Wildcards], str]:
        return lambda wildcards: self.dataset(wildcards.name).jobs[stage].json()

    def batch_job(self, wildcards: Wildcards) -> str:
        span = {"first": int(wildcards.first), "last": int(wildcards.last)}
        return json.dumps(self.dataset(wildcards.name).settings.plain("bootstrap") | span)

    def comparison_job(self, stage: str) -> Callable[[Wildcards], str]:
        return lambda wildcards: self.comparison(wildcards.name)[stage].json()

    def _cost(self, stage: str, wildcards: Wildcards) -> Cost:
        if stage == "compare":
            return self.plan.comparison_cost(wildcards.name)
        count = int(wildcards.last) - int(wildcards.first) + 1 if stage == "bootstrap" else None
        return self.plan.datasets[wildcards.name].cost(stage, count)

    def threads(self, stage: str) -> Callable[[Wildcards], int]:
        return lambda wildcards: self._cost(stage, wildcards).threads

    def mem_mb(self, stage: str) -> Callable[..., int]:
        return lambda wildcards, attempt: self._cost(stage, wildcards).mem_mb(attempt)

    def runtime(self, stage: str) -> Callable[..., int]:
        return lambda wildcards, attempt: self._cost(stage, wildcards).runtime(attempt)

    def group(self, label: str) -> str | None:
        """On a cluster, steps that follow one another share a job, unless they skip the queue."""
        return None if self.light else f"{label}_{{name}}"


def _as_rules_spell(path: Path) -> Path:
    """Relative where it lies below the working directory, as a rule would name it."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
