"""One Newick tree, read by DendroPy or, many times faster, by a regular expression."""

import re
from math import nan
from typing import NamedTuple

from nnet_core._read.text import shown
from nnet_core._read.trees.commands import QUOTED, unquoted

# A tip with the brackets that open before it, or a closing bracket. Each has a label and a length.
_NODE = re.compile(
    rf"""(?:,([\s(]*+)|\)\s*+)({QUOTED}|(?!['"])[^\s(),:\]]++|)\s*+(?::\s*+([^\s(),:]*+)\s*+)?"""
)


class Clades(NamedTuple):
    """A tree as written. Each node is the run tips[start:stop], with the length above it."""

    tips: list[str]
    start: list[int]
    stop: list[int]
    length: list[float]


class BrokenTree(Exception):
    def __init__(self, at: int, cause: str) -> None:
        self.at, self.cause = at, cause  # `at` is a place in the text


def parsed(text: str) -> Clades:
    """`text` has no comments and no semicolon.

    >>> parsed("((a,b)90:2,'c d':1)")[:3]
    (['a', 'b', 'c d'], [0, 1, 0, 2, 0], [1, 2, 2, 3, 3])
    """
    if not text.startswith("("):
        raise BrokenTree(0, "expected a tree such as (a,b,(c,d));")
    tips, start, stop, length = clades = Clades([], [], [], [])
    opened: list[int] = []  # the first tip of each clade that is not yet closed
    text, at = f",{text}", 0
    while at < len(text):
        if not (node := _NODE.match(text, at)) or (at and not opened):
            raise BrokenTree(at - 1, _unexpected(text[at], bool(opened)))
        brackets, label, number = node.groups()
        if brackets is None:
            start.append(opened.pop())
        elif name := unquoted(label) if label[:1] in "'\"" else label:
            opened += [len(tips)] * brackets.count("(")
            start.append(len(tips))
            tips.append(name)
        else:
            quote = text[node.end() :][:1] in ("'", '"')
            raise BrokenTree(node.start(2) - 1, _unexpected("'", True) if quote else _NO_NAME)
        stop.append(len(tips))
        try:
            length.append(float(number) if number else nan)
        except ValueError:
            cause = f"expected a branch length, found {shown(number)}"
            raise BrokenTree(node.start(3) - 1, cause) from None
        at = node.end()
    if opened:
        raise BrokenTree(at - 1, "the tree ends before all its brackets are closed")
    return clades


_NO_NAME = "a tip has no name"


def _unexpected(character: str, is_open: bool) -> str:
    if character in "'\"":
        return "a quotation mark is not closed, or is in the wrong place"
    if not is_open and character in ",)":
        return "more brackets are closed than were opened"
    if not is_open:
        return "the tree has ended, but its semicolon is missing"
    if character in "(:]":
        return f"expected a comma or a closing bracket, found {character!r}"
    return "a comma is missing, or a name with spaces needs quotes ('Homo sapiens')"


def parsed_by_dendropy(text: str) -> Clades | None:
    """None for a tree that DendroPy refuses or might misread. `parsed` then names any fault."""
    import dendropy

    bare = re.sub(rf"(?<![^\s(),])(?:{QUOTED})(?![^\s(),:])", "q", text)
    odd = r"""['{}=\\\]]|[^\s(,]\s*\(|[^\s(),:]\s+[^\s(),:]|:[^,()]*[:q]"""
    if not text.startswith("(") or '"' in text or re.search(odd, bare):
        return None
    try:
        tree = dendropy.Tree.get(
            data=f"{text};",
            schema="newick",
            preserve_underscores=True,
            suppress_leaf_node_taxa=True,
        )
    except Exception:  # besides its own errors, bad input gets RecursionError and more
        return None
    clades, first = Clades([], [], [], []), {}
    for node in tree.postorder_node_iter():
        if node.is_leaf():
            first[node] = len(clades.tips)
            clades.tips.append((node.label or "").strip())
        else:
            first[node] = first[node.child_nodes()[0]]
        clades.start.append(first[node])
        clades.stop.append(len(clades.tips))
        clades.length.append(nan if node.edge.length is None else node.edge.length)
    inner = len(clades.start) - len(clades.tips)
    agrees = len(clades.tips) - 1 == text.count(",") and inner == text.count("(") == text.count(")")
    return clades if agrees and all(clades.tips) else None
