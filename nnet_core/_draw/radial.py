"""Labels on rays from their tips. They point outwards like spokes, or lie level."""

import numpy as np

from nnet_core._draw.boxes import Boxes
from nnet_core._draw.places import LabelPlaces, LabelRequest, beside
from nnet_core._util.arrays import Floats, Ints

STEP = 0.7  # points outwards in a round
SIDESTEP = 1.6  # points sideways in a round
BACK_STEPS = (4, 2, 2)  # more would make the rim of labels ragged
DEGREE = np.pi / 180
MOST_TURN = 60 * DEGREE
MANY = 200
HOPE = 80  # rounds in which a label that had to turn back may try again
PATIENCE = 300  # rounds, after which the steps grow and all labels go back to their rays


def radial_places(wanted: LabelRequest) -> LabelPlaces:
    """A place for every label."""
    return _places(wanted, *_pushed_out(wanted))


def free_places(wanted: LabelRequest, required: int) -> LabelPlaces:
    """The labels that have room right at their tips. Of two that overlap, the earlier stays.

    The first few labels are `required`, and are pushed out as far as they need.
    """
    out, turn = np.zeros((2, len(wanted.tips)))
    out[:required], turn[:required] = _pushed_out(wanted.first(required))
    places = _places(wanted, out, turn)
    blocked = places.boxes.hits(wanted.ink + places[:required].leaders())
    places = places[~blocked | (places.label < required)]
    keep = np.ones(len(places.label), bool)
    for i, j in zip(*_others(places.boxes, places.boxes), strict=True):
        if i > j and keep[j]:
            keep[i] = False
    return places[keep]


def _pushed_out(wanted: LabelRequest) -> tuple[Floats, Floats]:
    """Push crowded labels outwards, and fan them apart, until all are free.

    The result says how far out each label lies, and by what angle it is turned from its ray.

    A label whose leader runs into something turns back towards its own ray. The rays cross
    nothing and diverge, so there is always room in the end.
    """
    n = len(wanted.tips)
    out, turn, limit = np.zeros(n), np.zeros(n), np.full(n, MOST_TURN)
    moved = np.arange(n)
    stride = 1 if n <= MANY else 3 * n / MANY  # more labels have farther to go
    rounds = 0
    while True:
        places = _places(wanted, out, turn)
        pushed, torque = _pushes(wanted, places, moved)
        crossing = np.intersect1d(_crossing(wanted, places, moved), np.flatnonzero(turn))
        if not len(pushed) and not len(crossing):
            return _drawn_in(wanted, out, turn), turn
        rounds += 1
        late = max(0, rounds - PATIENCE)
        out[pushed] += stride * STEP * 1.1**late
        if rounds < HOPE:
            limit[pushed] = np.minimum(limit[pushed] + 1.2 * DEGREE, MOST_TURN)
        limit[crossing] = np.maximum(np.abs(turn[crossing]) - 1.5 * DEGREE, 0)
        bound = limit * max(0, 1 - late / 20)
        sideways = torque * np.minimum(stride**0.5 * SIDESTEP / (out + wanted.gap), 2 * DEGREE)
        turned = np.clip(turn + sideways, -bound, bound)
        moved, turn = np.union1d(pushed, np.flatnonzero(turned != turn)), turned


def _places(wanted: LabelRequest, out: Floats, turn: Floats) -> LabelPlaces:
    axis = wanted.directions * np.exp(1j * turn)
    joints = wanted.tips + axis * (wanted.gap + out)
    if wanted.level:
        boxes = Boxes.of(joints + beside(wanted.sizes, axis) / 2, wanted.sizes)
    else:
        boxes = Boxes.of(joints + axis * wanted.sizes.real / 2, wanted.sizes, axis)
    return LabelPlaces(np.arange(len(out)), wanted.tips, joints, boxes, wanted.gap)


def _pushes(wanted: LabelRequest, places: LabelPlaces, moved: Ints) -> tuple[Ints, Floats]:
    """The labels that touch something, and for every label the way to turn from it: −1, 0 or 1."""
    boxes, n = places.boxes, len(places.label)
    i, j = _others(boxes, boxes)
    if wanted.level:  # the label on the steeper ray gives way, so that they form a staircase
        rank = np.argsort(np.argsort(np.abs(wanted.directions.imag), kind="stable"))
        i, j = i[rank[i] > rank[j]], j[rank[i] > rank[j]]
    k, leader = _others(boxes, places.leaders())
    stuck, ink = boxes[moved].overlaps(wanted.ink)
    pushed = np.concatenate([i, k, moved[stuck]])
    by = np.concatenate([boxes.centre[j], places.joints[leader], wanted.ink.centre[ink]])
    side = np.sign(((by - places.tips[pushed]) / (places.joints - places.tips)[pushed]).imag)
    side[: len(i)] = np.sign((wanted.directions[j] / wanted.directions[i]).imag)  # keep the order
    return np.unique(pushed), -np.sign(np.bincount(pushed, side, n), dtype=float)


def _crossing(wanted: LabelRequest, places: LabelPlaces, moved: Ints) -> Ints:
    """The labels whose leaders cross the network or another leader."""
    leaders = places.leaders()
    return np.concatenate([moved[leaders[moved].hits(wanted.edges)], _others(leaders, leaders)[0]])


def _drawn_in(wanted: LabelRequest, out: Floats, turn: Floats) -> Floats:
    """Take back the last of each push, where it proved needless."""
    for step in BACK_STEPS:
        trying = np.flatnonzero(out)
        while True:
            nearer = out.copy()
            nearer[trying] = np.maximum(out[trying] - step, 0)
            places = _places(wanted, nearer, turn)
            i, j = places.boxes[trying].overlaps(places.boxes + places.leaders() + wanted.ink)
            blocked = i[(j != trying[i]) & (j != trying[i] + len(out))]
            if not len(blocked):
                break
            trying = np.delete(trying, blocked)
        out = nearer
    return out


def _others(a: Boxes, b: Boxes) -> tuple[Ints, Ints]:
    """The overlaps between the parts of different labels."""
    i, j = a.overlaps(b)
    return i[i != j], j[i != j]
