"""The page of a network: its layers, with numbers and tags where they have room, and its key."""

from dataclasses import replace

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.edges import conflict_bands, edge_lines, stem_line
from nnet_core._draw.frame import Frame
from nnet_core._draw.groups import tip_markers
from nnet_core._draw.legend import LEAST_WIDTH, SHORTENED, Note
from nnet_core._draw.names import leader_lines, name_texts
from nnet_core._draw.network_figure import NetworkFigure
from nnet_core._draw.numbers import support_numbers
from nnet_core._draw.page import MARGIN, Area, Item, Page
from nnet_core._draw.subject import ink
from nnet_core._draw.tags import Tags
from nnet_core._layout import boundary_walk
from nnet_core._util.errors import short_list

INSIDE = "#e6ebf1"


def network_page(figure: NetworkFigure) -> Page:
    view, pieces, arrangement = figure.view, figure.pieces, figure.arrangement
    outline, drawn, places = figure.outline, figure.drawn, arrangement.places
    taken = ink(outline, outline.points, figure.subject.marker_radius)
    taken += places.boxes + places.leaders()
    walls = _walls(figure.frame, *taken.extent())
    font = arrangement.font_size
    size = max(min(5, font), font - 1.5)

    tags = Tags(outline, drawn, taken + walls, places.boxes + places.leaders() + walls, size)
    notes = _tag_cuts(figure, tags)
    for conflict, split in figure.marked.items():
        own = np.flatnonzero(pieces.split == split)
        tags.conflict(int(own[pieces.runs.weight[own].argmax()]), conflict + 1)
    taken += tags.taken
    bands = conflict_bands(drawn, pieces, figure.marked, figure.conflict_pen)
    numbers, boxes = support_numbers(
        view, pieces, outline, arrangement.scale, taken + walls, size, [*figure.marked.values()]
    )
    low, high = (taken + boxes).extent()

    room = figure.frame.width and figure.frame.width - 2 * MARGIN
    width = max((high - low).real, room or LEAST_WIDTH)
    legend = replace(figure.legend, notes=notes)
    key = legend.key_under(low, high, width, arrangement.scale if len(pieces.split) else None)
    inks = {style: style.ink() for style in set(figure.styles)}
    kind = "cluster" if figure.options.labels == "groups" else "taxon"
    layers: dict[str, list[Item]] = {
        "inside": _inside(figure),
        "conflicts": [*bands],
        "leaders": leader_lines(arrangement),
        "root": stem_line(drawn, pieces),
        "edges": edge_lines(drawn, pieces, figure.pens, figure.pen),
        "breaks": tags.breaks,
        "markers": tip_markers(figure.tips, figure.styles, figure.subject.marker_radius),
        "names": name_texts(
            arrangement, figure.subject.names, [inks[style] for style in figure.styles], kind
        ),
        "support": numbers,
        "tags": tags.items,
        "key": key.items,
    }
    corner = complex(min(low.real, key.left), low.imag) - MARGIN * (1 + 1j)
    end = complex(max(high.real, key.end.real), key.end.imag) + MARGIN * (1 + 1j)
    spare = max(0, (figure.frame.width or 0) - (end - corner).real)
    title = f"{figure.topic.title} of {len(view.labels):,} taxa"
    return Page(title, corner - spare / 2, end - corner + spare, layers)


def _inside(figure: NetworkFigure) -> list[Item]:
    if figure.options.layout != "outline":
        return []
    walk = boundary_walk(figure.pieces.runs, figure.pieces.fan)
    return [Area(figure.arrangement.to_page(walk), INSIDE)]


def _walls(frame: Frame, low: complex, high: complex) -> Boxes:
    """Obstacles that keep numbers and tags within a width that the user chose."""
    if not frame.width:
        return Boxes.of(np.zeros(0, complex), 0)
    thickness = 1000
    away = (max(frame.width - 2 * MARGIN, (high - low).real) + thickness) / 2
    size = complex(thickness, (high - low).imag + thickness)
    return Boxes.of((low + high) / 2 + np.array([-away, away]), size)


def _tag_cuts(figure: NetworkFigure, tags: Tags) -> list[Note]:
    """Mark the shortened edges. Return the key's notes, with each length that found no room."""
    view, pieces, names = figure.view, figure.pieces, figure.view.labels
    if view.groups:
        names = tuple(label or name for label, name in zip(view.groups.label, names, strict=True))
    lengths = []
    for piece in pieces.shortened().tolist():
        length = f"{float(f'{pieces.weight[piece]:.3g}'):g}"
        if not tags.cut(piece, length):
            members = view.splits.members(pieces.split[piece]).tolist()
            lengths.append(f"{short_list((names[taxon] for taxon in members), 2)}: {length}")
    full = replace(SHORTENED, text=f"{SHORTENED.text} ({'; '.join(lengths)})")
    return [full if lengths and note is SHORTENED else note for note in figure.legend.notes]
