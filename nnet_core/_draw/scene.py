"""A scene: all that the report needs to show a figure and to draw it again, as plain JSON."""

from typing import Any

import numpy as np

from nnet_core._draw.network_figure import NetworkFigure

Scene = dict[str, Any]


def network_scene(figure: NetworkFigure, svg: str) -> Scene:
    view, splits, tips = figure.view, figure.view.splits, figure.tips
    return {
        "layout": figure.layout,
        "svg": svg,
        "taxa": list(view.labels),
        "labels": list(figure.groups.label),
        "groups": list(figure.groups.group),
        "tips": np.c_[tips.real, tips.imag].round(2).tolist(),
        "turn": round(float(np.angle(figure.turn_and_scale)), 4),
        "cycle": splits.cycle.tolist(),
        "start": splits.start.tolist(),
        "stop": splits.stop.tolist(),
        "weight": [float(f"{weight:.4g}") for weight in splits.weight.tolist()],
        "support_name": view.support_name,
        "support": None
        if view.support is None
        else [None if np.isnan(value) else round(value, 3) for value in view.support.tolist()],
        "in_tree": None if view.in_tree is None else view.in_tree.astype(int).tolist(),
    }
