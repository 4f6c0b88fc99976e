"""Writing a page in the formats asked for. Each library is imported only if it is needed."""

from collections.abc import Sequence
from pathlib import Path

from nnet_core._draw.fonts import is_simple
from nnet_core._draw.page import Page
from nnet_core._draw.svg import to_svg
from nnet_core._util.files import whole_file


def save(page: Page, stem: Path, figures: Sequence[str]) -> str:
    """Write `stem` with each of these extensions. Return the SVG, which the report shows."""
    svg = to_svg(page)
    files = {"svg": f'<?xml version="1.0" encoding="UTF-8"?>\n{svg}'.encode()}
    if "pdf" in figures and is_simple(page.characters()):
        from nnet_core._draw.pdf import to_pdf

        files["pdf"] = to_pdf(page)
    if rest := set(figures) - files.keys():
        files |= _by_matplotlib(page, rest)
    for kind in figures:
        with whole_file(stem.with_suffix(f".{kind}")) as scratch:
            scratch.write_bytes(files[kind])
    return svg


def _by_matplotlib(page: Page, kinds: set[str]) -> dict[str, bytes]:
    from nnet_core._draw.fallback import fonts_for
    from nnet_core._draw.png import to_png

    fonts = fonts_for(page.characters())
    files = {"png": to_png(page, fonts)} if "png" in kinds else {}
    if "pdf" in kinds:
        from nnet_core._draw.matplotlib_pdf import matplotlib_pdf

        files["pdf"] = matplotlib_pdf(page, fonts)
    return files
