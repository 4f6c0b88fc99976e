"""distances.tsv."""

from pathlib import Path

from nnet_core._util.arrays import Floats
from nnet_core._util.files import whole_file
from nnet_core._write.matrix import write_matrix


def write_distances(path: Path, labels: tuple[str, ...], distances: Floats) -> None:
    with whole_file(path) as scratch, scratch.open("wb") as file:
        write_matrix(file, labels, distances)
