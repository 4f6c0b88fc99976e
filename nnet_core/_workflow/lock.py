"""One run at a time in a results folder. The system frees the lock however its holder ends."""

import os
import time

from nnet_core._util.errors import InputError
from nnet_core._workflow.result_paths import ResultPaths

INHERITED = "NNET_LOCKED"  # for a Snakemake that shares the lock of `nnet run`: the id of that
_TRIES = 10  # a tenth of a second apart: a run that was just killed needs a moment to end


def require_locks() -> None:
    try:
        import fcntl  # noqa: F401
    except ImportError:
        raise InputError(
            "the pipeline needs Linux or macOS. On Windows, run it in WSL, or use `nnet network` "
            "for one data set at a time"
        ) from None


def lock_folder(run: ResultPaths) -> int | None:
    """The descriptor that holds the lock, or None where the file system has no locks."""
    require_locks()
    import fcntl

    run.work.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(run.work / "lock", os.O_RDWR | os.O_CREAT, 0o666)
    for _ in range(_TRIES):
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.1)
        except OSError:
            os.close(descriptor)
            return None
        else:
            return descriptor
    os.close(descriptor)
    raise InputError(f"another run is at work in {run.root}: wait for it, or choose another folder")
