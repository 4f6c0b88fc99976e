"""Making the choices for the figure of a network."""

from dataclasses import replace

import numpy as np

from nnet_core._draw import legend as key
from nnet_core._draw.arrange import arrange, drawn_size
from nnet_core._draw.edges import pens
from nnet_core._draw.frame import Frame
from nnet_core._draw.groups import PLAIN, UNGROUPED, taxon_styles
from nnet_core._draw.legend import Legend, Note
from nnet_core._draw.naming import choose_naming
from nnet_core._draw.network_figure import NetworkFigure
from nnet_core._draw.page import MARGIN, MM
from nnet_core._draw.shape import all_pieces, hidden_splits, least_support
from nnet_core._draw.subject import Subject
from nnet_core._layout import Pieces, chosen_layout, count_edges, outline, taxon_directions
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._util.arrays import Bools
from nnet_core._util.errors import warn

ROOTED_PENS = 0.7  # edges meet at smaller angles in a rooted figure, so they are finer
FEW_TAXA = 20  # these all keep their names in any Axes
MOST_OVERFLOW = 1.2  # an Axes shrinks a figure to fit; beyond this, fewer names read better


def compose_network(
    view: NetworkView, options: DrawingOptions, name: str = "network", axes: complex | None = None
) -> NetworkFigure:
    """`name` is for warnings. `axes` is the width + i × height, in points, of a user's Axes."""
    n = len(view.labels)
    groups = view.groups or Groups((None,) * n, (None,) * n, {})
    styles, group_styles = taxon_styles(groups)
    every = all_pieces(view, options, name)
    least = least_support(view, options)
    hidden = hidden_splits(view, least)
    pieces = every.select(~np.isin(every.split, np.flatnonzero(hidden)))
    options = replace(
        options,
        layout=chosen_layout(options.layout, view.splits),
        labels=_chosen_labels(options.labels, groups),
        show_support=least,
    )
    boundary = outline(pieces.runs, pieces.fan)
    marked = {
        i: conflict.split
        for i, conflict in enumerate(view.conflicts)
        if conflict.split is not None and not hidden[conflict.split]
    }

    frame = Frame(axes.real if axes else options.width and options.width * MM)
    edges = len(boundary.edges) if options.layout == "outline" else count_edges(pieces.runs)
    narrowing = min(1, frame.share) ** 0.3 * (ROOTED_PENS if pieces.is_rooted() else 1)
    all_pens, pen = pens(view, edges, narrowing)
    size = options.font_size or (key.SIZE if frame.share > 0.65 else key.SIZE - 1)
    notes = _notes(view, pieces, hidden, least, bool(marked))
    legend = Legend(
        [own for own in all_pens if own.below > least],
        notes,
        group_styles,
        UNGROUPED in styles,
        size,
    )
    if axes:
        key_height = 8 + legend.key(0j, axes.real - 2 * MARGIN, key.LONGEST_BAR).end.imag
        frame = replace(frame, height=max(axes.imag - key_height, axes.imag / 3))

    radii = [1.3, 0.9, 0.6] if PLAIN in styles else [2.7, 1.9, 1.4]
    subject = Subject(
        boundary,
        pieces.runs.cycle,
        taxon_directions(pieces.runs, pieces.fan),
        _names(view, groups, options.labels),
        float(np.interp(n / frame.share**1.5, [30, 200, 1500], radii)),
        pieces.is_rooted(),
    )
    naming = choose_naming(options.labels, subject, pieces, groups)
    arrangement = arrange(subject, naming, options, frame)
    crowded = not frame.holds(drawn_size(subject, arrangement) / MOST_OVERFLOW)
    if axes and crowded and options.labels == "auto" and n > FEW_TAXA:
        naming = choose_naming(options.labels, subject, pieces, groups, most=0)
        arrangement = arrange(subject, naming, options, frame)
    if naming.optional:
        named = Note(f"{n:,} taxa, {len(arrangement.places.label)} named")
        legend = replace(legend, notes=[named, *notes])
    return NetworkFigure(
        view,
        options,
        frame,
        every,
        pieces,
        subject,
        arrangement,
        styles,
        all_pens,
        pen,
        legend,
        marked,
    )


def _chosen_labels(asked: str, groups: Groups) -> str:
    if asked == "groups" and not any(groups.group):
        warn("labels is groups, but the taxa have no groups, so the figure shows their names")
        return "auto"
    return asked


def _names(view: NetworkView, groups: Groups, labels: str) -> list[str]:
    """For each taxon, the text that a label at its tip would show."""
    shown = groups.group if labels == "groups" else groups.label
    return [text or name for text, name in zip(shown, view.labels, strict=True)]


def _notes(
    view: NetworkView, pieces: Pieces, hidden: Bools, least: float, conflicts: bool
) -> list[Note]:
    notes = []
    if conflicts:
        notes.append(
            Note("Conflict that no tree explains (tree test), with its number", key.conflict_swatch)
        )
    if len(pieces.shortened()):
        notes.append(Note("Shortened edge, with its true length", key.break_swatch))
    if hidden.any():
        measure = "concordance" if view.support_name == "Concordance" else "support"
        count = f"{hidden.sum():,} of {(view.splits.sizes() > 1).sum():,}"
        text = f"Inner splits with {measure} below {least:g}% are hidden ({count})"
        notes.append(Note(text, id="hidden"))
    return notes
