"""One conflict that the tree test found."""

from dataclasses import dataclass

LEVEL = 0.05  # the p at which the tree test and PHI are significant


@dataclass(frozen=True)
class Conflict:
    """Two lineages, `a` and `b`, are closer than any tree allows, or else their sisters are.

    The four sets hold taxa, counted from 0. Sites are counted from 1, as in the file.
    """

    z: float
    p: float
    a: tuple[int, ...]
    b: tuple[int, ...]
    a_sister: tuple[int, ...]
    b_sister: tuple[int, ...]
    split: int | None  # the index of the network's split that shows it, from 0
    first_site: int | None  # of the stretch, where there is one
    last_site: int | None
    stretch_p: float | None  # None where the order of the data has no meaning
    profile: tuple[float, ...] = ()  # for each run of sites: how much closer a and b are there
    profile_sites: tuple[tuple[int, int], ...] = ()  # the first and the last site of each run
