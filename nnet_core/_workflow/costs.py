"""What a job will need, guessed from the size of its data before they are read.

The seconds are those of one core of a current server. They go into batch sizes, so a change
here changes the jobs of a run, but never a result.
"""

import math
from dataclasses import dataclass

from nnet_core._model.size import Size
from nnet_core._settings import Settings
from nnet_core._trees.limits import MAX_TAXA_NANUQ
from nnet_core._util.threads import MANY_TAXA

_BATCH_SIZES = (1, 2, 5, 10, 25, 50, 100, 250, 500, 1000)
START = 1.0  # seconds for Python and its imports
_BASE_MB = 700  # with room to compile the kernels


@dataclass(frozen=True)
class Cost:
    seconds: float  # without the start of the job's process
    megabytes: float
    threads: int = 1

    def mem_mb(self, attempt: int) -> int:
        return math.ceil((_BASE_MB + self.megabytes) / 100) * 100 * 2 ** (attempt - 1)

    def runtime(self, attempt: int) -> int:
        """Minutes, generous enough for a slow node and a busy file system."""
        return math.ceil(10 + 5 * (START + self.seconds) / 60) * 2 ** (attempt - 1)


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
    return seconds + _distance_seconds(size, settings)


def _distance_seconds(size: Size, settings: Settings) -> float:
    n, cells = size.taxa, size.taxa * size.sites
    if size.of_trees:
        return 1e-9 * n * cells + _quartets(size, settings) * (1.5e-7 + 1.3e-10 * size.sites)
    if settings.model in ("nei", "fst"):
        return (1e-10 * n * (settings.level == "taxa") + 1e-8) * cells
    return (5e-11 * n + 5e-9) * cells


def _quartets(size: Size, settings: Settings) -> int:
    return math.comb(min(size.taxa, MAX_TAXA_NANUQ), 4) * (settings.model == "nanuq")


def _tree_tips(size: Size) -> int:
    """In all the gene trees together."""
    return size.taxa * size.sites * size.of_trees


def batch_size(size: Size, settings: Settings) -> int:
    """Some seconds of work at the least; else 25 replicates, unless that takes over 5 minutes."""
    if settings.batch_size:
        return settings.batch_size
    each = _fit_seconds(size, settings)
    ideal = max(6 / each, min(25, 300 / each), 1)
    return max(step for step in _BATCH_SIZES if step <= ideal)


def _matrix_mb(size: Size) -> float:
    return 8e-6 * size.taxa**2


def _fit_mb(size: Size, settings: Settings) -> float:
    tables = 2e-3 * size.taxa**2 if settings.model in ("jtt", "wag", "lg") else 0
    tables += 1e-4 * _tree_tips(size) + 3e-5 * _quartets(size, settings)
    return 8 * _matrix_mb(size) + 3e-6 * size.taxa * size.sites + tables


# A function for each job. `replicates` is the number that the job computes or reads.


def read(size: Size, settings: Settings, replicates: int) -> Cost:
    cells = size.taxa * size.sites
    if size.of_trees:
        return Cost(0.05 + 4e-6 * cells + 2e-5 * size.sites, 1e-4 * cells)
    return Cost(0.02 + 1e-7 * (cells or size.taxa**2), 4 * _matrix_mb(size) + 5e-6 * cells)


def network(size: Size, settings: Settings, replicates: int) -> Cost:
    seconds = 0.02 + _fit_seconds(size, settings) + 1e-7 * size.taxa**2
    return Cost(seconds, _fit_mb(size, settings), 2 if size.taxa >= MANY_TAXA else 1)


def test(size: Size, settings: Settings, replicates: int) -> Cost:
    pairs = min(size.taxa, 2000) ** 2 * bool(size.sites and settings.tests)
    seconds = 0.03 + 2e-5 * pairs + (2e-9 if size.of_trees else 1e-10) * pairs * size.sites
    return Cost(seconds, _fit_mb(size, settings) + min(2e-3 * pairs, 1500))


def bootstrap(size: Size, settings: Settings, replicates: int) -> Cost:
    megabytes = _fit_mb(size, settings) + 4e-4 * size.taxa * replicates
    return Cost(replicates * _fit_seconds(size, settings), megabytes)


def gather(size: Size, settings: Settings, replicates: int) -> Cost:
    n, tips = size.taxa, _tree_tips(size)
    seconds = 1e-3 * n + 4e-6 * n * replicates
    seconds += 4e-6 * tips + 1e-6 * n * min(tips, 20_000 + 2 * n)  # concordance, and the consensus
    return Cost(seconds, 400 + 2 * _matrix_mb(size) + 2e-4 * tips)


def draw(size: Size, settings: Settings, replicates: int) -> Cost:
    return Cost(0.1 + 0.1 * len(settings.figures) + 2e-3 * size.taxa, 100 + 0.1 * size.taxa)


def in_turn(jobs: list[Cost]) -> Cost:
    """The cost of these jobs, one after another in one process."""
    return Cost(sum(job.seconds for job in jobs), max((job.megabytes for job in jobs), default=0))
