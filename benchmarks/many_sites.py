"""Distances and replicates from many sites, on one core.

`many_sites.py vcf` compares a VCF of 500 × 200,000 with PLINK 1.9, and `many_sites.py alignment`
compares an alignment of 200 × 1,000,000 with release 0.1.0. With no argument it does both.
"""

import gzip
import shutil
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from large_inputs import evolve, write_alignment
from measure import NNET, duration, heading, measure, row, target, use_one_core
from release import released

import nnet_core

TAXA, SITES = 500, 200_000
_HEADER = b"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT"
_PLINK = ["--distance", "1-ibs", "flat-missing", "--threads", "1", "--silent", "--out"]


def write_vcf(path: Path, sites: int, with_depths: bool) -> Path:
    """5% of the calls are missing. With depths, it has GATK's fields and is compressed."""
    rng = np.random.default_rng(1)
    calls, keys = [b"0/0", b"0/1", b"1/1", b"./."], b"GT:AD:DP:GQ:PL" if with_depths else b"GT"
    fields = [b""]
    if with_depths:
        numbers = rng.integers([40, 40, 80, 99, 999, 999], size=(256, 6)).tolist()
        fields = [b":%d,%d:%d:%d:0,%d,%d" % tuple(six) for six in numbers]
    cells = np.array([[b"\t" + call + more for more in fields] for call in calls], object)
    with gzip.open(path, "wb", 1) if with_depths else path.open("wb") as file:
        file.write(_HEADER + b"".join(b"\tsample%d" % i for i in range(TAXA)) + b"\n")
        for site, column in enumerate(evolve(TAXA, sites, 3, rng, missing=0.05).T, 1):
            text = b"".join(cells[column, rng.integers(len(fields), size=TAXA)])
            file.write(b"1\t%d\t.\tA\tG\t.\t.\t.\t%b%b\n" % (site, keys, text))
    return path


def least(command: list[object]) -> float:
    return min(measure(command).seconds for _ in range(3))


def replicate(path: str, count: str, *settings: str) -> float:
    """The seconds that each further replicate adds to `bootstrap`, with its network."""
    alignment, keywords = nnet_core.read_alignment(path), dict(s.split("=") for s in settings)

    def timed(replicates: int) -> float:
        started = time.perf_counter()
        nnet_core.bootstrap(alignment, replicates=replicates, **keywords)  # type: ignore[arg-type]
        return time.perf_counter() - started

    few = min(timed(1), timed(1))  # the first loads the kernels
    return (timed(1 + int(count)) - few) / int(count)


def of_replicate(path: Path, count: int, *settings: str) -> float:
    return float(measure([sys.executable, __file__, "replicate", path, count, *settings]).output)


def vcf(scratch: Path) -> None:
    if not (plink := shutil.which("plink1.9")):
        print("\nplink1.9 is not installed, so the VCF is left out.")
        return
    heading(
        f"A VCF of {TAXA} individuals, with 5% missing.",
        *("Work", "nnet", "PLINK 1.9", "Our time over its", "Target"),
    )

    def compare(work: str, ours: float, theirs: float, most: float | None) -> None:
        met = "" if most is None else target(most, ours / theirs <= most)
        row(work, duration(ours), duration(theirs), f"{ours / theirs:.3g}", met)

    plain, out = write_vcf(scratch / "x.vcf", SITES, False), scratch / "x"
    packed = write_vcf(scratch / "x.vcf.gz", SITES // 4, True)
    for work, path, most in (
        (f"distances, {SITES:,} SNPs", plain, 1.5),
        (f"distances, {SITES // 4:,} SNPs with five fields, gzip", packed, None),
    ):
        ours = least([*NNET, "distances", path, "-o", scratch / "d.tsv"])
        compare(work, ours, least([plink, "--vcf", path, *_PLINK, out]), most)
    measure([plink, "--vcf", plain, "--make-bed", "--silent", "--out", out])
    theirs = least([plink, "--bfile", out, *_PLINK, out])
    compare("a replicate by sites", of_replicate(plain, 30), theirs, 1 / 4)
    blocks = "resample=blocks", f"block_size={SITES // 200}"
    compare("a replicate by 200 blocks", of_replicate(plain, 100, *blocks), theirs, 1 / 20)


def alignment(scratch: Path) -> None:
    write_alignment(path := scratch / "x.fasta", 200, 1_000_000)
    heading(
        "A replicate of an alignment of 200 × 1,000,000.",
        *("Model", "By", "nnet", "Release 0.1.0", "Ratio"),
    )
    for model, by in ("p", "sites"), ("k80", "sites"), ("tn93", "sites"), ("tn93", "blocks"):
        settings = [f"model={model}", f"resample={by}", *["block_size=5000"] * (by == "blocks")]
        ours = of_replicate(path, 20 if by == "sites" else 200, *settings)
        with released(scratch):
            theirs = of_replicate(path, 4, *settings)
        row(model, by, duration(ours), duration(theirs), f"{theirs / ours:.1f}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["replicate"]:
        with warnings.catch_warnings(action="ignore"):
            print(replicate(*sys.argv[2:]))
    else:
        use_one_core()
        for part in sys.argv[1:] or ["vcf", "alignment"]:
            with tempfile.TemporaryDirectory() as folder:
                {"vcf": vcf, "alignment": alignment}[part](Path(folder))
