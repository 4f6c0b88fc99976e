"""What a NEXUS file says of its sites: which are loci, which are left out, and how gaps count."""

import re
from collections.abc import Mapping

import numpy as np

from nnet_core._read.cells import Cells
from nnet_core._read.nexus.scan import QUOTED, Command, first_word, key, unquoted, words
from nnet_core._read.nexus.site_ranges import loci_of, parse_ranges
from nnet_core._read.text import fault, shown
from nnet_core._util.errors import InputError, warn

_DEFINITION = re.compile(r"\s*+\*?\s*+('[^']*+'|[^\s=(]++)\s*+(\([^()]*+\))?[^=]*+=(.*)")
_OWNER = re.compile(rf"(?i)\bcharacters\s*+=\s*+({QUOTED}|[^\s(),]++)")
_STATE_LABELS = re.compile(rf"(?:{QUOTED}|[^,])++")
_NOTED = (
    *("charset", "exset", "eliminate", "charlabels", "charstatelabels"),
    *("options", "wtset", "typeset", "charweights", "exclude", "delete", "pset"),
)


class SiteSets:
    """Gathers the commands about the first matrix, and applies them once its sites are known."""

    def __init__(self) -> None:
        self._commands: list[tuple[str, int, str]] = []
        self._title = ""  # of the first block of characters
        self._link = ""  # the title that the present block refers to
        self._named: dict[str, set[range]] = {}

    def note(self, command: Command, blocks: int, in_characters: bool) -> None:
        """`blocks` counts the blocks of characters that have begun.

        A command is about the block that it names, or else about the latest.
        """
        if command.name == "begin":
            self._link = ""
        elif command.name == "title" and in_characters and blocks == 1:
            self._title = key(first_word(command.text())[0])
        elif command.name == "link":
            self._link = _owner(command.text())
        elif command.name in _NOTED:
            text = command.text()
            owner = "" if in_characters else _owner(text) or self._link
            if owner == self._title if owner and blocks > 1 else blocks < 2:
                self._commands.append((command.name, command.line, text))

    def apply(self, cells: Cells) -> None:
        sites = cells.values.shape[1]
        excluded: dict[str, set[range]] = {}
        charsets: dict[str, set[range]] = {}
        self._note_labels(sites)
        for kind, line, text in self._commands:
            in_force = text.lstrip().startswith("*")
            if kind == "eliminate":
                runs = parse_ranges(text, sites, line, self._named)
                excluded[kind] = excluded.get(kind, set()) | runs
            elif kind == "exset" and in_force:
                excluded[kind] = definition(text, sites, line, self._named)[1]
            elif kind == "charset":
                try:
                    name, runs = definition(text, sites, line, self._named)
                    charsets[key(name)] = self._named[key(name)] = runs
                except InputError as error:  # it matters only to those who resample loci
                    cells.loci_fault = cells.loci_fault or f"a CHARSET is faulty ({error})"
            elif kind == "options" and (mode := re.search(r"(?i)gapmode\s*=\s*(\w+)", text)):
                cells.gap_is_state = mode[1].lower() == "newstate"
            if unused := _unused(kind, text, in_force):
                warn(f"line {line}: {unused}")
        if left_out := set().union(*excluded.values()):
            cells.excluded = np.zeros(sites, bool)
            for run in left_out:
                cells.excluded[run.start : run.stop : run.step] = True
            by = " and ".join(excluded).upper()
            warn(f"{cells.excluded.sum():,} sites were left out, as the file's {by} asks")
        if cells.gap_is_state:
            warn("under model p a gap is one more state, as the file's GAPMODE=NEWSTATE asks")
        if charsets and not cells.loci_fault:
            cells.site_locus = loci_of(list(charsets.values()), sites)
            if cells.site_locus is None:
                cells.loci_fault = "the file's CHARSETs overlap"

    def _note_labels(self, sites: int) -> None:
        """A set may call a character by its label."""
        labels = list[tuple[int, str]]()
        for kind, _, text in self._commands:
            if kind == "charlabels":
                labels += enumerate(words(text), 1)
            elif kind == "charstatelabels":  # as in: 1 colour / red blue, 2 size / small large
                entries = (first_word(entry) for entry in _STATE_LABELS.findall(text))
                labels += (
                    (int(site), first_word(rest.replace("/", " /"))[0])
                    for site, rest in entries
                    if re.fullmatch("[0-9]{1,18}", site)
                )
        self._named = {key(name): {range(i - 1, i)} for i, name in labels if 0 < i <= sites}


def definition(
    text: str, sites: int, line: int, named: Mapping[str, set[range]]
) -> tuple[str, set[range]]:
    """The name and the sites of a CHARSET or an EXSET."""
    found = _DEFINITION.fullmatch(text)
    if not found:
        raise fault(line, f"expected a name, = and sites, found {shown(text)}")
    name, listed = unquoted(found[1]), found[3].rpartition("=")[2]
    if "vector" in text[found.end(1) : found.start(3)].lower():
        bits = "".join(listed.split())[:sites]
        return name, {range(*run.span()) for run in re.finditer("1+", bits)}
    return name, parse_ranges(listed, sites, line, named)


def _owner(text: str) -> str:
    return key(found[1]) if (found := _OWNER.search(text)) else ""


def _unused(kind: str, text: str, in_force: bool) -> str:
    """A warning, if the command would change the result of a program that obeys it."""
    if kind in ("charset", "charlabels", "charstatelabels"):
        return ""
    listed = text.rpartition("=")[2]
    classes = re.findall(r"(?<![^\s,])([^\s,:]++)\s*+:", listed) or listed.split()
    weighted = not all(re.fullmatch(r"1(\.0*)?", name) for name in classes)
    if (kind == "charweights" or (kind == "wtset" and in_force)) and weighted:
        return f"the weights of the file's {kind.upper()} are not used: each site counts once"
    ordered = {name.lower() for name in classes} - {"unord"} if in_force else set()
    if (kind == "typeset" and ordered) or re.search(r"(?i)deftype\s*+=\s*+(?!unord)", text):
        return "the file's types of characters are not used: any two states differ equally"
    if kind == "pset" and re.search(r"(?i)gapmode\s*+=\s*+newstate", text):
        return "PSET is for parsimony, and is not obeyed: for gaps to count, set gaps to state"
    if kind == "exclude":
        return "the command EXCLUDE is not obeyed: to leave sites out, use a starred EXSET"
    if kind == "delete":
        return "the command DELETE is not obeyed: to leave taxa out, use the setting exclude"
    return ""
