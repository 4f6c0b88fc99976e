"""The figure of how data sets differ: a clustered heat map under its dendrogram."""

import base64
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nnet_core._draw.fonts import text_width
from nnet_core._draw.page import INK, MARGIN, WIDTH, Item, Lines, Marks, Page, Picture, Text
from nnet_core._draw.save import save
from nnet_core._draw.ticks import round_ticks
from nnet_core._layout import Points
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._util.arrays import Floats, Ints

# Similar data sets are dark, so that a kind shows as a block. Lightness rises all the way.
RAMP = ("#10284f", "#1f5a96", "#2f92b0", "#7cc6b4", "#d3ebb5", "#fffbe0")
NO_VALUE = "#bdbdbd"
SMALLEST_FONT = 5.0
MOST_NAMED = 120
MOST_OPTIMAL = 400  # data sets for which the best order of the leaves is worth its time
TREE_HEIGHT = 38.0
PIXELS = 1500  # across, so that viewers which smooth images leave the cells sharp
KEY_SIZE = 7.0
BAR = 130 + 7j


def draw_heatmap(
    names: Sequence[str], differences: Floats, folder: Path, options: DrawingOptions
) -> dict[str, Any]:
    """Write `datasets.svg`, `.pdf` and `.png` as asked, and return the scene for the report."""
    n = len(names)
    known = differences[~np.eye(n, dtype=bool) & ~np.isnan(differences)]
    order, branches = _cluster(np.nan_to_num(differences, nan=known.max(initial=0)))
    names, values = [names[i] for i in order], differences[np.ix_(order, order)]
    largest = known.max(initial=0) or 1

    named = n <= MOST_NAMED
    widest = max(map(text_width, names)) if named else 0
    size = min(8, max(SMALLEST_FONT, (WIDTH - 2 * MARGIN - 3) / (1.12 * n + widest)))
    room = WIDTH - 2 * MARGIN - 3 - size * widest
    cell = max(min(22, room / n), 1.12 * size * named)
    side, reach = n * cell, 3 + size * widest

    repeat = max(1, PIXELS // n)
    pixels = _colours(values / largest).repeat(repeat, axis=0).repeat(repeat, axis=1)
    labels: list[Item] = []
    for i, name in enumerate(names if named else []):
        along = (i + 0.5) * cell
        labels.append(Text(name, complex(side + 3, along), size))
        labels.append(Text(name, complex(along, side + 3), size, "end", -90))
    tree = cell * branches.real - 1j * (2 + TREE_HEIGHT * branches.imag)
    key, end = _key(complex(0, side + reach + 12), largest, bool(np.isnan(values).any()))
    layers: dict[str, list[Item]] = {
        "cells": [Picture(pixels, 0j, side * (1 + 1j))],
        "dendrogram": [Lines(tree, INK, min(0.5, cell / 2))],
        "names": labels,
        "key": key,
    }
    corner = complex(-MARGIN, -MARGIN - 2 - TREE_HEIGHT)
    end = complex(max(end.real, side + reach), end.imag) + MARGIN * (1 + 1j)
    page = Page(f"Differences between {n:,} data sets", corner, end - corner, layers)
    return {
        "svg": save(page, folder / "datasets", options.figures),
        "names": names,
        "cell": cell,
        **_values_for_report(values),
    }


def _values_for_report(values: Floats) -> dict[str, Any]:
    """The cells below the diagonal, and each data set's mean difference from the others.

    The cells are thousandths, row by row, as 16-bit numbers in Base64. 65535 means no value.
    """
    cells = np.nan_to_num(np.round(1000 * values[np.tri(len(values), k=-1, dtype=bool)]), nan=65535)
    counts = (~np.isnan(values) & ~np.eye(len(values), dtype=bool)).sum(axis=1).tolist()
    sums = np.nansum(values, axis=1).tolist()
    return {
        "thousandths": base64.b64encode(cells.astype("<u2").tobytes()).decode(),
        "means": [round(s / n, 4) if n else None for s, n in zip(sums, counts, strict=True)],
    }


def _cluster(differences: Floats) -> tuple[Ints, Points]:
    """The order of an average-linkage tree, and its lines (leaves at ½, 1½, …; height 1)."""
    from scipy.cluster.hierarchy import leaves_list, linkage

    n = len(differences)
    pairs = differences[np.triu_indices(n, 1)]
    merges = linkage(pairs, "average", optimal_ordering=n <= MOST_OPTIMAL)
    order = leaves_list(merges)
    nodes = (np.argsort(order) + 0.5 + 0j).tolist()
    lines = []
    for left, right, height, _ in merges / [1, 1, merges[-1, 2] or 1, 1]:
        a, b = nodes[int(left)], nodes[int(right)]
        over_a, over_b = complex(a.real, height), complex(b.real, height)
        lines += [(a, over_a), (over_a, over_b), (over_b, b)]
        nodes.append((over_a + over_b) / 2)
    return order, np.array(lines)


def _colours(shares: Floats) -> NDArray[np.uint8]:
    ramp = np.array([[*bytes.fromhex(colour[1:])] for colour in RAMP])
    stops = np.linspace(0, 1, len(RAMP))
    rgb = np.stack([np.interp(shares, stops, channel) for channel in ramp.T], axis=-1)
    rgb[np.isnan(shares)] = [*bytes.fromhex(NO_VALUE[1:])]
    return rgb.round().astype(np.uint8)


def _key(corner: complex, largest: float, gaps: bool) -> tuple[list[Item], complex]:
    """The colour bar, and the bottom right corner of the key."""
    bar = corner + 3 + 7j
    ticks = round_ticks(0, largest, 5)
    feet = bar + BAR.real * ticks / largest + 1j * BAR.imag
    items: list[Item] = [
        Text("Difference between networks", corner + 3, KEY_SIZE),
        Picture(_colours(np.linspace(0, 1, 256)[None]), bar, BAR),
        Lines(np.c_[feet, feet + 2j], INK, 0.4),
        *(Text(f"{t:g}", at + 7j, KEY_SIZE, "middle") for t, at in zip(ticks, feet, strict=True)),
    ]
    right = bar.real + BAR.real + 15
    if gaps:
        at, text = complex(right + 5, bar.imag + BAR.imag / 2), "not comparable"
        square = np.array([1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j])
        items += [Marks(np.array([at]), 3.5, NO_VALUE, square), Text(text, at + 7, KEY_SIZE)]
        right = at.real + 7 + text_width(text, KEY_SIZE)
    return items, complex(right, feet[0].imag + 11)
