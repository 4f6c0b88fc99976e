"""The tree test and PHI together, beside 100 replicates of the same data, on one thread."""

import json
import sys
import tempfile
import time
import warnings
from pathlib import Path

import inputs
from large_inputs import CASES
from measure import duration, heading, measure, peak_megabytes, row

import nnet_core
from nnet_core._bootstrap.replicates import run_replicates
from nnet_core._conflict import run_tests
from nnet_core._kinds import kind_of
from nnet_core._network import compute_network
from nnet_core._settings import Settings


def timed(path: str) -> dict[str, float]:
    """Memory is the peak of the process after the tests, reading included."""
    kind = kind_of(nnet_core.read_alignment(path), settings := Settings(), None)
    splits = compute_network(kind.distances()[0], settings).splits
    started = time.perf_counter()
    assert run_tests(kind, splits, settings).tree_p is not None
    tested, megabytes = time.perf_counter(), peak_megabytes()
    for _ in run_replicates(kind, settings, None, range(100)):
        pass
    return {"tests": tested - started, "replicates": time.perf_counter() - tested, "mb": megabytes}


def compare(title: str, path: Path, repeats: int = 1) -> None:
    """Each repeat is a new process. The one with the median ratio is shown."""
    runs = [json.loads(measure([sys.executable, __file__, path]).output) for _ in range(repeats)]
    found = sorted(runs, key=lambda run: run["tests"] / run["replicates"])[repeats // 2]
    times = found["tests"], found["replicates"]
    row(title, *map(duration, times), f"{times[0] / times[1]:.2f}", f"{found['mb'] / 1000:.2f}")


def main(scratch: Path) -> None:
    heading(__doc__, "Data", "Both tests", "100 replicates", "Our time over theirs", "Peak GB")
    for name, repeats in ("M2573_346", 5), ("M3703_1566", 1):  # the first may have to compile
        compare(name, inputs.large_file(name, scratch), repeats)
    for name, (write, taxa, sites) in CASES.items():
        write(scratch / "large", taxa, sites)
        compare(f"{name}, {taxa} × {sites:,}", scratch / "large")


if __name__ == "__main__":
    if sys.argv[1:]:
        with warnings.catch_warnings(action="ignore"):
            print(json.dumps(timed(sys.argv[1])))
    else:
        with tempfile.TemporaryDirectory() as folder:
            main(Path(folder))
