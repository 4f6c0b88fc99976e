"""The tables of splits."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Ints
from nnet_core._write.tables import write_table


def described(labels: Sequence[str], sides: Iterable[Ints]) -> Iterator[tuple[str, str]]:
    """The cells `members` and `taxa` of each side."""
    ids = np.array([str(i + 1) for i in range(len(labels))], object)
    names = np.array(labels, object)
    for side in sides:
        yield " ".join(ids[side].tolist()), ", ".join(names[side].tolist())


def write_splits(
    path: Path,
    labels: Sequence[str],
    splits: SplitSystem,
    columns: Mapping[str, np.ndarray | None],
    last_columns: Sequence[tuple[str, np.ndarray]] = (),
) -> None:
    """`columns` stand between the weight and the members."""
    absent = [None] * len(splits)
    middle = [absent if column is None else column.tolist() for column in columns.values()]
    sides = described(labels, map(splits.members, range(len(splits))))
    leading = zip(splits.sizes().tolist(), splits.weight.tolist(), *middle, strict=True)

    def rows() -> Iterator[list[Any]]:
        for i, (numbers, cells) in enumerate(zip(leading, sides, strict=True)):
            yield [i + 1, *numbers, *cells, *(column[i] for _, column in last_columns)]

    header = ["split", "size", "weight", *columns, "members", "taxa"]
    write_table(path, header + [name for name, _ in last_columns], rows())


def write_replicates(path: Path, networks: Iterable[SplitSystem]) -> None:
    rows = (
        (number, weight, " ".join(map(str, (splits.members(i) + 1).tolist())))
        for number, splits in enumerate(networks, 1)
        for i, weight in enumerate(splits.weight.tolist())
    )
    write_table(path, ["replicate", "weight", "members"], rows)
