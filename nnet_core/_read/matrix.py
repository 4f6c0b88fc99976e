"""What all distance matrices share: rows of numbers, triangles, and the checks on the result."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from nnet_core._model.alignment import chunks
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError, warn

NO_VALUE = frozenset(["", "NA", "N/A", "#N/A", "NAN", "<NA>", "NULL", "?", "-", "–", "—", ".", "*"])
_NUMBER = re.compile(
    r"(?i)[+-]?(([0-9]++\.?[0-9]*+|\.[0-9]++)(e[+-]?[0-9]++)?|inf(inity)?)", re.ASCII
)
_LONG_ROW = 25_000  # characters, from which a matrix is large enough to pay for Numba's start
_ROUNDING = 1e-6  # of the largest distance
LARGEST = 1e100  # beyond this, sums of squares overflow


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
    """The values of these cells, or the first that is no number."""
    value = {word: number(word) for word in dict.fromkeys(words)}
    wrong = next((word for word, x in value.items() if x is None), None)
    return np.array(list(map(value.get, words)), float) if wrong is None else wrong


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


def checked(matrix: DistanceMatrix, taxa: Sequence[int]) -> DistanceMatrix:
    """These taxa of a matrix as it was written, made whole and exactly symmetric."""
    d, names = matrix
    _mirror_triangle(d)
    if list(taxa) != list(range(len(d))):
        d, names = _reordered(d, taxa), tuple(names[i] for i in taxa)
    diagonal = np.nan_to_num(d.diagonal(), posinf=np.inf)
    np.fill_diagonal(d, 0.0)
    largest = float(np.nanmax(d))
    _check_diagonal(diagonal, largest, names)
    noise = 1e-12 * largest if largest <= LARGEST else 0.0
    if not -noise <= d.min() <= largest <= LARGEST:
        i, j = divmod(int(np.argmin((d >= -noise) & (d <= LARGEST))), len(d))
        found = (
            "missing"
            if np.isnan(d[i, j])
            else f"{'negative' if d[i, j] < 0 else 'too large'} ({d[i, j]:g})"
        )
        raise InputError(
            f"the distance between {names[i]} and {names[j]} is {found}: "
            "correct it, or exclude one of them"
        )
    for rows in chunks(len(d), len(d), 2**20):
        upper, lower = d[rows, rows.start :], d[rows.start :, rows].T
        if (upper != lower).any():
            _check_symmetry(upper, lower, largest, names[rows.start :])
            upper[:] = lower[:] = (upper + lower) / 2
    np.abs(np.maximum(d, 0.0, out=d), out=d)  # no −0.0
    return DistanceMatrix(d, names)


def _reordered(d: Floats, taxa: Sequence[int]) -> Floats:
    """These rows and columns. They are moved within `d`, since a large copy is slow to make."""
    order = np.array([*taxa, *sorted(set(range(len(d))) - set(taxa))])
    done = np.zeros(len(d), bool)
    for first in range(len(d)):
        i, saved = first, d[first].copy()
        while not done[i]:
            d[i], done[i] = (saved if order[i] == first else d[order[i]]).take(order), True
            i = order[i]
    return np.ascontiguousarray(d[: len(taxa), : len(taxa)])


def _mirror_triangle(d: Floats) -> None:
    """Where one triangle is blank, or all zeros, copy the other into it."""
    n = len(d)
    for side in (d, d.T):
        if all(np.isnan(side[i, i + 1 :]).all() for i in range(n)):
            break
    else:
        for side in (d, d.T):
            zeros = n > 3 and not any(side[i, i + 1 :].any() for i in range(n))
            if zeros and 4 * np.count_nonzero(d) > n * n:
                warn("one triangle of the matrix is all zeros, so only the other was read")
                break
        else:
            return
    for i in range(n):
        side[i, i + 1 :] = side[i + 1 :, i]


def _check_diagonal(diagonal: Floats, largest: float, names: Sequence[str]) -> None:
    i = int(np.argmax(np.abs(diagonal)))
    if abs(diagonal[i]) <= _ROUNDING * min(largest, LARGEST):
        return
    if diagonal[i] >= largest and diagonal.min() > 0:
        raise InputError(
            f"this is a similarity matrix, as its diagonal holds its maximum ({diagonal[i]:g}): "
            "turn it into distances, for instance by subtracting each value from the maximum"
        )
    raise InputError(f"the distance from {names[i]} to itself is {diagonal[i]:g}, not 0")


def _check_symmetry(upper: Floats, lower: Floats, largest: float, names: Sequence[str]) -> None:
    """Two values may differ by a hair, or by one in a last decimal that is small enough."""
    gap = np.abs(upper - lower)
    allowed = np.full(gap.shape, _ROUNDING * largest)
    for decimals in range(12, 2, -1):
        if _ROUNDING * largest < (unit := 10.0**-decimals) <= largest / 500:
            rounded = (upper.round(decimals) == upper) | (lower.round(decimals) == lower)
            allowed[rounded] = 1.001 * unit
    if (gap > allowed).any():
        i, j = np.argwhere(gap > allowed)[0]
        raise InputError(
            f"the matrix is not symmetric: {names[i]} to {names[j]} is {upper[i, j]:.10g}, but "
            f"{names[j]} to {names[i]} is {lower[i, j]:.10g}; correct it, or set format to "
            "characters if the table holds characters"
        )
