"""Level labels, which read best but need more room than radial ones."""

from functools import cache

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.places import LabelPlaces, LabelRequest, beside
from nnet_core._util.arrays import Bools, Floats, Ints

TURNS = np.radians([0, 8, -8, 17, -17, 27, -27, 38, -38, 50, -50, 65, -65, 85, -85])
LEADERS = np.array([0, 2, 6, 10, 14, 19, 24, 30, 37, 45, 54, 64])  # points
TURN_COST = 9.0  # of one radian, in points of leader
LEADER_COST = 5.0  # of having one at all
DOUBT_COST = 14.0  # of lying near another tip without a leader
WORST = 33.0  # the mean cost at which radial labels look better
ROUNDS = 60


def level_places(wanted: LabelRequest, useful: float = np.inf) -> tuple[LabelPlaces, float] | None:
    """A place for each label and their mean cost in points of leader, if they can be found.

    The search stops early if the cost is sure to be above what is `useful`.
    """
    options, cost = _options(wanted)
    first = np.searchsorted(options.label, np.arange(len(wanted.tips) + 1))
    if (np.diff(first) == 0).any() or np.minimum.reduceat(cost, first[:-1]).mean() > useful:
        return None
    chosen = _negotiated(options, cost, first)
    return None if chosen is None else (options[chosen], cost[chosen].mean())


def _negotiated(options: LabelPlaces, cost: Floats, first: Ints) -> Ints | None:
    """An option for each label, whose own options are those from first[label] to the next's.

    Each label in turn takes its cheapest place, paying a fine for each label that it clashes
    with there. The fine of a pair grows for as long as they clash.
    """
    n, starts = len(first) - 1, first.tolist()
    parts = options.boxes + options.leaders()

    @cache
    def clashes_with(option: int) -> tuple[Bools, Bools]:
        """The options of other labels that touch this one, and the labels that have any."""
        hit = np.zeros(len(cost), bool)
        hit[parts.touching([option, option + len(cost)]) % len(cost)] = True
        label = options.label[option]
        hit[starts[label] : starts[label + 1]] = False
        return hit, np.logical_or.reduceat(hit, first[:-1])

    chosen = np.full(n, -1)
    clashes = np.zeros((n, len(cost)))  # label where it is now × option: 1 or 0
    affects = np.zeros((n, n), bool)  # label where it is now × label
    unsettled = np.ones(n, bool)  # those whose costs have changed since they last chose

    def take_turns(fines: Floats) -> None:
        for label in range(n):
            if unsettled[label]:
                unsettled[label] = False
                own = slice(starts[label], starts[label + 1])
                best = own.start + int((cost[own] + fines[label] @ clashes[:, own]).argmin())
                if best != chosen[label]:
                    chosen[label] = best
                    clashes[label], now = clashes_with(best)
                    unsettled[now | affects[label]] = True
                    affects[label] = now

    fines = np.full((n, n), 2.0)
    for _ in range(ROUNDS):
        take_turns(fines)
        if cost[chosen].mean() > WORST:
            break
        clashing = clashes[:, chosen] > 0
        if not clashing.any():
            unsettled[:] = True
            for _ in range(2):  # take up the room that others have left
                take_turns(np.full((n, n), cost.max() + 1))
            return chosen
        fines[clashing] *= 1.8
        unsettled |= clashing.any(axis=1)
    return None


def _options(wanted: LabelRequest) -> tuple[LabelPlaces, Floats]:
    """Every place that is clear of the network, in the order of the labels, and its cost."""
    rays = wanted.directions[:, None] * np.exp(1j * TURNS)
    possible = np.ones((*rays.shape, len(LEADERS), 2), bool)  # last: beside the joint, or centred
    possible[..., 1] = (wanted.one_line[:, None] & (np.abs(rays.imag) > 0.9))[..., None]
    label, ray, leader, centred = np.nonzero(possible)
    outward, turn, length = rays[label, ray], TURNS[ray], LEADERS[leader]
    size = wanted.sizes[label]
    joints = wanted.tips[label] + outward * (wanted.gap + length)
    above = 1j * np.copysign(size.imag, outward.imag)
    boxes = Boxes.of(joints + np.where(centred, above, beside(size, outward)) / 2, size)
    options = LabelPlaces(label, wanted.tips[label], joints, boxes, wanted.gap)
    cost = length + length**2 / 40 + LEADER_COST * options.needs_leader() + TURN_COST * turn**2
    cost += np.where(centred, 0, 3 * (rays.imag**8)[label, ray])

    keep = np.flatnonzero(~options.leaders().hits(wanted.edges))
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
