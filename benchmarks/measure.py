"""What the benchmarks share: timing a process or a call, and printing a table.

On a machine that has other work, set BENCH_CLOCK=cpu to measure processor time.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

NNET = [sys.executable, "-m", "nnet_core"]
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS")
_CPU = os.environ.get("BENCH_CLOCK") == "cpu"
clock = time.process_time if _CPU else time.perf_counter


class Measured(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process, and no less than this one's
    output: str


def measure(command: Sequence[object], threads: int = 1) -> Measured:
    environment = os.environ | dict.fromkeys(_THREADS, str(threads))
    started = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    seconds = usage.ru_utime + usage.ru_stime if _CPU else time.perf_counter() - started
    return Measured(seconds, usage.ru_maxrss * 1024 / 1e6, output)


def use_one_core() -> None:
    """For this process and its children, where the system allows it."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])


def best_time(work: Callable[[], Any], seconds: float = 2) -> tuple[float, Any]:
    """The least time of as many tries as fit in so many seconds, and the result."""
    times: list[float] = []
    while sum(times) < seconds:
        started = clock()
        result = work()
        times.append(clock() - started)
    return min(times), result


def target(wanted: float, met: bool) -> str:
    return f"{wanted:g}" if met else f"{wanted:g}, missed"


def peak_megabytes() -> float:
    """Of this process alone. The peak that `getrusage` gives starts at the parent's."""
    with open("/proc/self/status") as status:
        return (
            next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024 / 1e6
        )


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"
