"""The functions of the Python API. Their keywords are the settings of the same names."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nnet_core._api.network import Network
from nnet_core._bootstrap.replicates import run_replicates
from nnet_core._bootstrap.support import Replicates, tally
from nnet_core._distances import Distances
from nnet_core._kinds import kind_of
from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix, checked_distances
from nnet_core._model.tree import Guide
from nnet_core._network import compute_network
from nnet_core._read import read
from nnet_core._read.guides import guide_from_labels, guide_from_newick, read_guide
from nnet_core._settings import SETTINGS, Settings, settings_of
from nnet_core._util.compiling import submatrix
from nnet_core._util.errors import InputError, short_list

_GIVEN = "(given)"  # stands for the file, where a cycle or tree comes as a value


def _settings(function: str, values: Mapping[str, Any], usable: Iterable[str]) -> Settings:
    if idle := sorted((values.keys() & SETTINGS.keys()) - set(usable)):
        raise InputError(f"{function} has no use for the setting {idle[0]}")
    inline = {name: _GIVEN for name in ("cycle", "tree") if _is_inline(name, values.get(name))}
    return Settings.of({**values, **inline})


def _is_inline(name: str, value: Any) -> bool:
    if name == "tree":
        return isinstance(value, str) and "(" in value and value.rstrip().endswith(";")
    return value is not None and not isinstance(value, str | os.PathLike)


def _guide(values: Mapping[str, Any], settings: Settings, labels: tuple[str, ...]) -> Guide:
    if settings.cycle == Path(_GIVEN):
        return guide_from_labels([str(label) for label in values["cycle"]], labels)
    if settings.tree == Path(_GIVEN):
        return guide_from_newick(values["tree"], labels)
    return read_guide(settings, labels)


def read_alignment(path: str | os.PathLike[str], **settings: Any) -> Alignment:
    """Read sequences, characters or genotypes. The taxa come in the order of their names.

    Settings: `format`, `alphabet`, `names`, `exclude`, `ambiguity`.
    """
    data = read(Path(path), _settings("read_alignment", settings, settings_of("read")))
    if not isinstance(data, Alignment):
        raise InputError(f"{path} is a distance matrix: read it with read_distances")
    return data


def read_distances(path: str | os.PathLike[str], **settings: Any) -> DistanceMatrix:
    """Read a matrix as (distances, labels). The taxa come in the order of their names.

    Settings: `format`, `exclude`.
    """
    data = read(Path(path), _settings("read_distances", settings, ["format", "exclude"]))
    if isinstance(data, Alignment):
        raise InputError(
            f"{path} holds characters: read it with read_alignment, or say format='matrix'"
        )
    return data


def _require_alignment(alignment: object) -> None:
    if not isinstance(alignment, Alignment):
        raise InputError(f"expected what read_alignment returns, not a {type(alignment).__name__}")


def distances(alignment: Alignment, **settings: Any) -> DistanceMatrix:
    """The (distances, labels) of an alignment.

    Settings: `model`, `gamma`, `deletion`, `undefined`.
    """
    _require_alignment(alignment)
    chosen = _settings("distances", settings, settings_of("distances"))
    return DistanceMatrix(Distances(alignment, chosen).observed()[0], alignment.labels)


def neighbor_net(
    distances: ArrayLike | DistanceMatrix, labels: Iterable[str] | None = None, **settings: Any
) -> Network:
    """The Neighbor-Net of a distance matrix. It does not depend on the order of the rows.

    Settings: `ordering`, `reduction`, `alpha`, `time_limit`, `refine`, `cycle` (a file or a list of
    labels), `tree` (a file or a Newick string), `weights`, `min_weight`.

    >>> d = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
    >>> net = neighbor_net(d, ["a", "b", "c", "d"])
    >>> net.cycle
    ('a', 'b', 'c', 'd')
    >>> net.splits[0]
    Split(['c', 'd'], weight=2)
    """
    chosen = _settings("neighbor_net", settings, settings_of("network"))
    if isinstance(distances, DistanceMatrix):
        labels = distances.labels if labels is None else labels
        distances = distances.distances
    names = None if labels is None else tuple(map(str, labels))
    matrix = checked_distances(distances, names)
    names = names or tuple(f"t{i + 1:0{max(4, len(str(len(matrix))))}}" for i in range(len(matrix)))
    if len(set(names)) < len(names):
        twice = [name for name, count in Counter(names).items() if count > 1]
        raise InputError(f"labels must differ, and these stand twice: {short_list(twice)}")

    rows = np.array(sorted(range(len(names)), key=names.__getitem__))
    matrix = submatrix(matrix, rows)
    guide = _guide(settings, chosen, tuple(sorted(names)))
    return Network(names, rows, matrix, compute_network(matrix, chosen, guide))


def bootstrap(alignment: Alignment, **settings: Any) -> Network:
    """The Neighbor-Net of an alignment, whose splits have the support that `nnet run` gives.

    Settings: `replicates`, `seed`, `resample`, `block_size`, and those of `distances` and
    `neighbor_net`.
    """
    _require_alignment(alignment)
    usable = ["replicates", *settings_of("distances", "network", "bootstrap")]
    chosen, labels = _settings("bootstrap", settings, usable), alignment.labels
    guide = _guide(settings, chosen, labels)
    matrix = Distances(alignment, chosen).observed()[0]
    solution = compute_network(matrix, chosen, guide)
    counted = None
    if chosen.replicates:
        networks = list(
            run_replicates(
                kind_of(alignment, chosen), chosen, guide, range(1, chosen.replicates + 1)
            )
        )
        wanted = [one.keys() for one in (solution.splits, solution.tree) if one is not None]
        replicates = Replicates(len(networks), len(labels), lambda: networks)
        counted = tally(replicates, np.concatenate(wanted))
    return Network(labels, np.arange(len(labels)), matrix, solution, counted)
