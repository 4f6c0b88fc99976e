"""A tree in Newick format."""

import re
from collections.abc import Sequence
from math import isnan

from nnet_core._model.tree import Tree
from nnet_core._util.arrays import Floats


def newick(tree: Tree, labels: Sequence[str], support: Floats | None) -> str:
    """One line. `support` is a percentage for each node, or NaN; it labels the inner branches."""
    children, root = tree.children(), len(tree.parent) - 1
    parts = []
    stack: list[int | str] = [root]
    while stack:
        node = stack.pop()
        if isinstance(node, str):
            parts.append(node)
            continue
        branch = "" if node == root else _number(":", tree.length[node])
        if node < tree.taxa:
            parts.append(_quoted(labels[node]) + branch)
            continue
        label = "" if support is None or node == root else _number("", support[node])
        stack.append(f"){label}{branch}")
        for child in reversed(children[node]):
            stack += [child, ","]
        stack[-1] = "("
    return "".join(parts) + ";\n"


def _number(prefix: str, value: float) -> str:
    return "" if isnan(value) else f"{prefix}{value + 0.0:.12g}"


def _quoted(name: str) -> str:
    """An underscore needs quotes too, since a bare one stands for a space.

    >>> print(*map(_quoted, ["Pan-1.2", "Homo_sapiens", "Hawai'i"]))
    Pan-1.2 'Homo_sapiens' 'Hawai''i'
    """
    return name if re.fullmatch(r"[A-Za-z0-9.|/-]+", name) else "'" + name.replace("'", "''") + "'"
