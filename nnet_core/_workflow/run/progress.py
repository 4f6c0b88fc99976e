"""One line on the terminal that says how far a run is. It goes by the files that have appeared."""

import sys
import time
from dataclasses import dataclass
from pathlib import Path

from nnet_core._workflow.plan import Plan

_QUIET_SECONDS = 20  # between lines, where they cannot overwrite one another


@dataclass(frozen=True)
class _Task:
    file: Path
    written: int | None  # when, if a stale one is there
    seconds: float
    replicates: int = 0

    def is_done(self) -> bool:
        return _written(self.file) not in (None, self.written)


def _written(file: Path) -> int | None:
    try:
        return file.stat().st_mtime_ns
    except OSError:
        return None


def _tasks(plan: Plan) -> list[_Task]:
    tasks, seconds = [], dict[Path, float]()
    for dataset in plan.datasets.values():
        seconds |= {dataset.unit.stamp(s): dataset.cost(s).seconds for s in dataset.jobs}
        for (first, last), file in dataset.batches.items():
            if file in dataset.damaged or not file.exists():
                count = last - first + 1
                cost = dataset.cost("bootstrap", count)
                tasks.append(_Task(file, _written(file), cost.seconds, count))
    stale = [job.unit.stamp(job.stage) for job in plan.stale_jobs()]
    return tasks + [_Task(file, _written(file), seconds.get(file, 2.0)) for file in stale]


def duration(seconds: float) -> str:
    """
    >>> duration(42), duration(600), duration(9000)
    ('42 s', '10 min', '2.5 h')
    """
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Progress:
    def __init__(self, plan: Plan) -> None:
        self.pending = _tasks(plan)
        self._done: list[_Task] = []
        self._started = self._shown = self._advanced = time.monotonic()
        self._live = sys.stderr.isatty()

    def update(self) -> None:
        now = time.monotonic()
        if not self._live and now - self._shown < _QUIET_SECONDS:
            return
        self._shown = now
        self._look()
        text = self._counts()
        done, left = (sum(task.seconds for task in tasks) for tasks in (self._done, self.pending))
        if done and left and now - self._started > 5:
            remaining = left * (self._advanced - self._started) / done - (now - self._advanced)
            text += f", about {duration(max(remaining, 1))} left"
        print(f"\r{text}\033[K" if self._live else f"{text}\n", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        self._look()
        if self._done or self.pending:
            text = f"{self._counts()}, in {duration(time.monotonic() - self._started)}"
        else:
            text = "Nothing to do: every result is current."
        print(f"\r{text}\033[K" if self._live else text, file=sys.stderr)

    def _look(self) -> None:
        waiting: list[_Task] = []
        for task in self.pending:
            (self._done if task.is_done() else waiting).append(task)
        if len(waiting) < len(self.pending):
            self.pending, self._advanced = waiting, time.monotonic()

    def _counts(self) -> str:
        done, left = (sum(t.replicates for t in tasks) for tasks in (self._done, self.pending))
        text = f"{len(self._done):,} of {len(self._done) + len(self.pending):,} jobs"
        return text + (f", {done:,} of {done + left:,} replicates" if done + left else "")
