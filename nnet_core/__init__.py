"""Neighbor-Net split networks with exact weights and bootstrap support.

The names in `__all__` are the public interface. They are imported on first use, so that the
command and its jobs load only what they need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nnet_core._api.conflict_tests import PhiTestResult, TreeTestResult, phi_test, tree_test
    from nnet_core._api.functions import bootstrap, distances, neighbor_net
    from nnet_core._api.graph import Graph
    from nnet_core._api.named_conflict import NamedConflict
    from nnet_core._api.network import Network
    from nnet_core._api.orderings import agglomerate, balanced_length, kalmanson_violation
    from nnet_core._api.reading import make_alignment, read_alignment, read_distances, read_trees
    from nnet_core._api.split import Split
    from nnet_core._model.alignment import Alignment
    from nnet_core._model.distance_matrix import DistanceMatrix
    from nnet_core._model.gene_trees import GeneTrees
    from nnet_core._util.errors import DataWarning, InputError
    from nnet_core._util.shipped import snakefile

__version__ = "0.2.1"
__all__ = [
    "Alignment",
    "DataWarning",
    "DistanceMatrix",
    "GeneTrees",
    "Graph",
    "InputError",
    "NamedConflict",
    "Network",
    "PhiTestResult",
    "Split",
    "TreeTestResult",
    "agglomerate",
    "balanced_length",
    "bootstrap",
    "distances",
    "kalmanson_violation",
    "make_alignment",
    "neighbor_net",
    "phi_test",
    "read_alignment",
    "read_distances",
    "read_trees",
    "snakefile",
    "tree_test",
]
_HOMES = {
    "_api.conflict_tests": "PhiTestResult TreeTestResult phi_test tree_test",
    "_api.functions": "bootstrap distances neighbor_net",
    "_api.graph": "Graph",
    "_api.named_conflict": "NamedConflict",
    "_api.network": "Network",
    "_api.orderings": "agglomerate balanced_length kalmanson_violation",
    "_api.reading": "make_alignment read_alignment read_distances read_trees",
    "_api.split": "Split",
    "_model.alignment": "Alignment",
    "_model.distance_matrix": "DistanceMatrix",
    "_model.gene_trees": "GeneTrees",
    "_util.errors": "DataWarning InputError",
    "_util.shipped": "snakefile",
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            value = globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
            return value
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
