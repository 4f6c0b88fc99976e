"""The figure of the conflicts: a panel for each, with its profile along the alignment."""

from collections.abc import Sequence

import numpy as np

from nnet_core._draw.fonts import text_width, wrapped
from nnet_core._draw.page import INK, LINE, MARGIN, MM, WIDTH, Area, Item, Lines, Page, Text
from nnet_core._draw.tags import disc, disc_radius
from nnet_core._draw.ticks import round_ticks
from nnet_core._layout import Points
from nnet_core._model.conflict import Conflict
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.network_view import NetworkView
from nnet_core._util.errors import short_list

BARS = "#2f66a5"
STRETCH = "#ffe7b3"
PANEL_HEIGHT = 8  # in font sizes
AXIS_TITLE = "Site"
EXPLANATION = (
    "A bar is a run of sites. The higher it is, the more those sites group the lineages as the "
    "conflict does, and not as the tree does."
)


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
    key, top = _paragraph(EXPLANATION, 0, top, width, size)
    layers["key"] = [*key]
    texts = [item for items in layers.values() for item in items if isinstance(item, Text)]
    ends = [t.at.real + text_width(t.text, t.size) for t in texts if t.anchor == "start"]
    margin = MARGIN * (1 + 1j)
    page_size = complex(max(width, *ends), top) + 2 * margin
    return Page("Conflicts along the alignment", -margin, page_size, layers)


def _title(conflict: Conflict, names: Sequence[str]) -> str:
    a, b, c, d = (
        short_list((names[taxon] for taxon in taxa), 2)
        for taxa in (conflict.a, conflict.b, conflict.a_sister, conflict.b_sister)
    )
    text = f"({a}) with ({b}), or ({c}) with ({d}); p = {conflict.p:.2g}."
    if conflict.first_site is None:
        return f"{text} No stretch stands out."
    sites = f"{conflict.first_site:,}–{conflict.last_site:,}"
    return f"{text} Strongest at sites {sites} (shaded; p = {conflict.stretch_p:.2g})."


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
    high += low == high
    left, bottom = 4.5 * size, top + PANEL_HEIGHT * size
    last = sites.max()
    right -= text_width(f"{last:,}", size) / 2

    def place(site: Points | float, value: Points | float) -> Points:
        x = left + (right - left) * np.asarray(site) / last
        return x + 1j * (bottom - (bottom - top) * (np.asarray(value) - low) / (high - low))

    items: list[Item] = []
    if conflict.first_site is not None and conflict.last_site is not None:
        ends = np.repeat([conflict.first_site - 1, conflict.last_site], 2)
        items.append(Area(place(ends, np.array([low, high, high, low])), STRETCH))
    heights = values[:, None] * [0, 1, 1, 0]
    items.append(Area(place(sites.repeat(2, axis=1), heights).ravel(), BARS))

    along = round_ticks(0, last, max(1, min(8, (right - left) // (9 * size))))
    along = along[along == along.round()]
    up = round_ticks(low, high, 4)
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
    for value, at in zip(up, marks, strict=True):
        items.append(Text(f"{value:.3g}".replace("-", "−"), at - 3.5, 0.9 * size, "end"))
    items.append(
        Text(AXIS_TITLE, complex((left + right) / 2, bottom + 4 + 1.7 * size), size, "middle")
    )
    return items, bottom + 4 + 2.2 * size
