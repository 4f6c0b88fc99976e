"""Many unrooted trees, each on some of the same taxa."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nnet_core._util.arrays import Bools, Floats, Ints

_TIPS_AT_ONCE = 2**18


@dataclass(frozen=True, eq=False, repr=False)
class GeneTrees:
    """Unrooted trees, which may have polytomies and may lack some taxa.

    `labels` are the names of all taxa, in code-point order, and `len(trees)` is the number of
    trees. The other attributes and the methods are not public, and may change.
    """

    labels: tuple[str, ...]
    # The tips of all trees, one tree after another, in an order in which each clade is a run.
    tips: Ints
    first_tip: Ints  # for each tree, and then the end
    # An edge cuts the run tips[start:stop] from the rest of its tree. No run has its tree's last
    # tip, so an edge has one spelling. The edges are sorted by start, and then longest run first.
    start: Ints
    stop: Ints
    length: Floats  # NaN where the file gives none
    lines: Ints  # the line of the file on which each tree starts

    def __len__(self) -> int:
        return len(self.first_tip) - 1

    def __repr__(self) -> str:
        return f"<GeneTrees: {len(self):,} trees of {len(self.labels):,} taxa>"

    @classmethod
    def of_clades(
        cls,
        labels: tuple[str, ...],
        tips: Ints,
        first_tip: Ints,
        clades: tuple[Ints, Ints, Floats],
        lines: Ints,
    ) -> "GeneTrees":
        """From the start, stop and length of clades in any order.

        Clades that make the same split, such as the two at a root, become one edge.
        """
        start, stop, length = (column[clades[0] < clades[1]] for column in clades)
        tree = first_tip.searchsorted(start, "right") - 1
        has_last = stop == first_tip[tree + 1]
        start, stop = np.where(has_last, first_tip[tree], start), np.where(has_last, start, stop)
        real, base = start < stop, len(tips) + 1
        keys = start[real].astype(np.int64) * base + (base - 1 - stop[real])
        found, edge = np.unique(keys, return_inverse=True)
        start, stop = (found // base).astype(np.int32), (base - 1 - found % base).astype(np.int32)
        length = np.bincount(edge, length[real], len(found)).astype(np.float64)
        return cls(labels, tips.astype(np.int32), first_tip, start, stop, length, lines)

    @classmethod
    def joined(cls, labels: tuple[str, ...], parts: Iterable["GeneTrees"]) -> "GeneTrees":
        columns, before = [], 0
        for p in parts:
            ends, start, stop = p.first_tip[1:] + before, p.start + before, p.stop + before
            columns.append((p.tips, ends, start, stop, p.length, p.lines))
            before += len(p.tips)
        tips, ends, *rest = map(np.concatenate, zip(*columns, strict=True))
        return cls(labels, tips, np.append(0, ends), *rest)

    def parts(self) -> Iterator["GeneTrees"]:
        """Some trees at a time, so that temporary arrays stay small."""
        cuts = np.flatnonzero(np.diff(self.first_tip[:-1] // _TIPS_AT_ONCE)) + 1
        first_edge = self.first_edge()
        for a, b in pairwise([0, *cuts.tolist(), len(self)]):
            low, high = self.first_tip[[a, b]].tolist()
            edges = slice(first_edge[a], first_edge[b])
            yield GeneTrees(
                self.labels,
                self.tips[low:high],
                self.first_tip[a : b + 1] - low,
                self.start[edges] - low,
                self.stop[edges] - low,
                self.length[edges],
                self.lines[a:b],
            )

    def sizes(self) -> Ints:
        """The number of tips of each tree."""
        return np.diff(self.first_tip)

    def first_edge(self) -> Ints:
        """The index of each tree's first edge, and then the end."""
        return self.start.searchsorted(self.first_tip.astype(self.start.dtype))

    def tree_of_edge(self) -> Ints:
        return np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.first_edge()))

    def is_inner(self) -> Bools:
        """Whether each edge has two or more tips on both sides."""
        run = self.stop - self.start
        return (run > 1) & (run < self.sizes()[self.tree_of_edge()] - 1)

    def missing(self) -> Floats:
        """The share of the trees that lack each taxon."""
        return (len(self) - np.bincount(self.tips, minlength=len(self.labels))) / len(self)

    def select(self, taxa: Sequence[int] | Ints) -> "GeneTrees":
        """The trees on these taxa, in this order. A tree that has none of them is left out."""
        labels = tuple(self.labels[taxon] for taxon in taxa)
        number = np.full(len(self.labels), -1)
        number[np.asarray(taxa)] = np.arange(len(labels))
        parts = (part.renamed(labels, number[part.tips]) for part in self.parts())
        return GeneTrees.joined(labels, parts)

    def renamed(
        self, labels: tuple[str, ...], tips: Ints, edges: Bools | slice = slice(None)
    ) -> "GeneTrees":
        """With only these `edges`, and with new taxa at the tips. A tip of -1 is removed."""
        before = np.append(0, np.cumsum(tips >= 0))
        first_tip = before[self.first_tip]
        left = np.diff(first_tip) > 0
        clades = before[self.start[edges]], before[self.stop[edges]], self.length[edges]
        first_tip = first_tip[np.append(left, True)]
        return GeneTrees.of_clades(labels, tips[tips >= 0], first_tip, clades, self.lines[left])
