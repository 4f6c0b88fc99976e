"""The jobs of a study: what each is told, what it costs, and whether its result is current.

Snakemake goes by the times of files, which miss a changed input that is older than its results.
So each stage ends by writing a stamp, a digest of all that went into it. A stamp that is not the
wanted one is taken away before a run, and Snakemake then makes it again.
"""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from nnet_core import __version__
from nnet_core._read.size import Size, estimate_size
from nnet_core._read.tables import read_rows
from nnet_core._settings import FILE_SETTINGS
from nnet_core._store import archive
from nnet_core._util.errors import InputError, naming, warn
from nnet_core._workflow import costs
from nnet_core._workflow.batches import Span, check_batch, cover, spans_on_disk
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stamps import digest, ingredients, read_stamp, sha256
from nnet_core._workflow.study import Dataset, Study


@dataclass(frozen=True)
class Job:
    unit: ResultPaths
    stage: str
    arguments: dict[str, Any]  # for `nnet stage`
    stamp: str

    def json(self) -> str:
        return json.dumps({**self.arguments, "stamp": self.stamp})

    def is_current(self) -> bool:
        record = read_stamp(self.unit, self.stage)
        if record.get("stamp") != self.stamp:
            return False
        try:
            for file in (self.unit.root / name for name in record["files"]):
                archive.verify(file) if file.suffix == ".npz" else file.stat()
        except (OSError, InputError):
            return False
        return True


def _groups_without_looks(path: Path) -> Any:
    """What taxa.tsv takes from a groups table, so that a new colour reruns only the drawing."""
    try:
        rows = [row for _, row in read_rows(path)]
    except InputError:
        return sha256(path)  # its job will say what is wrong
    words = ("colour", "color", "label")
    looks = {i for row in rows[:3] for i, cell in enumerate(row) if i > 1 and cell.lower() in words}
    if len({len(row) for row in rows if len(row) > 1}) > 1:  # the header may be a cell short
        looks = set()
    return [[cell for i, cell in enumerate(row) if i not in looks] for row in rows]


class DatasetPlan:
    """Nothing here looks at a file until it is asked for, since a rule may be yet to make it."""

    def __init__(self, dataset: Dataset, unit: ResultPaths, may_lack: list[str]) -> None:
        self.dataset, self.settings, self.unit = dataset, dataset.settings, unit
        self._reading = {"path": str(dataset.path), "may_lack": may_lack}

    def check(self) -> None:
        with naming(f"data set {self.dataset.name}"):
            for file in self.dataset.files():
                if not file.is_file():
                    problem = "not a plain file" if file.exists() else "no such file"
                    raise InputError(f"{file}: {problem}")
            if self.size.exact:
                self.settings.check_taxa(self.size.taxa)

    @cached_property
    def size(self) -> Size:
        return estimate_size(self.dataset.path, self.settings)

    @cached_property
    def _input(self) -> dict[str, str]:
        return {"input_sha256": sha256(self.dataset.path)}

    @cached_property
    def batch_key(self) -> str:
        stages = "read", "distances", "network", "bootstrap"
        return digest(self._input | ingredients(self.settings, *stages))

    @cached_property
    def jobs(self) -> dict[str, Job]:
        """Every job but the batches, in order."""
        settings, groups = self.settings, self.settings.groups
        guides = [getattr(settings, name) for name in FILE_SETTINGS if name != "groups"]
        steps: list[tuple[str, tuple[str, ...], dict[str, Any], Any]] = [
            ("read", ("read",), self._reading, self._input),
            ("network", ("distances", "network"), {}, [file.name for file in guides if file]),
            (
                "gather",
                ("bootstrap", "support"),
                settings.plain("groups"),
                groups and [groups.name, _groups_without_looks(groups)],
            ),
            (
                "draw",
                ("draw",),
                {"tables": [str(groups)] if groups else []},
                groups and sha256(groups),
            ),
        ]
        jobs, stamp = {}, digest([__version__, self.dataset.path.name])
        for stage, parts, arguments, content in steps:
            stamp = digest([stamp, ingredients(settings, *parts), content])
            jobs[stage] = Job(self.unit, stage, settings.plain(*parts) | arguments, stamp)
        return jobs

    @cached_property
    def _on_disk(self) -> tuple[list[Span], list[Path]]:
        sound, damaged = [], []
        for span in spans_on_disk(self.unit, self.batch_key):
            try:
                check_batch(self.unit, self.batch_key, span)
                sound.append(span)
            except archive.DamagedError:
                damaged.append(self.unit.batch(self.batch_key, *span))
        return sound, damaged

    @property
    def finished(self) -> list[Span]:
        return self._on_disk[0]

    @property
    def damaged(self) -> list[Path]:
        return self._on_disk[1]

    def warn_of_damage(self) -> None:
        for file in self.damaged:
            warn(f"{self.dataset.name}: the batch {file.name} is damaged, so it is computed again")

    @cached_property
    def batches(self) -> dict[Span, Path]:
        replicates = 0 if self.size.matrix else self.settings.replicates
        spans = cover(self.finished, replicates, costs.batch_size(self.size, self.settings))
        return {span: self.unit.batch(self.batch_key, *span) for span in spans}

    def cost(self, stage: str, replicates: int | None = None) -> costs.Cost:
        count = self.settings.replicates if replicates is None else replicates
        return costs.cost(stage, self.size, self.settings, count)


class Plan:
    """`failed` gives the cause for each unit, by name, that the run is to go on without."""

    def __init__(self, study: Study, root: Path, failed: Mapping[str, str] | None = None) -> None:
        self.study, self.run, self.failed = study, ResultPaths(root), dict(failed or {})
        times = Counter(taxon for own in study.datasets.values() for taxon in own.settings.exclude)

        def shared(excluded: tuple[str, ...]) -> list[str]:
            """A taxon to leave out of several data sets need not be in each."""
            return [taxon for taxon in excluded if times[taxon] > 1]

        self.datasets = {
            name: DatasetPlan(dataset, self.run.dataset(name), shared(dataset.settings.exclude))
            for name, dataset in study.datasets.items()
            if self.run.dataset(name).name not in self.failed
        }
        self.comparisons = {
            name: members
            for name, listed in study.comparisons().items()
            if len(members := [self.datasets[m] for m in listed if m in self.datasets]) > 1
            and self.run.comparison(name).name not in self.failed
        }

    def comparison_jobs(self, name: str) -> dict[str, Job]:
        unit, members = self.run.comparison(name), self.comparisons[name]
        own = {m.dataset.name: m.settings.plain("bootstrap") for m in members}
        for member in members:
            own[member.dataset.name]["replicates"] = member.settings.replicates
        stamp = digest([own, [member.jobs["network"].stamp for member in members]])
        tables = list(dict.fromkeys(m.settings.groups for m in members if m.settings.groups))
        looks = self.study.drawing.plain("draw")
        drawn = digest([stamp, looks, [sha256(table) for table in tables]])
        return {
            "compare": Job(unit, "compare", {"members": own}, stamp),
            "draw": Job(unit, "draw", looks | {"tables": list(map(str, tables))}, drawn),
        }

    def comparison_cost(self, name: str) -> costs.Cost:
        members = self.comparisons[name]
        largest = max(members, key=lambda member: member.size.taxa).cost("network")
        seconds = sum(m.cost("gather").seconds - 1 for m in members)
        megabytes = sum(8e-6 * m.size.taxa**2 for m in members)
        return costs.Cost(largest.seconds + seconds, 400 + largest.megabytes + megabytes)

    def jobs(self) -> list[Job]:
        """Every job but the batches. The last is the report."""
        jobs = [job for dataset in self.datasets.values() for job in dataset.jobs.values()]
        jobs += [job for name in self.comparisons for job in self.comparison_jobs(name).values()]
        arguments = {
            "datasets": list(self.study.datasets),
            "comparisons": self.study.comparisons(),
            "failed": self.failed,
        }
        stamp = digest([arguments, [job.stamp for job in jobs]])
        return [*jobs, Job(self.run, "report", arguments, stamp)]

    def stale_jobs(self) -> list[Job]:
        return [job for job in self.jobs() if not job.is_current()]

    def is_light(self) -> bool:
        """Whether all but the bootstrap is too little work to wait in a cluster's queue."""
        minutes = 0.0
        for dataset in self.datasets.values():
            if not dataset.dataset.path.is_file():
                return False
            steps = [dataset.cost(stage) for stage in ("read", "network", "gather", "draw")]
            minutes += sum(step.seconds for step in steps) / 60
            if minutes > self.study.local_minutes or max(step.megabytes for step in steps) > 1000:
                return False
        return True
