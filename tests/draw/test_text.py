import matplotlib
import pytest
from draw.measure import Figure
from draw.poppler import pdf_fonts, pdf_picture, pdf_text
from draw.views import HOSTILE, view_of, write
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from layout.systems import SMALL
from matplotlib import font_manager

from nnet_core._util.errors import DataWarning

pytestmark = pytest.mark.filterwarnings("error")
ALL = ["svg", "pdf", "png"]


def make_font(path, family, characters):
    """A font in which each character is a black square; PostScript outlines if it is .otf."""
    true_type = path.suffix == ".ttf"
    names = [".notdef", *(f"uni{ord(c):04X}" for c in characters)]
    builder = FontBuilder(1000, isTTF=true_type)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict(zip(map(ord, characters), names[1:], strict=True)))
    glyphs = {}
    for name in names:
        pen = TTGlyphPen(None) if true_type else T2CharStringPen(1000, None)
        pen.moveTo((100, 0))
        for corner in (100, 700), (900, 700), (900, 0):
            pen.lineTo(corner)
        pen.closePath()
        glyphs[name] = pen.glyph() if true_type else pen.getCharString()
    if true_type:
        builder.setupGlyf(glyphs)
    else:
        builder.setupCFF(family, {"FullName": family}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 100)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", "psName": family})
    builder.setupOS2(sTypoAscender=800, sTypoDescender=-200, sCapHeight=700, sxHeight=500)
    builder.setupPost()
    builder.save(path)
    return str(path)


@pytest.fixture
def install(monkeypatch):
    """Make these files the machine's only fonts, for the length of a test."""
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [*font_manager.fontManager.ttflist])
    return lambda *paths: monkeypatch.setattr(font_manager, "findSystemFonts", lambda: paths)


@pytest.mark.parametrize("kind", ["ttf", "otf"])
def test_hostile_names_come_out_as_typed(tmp_path, install, kind):
    (tmp_path / "broken.ttf").write_text("not a font")
    font = make_font(tmp_path / f"squares.{kind}", f"Squares{kind}", "小家鼠")
    install(str(tmp_path / "broken.ttf"), font)
    with matplotlib.rc_context({"text.usetex": True}):  # as a user's matplotlibrc might
        write(view_of(SMALL["every split"], HOSTILE), tmp_path, figures=ALL)

    figure = Figure((tmp_path / "network.svg").read_bytes())
    assert sorted(figure.texts("names")) == sorted(HOSTILE)
    tags = {element.tag.split("}")[1] for element in figure.root.iter()}
    assert tags == {"svg", "title", "rect", "g", "path", "circle", "text"}
    text = pdf_text(tmp_path / "network.pdf").replace(" ", "")
    assert [name for name in HOSTILE if name.replace(" ", "") not in text] == []
    assert f"Squares{kind}" in pdf_fonts(tmp_path / "network.pdf")
    pdf_picture(tmp_path / "network.pdf", dpi=50)


def test_pdf_text_is_in_an_embedded_true_type_font(tmp_path):
    write(view_of(SMALL["half"]), tmp_path, figures=["pdf"])
    fonts = pdf_fonts(tmp_path / "network.pdf").splitlines()[2:]
    assert {" ".join(font.split()[1:4]) for font in fonts} == {"TrueType WinAnsi yes"}


def test_characters_that_no_font_has_get_one_warning(tmp_path, install):
    install(make_font(tmp_path / "few.ttf", "Few", "小"))
    view = view_of(SMALL["three taxa"], ["小鼠", "鼠", "家鼠"])
    write(view, tmp_path, figures=["svg"])
    with pytest.warns(DataWarning) as caught:
        write(view, tmp_path, figures=ALL)
    (warning,) = caught
    assert str(warning.message).startswith("no installed font has 家 (U+5BB6), 鼠 (U+9F20), so")


def test_control_codes_do_not_break_a_figure(tmp_path):
    view = view_of(SMALL["three taxa"], ["a\x00\x1b", "b\nc", "d" * 3000])
    scene = write(view, tmp_path, figures=ALL)
    assert sorted(Figure(scene["svg"]).texts("names")) == ["a��", "b c", "d" * 3000]
