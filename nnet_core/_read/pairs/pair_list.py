"""The values of a list of pairs. They become a matrix only once it is known to be full enough."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._read.cells import check_size
from nnet_core._read.matrix_values import finish_matrix
from nnet_core._read.pairs.layout import Layout
from nnet_core._settings import Settings
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError

_ALWAYS_FILLED = 500  # taxa; a larger matrix is filled in only if the list has a tenth of it


@dataclass
class PairList:
    layout: Layout
    note: str
    _numbers: dict[str, int] = field(default_factory=dict)
    _taxa: "array[int]" = field(default_factory=lambda: array("i"))  # two for each value
    _values: "array[float]" = field(default_factory=lambda: array("d"))

    @property
    def names(self) -> list[str]:
        return list(self._numbers)

    def add(self, first: str, second: str, value: float) -> None:
        numbers = self._numbers
        if first not in numbers or second not in numbers:
            numbers.setdefault(first, len(numbers))
            numbers.setdefault(second, len(numbers))
            check_size(len(numbers))
        if value == value and not ((first == second or value == 0) and self.layout.is_ani):
            self._taxa.extend((numbers[first], numbers[second]))
            self._values.append(value)

    def finish(self, taxa: Sequence[int], settings: Settings) -> tuple[DistanceMatrix, str]:
        names, place = self.names, np.full(len(self._numbers), -1, np.int32)
        labels = tuple(names[i] for i in taxa)
        place[list(taxa)] = range(len(taxa))
        pairs = place[np.frombuffer(self._taxa, np.intc)].reshape(-1, 2)
        kept = (pairs >= 0).all(axis=1)
        (i, j), values = pairs[kept].T, np.frombuffer(self._values)[kept]
        self._check_absent(i, j, labels, settings)
        d = np.full((len(labels), len(labels)), np.nan)
        d[j, i] = values  # for the pairs that have only one direction
        d[i, j] = values
        if (differs := d[i, j] != values).any():
            k = differs.argmax()
            raise InputError(
                f"the pair {labels[i[k]]} and {labels[j[k]]} appears twice, with {values[k]:g} and "
                f"{d[i[k], j[k]]:g}: keep one"
            )
        absent = np.nan
        if self.layout.is_similarity:
            settings, absent = replace(settings, values="similarity"), np.inf
        return finish_matrix(DistanceMatrix(d, labels), range(len(d)), settings, absent, self.note)

    def _check_absent(self, i: Ints, j: Ints, labels: Sequence[str], settings: Settings) -> None:
        n = len(labels)
        keys = (np.minimum(i, j) * np.int32(n) + np.maximum(i, j))[i != j]
        keys.sort()
        given, possible = np.count_nonzero(np.diff(keys)) + bool(len(keys)), n * (n - 1) // 2
        fillable = n <= _ALWAYS_FILLED or 10 * given >= possible
        if given == possible or (settings.repair and fillable and given):
            return
        low, high = np.divmod(np.unique(keys), n)
        one = int(np.bincount(np.r_[low, high], minlength=n).argmin())
        other = min(set(range(n)) - {one, *high[low == one], *low[high == one]})
        cause = " (ANI programs leave out pairs below about 80%)" * self.layout.is_ani
        repair = ", or set repair to fill in the absent pairs" * bool(fillable and given)
        raise InputError(
            f"the list lacks {possible - given:,} of the {possible:,} pairs of its {n:,} taxa, "
            f"such as {labels[one]} and {labels[other]}{cause}: compare all with all, or exclude "
            f"taxa{repair}"
        )
