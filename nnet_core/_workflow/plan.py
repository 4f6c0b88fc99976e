"""The jobs of a whole study."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from nnet_core._analysis.recipe import digest
from nnet_core._util.files import sha256
from nnet_core._workflow import costs
from nnet_core._workflow.dataset_plan import DatasetPlan
from nnet_core._workflow.job import Job
from nnet_core._workflow.job_types import BATCH, DATASET_JOBS
from nnet_core._workflow.obstacles import check_results_folder
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.study import Study


class Plan:
    """`failed` gives the cause for each unit, by name, that the run is to go on without."""

    def __init__(self, study: Study, root: Path, failed: Mapping[str, str] | None = None) -> None:
        self.study, self.run, self.failed = study, ResultPaths(root), dict(failed or {})
        named = {n: {*d.settings.exclude, *d.settings.include} for n, d in study.datasets.items()}
        times = Counter(taxon for taxa in named.values() for taxon in taxa)

        def shared(name: str) -> list[str]:
            """A taxon that several data sets exclude or include need not be in each."""
            return sorted(taxon for taxon in named[name] if times[taxon] > 1)

        self.datasets = {
            name: DatasetPlan(dataset, self.run.dataset(name), shared(name))
            for name, dataset in study.datasets.items()
            if self.run.dataset(name).name not in self.failed
        }
        self.comparisons = {
            name: members
            for name, listed in study.comparisons().items()
            if len(members := [self.datasets[m] for m in listed if m in self.datasets]) > 1
            and self.run.comparison(name).name not in self.failed
        }
        self._comparison_jobs: dict[str, list[Job]] = {}

    def check(self) -> None:
        """Refuse a study that cannot start, or whose results would replace a user's files."""
        for dataset in self.datasets.values():
            dataset.check()
        check_results_folder(self.study, self.run)

    def tidy(self) -> None:
        """Remove unusable batches and stale stamps. Only for the holder of the folder's lock."""
        for dataset in self.datasets.values():
            dataset.check_outputs()
        for dataset in self.datasets.values():
            dataset.stock.warn_of_losses()
            dataset.stock.tidy()
        for job in self.pending_jobs:
            job.stamp_file.unlink(missing_ok=True)

    def comparison_jobs(self, name: str) -> list[Job]:
        """The comparison, and its drawing."""
        if name not in self._comparison_jobs:
            self._comparison_jobs[name] = self._plan_comparison(name)
        return self._comparison_jobs[name]

    def _plan_comparison(self, name: str) -> list[Job]:
        unit, members = self.run.comparison(name), self.comparisons[name]
        settings = {member.dataset.name: member.settings for member in members}
        own = {m: s.plain("bootstrap") | {"replicates": s.replicates} for m, s in settings.items()}
        writing, drawing = self.study.shared.plain("write"), self.study.shared.plain("draw")
        stamp = digest([own, writing, [member.jobs["network"].stamp for member in members]])

        groups = {m: s.plain("groups") for m, s in settings.items() if s.groups}
        # Such a table may also know taxa that only other data sets have.
        tables = [
            str(s.groups)
            for s in settings.values()
            if s.groups and s.level == "taxa" and not s.group_column
        ]
        files = dict.fromkeys(s.groups for s in settings.values() if s.groups)
        columns = [[member, own["group_column"]] for member, own in groups.items()]
        drawn = digest([stamp, drawing, columns, [sha256(file) for file in files]])
        arguments = drawing | {"tables": list(dict.fromkeys(tables)), "members": groups}
        return [
            Job(unit, "compare", writing | {"members": own}, stamp),
            Job(unit, "draw", arguments, drawn),
        ]

    def pending_comparison_jobs(self, name: str) -> list[Job]:
        compare, draw = self.comparison_jobs(name)
        return [compare, draw] if not compare.is_current() else [draw] * (not draw.is_current())

    def comparison_cost(self, name: str) -> costs.Cost:
        members = self.comparisons[name]
        largest = max(members, key=lambda member: member.size.taxa).cost("network")
        seconds = (
            sum(member.cost("gather").seconds for member in members) + 1e-5 * len(members) ** 2
        )
        megabytes = sum(8e-6 * m.size.taxa**2 for m in members) + 1e-4 * len(members) ** 2
        return costs.Cost(largest.seconds + seconds, 400 + largest.megabytes + megabytes)

    @cached_property
    def _jobs(self) -> list[Job]:
        jobs = [job for dataset in self.datasets.values() for job in dataset.jobs.values()]
        jobs += [job for name in self.comparisons for job in self.comparison_jobs(name)]
        arguments = {
            "datasets": list(self.study.datasets),
            "comparisons": self.study.comparisons(),
            "failed": self.failed,
        }
        stamp = digest([arguments, [job.stamp for job in jobs]])
        return [*jobs, Job(self.run, "report", arguments, stamp)]

    def jobs(self) -> list[Job]:
        """Every job but the batches. The last is the report."""
        return self._jobs

    @cached_property
    def pending_jobs(self) -> list[Job]:
        """All that have to run, but the batches, as the files were when this was first asked."""
        jobs = [job for dataset in self.datasets.values() for job in dataset.pending_jobs()]
        jobs += [job for name in self.comparisons for job in self.pending_comparison_jobs(name)]
        report = self._jobs[-1]
        return [*jobs, report] if jobs or not report.is_current() else []

    def is_light(self) -> bool:
        """Whether all but the bootstrap is too little work to wait in a cluster's queue."""
        minutes = 0.0
        for dataset in self.datasets.values():
            if not dataset.dataset.path.is_file():
                return False
            steps = [dataset.cost(stage) for stage in DATASET_JOBS if stage != BATCH]
            minutes += sum(costs.START + step.seconds for step in steps) / 60
            if minutes > self.study.local_minutes or max(step.megabytes for step in steps) > 1000:
                return False
        return True
