"""Gathering the trees of a file, with one number for each taxon."""

from array import array
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nnet_core._model.gene_trees import GeneTrees
from nnet_core._read.cells import check_size
from nnet_core._read.trees.newick import BrokenTree, Clades
from nnet_core._settings import Settings
from nnet_core._util.errors import warn

_TIPS_AT_ONCE = 2**17


class _Numbers(dict[str, int]):
    """Numbers the names as they come. In Newick, a_b and 'a b' are the same name."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._unspaced: dict[str, int] = {}

    def __missing__(self, name: str) -> int:
        self[name] = number = self._unspaced.setdefault(name.replace(" ", "_"), len(self.names))
        if number == len(self.names):
            check_size(number + 1)
            self.names.append(name)
        self.names[number] = min(name, self.names[number])  # whichever came first in the file
        return number


class Collector:
    def __init__(self) -> None:
        self._numbers = _Numbers()
        self._parts: list[GeneTrees] = []
        self._negative = 0
        self._start_part()

    @property
    def names(self) -> Sequence[str]:
        return self._numbers.names

    def _start_part(self) -> None:
        self._tips, self._start, self._stop = array("i"), array("i"), array("i")
        self._length = array("d")
        self._trees: list[tuple[int, int, int]] = []  # the line, the tips and the nodes of each

    def add(self, clades: Clades, line: int) -> None:
        tips = list(map(self._numbers.__getitem__, clades.tips))
        if len(set(tips)) < len(tips):
            name = self.names[Counter(tips).most_common(1)[0][0]]
            raise BrokenTree(
                -1,
                f"the name {name!r} appears twice: give each copy a name of its own, and join "
                "the copies of a species with groups and level groups",
            )
        self._tips.fromlist(tips)
        self._start.fromlist(clades.start)
        self._stop.fromlist(clades.stop)
        self._length.fromlist(clades.length)
        self._trees.append((line, len(tips), len(clades.start)))
        if len(self._tips) > _TIPS_AT_ONCE:
            self._end_part()

    def _end_part(self) -> None:
        lines, sizes, nodes = np.array(self._trees).T
        first_tip, first_node = np.append(0, sizes.cumsum()), nodes.cumsum() - nodes
        length = np.array(self._length)
        length[np.isinf(length)] = np.nan
        length[first_node + nodes - 1] = 0  # the root's own is no edge
        # Some programs write every length as 0 for a tree that has none.
        length[np.logical_and.reduceat(~(abs(length) > 0), first_node).repeat(nodes)] = np.nan
        self._negative += int(np.count_nonzero(length < 0))
        before = first_tip[:-1].repeat(nodes)
        clades = before + self._start, before + self._stop, np.maximum(length, 0)
        self._parts.append(GeneTrees.of_clades((), np.array(self._tips), first_tip, clades, lines))
        self._start_part()

    def finish(self, taxa: Sequence[int], settings: Settings) -> tuple[GeneTrees, str]:
        if self._trees:
            self._end_part()
        if self._negative:
            warn(f"negative branch lengths were read as 0 (there are {self._negative:,})")
        trees, self._parts = GeneTrees.joined(tuple(self.names), self._parts), []
        if len(taxa) < len(self.names):
            trees = trees.select(taxa)
        else:
            labels = tuple(self.names[taxon] for taxon in taxa)
            trees = replace(trees, labels=labels, tips=np.argsort(taxa).astype("i")[trees.tips])
        return trees, f"{len(trees):,} tree{'s' * (len(trees) != 1)} of {len(taxa):,} taxa"
