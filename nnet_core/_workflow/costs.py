"""What a job will need, guessed from the size of its data before they are read.

The seconds are those of one core of a current server. They go into batch sizes, so a change
here changes the jobs of a run, but never a result.
"""

import math
from dataclasses import dataclass

from nnet_core._read.size import Size
from nnet_core._settings import Settings
from nnet_core._util.threads import MANY_TAXA

_BATCH_SIZES = (1, 2, 5, 10, 25, 50, 100, 250, 500, 1000)
_START = 1.0  # seconds for Python and its imports
_BASE_MB = 700  # with room to compile the kernels


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    threads: int = 1

    def mem_mb(self, attempt: int) -> int:
        return math.ceil((_BASE_MB + self.megabytes) / 100) * 100 * 2 ** (attempt - 1)

    def runtime(self, attempt: int) -> int:
        """Minutes, generous enough for a slow node and a busy file system."""
        return math.ceil(10 + 5 * self.seconds / 60) * 2 ** (attempt - 1)


def _fit_seconds(size: Size, settings: Settings) -> float:
    n = size.taxa
    seconds = 1e-3 + 5e-5 * n + 1.5e-7 * n**2
    if settings.weights.startswith("inverse"):
        seconds += 4e-8 * n**3
    if settings.refine == "fit":
        seconds *= 500
    elif settings.ordering != "classic" or settings.refine != "none" or settings.tree:
        seconds += 2e-4 * n + 2e-9 * n**3
    if settings.ordering == "optimal":
        seconds += min(settings.time_limit, 0.02 + 3e-6 * n**3)
    if settings.model in ("jtt", "wag", "lg"):
        seconds += 1e-4 * n**2 + 1e-8 * n**2 * size.sites
    return seconds + 5e-11 * n**2 * size.sites + 5e-9 * n * size.sites


def batch_size(size: Size, settings: Settings) -> int:
    """Some seconds of work at the least; else 25 replicates, unless that takes over 5 minutes."""
    if settings.batch_size:
        return settings.batch_size
    each = _fit_seconds(size, settings)
    ideal = max(6 / each, min(25, 300 / each), 1)
    return max(step for step in _BATCH_SIZES if step <= ideal)


def cost(stage: str, size: Size, settings: Settings, replicates: int = 0) -> Cost:
    """`replicates` is the number that the job computes or reads."""
    n, cells = size.taxa, size.taxa * size.sites
    matrix, splits = 8e-6 * n**2, 4 * n * replicates
    fitting = (
        8 * matrix + 3e-6 * cells + (2e-3 * n**2 if settings.model in ("jtt", "wag", "lg") else 0)
    )
    threads = 2 if n >= MANY_TAXA else 1
    seconds, megabytes = {
        "read": (1e-7 * (n**2 if size.matrix else cells), 4 * matrix + 5e-6 * cells),
        "network": (_fit_seconds(size, settings) + 1e-7 * n**2, fitting),
        "bootstrap": (replicates * _fit_seconds(size, settings), fitting + 1e-4 * splits),
        "gather": (1e-3 * n + 1e-6 * splits, 400 + 2 * matrix),
        "draw": (1 + 1e-3 * n, 100 + 0.1 * n),
    }[stage]
    return Cost(_START + seconds, megabytes, threads if stage == "network" else 1)
