"""Whole studies of small genes, with the default settings, on two cores.

`many_genes.py study` compares `nnet run` with a script and with release 0.1.0, and
`many_genes.py growth` runs 200 genes and 2,000. With no argument it does both.
"""

import multiprocessing
import sys
import tempfile
import warnings
from pathlib import Path

import inputs
from measure import NNET, Measured, duration, heading, measure, row
from release import released

import nnet_core

GENES = inputs.LARGE.parent / "genes"


def simulated_genes(folder: Path, count: int) -> Path:
    folder.mkdir()
    for seed in range(count):
        inputs.write_fasta(folder / f"gene{seed:04}.fasta", inputs.sequences(17, seed=seed))
    return folder


def one_gene(path: Path, outdir: Path) -> None:
    """The files of `nnet run` for one data set, through the Python API."""
    with warnings.catch_warnings(action="ignore"):
        nnet_core.bootstrap(nnet_core.read_alignment(path)).write(outdir / path.stem)


def script(genes: Path, outdir: Path) -> None:
    with multiprocessing.Pool(2) as pool:
        pool.starmap(one_gene, [(path, outdir) for path in sorted(genes.iterdir())], chunksize=1)


def run(genes: Path, scratch: Path) -> Measured:
    return measure([*NNET, "run", genes, "--cores=2", "-o", tempfile.mkdtemp(dir=scratch)])


def study(warm_up: Path, scratch: Path) -> None:
    genes = GENES if GENES.is_dir() else simulated_genes(scratch / "genes", 78)
    ours, theirs = [], []
    for _ in range(3):
        ours.append(run(genes, scratch).seconds)
        command = [sys.executable, __file__, "script", genes, tempfile.mkdtemp(dir=scratch)]
        theirs.append(measure(command).seconds)
    heading(
        f"78 genes of 17 taxa. `nnet run` takes {duration(min(ours))}, the best of three.",
        *("Beside", "Its time", "Our time over its"),
    )
    row("a script with two processes", duration(min(theirs)), f"{min(ours) / min(theirs):.2f}")
    with released(scratch):
        run(warm_up, scratch)
        before = run(genes, scratch).seconds
    row("release 0.1.0", duration(before), f"{min(ours) / before:.2f}")


def growth(scratch: Path) -> None:
    heading(
        "Simulated genes of 17 taxa and 900 sites.",
        *("Genes", "Time", "For a gene", "Largest process (MB)", "Jobs", "Report (MB)"),
    )
    for count in 200, 2000:
        genes, outdir = simulated_genes(scratch / str(count), count), scratch / f"results{count}"
        seconds, megabytes, _ = measure([*NNET, "run", genes, "--cores=2", "-o", outdir])
        jobs = (outdir / "logs/snakemake.log").read_text().count("Finished job")
        report = (outdir / "report.html").stat().st_size / 1e6
        times = duration(seconds), duration(seconds / count)
        row(f"{count:,}", *times, f"{megabytes:.0f}", jobs, f"{report:.1f}")


def main(parts: list[str], scratch: Path) -> None:
    warm_up = simulated_genes(scratch / "warm-up", 2)
    run(warm_up, scratch)
    if "study" in parts:
        study(warm_up, scratch)
    if "growth" in parts:
        growth(scratch)


if __name__ == "__main__":
    if sys.argv[1:2] == ["script"]:
        script(Path(sys.argv[2]), Path(sys.argv[3]))
    else:
        with tempfile.TemporaryDirectory() as folder:
            main(sys.argv[1:] or ["study", "growth"], Path(folder))
