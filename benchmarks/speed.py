"""`neighbor_net` beside fast-nnt and phangorn: the same matrix, one thread each, in one run."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import inputs
import numpy as np
from measure import best_time, duration, heading, measure, peak_megabytes, row, target

CASES: list[tuple[str, int, Callable[[Path], np.ndarray]]] = [
    ("50 taxa of M2573_346", 2, lambda scratch: inputs.matrix("M2573_346", scratch, 50)),
    ("50 taxa of M2839_470", 2, lambda scratch: inputs.matrix("M2839_470", scratch, 50)),
    ("50 taxa of ecoli_1377", 2, lambda scratch: inputs.matrix("ecoli_1377", scratch, 50)),
    ("100 taxa of M2573_346", 3, lambda scratch: inputs.matrix("M2573_346", scratch, 100)),
    ("100 taxa of M2839_470", 3, lambda scratch: inputs.matrix("M2839_470", scratch, 100)),
    ("100 taxa of ecoli_1377", 3, lambda scratch: inputs.matrix("ecoli_1377", scratch, 100)),
    ("M2573_346", 10, lambda scratch: inputs.matrix("M2573_346", scratch)),
    ("M2839_470", 20, lambda scratch: inputs.matrix("M2839_470", scratch)),
    ("1,000 from five populations", 20, lambda _: inputs.populations(1000)),
    ("ecoli_1377", 10, lambda scratch: inputs.matrix("ecoli_1377", scratch)),
]
PHANGORN = """
suppressMessages(library(phangorn))
d <- as.dist(read.table(commandArgs(TRUE)[1]))
seconds <- system.time(net <- neighborNet(d))[["elapsed"]]
labels <- attr(d, "Labels")
cat(seconds, sum((as.matrix(cophenetic(as.splits(net)))[labels, labels] - as.matrix(d))^2) / 2)
"""


def ours(d: np.ndarray, labels: list[str]) -> dict[str, float]:
    import nnet_core
    from nnet_core._layout import equal_angle

    nnet_core.neighbor_net(inputs.populations(30))  # loads the compiled kernels
    seconds, splits = best_time(lambda: nnet_core.neighbor_net(d, labels).splits)
    net, megabytes = splits[0]._network, peak_megabytes()
    layout = best_time(lambda: equal_angle(net._solution.splits))[0]
    quality = {"rss": net.rss, "optimality": net.optimality}
    return {"seconds": seconds, "layout": layout, "mb": megabytes, **quality}


def peer(d: np.ndarray, labels: list[str]) -> dict[str, float]:
    import fastnntpy

    fastnntpy.set_fastnnt_threads(1)
    seconds, net = best_time(lambda: fastnntpy.run_neighbour_net(d, labels=labels))
    megabytes, records = peak_megabytes(), net.get_splits_records()
    sides = np.zeros((len(records), len(d)))
    for side, record in zip(sides, records, strict=True):
        side[np.array(record[3]) - 1] = 1
    parted = (sides.T * [record[1] for record in records]) @ (1 - sides)
    return {"seconds": seconds, "mb": megabytes, "rss": ((d - parted - parted.T) ** 2).sum() / 2}


def phangorn(d: np.ndarray, scratch: Path) -> list[str]:
    np.savetxt(scratch / "d.txt", d)
    command = ["Rscript", "-e", PHANGORN.strip().replace("\n", ";"), str(scratch / "d.txt")]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    except subprocess.TimeoutExpired:
        return []
    return done.stdout.split()


def main(scratch: Path) -> None:
    kind = "real data" if inputs.LARGE.is_dir() else "simulated data of the same sizes"
    heading(
        f"Against fast-nnt, on {kind}. Pairs are nnet / peer.",
        *("Data", "Time", "Ratio", "Target", "Ratio with our layout", "Residual", "Peak MB"),
        "`optimality`",
    )
    small = []
    np.save(scratch / "d.npy", inputs.populations(50))
    measure([sys.executable, __file__, "ours", scratch / "d.npy"])  # compiles the kernels
    for name, wanted, make in CASES:
        np.save(scratch / "d.npy", d := make(scratch))
        we, they = (
            json.loads(measure([sys.executable, __file__, side, scratch / "d.npy"]).output)
            for side in ("ours", "peer")
        )
        ratio = they["seconds"] / we["seconds"]
        row(
            name,
            f"{duration(we['seconds'])} / {duration(they['seconds'])}",
            f"{ratio:.1f}",
            target(wanted, ratio >= wanted),
            f"{they['seconds'] / (we['seconds'] + we['layout']):.1f}",
            f"{we['rss']:.4g} / {they['rss']:.4g}",
            f"{we['mb']:.0f} / {they['mb']:.0f}",
            f"{we['optimality']:.0e}",
        )
        if len(d) <= 50:
            small.append((name, d, we))

    check = ["Rscript", "-e", "library(phangorn)"]
    if not shutil.which("Rscript") or subprocess.run(check, capture_output=True).returncode:
        print("\nR's phangorn is not installed, so it is left out.")
        return
    heading("Against phangorn's neighborNet.", "Data", "Time", "Ratio", "Residual")
    for name, d, we in small:
        if answer := phangorn(d, scratch):
            seconds, rss = map(float, answer)
            times = f"{duration(we['seconds'])} / {duration(seconds)}"
            row(name, times, f"{seconds / we['seconds']:,.0f}", f"{we['rss']:.4g} / {rss:.4g}")
        else:
            row(name, "phangorn did not finish in two minutes", "", "")


if __name__ == "__main__":
    if sys.argv[1:]:
        matrix = np.load(sys.argv[2])
        side = {"ours": ours, "peer": peer}[sys.argv[1]]
        print(json.dumps(side(matrix, [f"t{i:05}" for i in range(len(matrix))])))
    else:
        with tempfile.TemporaryDirectory() as folder:
            main(Path(folder))
