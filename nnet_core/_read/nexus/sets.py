"""Sets of sites: CHARSETs, which give the loci, and ELIMINATE and EXSET, which leave sites out."""

import re

import numpy as np

from nnet_core._read.cells import Cells
from nnet_core._read.nexus.scan import Command, unquoted
from nnet_core._read.text import fault, shown
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError, warn

_DEFINITION = re.compile(r"\s*+(\*?)\s*+('[^']*+'|[^\s=(]++)([^=]*+)=(.*)")
_ITEM = re.compile(
    r"(\d{1,18}|\.)(?:\s*+-\s*+(\d{1,18}|\.))?(?:\s*+[\\/]\s*+(\d{1,18}))?(?![^\s,])|'[^']*+'|[^\s,]+"
)


class SiteSets:
    """Gathers the commands wherever they stand, and applies them once the sites are known."""

    def __init__(self) -> None:
        self._commands: list[tuple[str, int, str]] = []
        self._charsets: dict[str, set[range]] = {}

    def note(self, command: Command) -> None:
        if command.name in ("charset", "exset", "eliminate"):
            self._commands.append((command.name, command.line, command.text()))

    def apply(self, cells: Cells) -> None:
        sites = cells.values.shape[1]
        excluded: dict[str, set[range]] = {}
        for kind, line, text in self._commands:
            if kind == "eliminate":
                excluded[kind] = excluded.get(kind, set()) | self._ranges(text, sites, line)
            elif kind == "exset" and text.lstrip().startswith("*"):  # the one in force
                excluded[kind] = self._definition(text, sites, line)[1]
            elif kind == "charset":
                try:
                    name, ranges = self._definition(text, sites, line)
                    self._charsets[name] = ranges
                except InputError as error:  # it matters only to those who resample loci
                    cells.loci_fault = cells.loci_fault or f"a CHARSET is faulty ({error})"
        if left_out := set().union(*excluded.values()):
            cells.excluded = np.zeros(sites, bool)
            for run in left_out:
                cells.excluded[run.start : run.stop : run.step] = True
            by = " and ".join(excluded).upper()
            warn(f"{cells.excluded.sum():,} sites were left out, as the file's {by} asks")
        if self._charsets and not cells.loci_fault:
            cells.site_locus = _loci(list(self._charsets.values()), sites)
            if cells.site_locus is None:
                cells.loci_fault = "the file's CHARSETs overlap"

    def _definition(self, text: str, sites: int, line: int) -> tuple[str, set[range]]:
        found = _DEFINITION.fullmatch(text.replace("(CHARACTERS =", "(", 1))
        if not found:
            raise fault(line, f"expected a name, = and sites, found {shown(text)}")
        name, listed = unquoted(found[2]).lower(), found[4].rpartition("=")[2]
        if "vector" in found[3].lower():
            bits = "".join(listed.split())[:sites]
            return name, {range(*run.span()) for run in re.finditer("1+", bits)}
        return name, self._ranges(listed, sites, line)

    def _ranges(self, text: str, sites: int, line: int) -> set[range]:
        ranges = set()
        for item in _ITEM.finditer(text):
            name = unquoted(item[0]).lower()
            if item[1]:
                first, last = (sites if x == "." else int(x) for x in (item[1], item[2] or item[1]))
                step = int(item[3] or 1)
                if not (1 <= first <= last <= sites and step):
                    raise fault(line, f"expected sites from 1 to {sites:,}, found {shown(item[0])}")
                ranges.add(range(first - 1, last, step))
            elif name in self._charsets or name == "all":
                ranges |= self._charsets.get(name, {range(sites)})
            else:
                raise fault(line, f"expected sites or an earlier CHARSET, found {shown(item[0])}")
        return ranges


def _loci(charsets: list[set[range]], sites: int) -> Ints | None:
    """Each site's locus: all the sets if none overlap, else the smallest that are not strided."""
    genes = [runs for runs in charsets if all(run.step == 1 for run in runs)]
    for candidates, nested in ((charsets, False), (genes, True)):
        locus, sizes = np.full(sites, -1, np.int32), list[int]()
        for runs in sorted(filter(None, candidates), key=lambda runs: sum(map(len, runs))):
            members = np.unique(np.concatenate([np.arange(r.start, r.stop, r.step) for r in runs]))
            met, shared = np.unique(locus[members], return_counts=True)
            if met[-1] < 0:
                locus[members] = len(sizes)
                sizes.append(len(members))
            elif not nested or any(
                k >= 0 and sizes[k] > n for k, n in zip(met, shared, strict=True)
            ):
                break
        else:
            if sizes:
                return locus
    return None
