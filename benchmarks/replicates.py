"""A bootstrap replicate, distances included, beside fast-nnt's call for one network.

Each side has one thread. fast-nnt is given the finished matrices of the same replicates.
"""

import sys
import tempfile
import warnings
from pathlib import Path

import inputs
import numpy as np
from measure import best_time, duration, heading, measure, row, target, use_one_core

import nnet_core
from nnet_core._bootstrap.replicates import run_replicates
from nnet_core._kinds.alignment_kind import AlignmentKind
from nnet_core._settings import Settings

TARGETS = {17: 2, 50: 8, 100: 15}
GENES = ("rbcL", "matK", "ndhF", "rps4")
LARGE = ("alignments/100taxaExample.nex", "large/M2573_346.phy.gz", "large/M2839_470.phy.gz")
CASES = [(17, f"genes/{gene}.fasta") for gene in GENES] + [(n, f) for n in (50, 100) for f in LARGE]


def sample(name: str, taxa: int, scratch: Path) -> AlignmentKind:
    """So many taxa of a shared file, or else of simulated sequences."""
    path = inputs.SHARED / name
    if not path.is_file():
        path = inputs.write_fasta(scratch / "x.fasta", inputs.sequences(taxa, seed=len(name)))
    with warnings.catch_warnings(action="ignore"):
        labels = nnet_core.read_alignment(path).labels
        others = np.random.default_rng(0).permutation(labels)[taxa:].tolist()
        return AlignmentKind(nnet_core.read_alignment(path, exclude=others), Settings())


def compare(name: str, taxa: int, scratch: Path) -> None:
    import fastnntpy

    kind, numbers = sample(name, taxa, scratch), range(1000 // taxa)
    settings, labels = kind.settings, list(kind.labels)
    matrices = [kind.replicate(np.random.default_rng([settings.seed, i])) for i in numbers]
    list(run_replicates(kind, settings, None, numbers))  # loads or compiles every kernel it needs
    we = best_time(lambda: list(run_replicates(kind, settings, None, numbers)), 0.5)[0]
    they = best_time(lambda: [fastnntpy.run_neighbour_net(d, labels=labels) for d in matrices], 0.5)
    ratio, wanted = they[0] / we, TARGETS[taxa]
    times = duration(we / len(numbers)), duration(they[0] / len(numbers))
    title = Path(name).name.partition(".")[0]
    row(title, len(labels), *times, f"{ratio:.1f}", target(wanted, ratio >= wanted))


def main(scratch: Path) -> None:
    data = "real data" if inputs.SHARED.is_dir() else "simulated data of the same sizes"
    columns = "Data", "Taxa", "A replicate", "fast-nnt's network", "Ratio", "Target"
    heading(f"Bootstrap replicates, on {data}.", *columns)
    for taxa, name in CASES:
        compare(name, taxa, scratch)


if __name__ == "__main__":
    if sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            main(Path(folder))
    else:
        use_one_core()  # or the peer would wait for another core to wake up
        print(measure([sys.executable, __file__, "one-thread"]).output, end="")
