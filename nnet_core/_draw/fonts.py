"""The width of text in DejaVu Sans. It comes with matplotlib, so every machine has the same."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

FAMILY = "DejaVu Sans"
FOREIGN_WIDTH = 1.15  # room for a character that some other font must supply, in font sizes
# Latin, Greek, Cyrillic and signs. Their characters neither join nor run from right to left.
_SIMPLE = re.compile("[ -\xac\xae-\u02ff\u0370-\u0482\u1e00-\u1fff\u2010-\u2027\u2100-\u27bf]*")


def font_file() -> Path:
    """Found without importing matplotlib, which takes longer than most figures do."""
    package = find_spec("matplotlib")
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"


@cache
def advances() -> dict[str, float]:
    """The width of each character that the font has, in font sizes."""
    from fontTools.ttLib import TTFont

    with TTFont(font_file(), lazy=True) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@cache
def kerning() -> dict[str, float]:
    """For pairs of characters such as "Te": what is added to the space between them."""
    from fontTools.ttLib import TTFont

    with TTFont(font_file(), lazy=True) as font:
        em, pairs = font["head"].unitsPerEm, font["kern"].kernTables[0].kernTable
        character = {glyph: chr(code) for code, glyph in font.getBestCmap().items()}
        return {
            character[left] + character[right]: shift / em
            for (left, right), shift in pairs.items()
            if left in character and right in character
        }


def is_simple(characters: set[str]) -> bool:
    """Whether the font has these characters, and they can simply be set one after another."""
    return characters <= advances().keys() and bool(_SIMPLE.fullmatch("".join(characters)))


def text_width(text: str, size: float = 1) -> float:
    widths = advances()
    return size * sum(widths.get(character, FOREIGN_WIDTH) for character in printable(text))


def wrapped(text: str, size: float, width: float) -> list[str]:
    """The text as lines that are at most so wide, unless a single word is wider."""
    lines: list[str] = []
    for word in text.split(" "):
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [line.replace("\xa0", " ") for line in lines]  # they only had to prevent breaks


def printable(text: str) -> str:
    r"""One line that XML can hold: breaks become spaces, and control codes become �.

    >>> printable("a\tb\x00")
    'a b�'
    """
    line = re.sub("[\t\n\r\u2028\u2029]", " ", text)
    return re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", line)
