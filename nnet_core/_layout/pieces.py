"""Splits as a figure draws them."""

from dataclasses import dataclass

import numpy as np

from nnet_core._layout.fan import Fan
from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Bools, Floats, Ints

STEM = -1  # in place of a split, for the short line below a root


@dataclass(frozen=True, eq=False)
class Pieces:
    """A piece is a band of parallel edges: a whole split, or one of the two parts of a root's.

    A root counts as one more position at the end of the cycle, so a run may stop at n.
    """

    runs: SplitSystem  # its weights are the lengths as drawn
    fan: Fan
    split: Ints  # for each piece: the split of the network, or STEM
    weight: Floats  # for each piece: its true length

    @classmethod
    def of(cls, splits: SplitSystem) -> "Pieces":
        return cls(splits, Fan(len(splits.cycle)), np.arange(len(splits)), splits.weight)

    def select(self, which: Bools) -> "Pieces":
        return Pieces(self.runs.select(which), self.fan, self.split[which], self.weight[which])

    def is_rooted(self) -> bool:
        return self.fan.period != len(self.runs.cycle)

    def shortened(self) -> Ints:
        """The pieces that are drawn shorter than they are."""
        return np.flatnonzero(self.runs.weight < self.weight)
