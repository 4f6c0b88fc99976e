"""The figure of the conflicts: a panel for each, with its profile along the alignment."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from nnet_core._conflict.wording import sentence
from nnet_core._draw.fonts import text_width, wrapped
from nnet_core._draw.legend import SWATCH, Key, Note
from nnet_core._draw.page import INK, LINE, MARGIN, MM, WIDTH, Area, Item, Lines, Page, Text
from nnet_core._draw.tags import disc, disc_radius
from nnet_core._draw.ticks import round_ticks
from nnet_core._layout import Points
from nnet_core._model.conflict import Conflict
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.network_view import NetworkView
from nnet_core._util.arrays import Floats

CONFLICT_BARS = "#c9530a"
TREE_BARS = "#5b8fc7"  # lighter, so that the two differ in greyscale too
STRETCH = "#ffefc9"
PANEL_HEIGHT = 10  # in font sizes


def profiles_page(view: NetworkView, options: DrawingOptions) -> Page | None:
    """None if no conflict has a profile."""
    shown = {i: conflict for i, conflict in enumerate(view.conflicts, 1) if conflict.profile}
    if not shown:
        return None
    size = options.font_size or 7.0
    width = max(options.width * MM if options.width else WIDTH, 25 * size) - 2 * MARGIN
    labels = view.groups.label if view.groups else view.labels
    names = [label or name for label, name in zip(labels, view.labels, strict=True)]
    layers: dict[str, list[Item]] = {}
    top = 0.0
    for number, conflict in shown.items():
        radius = disc_radius(str(number), size)
        title, top = _paragraph(_title(conflict, names), 2 * radius + 4, top, width, size)
        mark = disc(str(number), complex(radius, title[0].at.imag), size)
        panel, top = _panel(conflict, top + size, width, size)
        layers[f"conflict-{number}"] = [*mark, *title, *panel]
        top += 1.5 * size
    key = _key(top - size / 2, width, size, any(c.first_site for c in shown.values()))
    layers["key"], top = key.items, key.end.imag
    texts = [item for items in layers.values() for item in items if isinstance(item, Text)]
    ends = [t.at.real + text_width(t.text, t.size) for t in texts if t.anchor == "start"]
    margin = MARGIN * (1 + 1j)
    page_size = complex(max(width, *ends), top) + 2 * margin
    return Page("Conflicts along the alignment", -margin, page_size, layers)


def _title(conflict: Conflict, names: Sequence[str]) -> str:
    text = sentence(replace(conflict, first_site=None), names, most=3)
    text += f" ({_p_value(conflict.p)})."
    if conflict.first_site is None or conflict.stretch_p is None:
        return f"{text} No stretch stands out."
    sites = f"sites\xa0{conflict.first_site:,}–{conflict.last_site:,}"
    return f"{text} This is strongest in {sites} ({_p_value(conflict.stretch_p)})."


def _p_value(p: float) -> str:
    """With spaces at which no line breaks."""
    return f"p\xa0=\xa0{p:.2g}"


def _key(top: float, width: float, size: float, stretches: bool) -> Key:
    def swatch(colour: str, at: complex) -> list[Item]:
        corners = SWATCH * np.array([0, 1, 1, 0]) + 0.45j * size * np.array([-1, -1, 1, 1])
        return [Area(at + corners, colour)]

    key = Key(1j * top, width, size)
    key.note(Note("Sites that favour the conflict", partial(swatch, CONFLICT_BARS)))
    key.note(Note("Sites that favour the tree", partial(swatch, TREE_BARS)))
    if stretches:
        key.note(Note("Strongest stretch", partial(swatch, STRETCH)))
    return key


def _paragraph(
    text: str, left: float, top: float, right: float, size: float
) -> tuple[list[Text], float]:
    """Lines of text, and the y below them."""
    lines, step = wrapped(text, size, right - left), 1.1 * LINE * size
    texts = [
        Text(line, complex(left, top + (i + 0.5) * step), size) for i, line in enumerate(lines)
    ]
    return texts, top + len(lines) * step


def _panel(conflict: Conflict, top: float, right: float, size: float) -> tuple[list[Item], float]:
    """The bars with their axes, and the y below them."""
    values, sites = np.array(conflict.profile), np.array(conflict.profile_sites) - [1, 0]
    low, high = min(values.min(), 0), max(values.max(), 0)
    spare = 0.06 * (high - low) or 1
    low, high = low - spare, high + spare
    up = round_ticks(low, high, 6)
    numbers = [f"{value:.3g}".replace("-", "−") for value in up]
    left = 2 * size + 3.5 + max(text_width(number, size) for number in [*numbers, "−0.00"])
    bottom = top + PANEL_HEIGHT * size
    last = sites.max()
    right -= text_width(f"{last:,}", size) / 2

    def place(site: Floats | float, value: Floats | float) -> Points:
        x = left + (right - left) * np.asarray(site) / last
        return x + 1j * (bottom - (bottom - top) * (np.asarray(value) - low) / (high - low))

    items: list[Item] = []
    if conflict.first_site is not None and conflict.last_site is not None:
        ends = np.repeat([conflict.first_site - 1, conflict.last_site], 2)
        items.append(Area(place(ends, np.array([low, high, high, low])), STRETCH))
    heights = values[:, None] * [0, 1, 1, 0]
    for part, colour in (heights.clip(min=0), CONFLICT_BARS), (heights.clip(max=0), TREE_BARS):
        items.append(Area(place(sites.repeat(2, axis=1), part).ravel(), colour))

    along = round_ticks(0, last, max(1, min(8, (right - left) // (9 * size))))
    along = along[along == along.round()]
    feet, marks = place(along, low), place(0, up)
    axes = [
        place(np.array([0, last]), 0),
        place(np.array([0, last]), low),
        place(0, np.array([low, high])),
    ]
    items.append(
        Lines(np.vstack([axes, np.c_[feet, feet + 2j], np.c_[marks, marks - 2]]), INK, 0.4)
    )
    for site, at in zip(along, feet, strict=True):
        items.append(Text(f"{site:,.0f}", at + 1j * (3 + size / 2), size, "middle"))
    for number, at in zip(numbers, marks, strict=True):
        items.append(Text(number, at - 3.5, size, "end"))
    items.append(
        Text("Conflict − tree", complex(size / 2, (top + bottom) / 2), size, "middle", -90)
    )
    items.append(Text("Site", complex((left + right) / 2, bottom + 4 + 1.7 * size), size, "middle"))
    return items, bottom + 4 + 2.2 * size
