"""Gene trees in Newick, or in the TREES blocks of NEXUS."""

import re
from contextlib import suppress

from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.dendropy_readers import if_small
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._read.trees.collector import Collector
from nnet_core._read.trees.commands import TreeText, commands, tree_texts
from nnet_core._read.trees.newick import BrokenTree, Clades, parsed, parsed_by_dendropy
from nnet_core._settings import Settings
from nnet_core._settings.limits import MAX_TAXA
from nnet_core._trees import limits
from nnet_core._util.errors import InputError, warn

_COMMENT = re.compile(r"\[[^\[\]]*+\]")
_DECIMAL_COMMA = re.compile(r":\d+,\d+(?:[eE][-+]?\d+)?[,)]")
_MATRIX_BLOCK = re.compile(r"begin\s+(data|characters|distances)\b")
_MCMC_STEP = re.compile(r"\btree +(?:STATE_|gen\.|rep\.)(\d+)")  # of BEAST and MrBayes
_WEIGHT = re.compile(r"\[&[wW] +([^\]]+)\]")


def read_trees(source: TextFile, settings: Settings) -> Collector:
    _check_limits(source)
    small, found = if_small(commands(source.lines()))
    collector = Collector()
    for number, tree in enumerate(tree_texts(found), 1):
        try:
            collector.add(_clades(tree, by_dendropy=small is not None), tree.line)
        except BrokenTree as broken:
            at = max(broken.at, 0)
            near = shown(" ".join(tree.text[max(at - 20, 0) : at + 20].split()))
            place = f"tree {number:,}" + f", near {near}" * (broken.at >= 0)
            line = tree.line + tree.text.count("\n", 0, at)
            raise fault(line, f"{place}: {broken.cause}") from None
    if not collector.names:
        raise InputError("expected trees, in Newick or in a TREES block of NEXUS, and found none")
    _warn_of_samples(Head.of(source).text)
    return collector


def _warn_of_samples(text: str) -> None:
    """The trees of a Bayesian analysis are many estimates of one tree, and not many genes."""
    if len(set(_WEIGHT.findall(text))) > 1:
        warn("the trees have weights ([&W]), which are not used: each tree counts once")
    if len(set(_MCMC_STEP.findall(text))) > 1:
        warn(
            "the trees look like an MCMC sample. All are used, so remove the burn-in first. They "
            "are not independent genes, so trust their concordance, but not the bootstrap or the "
            "tree test"
        )


def _clades(tree: TreeText, by_dendropy: bool) -> Clades:
    text = tree.text
    if text.count(",") >= MAX_TAXA or text.count("(") > 10 * MAX_TAXA:
        cause = f"it is over the limit of {MAX_TAXA:,} taxa, or the trees lack their semicolons"
        raise BrokenTree(-1, cause)
    if not re.search(r":\s*-?\d*\.", text) and (comma := _DECIMAL_COMMA.search(text)):
        raise BrokenTree(comma.start(), "a branch length has a decimal comma: write a point")
    clades = (by_dendropy and parsed_by_dendropy(text)) or parsed(text)
    if not tree.names:
        return clades
    for tip in clades.tips:
        if tip not in tree.names and tip.isdecimal() and tip not in tree.names.values():
            raise BrokenTree(-1, f"neither TRANSLATE nor TAXLABELS has a name for {tip}")
    return clades._replace(tips=[tree.names.get(tip, tip) for tip in clades.tips])


def _check_limits(source: TextFile) -> None:
    """Count the trees and their tips, which is a hundred times quicker than reading them."""
    trees = tips = 0
    for piece in source.pieces():
        text = _COMMENT.sub("", piece) if "[" in piece else piece
        trees, tips = trees + text.count(";"), tips + text.count(",") + text.count(";")
        if trees > limits.MAX_TREES + 100:  # NEXUS has other commands too
            raise InputError(f"over the limit of {limits.MAX_TREES:,} trees: use a sample of them")
        if tips > limits.MAX_TIPS:
            raise InputError(
                f"over the limit of {limits.MAX_TIPS:,} tips in all the trees together: "
                "use a sample of the trees"
            )


def _is_newick(head: Head) -> bool:
    """A table's first cell may have brackets too, so the first tree must be sound or look it."""
    text = _COMMENT.sub(" ", _COMMENT.sub(" ", head.opening)).lstrip()  # comments may be nested
    if re.match(r"\(\s*\(", text):
        return True
    if not (start := re.match(r"(?!#)[^(),;\n]{0,200}\s*(?=\()", text)):
        return False
    first, ended, rest = text[start.end() :].partition(";")
    if "," not in first or (ended and not re.match(r"\s*$|[ \t]*\n|\s*\(", rest[:100])):
        return False
    if not start[0] and (ended or re.match(r"\([^\t\n()]*(:\s*\d|,\s*\()", first)):
        return True
    try:
        return len(parsed(first.rstrip()).tips) > 2 and bool(ended or not start[0])
    except BrokenTree as broken:
        return broken.at > 1000 and len(first) - broken.at < 100  # the head ends inside it


def _is_nexus_of_trees(head: Head) -> bool:
    """A file that has a matrix as well is read for its matrix, unless `format` is trees."""
    if not re.search(r"(?i)(?<![^\s;\]])begin\s+trees\s*;", head.text):
        return False
    end = ""  # of the piece before
    for piece in head.source.pieces():
        if _MATRIX_BLOCK.search((end + piece).lower()):
            return False
        end = piece[-100:]
    return True


def _estimate(head: Head, settings: Settings) -> Size:
    """The taxa are those of the first trees, and later trees may have more."""
    taxa: set[str] = set()
    trees = 0
    with suppress(InputError, BrokenTree):  # the head may end inside a tree or a comment
        for trees, tree in enumerate(tree_texts(commands(head.lines())), 1):
            if trees <= 100:
                taxa.update(_clades(tree, by_dendropy=False).tips)
    return Size(len(taxa), round(trees * head.growth), of_trees=True) if taxa else UNKNOWN_SIZE


NEWICK = Format(name="trees", title="Newick", sniff=_is_newick, read=read_trees, estimate=_estimate)
NEXUS_TREES = Format(
    name="trees",
    also_named=("nexus",),
    title="NEXUS",
    sniff=_is_nexus_of_trees,
    read=read_trees,
    estimate=_estimate,
)
