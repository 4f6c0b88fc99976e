"""What can make a conflict on a single tree, and can be seen in the data."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from nnet_core._conflict.tree_test import TreeTest
from nnet_core._distances.resample import used_sites
from nnet_core._model.alignment import Alignment
from nnet_core._model.conflict import Conflict
from nnet_core._model.runs import FEWEST_RUNS, NotTestable
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.errors import short_list

if TYPE_CHECKING:
    from nnet_core._kinds import Kind

_MOST_CELLS = 5_000_000  # of a larger alignment, evenly spaced sites are looked at
_SUSPECT = 0.1  # the share of a box that composition must explain; in hybrids it is about 0.01
_FEW_SITES = 50  # fewer variable sites may lack singletons by chance


def doubts(test: TreeTest, kind: "Kind") -> Iterator[str]:
    """Warnings for conflicts that may come from linkage, rates, composition or a filter."""
    if not test.conflicts:
        return
    if test.is_linked:
        yield (
            "the sites seem linked over much of the data. If they come from a short piece of a "
            "chromosome, the tree test may have found only the chance history of that piece"
        )
    if test.uneven:
        yield (
            f"the lineages of {_named(test.uneven)} seem fast in some regions and slow in others. "
            "With saturation, that alone can make a conflict. Test each gene by itself, or "
            f"resample loci if there are {FEWEST_RUNS} or more"
        )
    yield from _doubts_of_sequences(test.conflicts, kind)


def _named(numbers: Sequence[int]) -> str:
    which = "conflict" if len(numbers) == 1 else "conflicts"
    return f"{which} {short_list(numbers)}"


def _doubts_of_sequences(conflicts: Sequence[Conflict], kind: "Kind") -> Iterator[str]:
    try:
        alignment = kind.sequences()
    except NotTestable:
        return
    if alignment.alphabet not in ("dna", "protein"):
        return
    states = _states(alignment, kind.settings)
    everywhere = _counts(states, size := len(alignment.states))
    variable = np.count_nonzero(everywhere, axis=1) > 1
    states = states[variable]
    if _lacks_singletons(states, everywhere[variable]):
        yield (
            "the alignment has no singletons. If they were removed, the tree test cannot allow for "
            "saturation, and its conflicts may be false. Test the whole alignment"
        )
    suspect = []
    for number, conflict in enumerate(conflicts, 1):
        sets = conflict.a, conflict.b, conflict.a_sister, conflict.b_sister
        counts = [_counts(states[:, kind.sequences_of(tips)], size) for tips in sets]
        if _share_of_composition(np.array(counts)) >= _SUSPECT:
            suspect.append(number)
    if suspect:
        letters = "bases" if alignment.alphabet == "dna" else "amino acids"
        yield (
            f"the lineages of {_named(suspect)} differ in their shares of the {letters}. "
            "That alone can make a conflict, with no gene flow or recombination"
        )


def _states(alignment: Alignment, settings: Settings) -> Ints:
    """Sites x taxa: the state, from 1, or 0 where it is missing or ambiguous."""
    patterns = alignment.site_pattern[used_sites(alignment, settings)]
    step = len(patterns) * len(alignment.labels) // _MOST_CELLS + 1
    state = np.array([call[0] + 1 if len(call) == 1 else 0 for call in alignment.calls], np.uint8)
    return state[alignment.patterns[patterns[::step]]]


def _counts(states: Ints, size: int) -> Ints:
    """Sites x states: how many taxa have each."""
    return np.stack([np.count_nonzero(states == state + 1, axis=1) for state in range(size)], 1)


def _lacks_singletons(states: Ints, counts: Ints) -> bool:
    """At the variable sites. Twins have none either, so some taxon must be without a twin."""
    if len(states) < _FEW_SITES or ((counts > 1).sum(axis=1) < 2).any():
        return False
    for own in states.T[:: states.shape[1] // 20 + 1, :, None]:
        differs = ((states != own) & (states > 0) & (own > 0)).any(axis=0)
        if np.count_nonzero(~differs) == 1:
            return True
    return False


def _share_of_composition(counts: Ints) -> float:
    """How much of a box is left if each set's sites are shuffled, on the side where that is more.

    `counts` is 4 sets x sites x states, for a, b, a's sister and b's sister. One side of their box
    joins a with b, and the other joins a with its sister. Without either, there is no box.
    """
    counts = counts[:, counts.any(axis=2).all(axis=0)]
    a, b, a_sister, b_sister = counts / counts.sum(axis=2, keepdims=True)
    sides = (a - a_sister, b - b_sister), (a - b, a_sister - b_sister)
    return max(_share_of_means(*side) for side in sides)


def _share_of_means(one: Floats, other: Floats) -> float:
    side = float(np.vdot(one, other))
    return float(one.sum(axis=0) @ other.sum(axis=0)) / len(one) / side if side > 0 else 0.0
