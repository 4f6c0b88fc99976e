"""Installed fonts for the characters that DejaVu Sans lacks."""

import logging
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from nnet_core._draw.fonts import FAMILY, advances
from nnet_core._util.errors import short_list, warn

MISSING_GLYPH = r"Glyph \d+ .*missing|Matplotlib currently does not"  # `fonts_for` warns instead


class Fonts(NamedTuple):
    families: tuple[str, ...]  # in the order in which they are tried
    true_type: bool  # whether all have TrueType outlines


def font_properties(families: Sequence[str], size: float) -> font_manager.FontProperties:
    """Upright and plain, whatever the user's matplotlibrc says."""
    plain: dict[str, Any] = dict.fromkeys(["style", "variant", "weight", "stretch"], "normal")
    return font_manager.FontProperties(family=[*families], size=size, **plain)


def fonts_for(characters: set[str]) -> Fonts:
    """DejaVu Sans, then as few fonts as have the characters. Warn of the rest."""
    lacking = {c for c in characters - advances().keys() if _is_visible(c)}
    fonts = _coverage(lacking) if lacking else {}
    families, true_type = [FAMILY], True
    while lacking and fonts:
        logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # of font weights
        path = max(fonts, key=lambda path: len(fonts[path] & lacking))
        if not fonts[path] & lacking:
            break
        lacking -= fonts.pop(path)
        if all(known.fname != path for known in font_manager.fontManager.ttflist):
            font_manager.fontManager.addfont(path)  # matplotlib's list is older than the font
        font = FT2Font(path)
        families.append(font.family_name)
        true_type &= _is_true_type(font)
    if lacking:
        warn(
            f"no installed font has "
            f"{short_list(f'{c} (U+{ord(c):04X})' for c in sorted(lacking))}, so "
            "the PDF and PNG show boxes there: install one that does, or use the SVG"
        )
    return Fonts(tuple(families), true_type)


def _is_true_type(font: FT2Font) -> bool:
    profile = font.get_sfnt_table("maxp")
    return profile is not None and profile["version"][0] == 1


def _is_visible(character: str) -> bool:
    return unicodedata.category(character) != "Cf"


def _coverage(characters: set[str]) -> dict[str, set[str]]:
    """Which of the characters each installed outline font has."""
    coverage = {}
    for path in sorted(font_manager.findSystemFonts()):
        try:
            font = FT2Font(path)
        except (OSError, RuntimeError):  # damaged, or of a kind that FreeType does not read
            continue
        if font.scalable and not font.num_fixed_sizes and "Last Resort" not in font.family_name:
            coverage[path] = {c for c in characters if font.get_char_index(ord(c))}
    return coverage
