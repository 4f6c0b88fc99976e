"""Parsers for the value of one setting, as YAML, a sheet, a flag or Python gives it.

Each returns the value in its one proper form, or raises ValueError with what it expected.
"""

import codecs
import math
import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

Parser = Callable[[Any], Any]
NAME = r"[\w.-]+"
TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Choice:
    values: tuple[str, ...]

    def __call__(self, value: Any) -> str:
        word = str(value).strip().lower().replace("_", "-")
        if word not in self.values:
            raise ValueError(f"one of {', '.join(self.values)}")
        return word


def choice(values: str) -> Choice:
    return Choice(tuple(values.split()))


def _is(value: Any, word: str) -> bool:
    return isinstance(value, str) and value.strip().lower() == word


def optional(parse: Parser, word: str = "none") -> Parser:
    """Let `word`, or no value at all, stand for None."""

    def parse_optional(value: Any) -> Any:
        try:
            return None if value is None or _is(value, word) else parse(value)
        except ValueError as expected:
            raise ValueError(f"{expected}, or {word}") from None

    return parse_optional


def _real(value: Any) -> float:
    """A number, a fraction such as 1/3, or a decimal comma as in 0,5; else NaN."""
    text = str(value).strip()
    if not re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):  # 1,000 may be a thousand or one
        text = text.replace(",", ".")
    try:
        return float(Fraction(text) if re.fullmatch(r"\d+/\d+", text) else text)
    except (ValueError, ArithmeticError):
        return math.nan


def number(accepts: Callable[[float], bool], expected: str) -> Parser:
    def parse_number(value: Any) -> float:
        real = _real(value)
        if not (math.isfinite(real) and accepts(real)):
            raise ValueError(expected)
        return real

    return parse_number


def integer(low: int, high: int) -> Parser:
    def parse_integer(value: Any) -> int:
        text = str(value).strip()
        if re.fullmatch(r"\d{1,3}([,\s]\d{3})+", text):  # as a spreadsheet groups thousands
            text = re.sub(r"\D", "", text)
        whole = re.fullmatch(r"\+?(\d{1,20})(?:[.,]0{1,2})?", text)
        if not whole or not low <= int(whole[1]) <= high:
            raise ValueError(f"a whole number from {low:,} to {high:,}")
        return int(whole[1])

    return parse_integer


def boolean(value: Any) -> bool:
    word = str(value).strip().lower()
    if word not in TRUTH:
        raise ValueError("true or false")
    return TRUTH[word]


def path(value: Any) -> Path:
    if not isinstance(value, str | os.PathLike) or not str(value).strip() or "\0" in str(value):
        raise ValueError("the path of a file")
    return Path(os.path.expanduser(value))


def name(value: Any) -> str:
    text = str(value).strip()
    if not re.fullmatch(NAME, text) or not text.strip("."):
        raise ValueError("a name made of letters, digits, '_', '.' and '-'")
    return text


def _items(value: Any) -> list[str]:
    if value is None or value is False or _is(value, "none"):
        return []
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value]
    return [item.strip() for item in str(value).split(",") if item.strip()]


def words(value: Any) -> tuple[str, ...]:
    """Names of taxa or columns, or cell values. Their order has no meaning."""
    return tuple(sorted(set(_items(value))))


def any_of(values: str) -> Parser:
    known = values.split()

    def parse_any(value: Any) -> tuple[str, ...]:
        wanted = {word for item in _items(value) for word in item.lower().split()} - {"none"}
        if not wanted <= set(known):
            raise ValueError(f"any of {', '.join(known)}, or none")
        return tuple(word for word in known if word in wanted)

    return parse_any


def text(value: Any) -> str:
    if not str(value).strip():
        raise ValueError("some text")
    return str(value).strip()


def codec(value: Any) -> str:
    try:
        "".encode(str(value).strip())  # refuses the codecs that are not for text, too
        return codecs.lookup(str(value).strip()).name
    except (LookupError, ValueError):
        raise ValueError("a Python codec such as cp1251 or shift_jis") from None


def keep_sites(value: Any) -> str:
    """
    >>> keep_sites("Variable"), keep_sites([2, 1])
    ('variable', '1,2')
    """
    items = sorted({item.lower() for item in _items(value)})
    if items in (["all"], ["variable"], ["informative"]) or (items and set(items) <= set("123")):
        return ",".join(items)
    raise ValueError("all, variable, informative, or codon positions such as 1,2")


def thin(value: Any) -> int | str:
    try:
        return "locus" if _is(value, "locus") else integer(0, 2_000_000_000)(value)
    except ValueError as expected:
        raise ValueError(f"{expected}, or locus") from None


def reduction(value: Any) -> tuple[float, ...]:
    parts = (1 / 3,) * 3 if _is(value, "thirds") else tuple(map(_real, _items(value)))
    if len(parts) != 3 or not all(part > 0 for part in parts) or abs(sum(parts) - 1) > 1e-6:
        raise ValueError("three positive numbers that sum to 1, such as 0.5,0.25,0.25")
    return parts
