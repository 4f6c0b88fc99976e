"""Level labels, which read best but need more room than radial ones."""

from functools import cache

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.places import LabelPlaces, LabelRequest, beside
from nnet_core._util.arrays import Bools, Floats

TURNS = np.radians([0, 8, -8, 17, -17, 27, -27, 38, -38, 50, -50, 65, -65, 85, -85])
LEADERS = np.array([0, 2, 6, 10, 14, 19, 24, 30, 37, 45, 54, 64])  # points
TURN_COST = 9.0  # of one radian, in points of leader
LEADER_COST = 5.0  # of having one at all
DOUBT_COST = 14.0  # of lying near another tip without a leader
WORST = 33.0  # the mean cost at which radial labels look better
ROUNDS = 60


def level_places(wanted: LabelRequest) -> tuple[LabelPlaces, float] | None:
    """A place for each label and their mean cost in points of leader, if they can be found.

    Labels negotiate: each in turn takes its cheapest place, paying a fine for each label that it
    clashes with there, and the fine of a pair grows for as long as they clash.
    """
    options, cost = _options(wanted)
    n = len(wanted.tips)
    first = np.searchsorted(options.label, np.arange(n + 1))
    if (np.diff(first) == 0).any():
        return None
    parts = options.boxes + options.leaders()

    @cache
    def clashes_with(option: int) -> Bools:
        own = parts[np.array([option, option + len(cost)])]
        hit = np.zeros(len(parts), bool)
        hit[own.overlaps(parts)[1]] = True
        return hit.reshape(2, -1).any(axis=0) & (options.label != options.label[option])

    chosen = np.zeros(n, np.intp)
    clashes = np.zeros((n, len(cost)), bool)  # label as it stands × option

    def move(label: int, fines: Floats) -> None:
        own = slice(first[label], first[label + 1])
        chosen[label] = own.start + np.argmin(cost[own] + fines @ clashes[:, own])
        clashes[label] = clashes_with(int(chosen[label]))

    fines = np.full((n, n), 2.0)
    for _ in range(ROUNDS):
        for label in range(n):
            move(label, fines[label])
        if cost[chosen].mean() > WORST:
            break
        if not clashes[:, chosen].any():
            for label in 2 * [*range(n)]:  # take up the room that others have left
                move(label, np.full(n, cost.max() + 1))
            return options[chosen], cost[chosen].mean()
        fines[clashes[:, chosen]] *= 1.8
    return None


def _options(wanted: LabelRequest) -> tuple[LabelPlaces, Floats]:
    """Every place that is clear of the network, in the order of the labels, and its cost."""
    grid = np.meshgrid(np.arange(len(wanted.tips)), TURNS, LEADERS, [0, 1], indexing="ij")
    label, turn, length, centred = (axis.ravel() for axis in grid)
    outward = wanted.directions[label] * np.exp(1j * turn)
    size = wanted.sizes[label]
    joints = wanted.tips[label] + outward * (wanted.gap + length)
    above = 1j * np.copysign(size.imag, outward.imag)
    boxes = Boxes.of(joints + np.where(centred, above, beside(size, outward)) / 2, size)
    options = LabelPlaces(label, wanted.tips[label], joints, boxes, wanted.gap)
    cost = length + length**2 / 40 + LEADER_COST * options.needs_leader() + TURN_COST * turn**2
    cost += np.where(centred, 0, 3 * outward.imag**8)

    keep = np.flatnonzero((centred == 0) | (wanted.one_line[label] & (np.abs(outward.imag) > 0.9)))
    keep = keep[~options[keep].leaders().hits(wanted.edges)]
    keep = keep[~boxes[keep].hits(wanted.ink)]
    options = options[keep]
    doubt = np.where(options.needs_leader(), DOUBT_COST / 4, DOUBT_COST)
    return options, cost[keep] + doubt * _near_other_tips(options, wanted)


def _near_other_tips(options: LabelPlaces, wanted: LabelRequest) -> Bools:
    """Whether a label could be taken for that of another tip."""
    reach = np.abs(options.joints - options.tips).clip(max=wanted.gap + 2) + 0.5
    around = Boxes.of(options.boxes.centre, 2 * (options.boxes.half + reach * (1 + 0.7j)))
    option, tip = around.overlaps(Boxes.of(wanted.tips, 0))
    return np.bincount(option[options.label[option] != tip], minlength=len(around)) > 0
