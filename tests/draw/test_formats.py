"""The PDF and the PNG show what the SVG holds."""

from dataclasses import replace

import numpy as np
import pytest
from draw.measure import Figure
from draw.poppler import pdf_fonts, pdf_picture, pdf_text, pdf_words
from draw.views import conflict_on, view_of, write
from layout.systems import SMALL, treelike
from PIL import Image, ImageFilter

from nnet_core._store.recognise import looks_like_a_result

pytestmark = pytest.mark.filterwarnings("error")

EUROPEAN = [
    "Müller",
    "Łódź",
    "Ἀθῆναι",
    "Москва",
    "Tiếng_Việt",
    "ǃXóõ",
    "a(b\\c)",
    "♀5×−1",
    "AVATAR",
]
JOINED = ["العربية", "עברית", "Mu\u0308ller", "ქართული", "Հայերեն", *"abcd"]


def blurred(picture, size):
    grey = picture.convert("L").crop((0, 0, *size)).filter(ImageFilter.GaussianBlur(4))
    return np.array(grey, int)


@pytest.mark.parametrize("names", [EUROPEAN, JOINED], ids=["ReportLab", "matplotlib"])
def test_poppler_paints_the_pdf_like_the_png(tmp_path, names):
    splits = treelike(9, 1, tips=0.2)
    splits = replace(splits, weight=splits.weight * np.r_[20, np.ones(len(splits) - 1)])
    view = replace(view_of(splits, names, groups=9), conflicts=(conflict_on(2, (1, 200)),))
    write(view, tmp_path, labels="radial", layout="outline", long_edges="shorten", width=85)
    for stem in "network", "conflicts":
        png = Image.open(tmp_path / f"{stem}.png")
        assert png.info["dpi"] == pytest.approx((300, 300), abs=0.01) and png.width == 1003
        own = blurred(png, png.size)
        poppler = blurred(pdf_picture(tmp_path / f"{stem}.pdf"), png.size)
        assert own.min() < 150 and np.abs(own - poppler).max() < 45
    assert all(map(looks_like_a_result, tmp_path.iterdir()))
    assert {row.split()[-5] for row in pdf_fonts(tmp_path / "network.pdf").splitlines()[2:]} == {
        "yes"
    }


def test_pdf_names_can_be_searched_and_lie_where_those_of_the_svg_do(tmp_path):
    scene = write(view_of(SMALL["every split"], EUROPEAN), tmp_path, figures="pdf", labels="level")
    figure, words = Figure(scene["svg"]), pdf_words(tmp_path / "network.pdf")
    for text in figure.find("names", "text"):
        x = figure.outline_of(text).real - figure.page[0, 0]
        assert words[text.text] == pytest.approx((x.min(), x.max()), abs=1)


def test_a_pdf_holds_more_than_256_different_letters(tmp_path):
    letters = "".join(map(chr, [*range(0x100, 0x1C4), *range(0x400, 0x460)]))
    names = [letters[i::9] for i in range(9)]
    write(view_of(SMALL["every split"], names), tmp_path, figures="pdf", labels="level")
    assert set(names) <= set(pdf_text(tmp_path / "network.pdf").split())
