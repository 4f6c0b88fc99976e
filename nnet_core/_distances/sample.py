"""An alignment as the models see it."""

import math
from collections.abc import Iterable, Iterator

from nnet_core._model.alignment import GAP, Alignment, chunks
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError


class Sample:
    """Some taxa of an alignment, with each call as whole shares of `scale`.

    `states` are those that count. A gap is among them only if it is a state and `gaps` is true.
    """

    def __init__(self, alignment: Alignment, taxa: Ints, gaps: bool = True) -> None:
        self.alignment, self.taxa = alignment, taxa
        self.states = [i for i, state in enumerate(alignment.states) if gaps or state != GAP]
        self.scale = math.lcm(*(len(call) for call in alignment.calls if call))
        if self.scale * alignment.sites > 2**46:
            raise InputError("the calls have too many different ploidies to be compared exactly")
        self.holders: list[dict[int, int]] = [{} for _ in alignment.states]
        for code, call in enumerate(alignment.calls):
            for state in set(call):
                self.holders[state][code] = call.count(state) * self.scale // len(call)

    def shares(self, states: Iterable[int]) -> dict[int, int]:
        """How much of each call these states make up, for the calls that hold any."""
        total: dict[int, int] = {}
        for state in states:
            for code, share in self.holders[state].items():
                total[code] = total.get(code, 0) + share
        return total

    def blocks(self) -> Iterator[Ints]:
        """The patterns, in chunks. Few calls need few passes, which are quickest on small ones."""
        patterns = self.alignment.patterns
        every_taxon = len(self.taxa) == patterns.shape[1]
        cells = 2**19 if len(self.alignment.calls) < 32 else 2**22
        for part in chunks(len(patterns), patterns.shape[1], cells):
            yield patterns[part] if every_taxon else patterns[part].take(self.taxa, axis=1)
