"""Lists of sites such as "1-99\\3 120-.", and the loci that several such lists make."""

import re
from collections.abc import Mapping

import numpy as np

from nnet_core._read.nexus.scan import key
from nnet_core._read.text import fault, shown
from nnet_core._util.arrays import Ints

_END = r"""'[^']*+'|[^\s,\\/-]++"""
_ITEM = re.compile(rf"({_END})(?:\s*+-\s*+({_END}))?(?:\s*+[\\/]\s*+(\d{{1,18}}))?(?![^\s,])")
_WORD = re.compile(r"""'[^']*+'|[^\s,]++""")


def parse_ranges(
    text: str, sites: int, line: int, named: Mapping[str, set[range]] | None = None
) -> set[range]:
    """The sites of a list, from 0. `named` has the earlier sets and the characters, by their key.

    >>> sorted(map(list, parse_ranges("1-.\\\\3, 2", 8, line=1)))
    [[0, 3, 6], [1]]
    """
    named, ranges, at = named or {}, set[range](), 0

    def site(end: str) -> int:
        if end == "." or (end.isascii() and end.isdigit() and len(end) < 19):
            return sites if end == "." else int(end)
        runs = named.get(key(end), set())
        return min(runs, key=len).stop if sum(map(len, runs)) == 1 else 0

    while word := _WORD.search(text, at):
        item, name = _ITEM.match(text, word.start()), key(word[0])
        if name in named and not word[0].isdigit() and not (item and item[2] and site(item[1])):
            ranges |= named[name]
            at = word.end()
            continue
        ends = (item[1], item[2] or item[1]) if item else ("", "")
        first, last = (
            (1, sites) if item and key(ends[0]) == key(ends[1]) == "all" else map(site, ends)
        )
        step = int(item[3] or 1) if item else 1
        if not (item and 1 <= first <= last <= sites and step):
            found = item[0] if item else word[0]
            wanted = "sites or an earlier CHARSET" if found[0].isalpha() and named else "sites"
            raise fault(line, f"expected {wanted} from 1 to {sites:,}, found {shown(found)}")
        ranges.add(range(first - 1, last, step))
        at = item.end()
    return ranges


def members(runs: set[range]) -> Ints:
    """The sites of these ranges, in order and each once."""
    if sum(map(len, runs)) > (end := max(run.stop for run in runs)):  # they overlap
        inside = np.zeros(end, bool)
        for run in runs:
            inside[run.start : run.stop : run.step] = True
        return np.flatnonzero(inside)
    marked = [np.arange(run.start, run.stop, run.step) for run in runs]
    return marked[0] if len(marked) == 1 else np.unique(np.concatenate(marked))


def loci_of(charsets: list[set[range]], sites: int) -> Ints | None:
    """Each site's locus: all the sets if none overlap, else the smallest that are not strided."""
    genes = [runs for runs in charsets if all(run.step == 1 for run in runs)]
    for candidates, nested in ((charsets, False), (genes, True)):
        locus, sizes = np.full(sites, -1, np.int32), list[int]()
        for runs in sorted(filter(None, candidates), key=lambda runs: sum(map(len, runs))):
            own = members(runs)
            met, shared = np.unique(locus[own], return_counts=True)
            if met[-1] < 0:
                locus[own] = len(sizes)
                sizes.append(len(own))
            elif not nested or any(
                k >= 0 and sizes[k] > n for k, n in zip(met, shared, strict=True)
            ):
                break
        else:
            if sizes:
                return locus
    return None
