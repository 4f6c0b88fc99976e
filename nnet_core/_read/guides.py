"""The user's cycle or tree, on the taxa of a data set."""

import io
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import isfinite, nan
from typing import Any

import numpy as np

from nnet_core._model.taxon_names import TaxonNames
from nnet_core._model.tree import Guide, Tree
from nnet_core._read.text import read_text
from nnet_core._settings import Settings
from nnet_core._settings.limits import MAX_TAXA
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError, naming, short_list, warn


def read_guide(settings: Settings, labels: Sequence[str]) -> Guide:
    path = settings.cycle or settings.tree
    if path is None:
        return None
    text = read_text(path, settings.encoding)
    with naming(path):
        if settings.tree:
            return guide_from_newick(text, labels)
        return guide_from_labels([line for line in text.split("\n") if line.strip()], labels)


def guide_from_labels(cycle: Sequence[str], labels: Sequence[str]) -> Ints:
    if not all(isinstance(name, str) for name in cycle):
        raise InputError("the cycle must be a list of the names of the taxa")
    return np.array([taxon for taxon in _taxa(cycle, labels, "cycle") if taxon is not None])


def guide_from_newick(text: str, labels: Sequence[str]) -> Tree:
    """The first tree of a Newick or NEXUS text. A branch without a length has NaN."""
    tree, names = _first_tree(text)
    nodes = list(tree.postorder_node_iter())
    leaves = [node for node in nodes if node.is_leaf()]
    if not all(leaf.taxon and leaf.taxon.label for leaf in leaves):
        raise InputError("a tip of the tree has no name")
    taxa = _taxa([names.get(leaf.taxon.label, leaf.taxon.label) for leaf in leaves], labels, "tree")

    # A node with only one child left after pruning takes that child's number.
    number = {leaf: taxon for leaf, taxon in zip(leaves, taxa, strict=True) if taxon is not None}
    parent, length = [-1] * len(labels), [0.0] * len(labels)
    for node in nodes:
        children = [number[child] for child in node.child_nodes() if child in number]
        if len(children) == 1:
            number[node] = children[0]
        elif children:
            number[node] = len(parent)
            for child in children:
                parent[child] = len(parent)
            parent.append(-1)
            length.append(0.0)
        if node in number:
            own = node.edge.length
            length[number[node]] += own if own is not None and isfinite(own) else nan
    length[-1] = nan
    return Tree(len(labels), np.array(parent), np.array(length))


def _taxa(names: Sequence[str], labels: Sequence[str], what: str) -> list[int | None]:
    """The taxon that each name stands for, if any."""
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"the {what} has these taxa more than once: {short_list(repeated)}")
    taxa = TaxonNames(labels).match(names)
    times = Counter(taxa)
    taxa = [taxon if times[taxon] == 1 else None for taxon in taxa]
    missing = [label for taxon, label in enumerate(labels) if times[taxon] != 1]
    extra = [name for name, taxon in zip(names, taxa, strict=True) if taxon is None]
    if missing:
        hint = (
            f" (its other names are {short_list((name[:60] for name in extra), 3)})"
            if extra
            else ""
        )
        raise InputError(
            f"the {what} lacks {short_list(missing)}{hint}: "
            "add them, or leave them out with exclude"
        )
    if extra:
        warn(f"left out of the {what}, since they are not among the data: {short_list(extra)}")
    return taxa


def _first_tree(text: str) -> tuple[Any, dict[str, str]]:
    """DendroPy's tree, and the names that a NEXUS file gives to the labels of its tips."""
    import dendropy

    nexus = text.lstrip()[:6].upper() == "#NEXUS"
    if not nexus and "(" not in text and not text.rstrip().endswith(";"):
        raise InputError("expected a Newick or NEXUS tree, such as (a,b,(c,d));")
    try:
        with _deep_recursion():
            text, names = _from_nexus(text) if nexus else (text, {})
            trees = dendropy.Tree.yield_from_files(
                [io.StringIO(text + ";")],
                "newick",
                taxon_namespace=dendropy.TaxonNamespace(is_case_sensitive=True),
                case_sensitive_taxon_labels=True,
                preserve_underscores=True,
                extract_comment_metadata=False,
            )
            first = next(iter(trees), None)
    except RecursionError:
        raise InputError(f"the tree is nested deeper than the limit of {MAX_TAXA:,}") from None
    except Exception as error:  # DendroPy meets a damaged file with all kinds
        raise InputError(_cause(error)) from None
    if first is None:
        raise InputError("it holds no tree")
    if re.search(r"(?i);\s*u?tree\s" if nexus else r"\)[^;()']*;\s*[(\[]", text):
        warn("the file of the tree holds more than one, and only the first was used")
    return first, names


def _from_nexus(text: str) -> tuple[str, dict[str, str]]:
    """The text from the first tree on, with its line numbers kept, and the names of the tips.

    DendroPy's own NEXUS reader never returns from some damaged files.
    """
    from dendropy.dataio.nexusprocessing import NexusTokenizer

    stream = io.StringIO(text)
    names: dict[str, str] = {}
    words: list[str] = []
    for token in NexusTokenizer(stream, preserve_unquoted_underscores=True):
        command = words[0].upper() if words else ""
        if token == "=" and command in ("TREE", "UTREE"):
            start = stream.tell() - 1  # the tokenizer has looked one character ahead
            return "\n" * text.count("\n", 0, start) + text[start:], names
        if token == ";":
            if command == "TAXLABELS":
                names = {str(k): name for k, name in enumerate(words[1:], 1)}
                names |= {name: name for name in words[1:]}
            elif command == "TRANSLATE":
                names = dict(zip(words[1::2], words[2::2], strict=True))
            words = []
        elif token != ",":
            words.append(token)
    return "", names


def _cause(error: Exception) -> str:
    message = " ".join(getattr(error, "message", "it is damaged or cut short").split())
    if twice := re.search(r"Duplicate taxon labels: (.*)", message):
        message = f"it has this taxon more than once: {twice[1]}"
    line = getattr(error, "line_num", None)
    return (f"line {line}: " if line else "") + f"the tree cannot be read: {message[:200]}"


@contextmanager
def _deep_recursion() -> Iterator[None]:
    """DendroPy makes one call for each level of a tree."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + MAX_TAXA)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
