"""distances.tsv. Python formats some two million numbers a second, and it can hold 400 million."""

from collections.abc import Sequence
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from nnet_core._util.arrays import Floats
from nnet_core._util.compiling import kernel, unsigned
from nnet_core._write.tables import line

_DIGITS = 15
_POWERS = np.array([float(10**k) for k in range(23)])  # those that a float holds exactly
_TAB, _POINT, _ZERO = b"\t.0"


def write_matrix(file: BinaryIO, labels: Sequence[str], distances: Floats) -> None:
    file.write(line(["taxon", *labels]).encode())
    text = np.empty(len(labels) * 32, np.uint8)
    for label, row in zip(labels, distances, strict=True):
        file.write(line([label])[:-1].encode())
        if (length := _plain_decimals(row, _POWERS, text)) >= 0:
            file.write(text.data[:length])
        else:
            file.write("".join(f"\t{x:.{_DIGITS}g}" for x in row.tolist()).encode())
        file.write(b"\n")


@kernel
def _plain_decimals(row: Floats, powers: Floats, text: NDArray[np.uint8]) -> int:
    """Write a tab and digits for each number. Returns the length, or −1 for want of exponents."""
    at, ten, scale = 0, unsigned(10), _DIGITS  # the last number's scale most often serves
    for x in row:
        digits, places, width = unsigned(0), 0, 1
        if x != 0:
            if not 1e-7 <= x < 1e14:
                return -1
            while x * powers[scale] >= 10**_DIGITS:
                scale -= 1
            while x * powers[scale] < 10 ** (_DIGITS - 1):
                scale += 1
            digits, places = unsigned(x * powers[scale] + 0.5), scale
            width = max(_DIGITS - scale + (digits >= unsigned(10**_DIGITS)), 1)
            if places >= 8 and digits % unsigned(10**8) == 0:
                digits, places = digits // unsigned(10**8), places - 8
            while places > 0 and digits % ten == 0:
                digits, places = digits // ten, places - 1
        text[at] = _TAB
        point = at + width + 1
        text[point] = _POINT
        end = point + places + (places > 0)
        for i in range(end - 1, at, -1):
            if i != point:
                text[unsigned(i)] = _ZERO + digits % ten
                digits //= ten
        at = end
    return at
