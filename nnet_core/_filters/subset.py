"""Data with fewer taxa or sites, as a file with only those would give them."""

from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from nnet_core._model.alignment import Alignment, chunks, distinct_rows
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._util.arrays import Bools
from nnet_core._util.errors import InputError, short_list, warn


def select_taxa(data: Alignment | DistanceMatrix | GeneTrees, kept: Bools) -> Any:
    """Data of the same type. An alignment may then hold a pattern twice, until it is compacted."""
    if kept.all():
        return data
    if isinstance(data, GeneTrees):
        return data.select(np.flatnonzero(kept))
    labels = tuple(compress(data.labels, kept))
    if isinstance(data, DistanceMatrix):
        return DistanceMatrix(data.distances[np.ix_(kept, kept)], labels)
    ploidy = data.ploidy
    return replace(
        data,
        labels=labels,
        patterns=data.patterns.compress(kept, axis=1),
        populations=data.populations and tuple(compress(data.populations, kept)),
        ploidy=ploidy.compress(kept, axis=1) if isinstance(ploidy, np.ndarray) else ploidy,
    )


def with_only(data: Alignment | DistanceMatrix | GeneTrees, kept: Bools) -> Any:
    """The data of these taxa, ready for use."""
    left = select_taxa(data, kept)
    return compacted(left) if isinstance(left, Alignment) and left is not data else left


def compacted(alignment: Alignment) -> Alignment:
    """Without the taxa, patterns, calls and states that no site uses any more."""
    alignment = _distinct_patterns(alignment)
    has_data = np.asarray(alignment.patterns.any(axis=0))
    if not has_data.all():
        if (left := np.count_nonzero(has_data)) < 2:
            raise InputError(
                f"{left or 'none'} of the {len(has_data):,} taxa has data at the sites that the "
                "filters leave, which is too few for a network: choose milder filters"
            )
        names = short_list(compress(alignment.labels, ~has_data))
        warn(f"left out for having no data at the sites that the filters leave: {names}")
        alignment = select_taxa(alignment, has_data)
    return _used_calls(alignment)


def _distinct_patterns(alignment: Alignment) -> Alignment:
    used = alignment.counts > 0
    patterns = alignment.patterns if used.all() else alignment.patterns[used]
    first, kind = distinct_rows(patterns)
    number = np.full(len(used) + 1, -1, np.int32)  # the last entry is for the sites at -1
    number[:-1][used] = kind
    return replace(alignment, patterns=patterns[first], site_pattern=number[alignment.site_pattern])


def _used_calls(alignment: Alignment) -> Alignment:
    """Which models suit the data depends on its calls and states."""
    patterns, states = alignment.patterns, alignment.states
    used = np.arange(len(alignment.calls)) == 0
    for part in chunks(*patterns.shape):
        used[patterns[part]] = True
        if used.all():
            return alignment
    calls = tuple(compress(alignment.calls, used))
    if alignment.alphabet not in ("dna", "protein"):
        found = sorted({state for call in calls for state in call})
        number = {state: i for i, state in enumerate(found)}
        calls = tuple(tuple(number[state] for state in call) for call in calls)
        states = tuple(states[state] for state in found)
    codes = (np.cumsum(used) - 1).astype(np.min_scalar_type(len(calls)))
    return replace(alignment, states=states, calls=calls, patterns=codes[patterns])
