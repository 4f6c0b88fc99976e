"""A page as SVG that is easy to edit: a group a layer, a path a split, and text as text."""

import base64
import html
import io
from collections.abc import Iterator
from itertools import groupby

from nnet_core._draw.fonts import FAMILY, printable
from nnet_core._draw.page import BASELINE, INK, Area, Item, Lines, Marks, Page, Picture, Text

# The stand-ins are narrower than the font that was measured, so labels stay apart without it.
FONTS = f"'{FAMILY}', Arial, Helvetica, sans-serif"


def to_svg(page: Page) -> str:
    width, height = _number(page.size.real), _number(page.size.imag)
    rows = [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}pt" height="{height}pt" viewBox="{_pair(page.corner)} {width} {height}" '
        f'font-family="{FONTS}" stroke-linecap="round" stroke-linejoin="round">',
        f"<title>{_escaped(page.title)}</title>",
        f'<rect {_rectangle(page.corner, page.size)} fill="#fff"/>',
    ]
    for name, items in page.layers.items():
        if items:
            rows += [f'<g id="{name}">', *(row for item in items for row in _item(item)), "</g>"]
    return "\n".join([*rows, "</svg>\n"])


def _item(item: Item) -> Iterator[str]:
    match item:
        case Lines():
            yield from _lines(item)
        case Area(corners, colour):
            yield f'<polygon fill="{colour}" points="{" ".join(map(_pair, corners.tolist()))}"/>'
        case Marks():
            yield from _marks(item)
        case Text():
            yield _text(item)
        case Picture():
            yield _picture(item)


def _lines(lines: Lines) -> Iterator[str]:
    dashes = f' stroke-dasharray="{" ".join(map(_number, lines.dashes))}"' if lines.dotted else ""
    yield f'<g fill="none" stroke="{lines.colour}" stroke-width="{_number(lines.width)}"{dashes}>'
    steps = [f"M{_pair(a)}L{_pair(b)}" for a, b in lines.ends.tolist()]
    if lines.owners is None:
        yield from (f'<path d="{step}"/>' for step in steps)
    else:
        for owner, own in groupby(range(len(steps)), lines.owners.tolist().__getitem__):
            yield f'<path id="{lines.kind}-{owner + 1}" d="{"".join(steps[i] for i in own)}"/>'
    yield "</g>"


def _marks(marks: Marks) -> Iterator[str]:
    if marks.corners is None:
        shape = f'circle r="{_number(marks.radius)}"'
    else:
        shape = f'polygon points="{" ".join(map(_pair, marks.radius * marks.corners))}"'
    yield f'<g fill="{marks.colour}" stroke="{INK}" stroke-width="{_number(marks.edge)}">'
    yield from (f'<{shape} transform="translate({_pair(at)})"/>' for at in marks.centres.tolist())
    yield "</g>"


def _text(text: Text) -> str:
    turn = f" rotate({_number(text.angle)})" if text.angle else ""
    anchor = "" if text.anchor == "start" else f' text-anchor="{text.anchor}"'
    name = f' id="{text.id}"' if text.id else ""
    return (
        f'<text{name} transform="translate({_pair(text.at)}){turn}" '
        f'y="{_number(BASELINE * text.size)}" font-size="{_number(text.size)}"{anchor} '
        f'fill="{text.colour}" xml:space="preserve">{_escaped(text.text)}</text>'
    )


def _picture(picture: Picture) -> str:
    from PIL import Image

    png = io.BytesIO()
    Image.fromarray(picture.pixels).save(png, "png")
    return (
        f'<image {_rectangle(picture.corner, picture.size)} preserveAspectRatio="none" '
        'image-rendering="optimizeSpeed" '
        f'xlink:href="data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"/>'
    )


def _rectangle(corner: complex, size: complex) -> str:
    x, y, width, height = map(_number, (corner.real, corner.imag, size.real, size.imag))
    return f'x="{x}" y="{y}" width="{width}" height="{height}"'


def _escaped(text: str) -> str:
    return html.escape(printable(text), quote=False)


def _number(value: float) -> str:
    return f"{value:z.2f}".rstrip("0").rstrip(".")


def _pair(point: complex) -> str:
    return f"{point.real:z.2f} {point.imag:z.2f}"
