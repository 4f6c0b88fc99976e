"""The data of the benchmarks: real where `../shared` is there, else simulated."""

import warnings
from pathlib import Path

import numpy as np

import nnet_core
from nnet_core._util.arrays import Floats

SHARED = Path(__file__).resolve().parents[2] / "shared/data"
LARGE = SHARED / "large"


def populations(n: int, snps: int = 2000) -> Floats:
    """Genotype distances of n individuals from five populations with an F_ST of 0.1."""
    rng = np.random.default_rng(0)
    ancestral = rng.uniform(0.1, 0.9, snps)
    frequencies = rng.beta(9 * ancestral, 9 * (1 - ancestral), (5, snps))
    dosages = rng.binomial(2, frequencies[np.arange(n) % 5])
    copies = np.hstack([dosages > 0, dosages > 1]).astype(np.float32)
    distances = (copies @ copies.T).astype(float)
    own = distances.diagonal().copy()
    return (own[:, None] + own - 2 * distances) / (2 * snps)


def sequences(n: int, sites: int = 900, seed: int = 0) -> list[str]:
    """DNA in which each sequence is a changed mosaic of two earlier ones."""
    rng = np.random.default_rng(seed)
    rows = [rng.integers(4, size=sites)]
    while len(rows) < n:
        one, other = (rows[i] for i in rng.integers(len(rows), size=2))
        mosaic = np.where(np.arange(sites) < sites * rng.uniform(0.8, 2), one, other)
        rows.append(np.where(rng.random(sites) < 0.03, rng.integers(4, size=sites), mosaic))
    return ["".join("ACGT"[x] for x in row) for row in rows]


def write_fasta(path: Path, rows: list[str]) -> Path:
    path.write_text("".join(f">t{i}\n{row}\n" for i, row in enumerate(rows)))
    return path


def large_file(name: str, scratch: Path) -> Path:
    """A shared file, or simulated sequences with as many taxa."""
    if LARGE.is_dir():
        return next(LARGE.glob(f"{name}.*"))
    return write_fasta(scratch / f"{name}.fasta", sequences(int(name.partition("_")[2])))


def matrix(name: str, scratch: Path, taxa: int | None = None) -> Floats:
    """The distances of a large file, or of a seeded sample of its taxa."""
    path = large_file(name, scratch)
    with warnings.catch_warnings(action="ignore"):
        if ".tsv" in path.name:
            d = nnet_core.read_distances(path).distances
        else:
            d = nnet_core.distances(nnet_core.read_alignment(path)).distances
    rows = np.sort(np.random.default_rng(0).permutation(len(d))[:taxa])
    return d[np.ix_(rows, rows)]
