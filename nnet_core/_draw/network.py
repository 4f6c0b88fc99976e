"""The figure of a network."""

from collections.abc import Sequence

import numpy as np

from nnet_core._draw.arrange import MOST_NAMED, Arrangement, Subject, arrange
from nnet_core._draw.edges import edge_lines, pens
from nnet_core._draw.groups import UNGROUPED, Style, group_styles, tip_markers
from nnet_core._draw.legend import key_under
from nnet_core._draw.names import leader_lines, name_texts
from nnet_core._draw.network_figure import NetworkFigure
from nnet_core._draw.numbers import support_numbers
from nnet_core._draw.page import INK, MARGIN, Area, Item, Page
from nnet_core._layout import boundary_walk, count_edges, equal_angle, outline, taxon_directions
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._settings.limits import MAX_NEXUS_EDGES
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import warn

MOST_AUTO_EDGES = 20_000  # beyond this, boxes merge into solid ink
MOST_NOTABLE = 90
INSIDE = "#e6ebf1"


def compose_network(view: NetworkView, options: DrawingOptions) -> NetworkFigure:
    """Lay out the network, place its names and add the key."""
    splits, n = view.splits, len(view.labels)
    groups = view.groups or Groups((None,) * n, (None,) * n, {})
    names = [label or name for label, name in zip(groups.label, view.labels, strict=True)]
    layout = _chosen_layout(options.layout, count_edges(splits))
    boundary = outline(splits)
    radii = [2.7, 1.9, 1.4] if any(groups.group) else [1.3, 0.9, 0.6]
    radius = float(np.interp(n, [30, 200, 1500], radii))
    subject = Subject(boundary, splits.cycle, taxon_directions(splits), names, radius)
    arrangement = arrange(subject, _notable(view, groups, subject))
    page = _page(view, groups, subject, arrangement, layout)
    tips = boundary.points[boundary.tips] * arrangement.turn_and_scale
    return NetworkFigure(view, groups, page, layout, tips, arrangement.turn_and_scale)


def _chosen_layout(asked: str, edges: int) -> str:
    if asked == "auto":
        return "equal-angle" if edges <= MOST_AUTO_EDGES else "outline"
    if asked == "equal-angle" and edges > MAX_NEXUS_EDGES:
        warn(
            f"the figure shows the outline, since the equal-angle network has {edges:,} edges "
            f"(the limit is {MAX_NEXUS_EDGES:,})"
        )
        return "outline"
    return asked


def _notable(view: NetworkView, groups: Groups, subject: Subject) -> Ints:
    """The taxa to name where not all can be, most wanted first.

    They are those that the user labelled, those with the longest edges of their own, and the
    outermost of each stretch of the cycle.
    """
    splits = view.splits
    labelled = [taxon for taxon, label in enumerate(groups.label) if label][:MOST_NOTABLE]
    trivial = np.flatnonzero(splits.sizes() == 1)
    longest = trivial[np.argsort(-splits.weight[trivial], kind="stable")][: MOST_NOTABLE // 3]
    loners = [splits.members(split)[0] for split in longest.tolist()]
    out = (subject.outline.points[subject.outline.tips] / subject.directions).real
    stretches = np.array_split(splits.cycle, min(MOST_NOTABLE, len(splits.cycle)))
    outermost = [taxa[np.argmax(out[taxa])] for taxa in stretches]
    return np.array([*dict.fromkeys([*labelled, *loners, *outermost])])


def _page(
    view: NetworkView, groups: Groups, subject: Subject, arrangement: Arrangement, layout: str
) -> Page:
    splits, n = view.splits, len(view.labels)
    boundary, places, to_page = subject.outline, arrangement.places, arrangement.turn_and_scale
    drawn = boundary if layout == "outline" else equal_angle(splits)
    tips = boundary.points[boundary.tips] * to_page
    legend = group_styles(groups)
    unset = UNGROUPED if legend else Style(INK)
    styles = [unset if group is None else legend[group] for group in groups.group]
    inks = {style: style.ink() for style in legend.values()} | {unset: INK}
    if legend and unset in styles:
        legend["(no group)"] = unset
    all_pens, choice = pens(view, len(drawn.edges))

    taken = subject.ink(to_page) + places.boxes + places.leaders()
    numbers: Sequence[Item] = []
    if view.support is not None:
        size = max(5, arrangement.font_size - 1.5)
        numbers, boxes = support_numbers(splits, view.support, boundary, to_page, taken, size)
        taken += boxes
    low, high = taken.extent()
    note = f"{n:,} taxa, {len(places.label)} named" if n > MOST_NAMED else ""
    key = key_under(low, high, abs(to_page) if len(splits) else None, all_pens, legend, note)

    layers: dict[str, list[Item]] = {
        "inside": [Area(boundary_walk(splits) * to_page, INSIDE)] if layout == "outline" else [],
        "leaders": leader_lines(arrangement),
        "edges": [*edge_lines(drawn, to_page, all_pens, choice)],
        "markers": tip_markers(tips, styles, subject.marker_radius),
        "names": name_texts(arrangement, subject.names, [inks[style] for style in styles]),
        "support": [*numbers],
        "key": key.items,
    }
    corner = complex(min(low.real, key.left), low.imag) - MARGIN * (1 + 1j)
    end = complex(max(high.real, key.end.real), key.end.imag) + MARGIN * (1 + 1j)
    return Page(f"Split network of {n:,} taxa", corner, end - corner, layers)
