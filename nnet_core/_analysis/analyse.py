"""From an input to its distances, its network and their statistics."""

from pathlib import Path

import numpy as np

from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._analysis.network_result import NetworkResult
from nnet_core._distances import Distances
from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.identical_taxa import first_identical_rows
from nnet_core._model.tree import Guide
from nnet_core._network import compute_network, is_circular, is_tree
from nnet_core._ordering.cycles import tour_length
from nnet_core._read.guides import read_guide
from nnet_core._settings import Settings
from nnet_core._statistics.fit import fit_statistics
from nnet_core._statistics.quartets import quartet_scores
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import collected_warnings, naming, warn
from nnet_core._util.files import whole_file
from nnet_core._util.threads import run_in_background
from nnet_core._write.matrix import write_matrix


def observed_distances(data: Alignment | DistanceMatrix, settings: Settings) -> tuple[Floats, int]:
    """The distances, and the number of pairs that had none."""
    if isinstance(data, Alignment):
        return Distances(data, settings).observed()
    default = Settings().plain("distances")
    if idle := [name for name, v in settings.plain("distances").items() if v != default[name]]:
        warn(f"the input is a distance matrix, so {' and '.join(idle)} changed nothing")
    return data.distances, 0


def write_distances(path: Path, labels: tuple[str, ...], distances: Floats) -> None:
    with whole_file(path) as scratch, scratch.open("wb") as file:
        write_matrix(file, labels, distances)


def analyse(
    source: LoadedInput, settings: Settings, table: Path
) -> tuple[NetworkResult, Floats, Guide]:
    """The distances go to `table` on the way, since many take as long to write as to order."""
    labels = source.data.labels
    alignment = source.data if isinstance(source.data, Alignment) else None
    with collected_warnings() as warnings:
        with naming(source.provenance.input):
            settings.check_taxa(len(labels))
        guide = read_guide(settings, labels)
        distances, undefined = observed_distances(source.data, settings)
        with run_in_background(lambda: write_distances(table, labels, distances)):
            solution = compute_network(distances, settings, guide)
        if len(labels) > 1 and not distances.any():
            warn("all taxa are identical, so the network is empty")
    splits, quartets = solution.splits, quartet_scores(distances)
    numbers = {
        "taxa": len(labels),
        "sites": alignment.sites if alignment else None,
        "splits": len(splits),
        **fit_statistics(distances, splits),
        "optimality": solution.optimality,
        "tour_length": tour_length(distances, splits.cycle),
        "delta": quartets.delta,
        "q_residual": quartets.q_residual,
        "replicates": 0,
        "undefined_pairs": undefined,
        "variable_sites": alignment.variable_sites() if alignment else None,
        "circular": bool(is_circular(distances, solution)),
        "is_tree": bool(is_tree(splits)),
        "quartets_sampled": quartets.sampled,
        "alphabet": alignment.alphabet if alignment else None,
    }
    taxa = {
        "first_twin": first_identical_rows(distances),
        "missing": alignment.missing() if alignment else np.full(len(labels), np.nan),
        "delta": quartets.taxon_delta,
        "q_residual": quartets.taxon_q_residual,
    }
    provenance = source.provenance.after(settings, ("distances", "network"), warnings)
    return NetworkResult(labels, splits, solution.tree, taxa, numbers, provenance), distances, guide
