"""The boundary of the equal-angle network (Bagci, Bryant, Cetinkaya and Huson 2021)."""

import numpy as np

from nnet_core._layout.fan import Fan, split_vectors
from nnet_core._layout.layout import Layout, Points
from nnet_core._model.split_system import SplitSystem, taxon_tags
from nnet_core._util.arrays import Bools, Ints


def outline(splits: SplitSystem, fan: Fan | None = None) -> Layout:
    """Two edges a split, or one where it crosses no other split and is walked twice."""
    split, outward, gap = boundary_steps(splits)

    # A vertex is the set of runs that hold it, which is named by the sum of their tags.
    tags = taxon_tags(len(splits))[split]
    names = np.cumsum(np.insert(np.where(outward, tags, -tags), 0, 0))
    _, first, vertex = np.unique(names, return_index=True, return_inverse=True)

    steps = np.c_[vertex[:-1], vertex[1:]]
    edges = np.where(outward[:, None], steps, steps[:, ::-1])
    _, once = np.unique(split * len(first) + edges[:, 0], return_index=True)
    tips = vertex[np.searchsorted(gap, splits.positions(), side="right")]
    return Layout(boundary_walk(splits, fan)[first], edges[once], split[once], tips)


def boundary_walk(splits: SplitSystem, fan: Fan | None = None) -> Points:
    """The corners of the outline in order, from the last taxon back to it."""
    split, outward, _ = boundary_steps(splits)
    vectors = split_vectors(splits, fan)[split]
    return np.cumsum(np.insert(np.where(outward, vectors, -vectors), 0, 0))


def boundary_steps(splits: SplitSystem) -> tuple[Ints, Bools, Ints]:
    """Walk round the cycle, out along each split as its run starts and back as it stops.

    For each step: its split, whether it goes out, and the position that it comes before.
    """
    m = len(splits)
    gap = np.concatenate([splits.start, splits.stop])
    other_end = np.concatenate([splits.stop, splits.start])
    outward = np.arange(2 * m) < m
    order = np.lexsort((-other_end, outward, gap))
    return np.tile(np.arange(m), 2)[order], outward[order], gap[order]
