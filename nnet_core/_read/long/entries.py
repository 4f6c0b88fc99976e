"""The rows of a long table, gathered into a table with a row a language."""

import unicodedata
from collections.abc import Collection, Iterable

import numpy as np

from nnet_core._read.cells import Cells, check_filled, check_size
from nnet_core._read.text import fault
from nnet_core._util.errors import InputError, short_list, warn

_MOST_VALUES = 200  # of one language for one feature


class Entries:
    def __init__(self) -> None:
        self._languages: dict[str, int] = {}
        self._features: dict[str, dict[int, tuple[str, ...]]] = {}  # each language's values

    def add(self, line: int, language: str, feature: str, values: Iterable[str]) -> None:
        if not language or not feature:
            lacking = "feature or concept" if language else "language"
            raise fault(line, f"expected a {lacking}, found an empty cell")
        row = self._languages.setdefault(language, len(self._languages))
        known = self._features.setdefault(feature, {})
        check_size(len(self._languages), len(self._features))
        for value in values:
            if value not in known.get(row, ()):
                known[row] = (*known.get(row, ()), value)
            if len(known[row]) > _MOST_VALUES:
                raise fault(line, f"{language} has over {_MOST_VALUES} values for {feature}")

    def any(self) -> bool:
        return any(self._features.values())

    def discard(self, values: Collection[str]) -> None:
        for known in self._features.values():
            for row, own in known.items():
                known[row] = tuple(value for value in own if value not in values)

    def cells(self, unit: str, title: str) -> Cells:
        """The features are sorted by name, so that the order of the rows changes nothing."""
        if not self._features:
            raise InputError("expected rows below the header, found none")
        _warn_of_spellings(self._languages, "taxa")
        _warn_of_spellings(self._features, unit)
        columns = [self._features[name] for name in sorted(self._features)]
        check_filled(len(columns) * len(self._languages), sum(map(len, columns)))
        if not any(len(set(known.values()) - {()}) > 1 for known in columns):
            warn(
                f"the languages differ in none of the {unit}: a pair without a row is missing "
                "data, so a table of what is present needs rows for what is absent too"
            )
        binary = all(set(own) <= {"0", "1"} for known in columns for own in known.values())
        calls: dict[tuple[str, ...], int] = {(): 0}
        coded = []
        for known in columns:
            # Values are compared only within a feature, so each feature can use the same states.
            values = sorted({value for own in known.values() for value in own})
            state = {value: value if binary else str(i) for i, value in enumerate(values, 1)}
            sets = (tuple(sorted(map(state.__getitem__, own))) for own in known.values())
            coded.append([calls.setdefault(call, len(calls)) for call in sets])
        table = np.zeros((len(columns), len(self._languages)), np.min_scalar_type(len(calls)))
        for column, known, codes in zip(table, columns, coded, strict=True):
            column[list(known)] = codes
        symbols = [" ".join(call) or "?" for call in calls]
        cells = Cells(list(self._languages), table.T, symbols, "standard", unit=unit)
        cells.meanings = dict(zip(symbols, calls, strict=True))
        several = sum(len(own) > 1 for known in columns for own in known.values())
        cells.note = f"from the column {title}"
        cells.note += f", {several:,} cells with several values" if several else ""
        return cells


def _warn_of_spellings(names: Iterable[str], unit: str) -> None:
    """A name is typed in many rows, and a slip in one of them would make another name."""
    spellings: dict[str, list[str]] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        spellings.setdefault(plain, []).append(name)
    if alike := [" and ".join(own) for own in spellings.values() if len(own) > 1]:
        warn(
            f"names that differ only in case, in a final dot or in the coding of their letters "
            f"were read as different {unit}: {short_list(alike)}"
        )
