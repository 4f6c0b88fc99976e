"""NEXUS: the first matrix of characters, or else the first of distances."""

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._read.cells import Cells
from nnet_core._read.nexus.block import CHARACTER_BLOCKS, described
from nnet_core._read.nexus.characters import read_characters
from nnet_core._read.nexus.distances import read_distances
from nnet_core._read.nexus.sets import SiteSets
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn


def read_nexus(source: TextFile, settings: Settings) -> Cells | DistanceMatrix:
    if settings.format != "matrix" and (cells := _characters(source)):
        return cells
    if settings.format != "characters":
        for block, command in described(source.lines()):
            if (command.block, command.name) == ("distances", "matrix"):
                return read_distances(block, command)
    wanted = {"matrix": "DISTANCES", "characters": "DATA or CHARACTERS"}
    blocks = wanted.get(settings.format, "DATA, CHARACTERS or DISTANCES")
    raise InputError(f"expected a {blocks} block with a MATRIX, found none")


def _characters(source: TextFile) -> Cells | None:
    cells, sets, matrices = None, SiteSets(), 0
    for block, command in described(source.lines()):
        if command.block in CHARACTER_BLOCKS and command.name == "matrix":
            cells = cells or read_characters(block, command)
            matrices += 1
        elif matrices < 2:
            sets.note(command)
    if matrices > 1:
        warn(f"the file has {matrices} blocks of characters, and only the first was read")
    if cells:
        sets.apply(cells)
    return cells
