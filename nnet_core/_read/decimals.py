"""Long rows of decimal numbers, read several times as fast as NumPy reads them."""

import numpy as np
from numpy.typing import NDArray

from nnet_core._util.arrays import Floats
from nnet_core._util.compiling import kernel, unsigned

_POWERS = np.array([float(10**k) for k in range(23)])  # those that a float holds exactly
_ZERO, _POINT, _PLUS, _MINUS, _E, _SPACE = b"0.+-e "


def decimals(text: str, delimiter: str | None) -> Floats | None:
    """None unless the row is all unsigned numbers of up to 19 digits and a moderate size.

    >>> decimals("0.25,3,1.5E-3", ",").tolist(), decimals("-1,3", ",")
    ([0.25, 3.0, 0.0015], None)
    """
    text = text.strip()
    mark = delimiter or ("\t" if "\t" in text else " ")
    data = np.frombuffer((text + mark).encode(), np.uint8)
    values = np.empty(len(data) // 2)
    count = _parse(data, ord(mark), _POWERS, values) if mark.isascii() else -1
    return values[:count].copy() if count >= 0 else None


@kernel
def _parse(data: NDArray[np.uint8], mark: int, powers: Floats, values: Floats) -> int:
    """`data` ends with the delimiter. Returns the number of values, or −1."""
    at = count = 0
    while at < len(data):
        if data[at] == _SPACE:
            at += 1
            continue
        whole, first, point, digits = unsigned(0), at, -1, 0
        while True:
            digit = unsigned(data[unsigned(at)]) - unsigned(_ZERO)
            if digit < unsigned(10):
                whole = whole * unsigned(10) + digit
                digits += (digits > 0) | (digit > 0)
            elif data[at] == _POINT and point < 0:
                point = at
            else:
                break
            at += 1
        if at - first == (point >= 0) or digits > 19:
            return -1
        places = at - point - 1 if point >= 0 else 0
        if data[at] | 32 == _E:
            sign = -1 if data[at + 1] == _MINUS else 1
            at += 2 if data[at + 1] == _MINUS or data[at + 1] == _PLUS else 1
            first, exponent = at, 0
            while _ZERO <= data[at] < _ZERO + 10 and at < first + 4:
                exponent, at = 10 * exponent + (data[at] - _ZERO), at + 1
            places = places - sign * exponent if at > first else -1
        if data[at] != mark or not 0 <= places < len(powers):
            return -1
        values[count] = _quotient(whole, powers[places])
        at, count = at + 1, count + 1
    return count


@kernel
def _quotient(whole: int, power: float) -> float:
    """Up to 2⁵³ one division rounds correctly (Clinger 1990). Above, its remainder corrects it."""
    if whole <= unsigned(2**53):
        return whole / power
    low = whole & unsigned(2047)
    high = float(whole - low)
    quotient = high / power
    # The exact error of quotient × power, from the halves of each (Dekker 1971).
    a, b = 134217729.0 * quotient, 134217729.0 * power
    a, b = a - (a - quotient), b - (b - power)
    product = quotient * power
    error = a * b - product + a * (power - b) + (quotient - a) * b + (quotient - a) * (power - b)
    return quotient + (high - product - error + float(low)) / power
