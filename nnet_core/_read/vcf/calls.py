"""The distinct genotypes of a VCF, as it spells them."""

import re
from collections.abc import Sequence

import numpy as np

from nnet_core._read.text import fault, shown
from nnet_core._util.arrays import Bools

_CALL = re.compile(r"[/|]?(?:[0-9]{1,6}|\.)(?:[/|](?:[0-9]{1,6}|\.))*")


class Calls:
    """Numbers the calls as they come. Code 0 is the missing call."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.spelled = ["."]
        self.highest = [0]  # the highest allele of each
        self._alleles: list[set[int]] = [set()]
        self._codes = {".": 0}

    def codes(self, calls: list[str], line: int) -> list[int]:
        """For the calls of one record."""
        try:
            return list(map(self._codes.__getitem__, calls))
        except KeyError:
            for name, call in zip(self.names, calls, strict=True):
                if call not in self._codes:
                    self._add(call, name, line)
            return self.codes(calls, line)

    def _add(self, call: str, name: str, line: int) -> None:
        if not _CALL.fullmatch(call):
            raise fault(line, f"expected a genotype such as 0/1 for {name}, found {shown(call)}")
        self._codes[call] = len(self.spelled)
        self.spelled.append(call)
        self._alleles.append(set(map(int, re.findall("[0-9]+", call))))
        self.highest.append(max(self._alleles[-1], default=0))

    def hold_any(self, codes: np.ndarray, alleles: frozenset[int]) -> Bools:
        """Whether each of these calls has one of the alleles."""
        holds = np.zeros(len(self.spelled), bool)
        for code in np.flatnonzero(np.bincount(codes.ravel())).tolist():
            holds[code] = not alleles.isdisjoint(self._alleles[code])
        return holds[codes]

    def symbols(self) -> list[str]:
        """As `Cells` spells genotypes: without phase or leading zeros, and always with a slash."""
        return [re.sub(r"\b0+\B", "", call).replace("|", "/") + "/" for call in self.spelled]
