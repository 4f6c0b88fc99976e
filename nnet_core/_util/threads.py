"""Threads. No result may depend on their number."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from typing import Any, TypeVar

Part = TypeVar("Part")
Result = TypeVar("Result")
MANY_TAXA = 3000  # with fewer, threads cost more than they save


@cache
def _blas(with_scipy: bool) -> Any:
    """The libraries are looked for again once SciPy has loaded its own."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[Any]:
    """For factorisations, whose last digits change with the number of threads.

    It holds for the libraries that are loaded, so import from SciPy before this, and not within.
    """
    return _blas("scipy.linalg" in sys.modules).limit(limits=1)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def thread_count() -> int:
    """As many as BLAS may use. Snakemake sets these variables to the threads of the job."""
    limits = (os.environ.get(name, "") for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"))
    return min([usable_cores(), *(int(n) for n in limits if n.isdecimal() and int(n))])


def thread_map(function: Callable[[Part], Result], parts: Sequence[Part]) -> list[Result]:
    """Side by side where threads are allowed. The parts must not depend on their number."""
    if len(parts) < 2 or (threads := thread_count()) < 2:
        return [function(part) for part in parts]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, parts))


@contextmanager
def run_in_background(work: Callable[[], object]) -> Iterator[None]:
    """Do `work` beside the block where a second thread is allowed, and else after it."""
    if thread_count() < 2:
        yield
        work()
        return
    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(work)
        yield
        result.result()
