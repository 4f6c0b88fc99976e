"""Figures from a stored view, so that a new way of drawing computes nothing again."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings import Settings
from nnet_core._store import archive
from nnet_core._util.errors import collected_warnings

FIGURES = tuple(f"{stem}.{kind}" for stem in ("network", "datasets") for kind in Settings.figures)


def save_view(path: Path, view: NetworkView, meta: dict[str, Any], arrays: archive.Arrays) -> None:
    optional = {"support": view.support, "in_tree": view.in_tree}
    own: dict[str, np.ndarray] = {name: a for name, a in optional.items() if a is not None}
    meta = meta | {"labels": view.labels, "support_name": view.support_name}
    archive.save(path, meta, archive.prefixed("splits.", vars(view.splits)) | own | dict(arrays))


def load_view(meta: dict[str, Any], arrays: archive.Arrays, tables: Sequence[Path]) -> NetworkView:
    splits, support = SplitSystem(**archive.under("splits.", arrays)), arrays.get("support")
    view = NetworkView(
        tuple(meta["labels"]), splits, support, meta["support_name"], arrays.get("in_tree")
    )
    return replace(view, groups=_merged_groups(tables, view.labels)) if tables else view


def _merged_groups(tables: Sequence[Path], labels: tuple[str, ...]) -> Groups:
    """A comparison may have a table from each data set. The first to know a taxon wins."""
    from nnet_core._read.groups import read_groups

    with collected_warnings():  # each data set has had them
        read = [read_groups(table, labels) for table in tables]

    def first(columns: list[tuple[str | None, ...]]) -> tuple[str | None, ...]:
        return tuple(next(filter(None, cells), None) for cells in zip(*columns, strict=True))

    colours = {group: colour for one in reversed(read) for group, colour in one.colours.items()}
    return Groups(first([one.group for one in read]), first([one.label for one in read]), colours)


def clear_figures(folder: Path) -> None:
    for name in FIGURES:
        (folder / name).unlink(missing_ok=True)
