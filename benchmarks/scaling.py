"""How time and memory grow: with the taxa, on hard inputs, and with the number of data sets."""

import json
import re
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import inputs
import numpy as np
from measure import NNET, duration, heading, measure, peak_megabytes, row

import nnet_core
from nnet_core._model.split_system import SplitSystem


def one_network(path: str) -> dict[str, float | None]:
    """Memory is the growth of the process, the matrix included."""
    nnet_core.neighbor_net(inputs.populations(30))  # loads the compiled kernels
    before, d, times = peak_megabytes(), np.load(path), list[float]()
    while sum(times) < 1:
        started = time.perf_counter()
        optimality = nnet_core.neighbor_net(d).optimality
        times.append(time.perf_counter() - started)
    matrices = (peak_megabytes() - before) * 1e6 / d.nbytes
    return {"seconds": min(times), "matrices": matrices, "optimality": optimality}


def timed(d: np.ndarray, scratch: Path, threads: int = 1) -> dict[str, float]:
    np.save(scratch / "d.npy", d)
    return json.loads(measure([sys.executable, __file__, scratch / "d.npy"], threads).output)


def taxa(scratch: Path) -> None:
    columns = "Taxa", "Time", "Growth", "On two threads", "Peak memory, in matrices", "`optimality`"
    heading("`neighbor_net` on five simulated populations.", *columns)
    for n in (500, 1000, 2000, 5000, 10_000):
        d = inputs.populations(n)
        one, two = timed(d, scratch), timed(d, scratch, 2)
        if n == 500:
            base = one["seconds"]
        times = duration(one["seconds"]), f"{one['seconds'] / base:.0f}", duration(two["seconds"])
        row(f"{n:,}", *times, f"{one['matrices']:.1f}", f"{one['optimality']:.0e}")

    np.savetxt(scratch / "d.tsv", d, "%.6g", "\t")
    columns = (
        "Threads",
        "Whole command",
        "`neighbor_net` alone",
        "The rest",
        "Peak memory",
        "`optimality`",
    )
    heading(
        "`nnet network` on the 10,000 taxa, from a text matrix, with all three figures.", *columns
    )
    for threads, alone in ((1, one["seconds"]), (2, two["seconds"])):
        whole = measure([*NNET, "network", scratch / "d.tsv", "-o", scratch / "large"], threads)
        optimality = json.loads((scratch / "large/summary.json").read_text())["optimality"]
        parts = map(duration, (whole.seconds, alone, whole.seconds - alone))
        row(threads, *parts, f"{whole.megabytes / 1000:.1f} GB", f"{optimality:.0e}")


def hard_inputs(scratch: Path, n: int = 500) -> None:
    rng = np.random.default_rng(0)
    noise = np.triu(rng.random((n, n)), 1)
    noise += noise.T
    start, stop = np.triu_indices(n, 1)
    full = SplitSystem(rng.permutation(n), start, stop, rng.uniform(0.1, 1, len(start))).distances()
    cases = {
        "a star": 1 - np.eye(n),
        "many ties (distances 1, 2 and 3)": np.ceil(3 * noise),
        "random noise": noise,
        "circular, with all its splits": full,
        "the same with noise, so that most splits stay": full + noise,
    }
    heading(f"Hard inputs of {n} taxa.", "Distances", "Time", "`optimality`")
    for name, d in cases.items():
        found = timed(d, scratch)
        row(name, duration(found["seconds"]), f"{found['optimality']:.0e}")


def dry_run(scratch: Path) -> None:
    heading("A dry run with 1,000 replicates a data set.", "Data sets", "Jobs", "Time", "For a job")
    for count in (100, 1000):
        (folder := scratch / f"genes{count}").mkdir()
        for gene in range(count):
            inputs.write_fasta(folder / f"g{gene}.fasta", inputs.sequences(20, 300, gene))
        options = ["--replicates=1000", "--batch-size=100", "-n", "-o", scratch / "planned"]
        done = measure([*NNET, "run", folder, *options])
        jobs = int(re.findall(r"total +(\d+)", done.output)[0])
        row(f"{count:,}", f"{jobs:,}", duration(done.seconds), duration(done.seconds / jobs))


PARTS: dict[str, Callable[[Path], None]] = {"taxa": taxa, "hard": hard_inputs, "dry-run": dry_run}

if __name__ == "__main__":
    if sys.argv[1:] and sys.argv[1] not in PARTS:
        print(json.dumps(one_network(sys.argv[1])))
    else:
        for part in sys.argv[1:] or PARTS:
            with tempfile.TemporaryDirectory() as temporary:
                PARTS[part](Path(temporary))
