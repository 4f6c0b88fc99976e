"""How edges show support, the tree and conflicts."""

from dataclasses import dataclass, replace

import numpy as np

from nnet_core._draw.page import Item, Lines
from nnet_core._layout import STEM, Layout, Pieces, Points
from nnet_core._model.network_view import NetworkView
from nnet_core._util.arrays import Ints

THRESHOLDS = (50, 70, 95)
CLASS_NAMES = ("< 50", "50–69", "70–94", "≥ 95")
WIDTHS = (0.45, 0.7, 1.0, 1.35)
BLUES = ("#9ea4ab", "#6b9fd1", "#2f66a5", "#10284f")
REDS = ("#ee6048", "#e0401f", "#c02510", "#80100a")


@dataclass(frozen=True)
class Pen:
    colour: str
    width: float
    meaning: str = ""  # in the key, if at all
    heading: str = ""
    below: float = np.inf  # its splits have less support than this


STEM_PEN = Pen("#4d4d4d", 0.9)
CONFLICT_PEN = Pen("#ffc247", 4.5)  # light and broad, so that it shows in greyscale too


def pens(view: NetworkView, edges: int, factor: float) -> tuple[list[Pen], Ints]:
    """The pens, faintest first, and which one draws each split.

    They are finer for many edges, and their widths are multiplied by the `factor`.
    """
    thinning = factor * float(np.interp(np.log10(edges + 1), [2.5, 4.3], [1, 0.55]))
    broad, choice = _pens(view)
    return [replace(pen, width=pen.width * thinning) for pen in broad], choice


def conflict_pen(pens: list[Pen]) -> Pen:
    """A band that shows on both sides of the widest of these pens."""
    return replace(
        CONFLICT_PEN, width=min(CONFLICT_PEN.width, 1.5 + 2.3 * max(p.width for p in pens))
    )


def _pens(view: NetworkView) -> tuple[list[Pen], Ints]:
    splits, support, in_tree = view.splits, view.support, view.in_tree
    terminal = splits.sizes() == 1  # these say nothing of relationships, however well supported
    tree = in_tree is not None and in_tree.any()
    if support is None or np.isnan(support[~terminal]).all():
        if in_tree is None or not tree:
            return [Pen("#26303d", 0.7)], np.zeros(len(splits), np.intp)
        both = [Pen("#8793a1", 0.55, "other splits"), Pen("#c22a18", 1.15, "splits of the tree")]
        return both, in_tree.astype(np.intp)

    heading = f"{view.support_name} (%)"
    choice = np.searchsorted(THRESHOLDS, np.floor(support + 1e-9), side="right")
    ramps = {heading: BLUES}
    if in_tree is not None and tree:
        ramps = {f"{heading}, other splits": BLUES, f"{heading}, splits of the tree": REDS}
        choice = 2 * choice + in_tree
    graded = [
        Pen(ramp[grade], WIDTHS[grade], CLASS_NAMES[grade], title, (*THRESHOLDS, np.inf)[grade])
        for grade in range(len(WIDTHS))
        for title, ramp in ramps.items()
    ]
    unrated = np.isnan(support) & ~terminal
    meaning = "terminal or not rated" if unrated.any() else "terminal"
    plain = Pen("#4d4d4d", 0.55, meaning, graded[0].heading)
    choice = np.where(terminal | unrated, len(ramps), choice + (choice >= len(ramps)))
    return [*graded[: len(ramps)], plain, *graded[len(ramps) :]], choice


def edge_lines(layout: Layout, pieces: Pieces, pens: list[Pen], choice: Ints) -> list[Item]:
    """The edges of a layout that is already on the page."""
    ends, split = _edges_by_split(layout, pieces)
    ends, split = ends[split != STEM], split[split != STEM]
    return [
        Lines(ends[own], pen.colour, pen.width, owners=split[own])
        for i, pen in enumerate(pens)
        if (own := choice[split] == i).any()
    ]


def stem_line(layout: Layout, pieces: Pieces) -> list[Item]:
    ends, split = _edges_by_split(layout, pieces)
    return [Lines(ends[split == STEM], STEM_PEN.colour, STEM_PEN.width)] * pieces.is_rooted()


def conflict_bands(layout: Layout, pieces: Pieces, marked: dict[int, int], pen: Pen) -> list[Lines]:
    """A broad band under the edges of each conflict's split. `marked` maps the one to the other."""
    ends, split = _edges_by_split(layout, pieces)
    bands = []
    for conflict, own in marked.items():
        edges = ends[split == own]
        owners = np.full(len(edges), conflict)
        bands.append(Lines(edges, pen.colour, pen.width, False, owners, "conflict"))
    return bands


def _edges_by_split(layout: Layout, pieces: Pieces) -> tuple[Points, Ints]:
    split = pieces.split[layout.split]
    order = np.argsort(split, kind="stable")
    return layout.points[layout.edges[order]], split[order]
