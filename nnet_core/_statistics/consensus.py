"""The greedy consensus of splits that fit one cycle.

Cut a cycle at the last taxon, and a split fits it when its side without that taxon is a run.
A PQ-tree (Booth and Lueker 1976) holds all the orders in which the sides kept so far are runs.
Sets of taxa are the bits of an integer.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Floats, Ints


@dataclass(eq=False, slots=True)
class _Node:
    taxa: int
    children: list["_Node"]
    ordered: bool = False  # a Q-node, whose children can be reversed but not shuffled


def circular_consensus(
    taxa: int, sides: Iterable[Ints], weights: Floats
) -> tuple[SplitSystem, Ints]:
    """Keep each split in turn if some cycle fits it and all those kept before it.

    Returns the kept splits, heaviest first, and the index of each among `sides`.
    """
    root = _Node((1 << (taxa - 1)) - 1, [_Node(1 << taxon, []) for taxon in range(taxa - 1)])
    runs = {}
    for index, side in enumerate(sides):
        inside = np.zeros(taxa, np.bool_)
        inside[side] = True
        inside ^= inside[-1]
        run = int.from_bytes(np.packbits(inside, bitorder="little").tobytes(), "little")
        if run and _make_run(root, run):
            runs[index] = inside

    cycle = np.array([*_leaves(root), taxa - 1])
    kept = np.array(sorted(runs, key=lambda index: -weights[index]), np.int64)
    start = np.array([runs[index][cycle].argmax() for index in kept], np.int64)
    size = np.array([np.count_nonzero(runs[index]) for index in kept], np.int64)
    return SplitSystem(cycle, start, start + size, weights[kept]), kept


def _make_run(node: _Node, run: int) -> bool:
    """Allow only the orders in which `run` is one. If there is none, change nothing."""
    while inner := next((c for c in node.children if c.taxa & run == run), None):
        node = inner
    if node.taxa == run:
        return True
    if node.ordered:
        before, touched, after = node.children, [], []
        if found := re.fullmatch("e*(p?f*p?)e*", _states(node, run)):
            first, last = found.span(1)
            before, touched, after = before[:first], before[first:last], before[last:]
    else:
        empty, partial, full = _sorted_children(node, run)
        before, after = empty, []
        touched = partial[:1] + _group(full) + partial[1:] if len(partial) <= 2 else []
    if len(touched) > 1:
        left, right = _unfold(touched[0], run), _unfold(touched[-1], run)
        touched = left + touched[1:-1] + right[::-1] if left and right else []
    if touched:
        node.children = before + (touched if node.ordered else _group(touched, True)) + after
    return bool(touched)


def _unfold(node: _Node, run: int) -> list[_Node]:
    """The node as a row of nodes, first those outside the run, then those in it; or nothing."""
    if node.taxa & run == node.taxa:
        return [node]
    outside, inside, partial = [], [], [node]
    while len(partial) == 1:
        node = partial[0]
        empty, partial, full = _sorted_children(node, run)
        if not node.ordered:
            empty, full = _group(empty), _group(full)
        elif re.fullmatch("e*p?f*", states := _states(node, run)):
            full.reverse()
        elif re.fullmatch("f*p?e*", states):
            empty.reverse()
        else:
            return []
        outside += empty
        inside += full
    return [] if partial else outside + inside[::-1]


def _states(node: _Node, run: int) -> str:
    """A letter for each child: empty of the run's taxa, full of them, or partial."""
    return "".join(
        ["e" if not (own := c.taxa & run) else "f" if own == c.taxa else "p" for c in node.children]
    )


def _sorted_children(node: _Node, run: int) -> list[list[_Node]]:
    """The empty, the partial and the full children."""
    kinds: dict[str, list[_Node]] = {"e": [], "p": [], "f": []}
    for child, state in zip(node.children, _states(node, run), strict=True):
        kinds[state].append(child)
    return list(kinds.values())


def _group(nodes: list[_Node], ordered: bool = False) -> list[_Node]:
    """The nodes as at most one."""
    return nodes if len(nodes) < 2 else [_Node(sum(node.taxa for node in nodes), nodes, ordered)]


def _leaves(root: _Node) -> list[int]:
    leaves, stack = [], root.children[::-1]
    while stack:
        node = stack.pop()
        stack += node.children[::-1]
        if not node.children:
            leaves.append(node.taxa.bit_length() - 1)
    return leaves
