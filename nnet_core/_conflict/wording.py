"""A conflict in words."""

from collections.abc import Sequence

from nnet_core._model.conflict import Conflict
from nnet_core._util.errors import short_list


def sentence(conflict: Conflict, labels: Sequence[str], most: int = 4) -> str:
    """Both readings of a conflict, with at most `most` names for a set, and no full stop.

    >>> conflict = Conflict(5, 0.001, (0,), (1, 2), (3,), (4, 5, 6), None, 1, 700, 0.001)
    >>> print(sentence(conflict, "ABCDEFG", most=2).replace("; ", ";\\n"))
    A is closer to (B, C) than a tree allows, or else D is closer to (E, F and 1 more);
    this is strongest in sites 1 to 700
    """

    def closer(one: tuple[int, ...], other: tuple[int, ...]) -> str:
        verb = "is" if len(one) == 1 else "are"
        return f"{_named(one, labels, most)} {verb} closer to {_named(other, labels, most)}"

    text = (
        f"{closer(conflict.a, conflict.b)} than a tree allows, "
        f"or else {closer(conflict.a_sister, conflict.b_sister)}"
    )
    if conflict.first_site is None:
        return text
    return f"{text}; this is strongest in sites {conflict.first_site:,} to {conflict.last_site:,}"


def _named(taxa: tuple[int, ...], labels: Sequence[str], most: int) -> str:
    names = short_list((labels[taxon] for taxon in taxa), most)
    return names if len(taxa) == 1 else f"({names})"
