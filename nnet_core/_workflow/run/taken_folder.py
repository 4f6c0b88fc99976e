"""A results folder while `nnet run` works in it. However the run ends, nothing of it stays."""

import os
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from nnet_core._util.errors import InputError, warn
from nnet_core._workflow.cluster.job_record import JobRecord
from nnet_core._workflow.lock import INHERITED, lock_folder
from nnet_core._workflow.remains import clear_remains, own_locks
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.run.progress import Progress
from nnet_core._workflow.run.stopping import stop, stop_signals


class TakenFolder:
    def __init__(
        self, run: ResultPaths, lock: int | None, variables: Mapping[str, str], signals: list[int]
    ) -> None:
        self._run, self._lock, self._signals = run, lock, signals
        # With a safe path, no Python file in the results folder is taken for a library.
        self._variables = {**variables, INHERITED: str(os.getpid()), "PYTHONSAFEPATH": "1"}
        # Where the file system has no locks, one of Snakemake's may belong to a living run.
        self._is_alone = lock is not None or not own_locks(run, run.root)
        self.had_jobs = self._clear()

    def run_snakemake(self, command: Sequence[str], log: Path | None, progress: Progress) -> int:
        """Snakemake shares the lock, so the folder stays taken while either process lives."""
        record = JobRecord.of_run(self._run)
        with ExitStack() as stack:
            output = stack.enter_context(log.open("ab")) if log else None
            process = subprocess.Popen(
                command,
                cwd=self._run.root,
                env=os.environ | self._variables,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                pass_fds=[] if self._lock is None else [self._lock],
            )
            try:
                while process.returncode is None:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.5)
                    if log:
                        progress.update()
                if process.returncode:
                    self._clear_or_warn()
                elif self._is_alone:
                    record.remove()
            except BaseException:
                stop(process, record, self._signals)
                self._clear_or_warn()
                progress.close()
                raise
        return process.returncode

    def _clear(self) -> bool:
        if not self._is_alone:
            return False
        had_jobs = clear_remains(self._run, self._run.root)
        for file in own_locks(self._run, self._run.root):
            file.unlink()
        return had_jobs

    def _clear_or_warn(self) -> None:
        try:
            self._clear()
        except InputError as error:
            warn(str(error))


@contextmanager
def take_folder(run: ResultPaths, variables: Mapping[str, str]) -> Iterator[TakenFolder]:
    """Lock the folder, and cancel and remove what a killed run left. Snakemake gets `variables`."""
    lock = lock_folder(run)
    try:
        with stop_signals() as signals:
            yield TakenFolder(run, lock, variables, signals)
    finally:
        if lock is not None:
            os.close(lock)
