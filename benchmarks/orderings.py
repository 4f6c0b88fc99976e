"""Print the tables of docs/orderings.md: each ordering's tour length, residual and time.

python benchmarks/orderings.py FILE ...

A FILE is anything that nnet reads, or city coordinates in TSPLIB's format (.tsp).
"""

import sys
from pathlib import Path
from time import process_time

import numpy as np

from nnet_core._distances import Distances
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._network import compute_network
from nnet_core._ordering.cycles import tour_length
from nnet_core._read import read
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats

ORDERINGS = ("classic", "tsp", "tree", "hybrid", "bionj", "unreduced", "optimal")
METHODS = {
    **{name: Settings(ordering=name) for name in ORDERINGS},
    **{f"refine: {name}": Settings(refine=name) for name in ("tour", "fit")},
}


def distances_of(path: Path) -> Floats:
    if path.suffix == ".tsp":
        rows = [line.split()[1:] for line in path.read_text().splitlines() if line[:1].isdigit()]
        cities = np.array(rows, float)
        return np.linalg.norm(cities[:, None] - cities, axis=2)
    data = read(path, Settings())
    if isinstance(data, DistanceMatrix):
        return data.distances
    return Distances(data, Settings()).observed()[0]


def measure(distances: Floats, settings: Settings) -> dict[str, str]:
    start = process_time()
    splits = compute_network(distances, settings).splits
    seconds = process_time() - start
    residual = ((distances - splits.distances()) ** 2).sum() / 2
    return {
        "Tour length": f"{tour_length(distances, splits.cycle):.6g}",
        "Residual": f"{residual:,.0f}" if residual >= 1000 else f"{residual:.4g}",
        "Seconds": f"{seconds:.3f}",
    }


def main(paths: list[Path]) -> None:
    matrices = [distances_of(path) for path in paths]
    for settings in METHODS.values():  # so that no time includes compiling or importing
        compute_network(min(matrices, key=len), settings)
    rows = {name: [measure(d, settings) for d in matrices] for name, settings in METHODS.items()}
    heads = [f"{p.name.split('.')[0]} ({len(d)})" for p, d in zip(paths, matrices, strict=True)]
    for title in rows["classic"][0]:
        print("|", " | ".join([title, *heads]), "|")
        print("| --- |" + " ---: |" * len(heads))
        for name, cells in rows.items():
            print("|", " | ".join([f"`{name}`", *(cell[title] for cell in cells)]), "|")
        print()


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main([Path(argument) for argument in sys.argv[1:]])
