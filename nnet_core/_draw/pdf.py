"""A page as PDF by ReportLab, with its text as text."""

import io
from functools import cache

from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject

from nnet_core._draw.fonts import font_file, kerning, printable, text_width
from nnet_core._draw.page import INK, Area, Item, Lines, Marks, Page, Picture, Text
from nnet_core._layout import Points

_ROUND = 1


def to_pdf(page: Page) -> bytes:
    """For a page whose characters `is_simple` accepts."""
    file, size = io.BytesIO(), (page.size.real, page.size.imag)
    canvas = Canvas(file, size, invariant=True, initialFontName=_font(), pageCompression=True)
    canvas.setCreator("nnet")
    canvas.setTitle(page.title)
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setFillGray(1)
    canvas.rect(0, 0, *size, stroke=False, fill=True)
    canvas.setLineCap(_ROUND)
    canvas.setLineJoin(_ROUND)
    canvas.transform(1, 0, 0, -1, -page.corner.real, (page.corner + page.size).imag)
    for item in page.items():
        canvas.saveState()
        _draw(item, canvas)
        canvas.restoreState()
    canvas.save()
    return file.getvalue()


@cache
def _font() -> str:
    """Register the font, under a name that a user's own ReportLab fonts will not have."""
    name = "nnet-DejaVuSans"
    pdfmetrics.registerFont(TTFont(name, str(font_file())))
    return name


def _draw(item: Item, canvas: Canvas) -> None:
    match item:
        case Lines():
            canvas.setStrokeColor(item.colour)
            canvas.setLineWidth(item.width)
            canvas.setDash([*item.dashes] * item.dotted)
            canvas.lines([(a.real, a.imag, b.real, b.imag) for a, b in item.ends.tolist()])
        case Area(corners, colour):
            canvas.setFillColor(colour)
            canvas.drawPath(_polygon(corners), stroke=False, fill=True)
        case Marks():
            _marks(item, canvas)
        case Text():
            _text(item, canvas)
        case Picture(pixels, corner, size):
            canvas.transform(size.real, 0, 0, -size.imag, corner.real, (corner + size).imag)
            canvas.drawImage(ImageReader(Image.fromarray(pixels)), 0, 0, 1, 1)


def _marks(marks: Marks, canvas: Canvas) -> None:
    canvas.setFillColor(marks.colour)
    canvas.setStrokeColor(INK)
    canvas.setLineWidth(marks.edge)
    if marks.corners is None:
        shape = PDFPathObject()
        shape.circle(0, 0, marks.radius)
    else:
        shape = _polygon(marks.radius * marks.corners)
    for at in marks.centres.tolist():
        canvas.saveState()
        canvas.translate(at.real, at.imag)
        canvas.drawPath(shape, stroke=True, fill=True)
        canvas.restoreState()


def _polygon(corners: Points) -> PDFPathObject:
    path = PDFPathObject()
    path.moveTo(corners[0].real, corners[0].imag)
    for corner in corners[1:].tolist():
        path.lineTo(corner.real, corner.imag)
    path.close()
    return path


def _text(text: Text, canvas: Canvas) -> None:
    """ReportLab does not kern, so a new run of letters starts within each kerned pair."""
    letters = printable(text.text)
    shifts = {i: s for i in range(1, len(letters)) if (s := kerning().get(letters[i - 1 : i + 1]))}
    start = text.start(text.size * (text_width(letters) + sum(shifts.values())))
    cos, sin = text.along.real, text.along.imag
    shown = canvas.beginText()
    shown.setFont(_font(), text.size)
    shown.setFillColor(text.colour)
    shown.setTextTransform(cos, sin, sin, -cos, start.real, start.imag)
    first = 0
    for stop, shift in shifts.items():
        shown.textOut(letters[first:stop])
        shown.moveCursor(text.size * (text_width(letters[first:stop]) + shift), 0)
        first = stop
    shown.textOut(letters[first:])
    canvas.drawText(shown)
