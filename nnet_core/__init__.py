"""Neighbor-Net split networks with exact weights and bootstrap support.

The names in `__all__` are the public interface. They are imported on first use, so that the
command and its jobs load only what they need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nnet_core._api.functions import (
        bootstrap,
        distances,
        neighbor_net,
        read_alignment,
        read_distances,
    )
    from nnet_core._api.network import Network, Split
    from nnet_core._api.orderings import agglomerate, balanced_length, kalmanson_violation
    from nnet_core._model.alignment import Alignment
    from nnet_core._model.distance_matrix import DistanceMatrix
    from nnet_core._util.errors import DataWarning, InputError
    from nnet_core._util.shipped import snakefile

__version__ = "0.2.0"
__all__ = [
    "Alignment",
    "DataWarning",
    "DistanceMatrix",
    "InputError",
    "Network",
    "Split",
    "agglomerate",
    "balanced_length",
    "bootstrap",
    "distances",
    "kalmanson_violation",
    "neighbor_net",
    "read_alignment",
    "read_distances",
    "snakefile",
]
_HOMES = (  # the quickest to import come first
    "_util.errors",
    "_util.shipped",
    "_model.alignment",
    "_model.distance_matrix",
    "_api.network",
    "_api.functions",
    "_api.orderings",
)


def __getattr__(name: str) -> Any:
    if name in __all__:
        for home in _HOMES:
            if hasattr(module := import_module(f"{__name__}.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
