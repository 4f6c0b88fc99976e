"""From data to distances and networks. The keywords are the settings of the same names."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._api.analysis import Analysis
from nnet_core._api.frames import labelled_values
from nnet_core._api.given import given_guide, given_settings
from nnet_core._api.keywords import (
    BootstrapKeywords,
    DistanceKeywords,
    NetworkKeywords,
    with_settings,
)
from nnet_core._api.network import Network
from nnet_core._api.origin import load, origin_of, remember_groups
from nnet_core._bootstrap.replicates import run_replicates
from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix, checked_distances
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._util.compiling import submatrix
from nnet_core._util.errors import InputError, collected_warnings, short_list, warn

Data = Alignment | GeneTrees


def prepare(
    function: str, data: Data, values: Mapping[str, Any], keywords: type
) -> tuple[LoadedInput, Settings]:
    """The settings of a call, and its data after any filters."""
    if not isinstance(data, Alignment | GeneTrees):
        raise InputError(
            "expected what read_alignment, make_alignment or read_trees returns, "
            f"not a {type(data).__name__}"
        )
    origin = origin_of(data)
    settings = given_settings(function, values, keywords, origin.settings)
    return load(data, origin, settings, values), settings


@with_settings
def distances(alignment: Data, **settings: Unpack[DistanceKeywords]) -> DistanceMatrix:
    """The distances between the taxa, or between their groups.

    Parameters
    ----------
    alignment : Alignment or GeneTrees
        From `read_alignment`, `make_alignment` or `read_trees`.
    {settings}

    Returns
    -------
    DistanceMatrix
        The pair `distances`, `labels`, in the order of the names.

    Examples
    --------
    >>> from nnet_core import make_alignment
    >>> alignment = make_alignment({"ash": "AAAA", "elm": "AAAC", "oak": "ACCC"})
    >>> distances(alignment).distances[0].tolist()
    [0.0, 0.25, 0.75]
    >>> groups = {"ash": "north", "elm": "north", "oak": "south"}
    >>> matrix, labels = distances(alignment, groups=groups, level="groups")
    >>> labels, matrix[0].tolist()
    (('north', 'south'), [0.0, 0.625])
    """
    loaded, chosen = prepare("distances", alignment, settings, DistanceKeywords)
    kind = loaded.kind(chosen)
    matrix = DistanceMatrix(kind.distances()[0], kind.labels)
    remember_groups(matrix, loaded.groups_of_tips(), origin_of(alignment))
    return matrix


@with_settings
def neighbor_net(
    distances: ArrayLike | DistanceMatrix,
    labels: Iterable[str] | None = None,
    **settings: Unpack[NetworkKeywords],
) -> Network:
    """The Neighbor-Net of a distance matrix. It does not depend on the order of the rows.

    Parameters
    ----------
    distances : array of shape (n, n), DistanceMatrix or pandas DataFrame
        A data frame's columns are matched to its index by name, in any order.
    labels : list of str, optional
        The names of the rows. By default, those that `distances` has, or t0001, t0002 and so on.
    {settings}

    Returns
    -------
    Network

    Examples
    --------
    >>> d = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
    >>> net = neighbor_net(d, ["a", "b", "c", "d"])
    >>> net.cycle
    ('a', 'b', 'c', 'd')
    >>> net.splits[0]
    Split(['c', 'd'], weight=2)
    """
    if isinstance(distances, Alignment | GeneTrees):
        raise InputError("neighbor_net takes distances: call distances on the data, or bootstrap")
    origin = origin_of(distances)
    if isinstance(distances, DistanceMatrix):
        labels = distances.labels if labels is None else labels
        distances = distances.distances
    elif hasattr(distances, "columns") and hasattr(distances, "index"):
        distances, labels = labelled_values(distances, labels)
    names = None if labels is None else tuple(map(str, labels))
    matrix = checked_distances(distances, names)
    names = names or tuple(f"t{i + 1:0{max(4, len(str(len(matrix))))}}" for i in range(len(matrix)))
    if len(set(names)) < len(names):
        twice = [name for name, count in Counter(names).items() if count > 1]
        raise InputError(f"labels must differ, and these appear twice: {short_list(twice)}")

    rows = np.array(sorted(range(len(names)), key=names.__getitem__))
    ordered = DistanceMatrix(submatrix(matrix, rows), tuple(sorted(names)))
    origin = origin.of_matrix(ordered)
    chosen = given_settings("neighbor_net", settings, NetworkKeywords, origin.settings)
    guide = given_guide(settings, chosen, ordered.labels)
    solution = compute_network(ordered.distances, chosen, guide)
    return Network(names, rows, Analysis(ordered, origin, chosen, ordered.distances, solution))


@with_settings
def bootstrap(alignment: Data, **settings: Unpack[BootstrapKeywords]) -> Network:
    """The Neighbor-Net of an alignment or of gene trees, with the support that `nnet run` gives.

    Parameters
    ----------
    alignment : Alignment or GeneTrees
        From `read_alignment`, `make_alignment` or `read_trees`.
    {settings}

    Returns
    -------
    Network
        Its splits have `support`, `lower` and `upper`, unless `replicates` is 0.

    Examples
    --------
    >>> from nnet_core import make_alignment
    >>> sequences = {"ash": "AAAAAAAA", "elm": "AAAAAAAC", "fir": "CCCCCAAA", "oak": "CCCCCAGA"}
    >>> bootstrap(make_alignment(sequences), replicates=20).splits[0]
    Split(['fir', 'oak'], weight=0.625, support=100)
    """
    loaded, chosen = prepare("bootstrap", alignment, settings, BootstrapKeywords)
    with collected_warnings() as warnings:
        kind = loaded.kind(chosen)
        guide = given_guide(settings, chosen, kind.labels)
        matrix, undefined = kind.distances()
        solution = compute_network(matrix, chosen, guide)
        numbers = range(1, chosen.replicates + 1)
        networks = tuple(run_replicates(kind, chosen, guide, numbers)) if numbers else ()
    for text in warnings:
        warn(text)
    provenance = loaded.provenance.after(chosen, ("distances", "network"), warnings)
    loaded = replace(loaded, provenance=provenance)
    analysis = Analysis(loaded, origin_of(alignment), chosen, matrix, solution, undefined, networks)
    return Network(kind.labels, np.arange(len(matrix)), analysis)
