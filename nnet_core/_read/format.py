"""What each format provides. `registry.py` lists the formats."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.cells import Cells
from nnet_core._read.head import Head
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

# The settings that a format ignores if it fixes the meaning of its symbols.
FIXED_MEANING = ("alphabet", "ambiguity", "gaps")


class Parsed(Protocol):
    """A file's content that is neither `Cells` nor a matrix, such as trees."""

    @property
    def names(self) -> Sequence[str]:
        """The taxa, in any order."""

    def finish(self, taxa: Sequence[int], settings: Settings) -> tuple[Any, str]:
        """The data of these taxa in this order, and its size in words: "5 trees of 4 taxa"."""


@dataclass(frozen=True, kw_only=True)
class Format:
    name: str  # its value of the setting `format`; several formats may share one
    title: str  # as a message calls it, such as "PLINK .ped"
    sniff: Callable[[Head], bool]  # whether a file that begins so has this format
    read: Callable[[TextFile, Settings], Cells | DistanceMatrix | Parsed]
    estimate: Callable[[Head, Settings], Size]  # before `exclude`; it may raise an InputError
    companions: Callable[[Path], Sequence[Path]] = lambda path: ()  # other files that `read` opens
    also_named: tuple[str, ...] = ()  # other values of `format` under which `sniff` is asked
    only_auto: bool = False  # whether `sniff` is asked only under `format: auto`
    is_fallback: bool = True  # whether it may be tried on a file that `sniff` does not recognise
    magic: bytes = b""  # the first bytes of a binary format, whose head has no text
    # The settings that `read` obeys by itself. Others are applied to its result where they can
    # be, unless it `ignores` them. The user is told of any that then has no effect.
    takes: tuple[str, ...] = ()
    ignores: tuple[str, ...] = ()
    # The group of each taxon, for when the setting `groups` names a file of this format.
    groups: Callable[[TextFile], Mapping[str, str]] | None = None

    def goes_by(self, given: str) -> bool:
        """Whether this value of the setting `format` allows it."""
        return given == "auto" or (given in (self.name, *self.also_named) and not self.only_auto)


def refused(title: str, sniff: Callable[[Head], bool], remedy: str) -> Format:
    """A format that is recognised only to say what it is, and how to get one that can be read."""

    def read(source: TextFile, settings: Settings) -> Cells:
        raise InputError(f"the file is {title}: {remedy}")

    return Format(name="", title=title, sniff=sniff, read=read, estimate=lambda *_: UNKNOWN_SIZE)
