"""Numbers and lists as a sentence has them."""

from collections.abc import Sequence

from nnet_core._model.conflict import LEVEL


def counted(number: int, one: str, many: str = "") -> str:
    """
    >>> counted(1, "site"), counted(1200, "taxon", "taxa")
    ('1 site', '1,200 taxa')
    """
    return f"{number:,} {one if number == 1 else many or f'{one}s'}"


def listed(items: Sequence[str]) -> str:
    """
    >>> listed("a"), listed("abc")
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def power(value: float) -> str:
    """A small number as a paper prints it.

    >>> power(1e-6), power(2.5e-10), power(0.01)
    ('10⁻⁶', '2.5 × 10⁻¹⁰', '0.01')
    """
    digits, _, exponent = f"{value:g}".partition("e")
    if not exponent:
        return digits
    raised = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{digits} × 10{raised}".removeprefix("1 × ")


def p_value(p: float) -> str:
    """Two digits, and more where rounding would take it down to the level of the test.

    >>> p_value(0.4567), p_value(6.12e-5), p_value(0.0503), p_value(0.0)
    ('0.46', '6.1 × 10⁻⁵', '0.0503', '< 10⁻³⁰⁰')
    """
    if p < 1e-300:
        return f"< {power(1e-300)}"
    roundings = (float(f"{p:.{digits}g}") for digits in range(2, 18))
    return power(next(near for near in roundings if (near <= LEVEL) == (p <= LEVEL)))


def p_equals(p: float) -> str:
    return f"p = {p_value(p)}".replace("= <", "<")
