"""How large a data set is, as far as the planner can know before it is read."""

from typing import NamedTuple


class Size(NamedTuple):
    taxa: int  # with any taxa that turn out to have no data
    sites: int  # what a replicate draws from: sites or trees. A matrix has 0
    exact: bool = False  # whether `taxa` is exact
    may_have_replicates: bool = True  # false only where that is certain
    of_trees: bool = False

    @classmethod
    def of_matrix(cls, taxa: int, exact: bool = False) -> "Size":
        return cls(taxa, 0, exact, may_have_replicates=False)


UNKNOWN_SIZE = Size(0, 0)
