"""What a figure shows: the one thing that drawing needs to know of a result."""

from dataclasses import dataclass

from nnet_core._model.conflict import Conflict
from nnet_core._model.groups import Groups
from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Bools, Floats


@dataclass(frozen=True, eq=False)
class NetworkView:
    """A network and what is known of its splits. Arrays have one entry a split, in its order."""

    labels: tuple[str, ...]
    splits: SplitSystem
    support: Floats | None = None  # percentages; NaN where there is none
    support_name: str = "Bootstrap support"  # or "Concordance"
    in_tree: Bools | None = None
    groups: Groups | None = None
    conflicts: tuple[Conflict, ...] = ()  # of the tree test, strongest first
