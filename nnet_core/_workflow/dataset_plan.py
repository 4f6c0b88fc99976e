"""The jobs of one data set."""

from functools import cached_property
from pathlib import Path
from typing import Any

from nnet_core import __version__
from nnet_core._analysis.checks import check_groups_and_drawing
from nnet_core._analysis.recipe import Recipe, digest, ingredients, input_recipe
from nnet_core._analysis.result_files import ALWAYS_GATHERED
from nnet_core._analysis.roster import Roster
from nnet_core._model.size import Size
from nnet_core._read.size import estimate_size
from nnet_core._store import archive
from nnet_core._util.errors import InputError, naming
from nnet_core._util.files import sha256
from nnet_core._workflow import costs
from nnet_core._workflow.batch_stock import BatchStock
from nnet_core._workflow.batches import Span, cover
from nnet_core._workflow.job import Job
from nnet_core._workflow.job_types import BATCH, DATASET_JOBS
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.study import Dataset
from nnet_core._workflow.views import groups_digest


class DatasetPlan:
    """Nothing here looks at a file until it is asked for, since a rule may still have to make it.

    `may_lack` holds the names in `exclude` that may be meant for another data set.
    """

    def __init__(self, dataset: Dataset, unit: ResultPaths, may_lack: list[str]) -> None:
        self.dataset, self.settings, self.unit = dataset, dataset.settings, unit
        self._may_lack = may_lack

    def check(self) -> None:
        with naming(f"data set {self.dataset.name}"):
            for file in self.dataset.files():
                if not file.is_file():
                    problem = "not a plain file" if file.exists() else "no such file"
                    raise InputError(f"{file}: {problem}")
            if self.size.exact and not self.settings.may_drop_tips:
                self.settings.check_taxa(self.size.taxa)

    def check_outputs(self) -> None:
        """Snakemake removes a rule's files before its job starts, so no job could protect them."""
        names = {
            "network": ["distances.tsv"],
            "gather": ALWAYS_GATHERED,
            "draw": [f"network.{kind}" for kind in self.settings.figures],
        }
        if self.pending and self.unit.results.exists():
            replaced = [name for stage in self.pending for name in names.get(stage, ())]
            self.unit.result_folder().refuse_to_replace(replaced)

    @cached_property
    def size(self) -> Size:
        return estimate_size(self.dataset.path, self.settings)

    def cost(self, stage: str, replicates: int | None = None) -> costs.Cost:
        count = self.settings.replicates if replicates is None else replicates
        return DATASET_JOBS[stage].cost(self.size, self.settings, count)

    @cached_property
    def _input(self) -> Recipe:
        return input_recipe(self.dataset.path, self.settings)

    @cached_property
    def stock(self) -> BatchStock:
        recipe = self._input | ingredients(self.settings, "distances", "network", "bootstrap")
        return BatchStock(self.unit, digest(recipe), self.dataset, self._may_lack)

    @cached_property
    def batches(self) -> dict[Span, Path]:
        """Those that the results need, finished or not."""
        replicates = self.settings.replicates * self.size.may_have_replicates
        spans = cover(self.stock.finished, replicates, costs.batch_size(self.size, self.settings))
        return {span: self.unit.batch(self.stock.key, *span) for span in spans}

    def batch_arguments(self, span: Span) -> dict[str, Any]:
        settings = self.settings.plain(*DATASET_JOBS[BATCH].settings)
        return settings | {"first": span[0], "last": span[1]}

    @cached_property
    def jobs(self) -> dict[str, Job]:
        """Every job but the batches, in order."""
        jobs: dict[str, Job] = {}
        for stage, job_type in DATASET_JOBS.items():
            if stage != BATCH:
                arguments, content = self._particulars.get(stage, ({}, None))
                before = [jobs[need].stamp for need in job_type.needs if need != BATCH]
                stamp = digest([before, ingredients(self.settings, *job_type.settings), content])
                arguments = self.settings.plain(*job_type.settings) | arguments
                check = {"read": self._later_jobs_can_run, "gather": self._has_same_groups}
                jobs[stage] = Job(
                    self.unit, stage, arguments, stamp, check.get(stage, lambda: True)
                )
        return jobs

    @cached_property
    def _particulars(self) -> dict[str, tuple[dict[str, Any], Any]]:
        """What jobs are told beside their settings, and what else their stamps depend on."""
        settings, path, table = self.settings, self.dataset.path, self.settings.groups
        groups = settings.plain("groups")
        everything = groups | settings.plain("distances")
        reading = {name: everything[name] for name in settings.borrowed_for_reading()}
        reading |= {"path": str(path), "may_lack": self._may_lack}
        reading["later"] = groups | settings.plain("draw")
        guides = [file.name for file in (settings.cycle, settings.tree) if file]
        return {
            "read": (
                reading,
                [__version__, path.name, settings.loci and settings.loci.name, self._input],
            ),
            "network": ({}, guides),
            "gather": (groups, table and [table.name, settings.group_column]),
            "draw": (groups, table and sha256(table)),
        }

    def _later_jobs_can_run(self) -> bool:
        """Raise the error that the job `read` would give, so that no batch starts in vain."""
        if self.pending_batches and (self.settings.groups or self.settings.root):
            roster = Roster.of(archive.load_meta(self.unit.packed, "input")["roster"])
            check_groups_and_drawing(roster, self.settings)
        return True

    def _has_same_groups(self) -> bool:
        """A new colour or label in the groups table reruns only the drawing."""
        if not self.settings.groups:
            return True
        meta = archive.load_meta(self.unit.view, "view")
        return meta["groups_digest"] == groups_digest(Roster.of(meta["rosters"][""]), self.settings)

    @cached_property
    def pending_batches(self) -> list[Span]:
        finished = set(self.stock.finished)
        return [span for span in self.batches if span not in finished]

    @cached_property
    def pending(self) -> list[str]:
        """The stages that have to run, in order, as the files were when this was first asked."""
        stages: list[str] = []
        for stage, job_type in DATASET_JOBS.items():
            if stage == BATCH:
                stages += [stage] * bool(self.pending_batches)
            elif set(job_type.needs) & set(stages) or not self.jobs[stage].is_current():
                stages.append(stage)
        return stages

    def pending_jobs(self) -> list[Job]:
        return [self.jobs[stage] for stage in self.pending if stage != BATCH]

    def pending_cost(self) -> costs.Cost:
        replicates = sum(last - first + 1 for first, last in self.pending_batches)
        return costs.in_turn(
            [self.cost(s, replicates if s == BATCH else None) for s in self.pending]
        )
