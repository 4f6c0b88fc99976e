"""Making the choices for the figure of a network."""

from dataclasses import replace

import numpy as np

from nnet_core._draw import legend as key
from nnet_core._draw.arrange import arrange, drawn_size
from nnet_core._draw.edges import conflict_pen, pens
from nnet_core._draw.frame import Frame
from nnet_core._draw.groups import PLAIN, UNGROUPED, taxon_styles
from nnet_core._draw.legend import Legend, Note
from nnet_core._draw.naming import MOST_NAMED, choose_naming
from nnet_core._draw.network_figure import NetworkFigure
from nnet_core._draw.page import MARGIN, MM
from nnet_core._draw.shape import all_pieces, has_support, hidden_splits
from nnet_core._draw.subject import Subject
from nnet_core._draw.topic import NETWORK, Topic
from nnet_core._layout import (
    Pieces,
    chosen_layout,
    count_edges,
    outline,
    reordered,
    taxon_directions,
)
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._util.arrays import Bools

ROOTED_PENS = 0.7  # edges meet at smaller angles in a rooted figure, so they are finer
FEW_TAXA = 20  # these all keep their names in any Axes
MOST_OVERFLOW = 1.2  # an Axes shrinks a figure to fit; beyond this, fewer names read better


def compose_network(
    view: NetworkView, options: DrawingOptions, topic: Topic = NETWORK, axes: complex | None = None
) -> NetworkFigure:
    """`axes` is the width + i × height, in points, of a user's Axes."""
    n = len(view.labels)
    groups = view.groups or Groups((None,) * n, (None,) * n, {})
    styles, group_styles = taxon_styles(groups)
    every = all_pieces(view, options, topic.name)
    least = options.show_support if has_support(view) else 0
    hidden = hidden_splits(view, least)
    pieces = every.select(~np.isin(every.split, np.flatnonzero(hidden)))
    options = replace(
        options,
        layout=chosen_layout(options.layout, view.splits),
        labels="auto" if options.labels == "groups" and not any(groups.group) else options.labels,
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
    notes = [Note(topic.caption, id="caption")] * bool(topic.caption)
    notes += _notes(view, pieces, hidden, least, bool(marked))
    names = _names(view, groups, options.labels)
    legend = Legend(
        [own for own in all_pens if own.below > max(least, topic.least_support)],
        notes,
        {} if _tips_are_named_groups(names, groups, options.labels) else group_styles,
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
        names,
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
        named = Note(f"{n:,} taxa, {len(arrangement.places.label)} named", id="named")
        legend = replace(legend, notes=[named, *notes])
    return NetworkFigure(
        view,
        topic,
        options,
        frame,
        every,
        pieces,
        subject,
        arrangement,
        styles,
        all_pens,
        pen,
        conflict_pen(all_pens),
        legend,
        marked,
    )


def compose_like(
    model: NetworkFigure, view: NetworkView, options: DrawingOptions, topic: Topic
) -> NetworkFigure:
    """With the order of taxa and the turn of the model, as far as the splits and names allow."""
    view = replace(view, splits=reordered(view.splits, model.view.splits.cycle))
    if options.rotate is None and not options.root:
        figure = compose_network(view, replace(options, rotate=model.arrangement.degrees), topic)
        if figure.arrangement.level or not model.arrangement.level:
            return figure
    return compose_network(view, options, topic)


def _names(view: NetworkView, groups: Groups, labels: str) -> list[str]:
    """For each taxon, the text that a label at its tip would show."""
    shown = groups.group if labels == "groups" else groups.label
    return [text or name for text, name in zip(shown, view.labels, strict=True)]


def _tips_are_named_groups(names: list[str], groups: Groups, labels: str) -> bool:
    """Whether each tip is a group and shows its name. A key of groups would only repeat them."""
    all_named = labels == "all" or (labels != "none" and len(names) <= MOST_NAMED)
    return all_named and names == [*groups.group] and len(set(names)) == len(names)


def _notes(
    view: NetworkView, pieces: Pieces, hidden: Bools, least: float, conflicts: bool
) -> list[Note]:
    notes = []
    if conflicts:
        notes.append(key.CONFLICT)
    if len(pieces.shortened()):
        notes.append(key.SHORTENED)
    if hidden.any():
        measure = "concordance" if view.support_name == "Concordance" else "support"
        count = f"{hidden.sum():,} of {(view.splits.sizes() > 1).sum():,}"
        text = f"Inner splits with {measure} below {least:g}% are hidden ({count})"
        notes.append(Note(text, id="hidden"))
    return notes
