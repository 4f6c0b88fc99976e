"""A scene: all that the report needs to show a figure and to draw it again, as plain JSON.

A point z of the layout lies on the page at scale × exp(−i × rotate) × z, where z is first
mirrored from left to right if `flip` is true. On the page, y runs downwards.
"""

from typing import Any

import numpy as np

from nnet_core._draw.edges import STEM_PEN, Pen
from nnet_core._draw.legend import CONFLICT, SHORTENED
from nnet_core._draw.network_figure import NetworkFigure
from nnet_core._layout import Pieces, Points
from nnet_core._model.network_view import NetworkView
from nnet_core._util.arrays import Floats

Scene = dict[str, Any]


def network_scene(figure: NetworkFigure, svg: str) -> Scene:
    arrangement = figure.arrangement
    return {
        "svg": svg,
        "notes": {"caption": figure.topic.caption, **{n.id: n.text for n in (CONFLICT, SHORTENED)}},
        **_network(figure.view),
        **_settings_used(figure),
        **_looks(figure),
        "drawn": _pieces(figure.all_pieces),
        "rooted": figure.all_pieces.is_rooted(),
        "scale": arrangement.scale,
        "tips": _pairs(figure.tips),
        "turn": round(float(np.angle(arrangement.turn_and_scale)), 4),
        "directions": np.angle(arrangement.to_page(figure.subject.directions)).round(4).tolist(),
    }


def _network(view: NetworkView) -> Scene:
    """The taxa, and all splits in the order of splits.tsv."""
    splits, nothing = view.splits, [None] * len(view.labels)
    return {
        "taxa": list(view.labels),
        "labels": list(view.groups.label) if view.groups else nothing,
        "groups": list(view.groups.group) if view.groups else nothing,
        "cycle": splits.cycle.tolist(),
        "start": splits.start.tolist(),
        "stop": splits.stop.tolist(),
        "weight": _rounded(splits.weight, 4),
        "support_name": view.support_name,
        "support": None
        if view.support is None
        else [None if np.isnan(value) else round(value, 3) for value in view.support.tolist()],
        "in_tree": None if view.in_tree is None else view.in_tree.astype(int).tolist(),
        "conflicts": [conflict.split for conflict in view.conflicts],
    }


def _settings_used(figure: NetworkFigure) -> Scene:
    """Values without `auto`, which give this figure again."""
    options, arrangement = figure.options, figure.arrangement
    style = "level" if arrangement.level else "radial"
    return {
        "layout": options.layout,
        "rotate": arrangement.degrees,
        "flip": options.flip,
        "show_support": options.show_support,
        "label_style": options.labels if options.labels in ("all", "groups", "none") else style,
        "font_size": arrangement.font_size,
    }


def _looks(figure: NetworkFigure) -> Scene:
    """The pens of the splits and the markers of the taxa."""
    number = {style: i for i, style in enumerate(dict.fromkeys(figure.styles))}
    inks = {style: style.ink() for style in number}
    return {
        "pens": [_pen(pen) for pen in figure.pens],
        "pen": figure.pen.tolist(),
        "stem_pen": _pen(STEM_PEN),
        "conflict_pen": _pen(figure.conflict_pen),
        "legend": list(figure.legend.groups),
        "group_colours": {name: style.colour for name, style in figure.legend.groups.items()},
        "marker_radius": round(figure.subject.marker_radius, 2),
        "marker_styles": [
            {"colour": own.colour, "corners": None if own.corners is None else _pairs(own.corners)}
            for own in number
        ],
        "marker": [number[style] for style in figure.styles],
        "inks": [inks[style] for style in figure.styles],
    }


def _pieces(pieces: Pieces) -> Scene:
    """What a layout is made from, hidden splits included. Angles are in radians."""
    runs, fan, cut = pieces.runs, pieces.fan, pieces.shortened()
    return {
        "cycle": runs.cycle.tolist(),
        "angle": fan.angles(np.arange(len(runs.cycle))).round(5).tolist(),
        "start": runs.start.tolist(),
        "stop": runs.stop.tolist(),
        "split": pieces.split.tolist(),
        "length": _rounded(runs.weight, 5),
        "cut": [
            [*pair] for pair in zip(cut.tolist(), _rounded(pieces.weight[cut], 3), strict=True)
        ],
    }


def _pen(pen: Pen) -> Scene:
    return {
        "colour": pen.colour,
        "width": round(pen.width, 2),
        "meaning": pen.meaning,
        "heading": pen.heading,
    }


def _pairs(points: Points) -> list[list[float]]:
    return np.c_[points.real, points.imag].round(2).tolist()


def _rounded(values: Floats, digits: int) -> list[float]:
    return [float(f"{value:.{digits}g}") for value in values.tolist()]
