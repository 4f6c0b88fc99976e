"""From an input to its distances, its network and their statistics."""

from dataclasses import replace
from pathlib import Path

from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._analysis.network_result import NetworkResult
from nnet_core._kinds import Kind, kind_type
from nnet_core._model.identical_taxa import first_identical_rows
from nnet_core._model.tree import Guide
from nnet_core._network import Solution, compute_network, is_circular, is_tree
from nnet_core._ordering.cycles import tour_length
from nnet_core._settings import Settings
from nnet_core._statistics.fit import fit_statistics
from nnet_core._statistics.quartets import quartet_scores
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import collected_warnings, naming
from nnet_core._util.threads import run_in_background
from nnet_core._write.distances import write_distances


def analyse(loaded: LoadedInput, settings: Settings, folder: Path) -> tuple[NetworkResult, Guide]:
    """Compute the network, and write distances.tsv in `folder` at the same time.

    Many distances take as long to write as to order.
    """
    from nnet_core._read.guides import read_guide

    with collected_warnings() as warnings:
        kind = loaded.kind(settings)
        with naming(loaded.provenance.input):
            settings.check_taxa(len(kind.labels))
        guide = read_guide(settings, kind.labels)
        distances, undefined = kind.distances()
        table = folder / "distances.tsv"
        with run_in_background(lambda: write_distances(table, kind.labels, distances)):
            solution = compute_network(distances, settings, guide)
    provenance = loaded.provenance.after(settings, ("distances", "network"), warnings)
    loaded = replace(loaded, provenance=provenance)
    return result_of(loaded, kind, distances, undefined, solution), guide


def result_of(
    loaded: LoadedInput, kind: Kind, distances: Floats, undefined_pairs: int, solution: Solution
) -> NetworkResult:
    """Add the statistics to a network that is computed already."""
    splits, quartets, own = solution.splits, quartet_scores(distances), kind.numbers()
    numbers = {
        "taxa": len(kind.labels),
        "sites": own.get("sites"),
        "splits": len(splits),
        **fit_statistics(distances, splits),
        "optimality": solution.optimality,
        "tour_length": tour_length(distances, splits.cycle),
        "delta": quartets.delta,
        "q_residual": quartets.q_residual,
        "replicates": 0,
        "undefined_pairs": undefined_pairs,
        "variable_sites": own.get("variable_sites"),
        "circular": bool(is_circular(distances, solution)),
        "is_tree": bool(is_tree(splits)),
        "quartets_sampled": quartets.sampled,
        "alphabet": own.get("alphabet"),
        "trees": own.get("trees"),
    }
    taxa = {
        "first_twin": first_identical_rows(distances),
        "missing": kind.missing(),
        "delta": quartets.taxon_delta,
        "q_residual": quartets.taxon_q_residual,
    }
    is_empty = len(distances) > 1 and not distances.any()
    warnings = ["all taxa are identical, so the network is empty"] * is_empty
    return NetworkResult(
        loaded.roster,
        kind_type(loaded.data),
        splits,
        solution.tree,
        taxa,
        numbers,
        replace(loaded.provenance, warnings=loaded.provenance.warnings + warnings),
        distances,
        kind,
        loaded.groups_of_tips(),
    )
