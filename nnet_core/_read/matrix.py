"""What all distance matrices share: rows of numbers, and triangles."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from nnet_core._util.arrays import Floats

NO_VALUE = frozenset(["", "NA", "N/A", "#N/A", "NAN", "<NA>", "NULL", "?", "-", "–", "—", ".", "*"])
_NUMBER = re.compile(
    r"(?i)[+-]?(([0-9]++\.?[0-9]*+|\.[0-9]++)(e[+-]?[0-9]++)?|inf(inity)?)", re.ASCII
)
_DIAGONAL_MARK = re.compile(r"-{2,}|\*{2,}")
# A percent sign, or after a fraction its stars of significance or a second value in brackets.
_ANNOTATED = re.compile(r"([0-9.,]++) ?%|(-?[0-9]*+[.,][0-9]++) ?(?:\*++|[\[(][^\])]*+[\])])")
_LONG_ROW = 25_000  # characters, from which a matrix is large enough to pay for Numba's start


def number(cell: str) -> float | None:
    """A cell's value: NaN for a mark of no value, and None for any other text.

    >>> number("0,5"), number("NA"), number("1_000")
    (0.5, nan, None)
    """
    cell = unicodedata.normalize("NFKC", cell).strip().replace(",", ".").replace("−", "-")
    if _NUMBER.fullmatch(cell):
        return float(cell)
    return np.nan if cell.upper() in NO_VALUE else None


def plain_numbers(text: str, delimiter: str | None = None) -> Floats | None:
    """A row of nothing but numbers, at the speed of C."""
    if not text or text.isspace():
        return np.empty(0)
    text = text if delimiter == "," else text.replace(",", ".")
    if len(text) > _LONG_ROW and "." in text:
        from nnet_core._read.decimals import decimals

        if (values := decimals(text, delimiter)) is not None:
            return values
    try:
        return np.loadtxt([text], delimiter=delimiter, comments=None, ndmin=1)
    except ValueError:
        return None


def numbers(words: Sequence[str]) -> Floats | str:
    """The values of these cells of a matrix, or the first that is no number.

    >>> numbers(["---", "99.1 [90.2]", "80%", "0.12**"]).tolist()
    [nan, 99.1, 80.0, 0.12]
    """
    value = {word: _matrix_value(word) for word in dict.fromkeys(words)}
    wrong = next((word for word, x in value.items() if x is None), None)
    return np.array(list(map(value.get, words)), float) if wrong is None else wrong


def _matrix_value(word: str) -> float | None:
    if annotated := _ANNOTATED.fullmatch(word.strip()):
        return number(annotated[1] or annotated[2])
    return np.nan if _DIAGONAL_MARK.fullmatch(word.strip()) else number(word)


def spaced_numbers(text: str) -> Floats | str:
    values = plain_numbers(text)
    return numbers(text.split()) if values is None else values


def row_spans(taxa: int, triangle: str, diagonal: bool) -> list[range]:
    """The columns that each row holds.

    >>> row_spans(3, "lower", diagonal=False)
    [range(0, 0), range(0, 1), range(0, 2)]
    """
    if triangle == "lower":
        return [range(i + diagonal) for i in range(taxa)]
    if triangle == "upper":
        return [range(i + (not diagonal), taxa) for i in range(taxa)]
    return [range(taxa)] * taxa


def assemble(rows: Sequence[Floats], starts: Sequence[int]) -> Floats:
    """A square matrix of rows that begin in these columns, with NaN elsewhere."""
    d = np.full((len(rows), len(rows)), np.nan)
    for i, (row, start) in enumerate(zip(rows, starts, strict=True)):
        d[i, start : start + len(row)] = row
    return d
