"""Stopping Snakemake and its jobs on this computer, at once."""

import signal
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from nnet_core._workflow.cluster.job_record import JobRecord

_CANCELLING_SECONDS = 1  # for Snakemake's plugin, where nnet cancels the jobs afterwards
_SUBMITTING_SECONDS = 10  # for a command that is handing a job to the scheduler


@contextmanager
def stop_signals() -> Iterator[list[int]]:
    """Raise KeyboardInterrupt at the first signal to stop. Later ones only join the list."""
    received: list[int] = []

    def note(number: int, _: object) -> None:
        received.append(number)
        if len(received) == 1:
            raise KeyboardInterrupt

    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    heeded = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]
    before = {number: signal.signal(number, note) for number in heeded}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def stop(process: subprocess.Popen[bytes], record: JobRecord, signals: list[int]) -> None:
    """End Snakemake. Left to itself, it would wait for its jobs, and miss some in the queue.

    Where nnet does not know the scheduler, only Snakemake's plugin can cancel the jobs. It then
    gets the time that it needs, unless the user stops the run once more.
    """
    if process.poll() is not None:
        return
    snakemake = psutil.Process(process.pid)
    children = _children(snakemake)
    if record.folder.exists():
        process.terminate()
        for child in filter(_is_job, children):
            _kill_family(child)
        with suppress(subprocess.TimeoutExpired):
            process.wait(_CANCELLING_SECONDS)
        heard = len(signals)
        while process.poll() is None and not record.scheduler() and len(signals) == heard:
            time.sleep(0.1)
    with suppress(psutil.Error):
        snakemake.suspend()
    children += _children(snakemake)
    process.kill()
    process.wait()

    for child in filter(_is_job, children):
        _kill_family(child)
    deadline = time.monotonic() + (_SUBMITTING_SECONDS if record.folder.exists() else 0)
    while any(map(_is_alive, children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    for child in children:
        _kill_family(child)


def kill_children() -> None:
    for child in _children(psutil.Process()):
        _kill_family(child)


def _kill_family(process: psutil.Process) -> None:
    """It is suspended first, so that it starts no child unseen."""
    with suppress(psutil.Error):
        process.suspend()
        for child in _children(process):
            _kill_family(child)
        process.kill()


def _children(process: psutil.Process) -> list[psutil.Process]:
    with suppress(psutil.Error):
        return process.children()
    return []


def _is_job(process: psutil.Process) -> bool:
    with suppress(psutil.Error):
        return " stage " in " ".join(process.cmdline())
    return False


def _is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
