"""One run at a time in a results folder. The system frees the lock however its holder ends."""

import fcntl
import os

from nnet_core._util.errors import InputError
from nnet_core._workflow.result_paths import ResultPaths

INHERITED = "NNET_LOCKED"  # set for a Snakemake that holds the lock of its parent


def lock_folder(run: ResultPaths) -> int | None:
    """The descriptor that holds the lock, or None where the file system has no locks."""
    run.work.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(run.work / "lock", os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        os.close(descriptor)
        if isinstance(error, BlockingIOError):
            raise InputError(
                f"another run is at work in {run.root}: wait for it, or choose another folder"
            ) from None
        return None
    return descriptor
