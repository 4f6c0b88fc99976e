"""One line on the terminal that says how far a run is. It goes by the files that have appeared."""

import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from nnet_core._analysis.announcer import Announcer
from nnet_core._analysis.provenance import Provenance
from nnet_core._store import archive
from nnet_core._util.errors import InputError
from nnet_core._workflow.job_types import BATCH
from nnet_core._workflow.plan import Plan

_QUIET_SECONDS = 20  # between lines, where they cannot overwrite one another


@dataclass(frozen=True)
class _Task:
    file: Path  # which appears when it is done
    seconds: float
    replicates: int = 0
    packed: Path | None = None  # the input that it reads and stores


def _tasks(plan: Plan) -> list[_Task]:
    tasks = {job.stamp_file: _Task(job.stamp_file, 1.0) for job in plan.pending_jobs}
    for dataset in plan.datasets.values():
        for job in dataset.pending_jobs():
            packed = dataset.unit.packed if job.stage == "read" else None
            tasks[job.stamp_file] = _Task(
                job.stamp_file, dataset.cost(job.stage).seconds, 0, packed
            )
        for first, last in dataset.pending_batches:
            file, count = dataset.batches[first, last], last - first + 1
            tasks[file] = _Task(file, dataset.cost(BATCH, count).seconds, count)
    return list(tasks.values())


def duration(seconds: float) -> str:
    """
    >>> duration(42), duration(600), duration(9000)
    ('42 s', '10 min', '2.5 h')
    """
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Progress:
    """Make it after `Plan.tidy`. It also says what the inputs were read as, as soon as it knows."""

    def __init__(self, plan: Plan) -> None:
        self._announcer = Announcer()
        self._read_before = [
            d.unit.packed for d in plan.datasets.values() if "read" not in d.pending
        ]
        self.pending = _tasks(plan)
        self._done: list[_Task] = []
        self._started = self._shown = self._advanced = self._next_look = time.monotonic()
        self._live = sys.stderr.isatty()

    def update(self) -> None:
        now = time.monotonic()
        if now >= self._next_look:
            self._look()
        if not self._live and now - self._shown < _QUIET_SECONDS:
            return
        self._shown = now
        text = self._counts()
        done, left = (sum(task.seconds for task in tasks) for tasks in (self._done, self.pending))
        if done and left and now - self._started > 5 and done > left / 50:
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
        started, waiting, newly_read = time.monotonic(), list[_Task](), self._read_before
        for task in self.pending:
            done = task.file.exists()
            (self._done if done else waiting).append(task)
            newly_read += [task.packed] if done and task.packed else []
        if len(waiting) < len(self.pending):
            self.pending, self._advanced = waiting, time.monotonic()
        while newly_read:
            self._announce(newly_read.pop(0))
        self._next_look = started + 50 * (time.monotonic() - started)  # to take little of a core

    def _announce(self, packed: Path) -> None:
        with suppress(OSError, InputError):  # a job may be making it again
            provenance = Provenance(**archive.load_meta(packed, "input")["record"])
            if line := self._announcer.line(provenance):
                print(f"\r{line}\033[K" if self._live else line, file=sys.stderr, flush=True)

    def _counts(self) -> str:
        done, left = (sum(t.replicates for t in tasks) for tasks in (self._done, self.pending))
        text = f"{len(self._done):,} of {len(self._done) + len(self.pending):,} steps"
        return text + (f", {done:,} of {done + left:,} replicates" if done + left else "")
