"""Which files Snakemake is asked for, and the removal of stale stamps before it looks.

In a plain run, Snakemake sees only the work that is pending, with the small data sets in bundles.
Otherwise another rule or an option may refer to any file, so it sees every job of every data set.
"""

import shutil
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from nnet_core._util.errors import InputError
from nnet_core._workflow.bundles import Bundle, is_small, share_out
from nnet_core._workflow.claim import claim_folder
from nnet_core._workflow.dataset_plan import DatasetPlan
from nnet_core._workflow.job import Job
from nnet_core._workflow.job_types import BATCH, DATASET_JOBS
from nnet_core._workflow.obstacles import check_results_folder
from nnet_core._workflow.plan import Plan
from nnet_core._workflow.snakemake_internals import SnakemakeInternals


def as_rules_spell(path: Path) -> Path:
    """Relative where it lies below the working directory, as a rule would name it."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


class Schedule:
    def __init__(
        self, plan: Plan, snakemake: SnakemakeInternals, await_inputs: Callable[[str], Any]
    ) -> None:
        self._plan, self._snakemake, self._await_inputs = plan, snakemake, await_inputs
        self._ready: set[str] = set()  # the units whose stale stamps are gone

    @cached_property
    def _may_write(self) -> bool:
        if self._snakemake.is_main_process and not self._plan.failed:
            check_results_folder(self._plan.study, self._plan.run)
        return claim_folder(self._plan.run, self._snakemake)

    @cached_property
    def _is_plain(self) -> bool:
        return self._snakemake.is_plain_run()

    def has_rule(self, stage: str) -> bool:
        """A workflow that takes nnet's rules by name lacks those of later releases."""
        return self._snakemake.is_produced(str(self._plan.run.dataset("any").stamp(stage)))

    def made_elsewhere(self, name: str) -> list[str]:
        """The data set's files that rules of another workflow make."""
        if self._is_plain:
            return []
        files = self._plan.datasets[name].dataset.files()
        spellings = dict.fromkeys(str(s) for file in files for s in (as_rules_spell(file), file))
        return list(filter(self._snakemake.is_produced, spellings))

    def _discard(self, files: Iterable[Path]) -> None:
        existing = list(filter(Path.exists, files))
        if existing and self._may_write:
            for file in existing:
                file.unlink()
            self._snakemake.forget_files()
        elif existing:
            self._snakemake.force_in_dry_run(existing)

    def dataset(self, name: str) -> DatasetPlan:
        """The plan of a data set, once its files are there and its stale stamps are gone."""
        may_write = self._may_write  # first, since it takes the folder
        if name not in self._plan.datasets:
            raise InputError(f"there is no data set {name}")
        dataset = self._plan.datasets[name]
        if dataset.unit.name not in self._ready and self._snakemake.is_main_process:
            if self.made_elsewhere(name):
                self._await_inputs(name)
            dataset.check()
            dataset.check_outputs()
            dataset.stock.warn_of_losses()
            stale = [job.stamp_file for job in dataset.pending_jobs()]
            self._discard(stale + dataset.stock.lost_files())
            if may_write:
                dataset.stock.tidy()
            self._ready.add(dataset.unit.name)
        return dataset

    def comparison(self, name: str) -> list[Job]:
        unit = self._plan.run.comparison(name)
        if unit.name not in self._ready:
            for member in self._plan.comparisons[name]:
                self.dataset(member.dataset.name)
            if self._snakemake.is_main_process:
                self._discard(job.stamp_file for job in self._plan.pending_comparison_jobs(name))
            self._ready.add(unit.name)
        return self._plan.comparison_jobs(name)

    @cached_property
    def _pending(self) -> set[Job]:
        """Prepare every unit, and give the jobs that have to run."""
        for name in self._plan.datasets:
            self.dataset(name)
        for name in self._plan.comparisons:
            self.comparison(name)
        pending = self._plan.pending_jobs
        self._discard(job.stamp_file for job in pending[-1:])
        return set(pending)

    @cached_property
    def _bundles(self) -> dict[str, Bundle]:
        snakemake, run = self._snakemake, self._plan.run
        # A user who sets the resources of a rule expects jobs of that rule.
        overridden = snakemake.overridden_rules()
        if not self._is_plain or (overridden & DATASET_JOBS.keys() and "bundle" not in overridden):
            return {}
        small = [own for own in map(self.dataset, self._plan.datasets) if own.pending]
        if snakemake.uses_cluster() and self._plan.is_light():  # these skip the queue
            small = [dataset for dataset in small if dataset.pending_batches]
        small = list(filter(is_small, small))
        cores = 1 if snakemake.uses_cluster() else snakemake.cores()
        bundles = {one.key(): one for one in (share_out(small, cores) if len(small) > 1 else [])}
        if self._may_write:
            for folder in (run.work, run.logs):
                for old in folder.glob(f"bundles/{'[0-9a-f]' * 16}"):
                    shutil.rmtree(old)
            for key, bundle in bundles.items():
                bundle.save(run.bundle(key))
        else:
            self._discard(run.bundle(key).stamp("bundle") for key in bundles)
        return bundles

    def bundle(self, key: str) -> Bundle:
        """A job on a cluster does not plan again, but reads what was planned."""
        self._may_write  # noqa: B018, since it takes the folder
        return self._bundles.get(key) or Bundle.load(self._plan.run.bundle(key))

    @cached_property
    def _bundle_stamps(self) -> dict[str, Path]:
        """By the unit of each data set that is in a bundle."""
        run = self._plan.run
        return {u: run.bundle(k).stamp("bundle") for k, b in self._bundles.items() for u in b.steps}

    def files_of(self, name: str, stages: Iterable[str]) -> list[Path]:
        """The files that show that these jobs of a data set are done."""
        dataset, files = self.dataset(name), list[Path]()
        for stage in stages:
            if stage == BATCH:
                files += dataset.batches.values()
            elif stage != "test" or self.has_rule(stage):
                files.append(dataset.unit.stamp(stage))
        return files

    def _awaited(self, names: Iterable[str], stages: Sequence[str]) -> list[Path]:
        """What to wait for, before using the results of these jobs of several data sets."""
        files: list[Path] = []
        for name in names:
            dataset = self.dataset(name)
            if not self._is_plain or set(stages) & set(dataset.pending):
                bundled = self._bundle_stamps.get(dataset.unit.name)
                files += [bundled] if bundled else self.files_of(name, stages)
        return list(dict.fromkeys(files))

    def _stamps(self, jobs: Iterable[Job]) -> list[Path]:
        return [job.stamp_file for job in jobs if not self._is_plain or job in self._pending]

    def before_comparison(self, name: str) -> list[Path]:
        self.comparison(name)
        members = [member.dataset.name for member in self._plan.comparisons[name]]
        return self._awaited(members, ("network", BATCH))

    def before_drawing_comparison(self, name: str) -> list[Path]:
        return self._stamps(self.comparison(name)[:1])

    def report(self) -> Job:
        self._pending  # noqa: B018, since it awaits all inputs and removes the stale stamp
        return self._plan.jobs()[-1]

    def before_report(self) -> list[Path]:
        self.report()
        files = self._awaited(self._plan.datasets, ("draw",))
        return files + self._stamps(self.comparison(name)[1] for name in self._plan.comparisons)

    def targets(self) -> list[Path]:
        files = self._awaited(self._plan.datasets, list(DATASET_JOBS))
        files += self._stamps(
            job for name in self._plan.comparisons for job in self.comparison(name)
        )
        files += self._stamps([self.report()])
        # Snakemake would always run a rule that has no input at all.
        return files or [self._plan.run.work]
