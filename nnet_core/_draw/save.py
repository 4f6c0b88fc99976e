"""Writing a page in the formats asked for."""

from collections.abc import Sequence
from pathlib import Path

from nnet_core._draw.page import Page
from nnet_core._draw.svg import to_svg
from nnet_core._util.files import write_text


def save(page: Page, stem: Path, figures: Sequence[str]) -> str:
    """Write `stem` with each of these extensions. Return the SVG, which the report shows."""
    svg = to_svg(page)
    if "svg" in figures:
        write_text(stem.with_suffix(".svg"), f'<?xml version="1.0" encoding="UTF-8"?>\n{svg}')
    if painted := [stem.with_suffix(f".{kind}") for kind in figures if kind != "svg"]:
        from nnet_core._draw.matplotlib_backend import paint

        paint(page, painted)
    return svg
