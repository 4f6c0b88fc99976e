"""A page as PDF by matplotlib, which is slow but can set text in any script."""

import io
import logging
import warnings

import matplotlib
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

from nnet_core._draw.artists import artists
from nnet_core._draw.fallback import MISSING_GLYPH, Fonts
from nnet_core._draw.page import Page


def matplotlib_pdf(page: Page, fonts: Fonts) -> bytes:
    logging.getLogger("fontTools.subset").setLevel(logging.ERROR)
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", MISSING_GLYPH)
        matplotlib.rcdefaults()
        # Type 42 keeps text editable, but makes a faulty PDF of a font with PostScript outlines.
        matplotlib.rcParams["pdf.fonttype"] = 42 if fonts.true_type else 3
        matplotlib.rcParams["path.simplify"] = False
        width, height = page.size.real / 72, page.size.imag / 72
        figure = Figure(figsize=(width, height), dpi=300)
        to_inches = Affine2D().translate(-page.corner.real, -page.corner.imag)
        place = to_inches.scale(1 / 72, -1 / 72).translate(0, height) + figure.dpi_scale_trans
        for item in page.items():
            for artist in artists(item, place, fonts.families):
                figure.add_artist(artist).set_zorder(1)
        file = io.BytesIO()
        metadata = {"Title": page.title, "Creator": "nnet", "CreationDate": None}
        figure.savefig(file, format="pdf", dpi="figure", metadata=metadata)
        return file.getvalue()
