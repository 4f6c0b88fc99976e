"""The splits of gene trees, and how many trees hold a split."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nnet_core._model.gene_trees import GeneTrees
from nnet_core._model.split_system import smaller_side, split_keys, taxon_tags
from nnet_core._util.arrays import Floats, Ints, Keys
from nnet_core._util.compiling import kernel


def trees_of_groups(trees: GeneTrees, labels: tuple[str, ...], group: Ints) -> GeneTrees:
    """One tip for each group, and only the edges that leave every group whole on one side."""

    def merged(part: GeneTrees) -> GeneTrees:
        tips = group[part.tips]
        tree = np.repeat(np.arange(len(part)), part.sizes())
        _, first, size = np.unique(tree * len(labels) + tips, return_index=True, return_counts=True)
        tags = taxon_tags(len(labels))[tips]
        tags[first] -= tags[first] * size.astype(np.uint64)  # now a whole group sums to zero
        before = _sums_before(tags)
        kept = np.full(len(tips), -1)
        kept[first] = tips[first]
        return part.renamed(labels, kept, before[part.start] == before[part.stop])

    return GeneTrees.joined(labels, map(merged, trees.parts()))


def _sums_before(tags: Keys) -> Keys:
    return np.concatenate([np.zeros(1, np.uint64), tags.cumsum()])


@dataclass(frozen=True, eq=False)
class WholeSplits:
    """The splits of the trees that have all the taxa, the most frequent first."""

    keys: Keys
    count: Ints
    mean_length: Floats  # over the trees that give it a length, or NaN
    edge: Ints  # one of the edges that make it


class TreeSplits:
    def __init__(self, trees: GeneTrees) -> None:
        self._trees, self._tree = trees, trees.tree_of_edge()
        self._tags = taxon_tags(len(trees.labels))
        before = _sums_before(self._tags[trees.tips])
        total = np.diff(before[trees.first_tip])[self._tree]
        self._keys = split_keys(before[trees.stop] - before[trees.start], total)
        self._is_whole = trees.sizes() == len(trees.labels)
        self.whole_trees = int(np.count_nonzero(self._is_whole))

        edges = np.flatnonzero(self._is_whole[self._tree])
        keys, first, split, count = np.unique(self._keys[edges], True, True, True)
        length = trees.length[edges]
        with np.errstate(invalid="ignore"):
            mean = np.bincount(split, np.nan_to_num(length)) / np.bincount(split, length >= 0)
        relative = np.nan_to_num(mean) / np.nanmax(mean, initial=1e-300)
        order = np.lexsort((keys, -relative.round(11), -count))
        self.whole = WholeSplits(keys[order], count[order], mean[order], edges[first[order]])

    def side(self, edge: int) -> Ints:
        """The smaller side of an edge of a tree that has all the taxa."""
        trees = self._trees
        first, stop = trees.first_tip[self._tree[edge] :][:2]
        cycle = trees.tips[first:stop]
        return smaller_side(cycle, trees.start[edge] - first, trees.stop[edge] - first)

    def concordance(self, sides: Sequence[Ints]) -> tuple[Ints, Ints, Floats]:
        """For each split: the trees that hold it, those that are decisive, and the percentage.

        A decisive tree has two taxa on each side, and holds the split if it has that split of the
        taxa in the tree. No tree is decisive for a single taxon's split, which has no percentage.
        """
        trees, sizes = self._trees, np.array([len(side) for side in sides], np.int64)
        members = np.concatenate([np.zeros(0, np.int64), *sides])
        first = np.append(0, sizes.cumsum())
        keys = split_keys(np.diff(_sums_before(self._tags[members])[first]), self._tags.sum()[None])
        order = self.whole.keys.argsort()
        place = self.whole.keys[order].searchsorted
        before = np.append(0, self.whole.count[order].cumsum())
        count = before[place(keys, "right")] - before[place(keys)]
        decisive = self.whole_trees * (sizes > 1)

        first_edge = trees.first_edge()
        for tree in np.flatnonzero(~self._is_whole):
            taxa = trees.tips[trees.first_tip[tree] : trees.first_tip[tree + 1]]
            tags = np.zeros_like(self._tags)
            tags[taxa] = self._tags[taxa]
            own = np.sort(self._keys[first_edge[tree] : first_edge[tree + 1]])
            _add_tree(tags, own, members, first, count, decisive)
        return count, decisive, 100 * count / np.where(decisive, decisive, np.nan)


@kernel
def _add_tree(
    tags: Keys, keys: Keys, members: Ints, first: Ints, count: Ints, decisive: Ints
) -> None:
    """`tags` is 0 for a taxon that the tree lacks, and `keys` are its splits, in order."""
    total, taxa = np.uint64(0), 0
    for tag in tags:
        total, taxa = total + tag, taxa + (tag != 0)
    for split in range(len(count)):
        side, inside = np.uint64(0), 0
        for member in range(first[split], first[split + 1]):
            tag = tags[members[member]]
            side, inside = side + tag, inside + (tag != 0)
        least = min(2, first[split + 1] - first[split])
        if min(inside, taxa - inside) < least:
            continue
        decisive[split] += least == 2
        key, low, high = min(side, total - side), 0, len(keys)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if keys[middle] <= key else (low, middle)
        count[split] += high > 0 and keys[low] == key
