"""NEXUS: the first matrix of characters, or else the first of distances."""

import re
from contextlib import suppress

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.cells import Cells
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.nexus.block import CHARACTER_BLOCKS, described
from nnet_core._read.nexus.characters import read_characters
from nnet_core._read.nexus.distances import read_distances
from nnet_core._read.nexus.sets import SiteSets
from nnet_core._read.nexus.traits import read_traits
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn

_WITHOUT_DATA = {
    **dict.fromkeys(
        ("splits", "st_splits", "network"),
        "the file holds splits or a network, without the data that they came from: give the "
        "alignment or the distances",
    ),
    "unaligned": "the file holds unaligned sequences: align them",
}


def read_nexus(source: TextFile, settings: Settings) -> Cells | DistanceMatrix:
    """By the standard a comment does not end a word, but some files have one for a space."""
    try:
        return _read(source, settings, join_words=True)
    except InputError as error:
        if not any(
            re.search(r"\S\[", line) and re.search(r"\]\S", line) for _, line in source.lines()
        ):
            raise
        with suppress(InputError):
            return _read(source, settings, join_words=False)
        raise error from None


def _read(source: TextFile, settings: Settings, join_words: bool) -> Cells | DistanceMatrix:
    if settings.format != "matrix" and (cells := _characters(source, settings, join_words)):
        return cells
    found = set()
    for block, command in described(source.lines(), join_words):
        if command.name == "matrix":
            found.add(command.block)
            if command.block == "distances" and settings.format != "characters":
                return read_distances(block, command)
        elif command.name == "begin" and command.block in _WITHOUT_DATA:
            found.add(command.block)
    if found.isdisjoint(["distances", *CHARACTER_BLOCKS]) and (others := found & {*_WITHOUT_DATA}):
        raise InputError(_WITHOUT_DATA[min(others)])
    wanted = {"matrix": "DISTANCES", "characters": "DATA or CHARACTERS"}
    blocks = wanted.get(settings.format, "DATA, CHARACTERS or DISTANCES")
    raise InputError(f"expected a {blocks} block with a MATRIX, found none")


def _characters(source: TextFile, settings: Settings, join_words: bool) -> Cells | None:
    cells, sets, matrices, blocks = None, SiteSets(), 0, 0
    for block, command in described(source.lines(), join_words):
        in_characters = command.block in CHARACTER_BLOCKS
        if in_characters and command.name == "matrix":
            cells = cells or read_characters(block, command, settings)
            matrices += 1
        else:
            blocks += in_characters and command.name == "begin" and blocks == matrices
            sets.note(command, blocks, in_characters)
    if matrices > 1:
        warn(f"the file has {matrices} blocks of characters, and only the first was read")
    if cells:
        sets.apply(cells)
    return cells


def _sniff(head: Head) -> bool:
    if re.match(r"(?i)#nexus|begin\s+\w+\s*;|\[\[", head.opening):
        return True
    later = r"(?im)^[ \t]*(#nexus|begin\s+(taxa|data|characters|distances)\s*;)"  # after comments
    return head.opening.startswith(("[", "#")) and bool(re.search(later, head.opening))


def _estimate(head: Head, settings: Settings) -> Size:
    size = UNKNOWN_SIZE
    for block, command in described(head.lines()):
        taxa = block.counts.get("ntax", 0)
        if command.name != "matrix":
            continue
        if command.block in CHARACTER_BLOCKS and settings.format != "matrix":
            return Size(taxa, block.counts.get("nchar", 0), exact=True)
        if command.block == "distances" and not size.taxa:
            size = Size.of_matrix(taxa, exact=True)
            if not head.whole:  # characters may follow
                return size if settings.format == "matrix" else Size(taxa, 0)
    return size


NEXUS = Format(
    name="nexus",
    also_named=("matrix", "characters"),
    title="NEXUS",
    sniff=_sniff,
    read=read_nexus,
    estimate=_estimate,
    groups=read_traits,
)
