"""The one table of jobs: what each needs, which settings it depends on, and what it costs."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from nnet_core._model.size import Size
from nnet_core._settings import Settings
from nnet_core._workflow import costs, stages


@dataclass(frozen=True)
class JobType:
    work: Callable[..., list[Path]]  # returns the files that it wrote
    needs: tuple[str, ...]  # the jobs of the same data set that come before it
    settings: tuple[str, ...]  # the stages of the settings that it is given
    cost: Callable[[Size, Settings, int], costs.Cost]  # the last is a number of replicates


BATCH = "bootstrap"  # has one job a batch, and no stamp: a batch's path names what went into it

DATASET_JOBS = {  # each comes after those that it needs
    "read": JobType(stages.read, (), ("read", "filter"), costs.read),
    "network": JobType(stages.network, ("read",), ("distances", "network"), costs.network),
    "test": JobType(stages.test, ("network",), ("bootstrap", "tests"), costs.test),
    BATCH: JobType(stages.bootstrap, ("network",), ("bootstrap",), costs.bootstrap),
    "gather": JobType(
        stages.gather,
        ("network", "test", BATCH),
        ("bootstrap", "tests", "support", "write"),
        costs.gather,
    ),
    "draw": JobType(stages.draw, ("gather",), ("draw",), costs.draw),
}

# The work by its name in `nnet stage`. A comparison has `compare` and `draw`, and a run `report`.
WORK: dict[str, Callable[..., list[Path]]] = {
    **{name: job.work for name, job in DATASET_JOBS.items()},
    "compare": stages.compare,
    "report": stages.report,
}
