"""A page as PDF or PNG, by matplotlib."""

import logging
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

from nnet_core._draw.artists import artists
from nnet_core._draw.fallback import font_settings
from nnet_core._draw.page import Page
from nnet_core._util.files import whole_file

DPI = 300
MAX_PIXELS = 10_000  # along a side, which only absurdly long names reach
_STYLE: dict[Any, Any] = {
    "text.hinting": "none",  # hinting would change the widths that were measured
    "path.snap": False,
    "path.simplify": False,
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "pdf": {"metadata": {"Creator": "nnet", "CreationDate": None}},
    "png": {"metadata": {"Software": "nnet"}, "pil_kwargs": {"compress_level": 3}},
}


def paint(page: Page, paths: Sequence[Path]) -> None:
    fonts = font_settings(page.characters())
    for chatty in ("fontTools.subset", "matplotlib.font_manager"):
        logging.getLogger(chatty).setLevel(logging.ERROR)
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing|Matplotlib currently does not")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE | fonts)
        width, height = page.size.real / 72, page.size.imag / 72
        figure = Figure(figsize=(width, height))
        to_inches = Affine2D().translate(-page.corner.real, -page.corner.imag)
        place = to_inches.scale(1 / 72, -1 / 72).translate(0, height) + figure.dpi_scale_trans
        for item in page.items():
            for artist in artists(item, place, fonts["font.family"]):
                figure.add_artist(artist).set_zorder(1)
        dpi = min(DPI, MAX_PIXELS / max(width, height))
        for path in paths:
            kind = path.suffix[1:]
            with whole_file(path) as scratch:
                figure.savefig(scratch, format=kind, dpi=dpi, **_OPTIONS[kind])
