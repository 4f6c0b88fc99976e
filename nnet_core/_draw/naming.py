"""Which taxa get a label, and how."""

from dataclasses import dataclass

import numpy as np

from nnet_core._draw.clusters import clusters
from nnet_core._draw.subject import Subject
from nnet_core._layout import Pieces, Points
from nnet_core._model.groups import Groups
from nnet_core._util.arrays import Ints

MOST_NAMED = 200  # taxa that all get their names
MOST_NOTABLE = 90


@dataclass(frozen=True, eq=False)
class Naming:
    taxa: Ints  # in the order of the cycle; if `optional`, the most wanted first
    style: str  # level, radial, or auto for level where there is room
    optional: bool = False  # a label is left out unless it has room at its tip
    required: int = 0  # how many of the first labels are never left out
    font_size: float | None = None  # that suits them, if it does not depend on their number


def choose_naming(
    labels: str, subject: Subject, pieces: Pieces, groups: Groups, most: int = MOST_NAMED
) -> Naming:
    """For a value of the setting `labels`. Of more than `most` taxa, only some are named."""
    if labels == "none":
        return Naming(subject.cycle[:0], "radial")
    if labels == "groups":
        return Naming(_cluster_tips(subject, groups), "level")
    if labels == "all" or len(subject.cycle) <= most:
        return Naming(subject.cycle, "auto" if labels == "all" else labels)
    cut = _taxa_alone(pieces, pieces.shortened())
    taxa = np.array([*dict.fromkeys([*cut, *_notable(subject, pieces, groups)])])
    return Naming(taxa, labels, optional=True, required=len(set(cut)), font_size=5.5)


def _cluster_tips(subject: Subject, groups: Groups) -> Ints:
    """For each cluster, the taxon whose tip carries its name: the outermost near its middle."""
    tips = subject.outline.points[subject.outline.tips]
    chosen = []
    for taxa in clusters(subject.cycle, groups.group):
        middle = taxa[len(taxa) // 4 : len(taxa) - len(taxa) // 4]
        out = (tips[middle] / subject.directions[taxa[len(taxa) // 2]]).real
        chosen.append(middle[out.argmax()])
    return subject.cycle[np.isin(subject.cycle, chosen)]


def _taxa_alone(pieces: Pieces, which: Ints) -> list[int]:
    """The taxon of each of these pieces that is terminal."""
    terminal = which[pieces.runs.sizes()[which] == 1]
    return [int(pieces.runs.members(piece)[0]) for piece in terminal.tolist()]


def _notable(subject: Subject, pieces: Pieces, groups: Groups) -> list[int]:
    """The taxa to name where not all can be, most wanted first.

    They are those that the user labelled, those with the longest edges of their own, the
    outermost of each stretch of the cycle, and those that lie far from the others.
    """
    labelled = [taxon for taxon, label in enumerate(groups.label) if label][:MOST_NOTABLE]
    distant = _taxa_alone(pieces, np.argsort(-pieces.weight, kind="stable"))[: MOST_NOTABLE // 3]
    out = (subject.outline.points[subject.outline.tips] / subject.directions).real
    stretches = np.array_split(subject.cycle, min(MOST_NOTABLE, len(subject.cycle)))
    outermost = [int(taxa[np.argmax(out[taxa])]) for taxa in stretches]
    return [
        *labelled,
        *distant,
        *outermost,
        *_scattered(subject.outline.points[subject.outline.tips]),
    ]


def _scattered(tips: Points) -> list[int]:
    """Taxa of which each is the farthest from those before it."""
    taxa, apart = [], np.abs(tips - tips.mean())
    for _ in range(MOST_NOTABLE):
        taxa.append(int(apart.argmax()))
        apart = np.minimum(apart, np.abs(tips - tips[taxa[-1]]))
    return taxa
