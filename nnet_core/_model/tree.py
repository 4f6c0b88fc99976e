"""A tree on the taxa."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nnet_core._model.split_system import SplitSystem, split_keys, taxon_tags
from nnet_core._util.arrays import Floats, Ints, Keys


@dataclass(frozen=True, eq=False)
class Tree:
    """Nodes 0 to `taxa` − 1 are the taxa. Children come before parents, so the root is last."""

    taxa: int
    parent: Ints  # −1 for the root
    length: Floats  # of the branch above each node; NaN where there is none

    @classmethod
    def of(cls, taxa: int, children: Mapping[int, Sequence[int]], root: int) -> "Tree":
        """The tree, without lengths, whose inner nodes have any numbers but those of the taxa."""
        inner = [root] if root >= taxa else []
        for node in inner:
            inner += [child for child in children[node] if child >= taxa]
        number = {node: new for new, node in enumerate([*range(taxa), *inner[::-1]])}
        parent = np.full(len(number), -1)
        for node in inner:
            parent[[number[child] for child in children[node]]] = number[node]
        return cls(taxa, parent, np.full(len(parent), np.nan))

    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.parent]
        for node, parent in enumerate(self.parent[:-1].tolist()):
            children[parent].append(node)
        return children

    def runs(self) -> tuple[Ints, list[int], list[int]]:
        """An order of the taxa, and for each node the start and stop of its taxa in that order."""
        parents = self.parent[:-1].tolist()
        size = [1] * self.taxa + [0] * (len(self.parent) - self.taxa)
        start = [0] * len(size)
        for node, parent in enumerate(parents):
            start[node] = size[parent]
            size[parent] += size[node]
        for node in reversed(range(len(parents))):
            start[node] += start[parents[node]]
        return np.argsort(start[: self.taxa]), start, np.add(start, size).tolist()

    def distances(self) -> Floats:
        """Taxa × taxa: the length of the path between each two."""
        order, *bounds = self.runs()
        start, stop = np.array(bounds)[:, :-1]
        last = stop == self.taxa  # such a run is spelled by its other side
        start, stop = np.where(last, 0, start), np.where(last, start, stop)
        return SplitSystem(order, start, stop, self.length[:-1]).distances()

    def keys(self) -> Keys:
        """The key of the split above each node, as `SplitSystem.keys` gives it."""
        below = taxon_tags(self.taxa).tolist() + [0] * (len(self.parent) - self.taxa)
        for node, parent in enumerate(self.parent[:-1].tolist()):
            below[parent] = (below[parent] + below[node]) % 2**64
        sums = np.array(below, np.uint64)
        return split_keys(sums, sums[-1:])


Guide = Ints | Tree | None  # the user's cycle or tree


def relabel_guide(guide: Guide, order: Ints) -> Guide:
    """The guide for the matrix whose taxon i is the former taxon `order[i]`."""
    if isinstance(guide, Tree):
        nodes = np.concatenate([order, np.arange(guide.taxa, len(guide.parent))])
        return Tree(guide.taxa, guide.parent[nodes], guide.length[nodes])
    return None if guide is None else np.argsort(order)[guide]


def pack_guide(guide: Guide) -> dict[str, np.ndarray]:
    """Arrays to store beside others. Their names start with `guide_`."""
    if isinstance(guide, Tree):
        return {
            "guide_taxa": np.array(guide.taxa),
            "guide_parent": guide.parent,
            "guide_length": guide.length,
        }
    return {} if guide is None else {"guide_cycle": guide}


def unpack_guide(arrays: Mapping[str, np.ndarray]) -> Guide:
    if "guide_parent" in arrays:
        return Tree(int(arrays["guide_taxa"]), arrays["guide_parent"], arrays["guide_length"])
    return arrays.get("guide_cycle")
