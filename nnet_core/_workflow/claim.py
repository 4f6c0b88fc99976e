"""What Snakemake does in a results folder before it looks at the files there."""

import atexit
import os
import secrets
import signal
import sys
import threading
import time
from pathlib import Path

from nnet_core._util.errors import FAILURE_PREFIX, InputError
from nnet_core._workflow.cluster.job_record import IN_USE, JobRecord
from nnet_core._workflow.lock import INHERITED, lock_folder
from nnet_core._workflow.remains import clear_remains, own_locks
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.snakemake_internals import SnakemakeInternals

_claimed: set[Path] = set()  # a workflow reads a module once for each `use rule`


def claim_folder(run: ResultPaths, snakemake: SnakemakeInternals) -> bool:
    """Take the folder for this run, and return whether this process may remove stale files."""
    if not snakemake.executes():
        return False
    run = ResultPaths(run.root.absolute())
    if run.root in _claimed:
        return True
    if INHERITED in os.environ:  # `nnet run` has taken the folder, and will clear up
        threading.Thread(target=_end_with, args=[int(os.environ[INHERITED])], daemon=True).start()
    elif lock_folder(run) is not None or not own_locks(run, Path.cwd()):
        _clear_up_before_and_after(run, snakemake)
    _claimed.add(run.root)
    if snakemake.has_only_own_rules():
        snakemake.spare_other_locks()
        if snakemake.waits_for_queue():
            _record_jobs(JobRecord.of_run(run), snakemake)
        elif not snakemake.uses_cluster():
            snakemake.drop_default_rate_limit()
    return True


def _clear_up_before_and_after(run: ResultPaths, snakemake: SnakemakeInternals) -> None:
    workdir = Path.cwd()

    def at_exit() -> None:
        try:
            clear_remains(run, workdir)
        except InputError as error:
            print(f"{FAILURE_PREFIX}{error}", file=sys.stderr)

    clear_remains(run, workdir)
    if snakemake.has_only_own_rules():
        for file in own_locks(run, workdir):
            file.unlink()
    if snakemake.waits_for_queue():
        atexit.register(at_exit)


def _record_jobs(record: JobRecord, snakemake: SnakemakeInternals) -> None:
    """Make every job that is submitted from now on easy to find and to stop."""
    scripts = record.scripts / secrets.token_hex(4)
    scripts.mkdir(parents=True)
    os.environ[IN_USE] = str(record.folder)
    if snakemake.executor() == "slurm":
        record.note_scheduler("slurm")
        snakemake.add_to_slurm_job_names(record.job_name)
        snakemake.spare_other_slurm_logs()
    snakemake.drop_own_cancel_command()
    snakemake.before_first_job(scripts, _stop_on_signals)


def _stop_on_signals() -> None:
    """Make SIGTERM cancel jobs as SIGINT does. Signals that come together count as one."""
    last = float("-inf")

    def interrupt(*_: object) -> None:
        nonlocal last
        if time.monotonic() - last > 2:
            last = time.monotonic()
            raise KeyboardInterrupt

    stops = [signal.SIGINT, signal.SIGTERM]
    for number in stops if threading.current_thread() is threading.main_thread() else []:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, interrupt)


def _end_with(parent: int) -> None:
    """End this process when `nnet run` is killed, so that the same command can resume."""
    from nnet_core._workflow.run.stopping import kill_children

    while os.getppid() == parent:
        time.sleep(0.2)
    kill_children()
    os._exit(1)
