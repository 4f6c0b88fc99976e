"""A whole `nnet run` with 200 replicates, beside a script that does the same with fast-nnt."""

import multiprocessing
import os
import sys
import tempfile
import warnings
from pathlib import Path

import inputs
import numpy as np
from measure import NNET, duration, heading, measure, row

import nnet_core

REPLICATES = 200


def peer_replicates(path: str, numbers: range) -> int:
    import fastnntpy

    fastnntpy.set_fastnnt_threads(1)
    indicators = np.load(path)  # bases × taxa × sites
    _, taxa, sites = indicators.shape
    known, labels = indicators.sum(axis=0), [f"t{i}" for i in range(taxa)]
    for number in numbers:
        counts = np.random.default_rng(number).multinomial(sites, np.full(sites, 1 / sites))
        weights = counts.astype(np.float32)
        shared = ((known * weights) @ known.T).astype(float)
        same = sum((base * weights) @ base.T for base in indicators)
        fastnntpy.run_neighbour_net((shared - same) / np.maximum(shared, 1), labels=labels)
    return len(numbers)


def main(scratch: Path) -> None:
    path = inputs.large_file("M2573_346", scratch)
    with warnings.catch_warnings(action="ignore"):
        alignment = nnet_core.read_alignment(path)
    cells = alignment.patterns[alignment.site_pattern].T
    bases = [cells == alignment.calls.index((base,)) for base in range(4)]
    np.save(scratch / "bases.npy", np.array(bases, np.float32))
    peer = measure([sys.executable, __file__, scratch / "bases.npy"]).seconds

    heading(
        f"M2573_346 with {REPLICATES} replicates. The peer's script takes {duration(peer)}.",
        *("`nnet run`", "Time", "Ratio"),
    )
    os.environ["NUMBA_CACHE_DIR"] = str(scratch / "kernels")
    for name, cores in (
        ("first after installing, two cores", 2),
        ("two cores", 2),
        ("one core", 1),
    ):
        options = [f"--replicates={REPLICATES}", f"--cores={cores}", "-o", scratch / name]
        seconds = measure([*NNET, "run", path, *options]).seconds
        row(name, duration(seconds), f"{peer / seconds:.1f}")


if __name__ == "__main__":
    if sys.argv[1:]:
        halves = [(sys.argv[1], range(first, REPLICATES, 2)) for first in (0, 1)]
        with multiprocessing.Pool(2) as pool:
            assert sum(pool.starmap(peer_replicates, halves)) == REPLICATES
    else:
        with tempfile.TemporaryDirectory() as folder:
            main(Path(folder))
