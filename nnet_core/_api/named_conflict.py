"""A conflict of the tree test, by the names of its taxa."""

from collections.abc import Sequence
from dataclasses import dataclass

from nnet_core._conflict import sentence
from nnet_core._model.conflict import Conflict


@dataclass(frozen=True)
class NamedConflict:
    """A row of conflicts.tsv: `a` is closer to `b` than a tree allows, or else their sisters are.

    Numbers count from 1, as in the tables: the split is `network.splits[conflict.split - 1]`.
    """

    conflict: int
    z: float
    p: float
    a: frozenset[str]
    b: frozenset[str]
    a_sister: frozenset[str]
    b_sister: frozenset[str]
    split: int | None  # None if no split of the network shows it
    first_site: int | None  # of the stretch in which it is strongest, if one stands out
    last_site: int | None
    stretch_p: float | None
    taxa: str  # the conflict in words

    @classmethod
    def of(cls, number: int, found: Conflict, labels: Sequence[str]) -> "NamedConflict":
        a, b, a_sister, b_sister = (
            frozenset(labels[taxon] for taxon in taxa)
            for taxa in (found.a, found.b, found.a_sister, found.b_sister)
        )
        split = None if found.split is None else found.split + 1
        stretch = found.first_site, found.last_site, found.stretch_p
        words = sentence(found, labels, most=10)
        return cls(number, found.z, found.p, a, b, a_sister, b_sister, split, *stretch, words)
