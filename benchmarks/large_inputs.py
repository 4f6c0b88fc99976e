"""Time and memory of `nnet run` on a large VCF and a long alignment, each beside a tenth of it.

    python benchmarks/large_inputs.py [--cores N] [--replicates N] [--scale X] [vcf|alignment ...]

The data is simulated down a random tree, with missing calls. Memory is the peak resident size of
the largest process of the run.
"""

import argparse
import os
import tempfile
from collections.abc import Callable
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from measure import NNET, measure
from numpy.typing import NDArray


def evolve(
    taxa: int, sites: int, states: int, rng: np.random.Generator, missing: float = 0.02
) -> NDArray[np.uint8]:
    """Taxa x sites: each taxon is an earlier one with 1% of its sites drawn anew."""
    rows = np.empty((taxa, sites), np.uint8)
    rows[0] = rng.integers(states, size=sites)
    for i in range(1, taxa):
        rows[i] = rows[rng.integers(i)]
        changed = rng.integers(sites, size=sites // 100)
        rows[i, changed] = rng.integers(states, size=len(changed))
    for row in rows:
        row[rng.random(sites) < missing] = states  # so nearly every site is unique
    return rows


def write_alignment(path: Path, taxa: int, sites: int) -> None:
    symbols = np.frombuffer(b"ACGTN", np.uint8)
    with path.open("wb") as file:
        for i, row in enumerate(evolve(taxa, sites, 4, np.random.default_rng(1))):
            text = symbols[row].tobytes()
            lines = (text[start : start + 80] for start in range(0, sites, 80))
            file.write(b">taxon%d\n%b\n" % (i, b"\n".join(lines)))


def write_vcf(path: Path, taxa: int, sites: int) -> None:
    calls = np.array([b"\t0/0", b"\t0/1", b"\t1/1", b"\t./."])
    with path.open("wb") as file:
        file.write(b"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT")
        file.write(b"".join(b"\tsample%d" % i for i in range(taxa)) + b"\n")
        for site, column in enumerate(evolve(taxa, sites, 3, np.random.default_rng(1)).T, 1):
            file.write(b"1\t%d\t.\tA\tG\t.\t.\t.\tGT%b\n" % (site, calls[column].tobytes()))


CASES: dict[str, tuple[Callable[[Path, int, int], None], int, int]] = {
    "vcf": (write_vcf, 500, 200_000),
    "alignment": (write_alignment, 200, 2_000_000),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="vcf|alignment")
    parser.add_argument("--cores", default=str(os.cpu_count()))
    parser.add_argument("--replicates", default="100")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the number of sites")
    args = parser.parse_args()
    if not set(args.cases) <= CASES.keys():
        parser.error(f"the cases are {' and '.join(CASES)}")
    print("| Input | Taxa | Sites | File (MB) | Time (s) | Largest job (GB) |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for case in args.cases or CASES:
        write, taxa, most = CASES[case]
        for sites in (round(most * args.scale / 10), round(most * args.scale)):
            with tempfile.TemporaryDirectory() as name:
                folder = Path(name)
                path = folder / case
                # In a process of its own, since a child's peak starts from its parent's.
                with get_context("spawn").Pool(1) as pool:
                    pool.apply(write, (path, taxa, sites))
                command = [*NNET, "run", str(path)]
                command += ["-o", str(folder / "results"), "--cores", args.cores]
                command += ["--replicates", args.replicates]
                run = measure(command)
                megabytes = path.stat().st_size / 1e6
            row = f"{case} | {taxa} | {sites:,} | {megabytes:.0f} | {run.seconds:.0f}"
            print(f"| {row} | {run.megabytes / 1000:.2f} |", flush=True)


if __name__ == "__main__":
    main()
