"""One split of a network, by the names of its taxa."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nnet_core._api.network import Network


class Split:
    """A bipartition of the taxa. Without a bootstrap, support and its bounds are None."""

    __slots__ = ("_index", "_network", "lower", "support", "upper", "weight")

    def __init__(
        self,
        network: "Network",
        index: int,
        weight: float,
        support: float | None = None,
        lower: float | None = None,
        upper: float | None = None,
    ) -> None:
        self._network, self._index = network, index
        self.weight, self.support, self.lower, self.upper = weight, support, lower, upper

    @property
    def taxa(self) -> frozenset[str]:
        """The smaller side; on a tie, the side without the first name in code-point order."""
        return frozenset(self._network._names(self._network._solution.splits.members(self._index)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Split) and (self.weight, self.taxa) == (other.weight, other.taxa)

    def __hash__(self) -> int:
        return hash((self.weight, self.taxa))

    def __repr__(self) -> str:
        support = "" if self.support is None else f", support={self.support:g}"
        return f"Split({sorted(self.taxa)}, weight={self.weight:.6g}{support})"
