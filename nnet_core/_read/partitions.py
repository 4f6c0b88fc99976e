"""The partition file of the setting `loci`: RAxML's lines, or the CHARSETs of a NEXUS file."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from nnet_core._read.cells import Cells
from nnet_core._read.nexus.scan import commands, key
from nnet_core._read.nexus.sets import definition
from nnet_core._read.nexus.site_ranges import loci_of, members, parse_ranges
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError, naming

_Locus = tuple[int, str, set[range]]  # the line, the name and the sites
_CHARSET = re.compile(r"(?i)(?:^|;)\s*+(?:#nexus|charset\s)")
# Before the sites, IQ-TREE allows the name of a file and a kind of data.
_PREFIX = re.compile(r"(?i)(?:([^:]*+):)?\s*+(?:(?:dna|aa|bin|morph|codon\d*|nt2aa)\s*+,)?")


def apply_loci(cells: Cells, path: Path) -> None:
    """Replace the file's own loci."""
    source, sites = TextFile(path), cells.values.shape[1]
    with naming(f"loci {path}"):
        nexus = any(_CHARSET.search(line) for _, line in source.lines())
        loci = [locus for locus in (_charsets if nexus else _lines)(source, sites) if locus[2]]
        if not loci:
            raise InputError("expected CHARSETs, or lines such as `DNA, gene = 1-300`; found none")
        # A NEXUS file often has sets for genes, and others for codon positions or groups of genes.
        nested = loci_of([runs for _, _, runs in loci], sites) if nexus else None
        locus = _disjoint(loci, sites) if nested is None else nested
    if cells.site_position is not None and not _lie_within(locus, cells.site_locus):
        cells.site_position = None  # positions on different contigs cannot be compared
    cells.site_locus, cells.loci_fault = locus, ""
    outside = np.count_nonzero(locus < 0)
    note = (
        f"{path.name} gives {locus.max() + 1:,} loci"
        + f", and {outside:,} sites are in none" * bool(outside)
    )
    cells.note = "; ".join(filter(None, [cells.note, note]))


def _lines(source: TextFile, sites: int) -> Iterator[_Locus]:
    for number, line in source.lines():
        if line := line.partition("#")[0].strip().rstrip(";"):
            name, equals, listed = line.rpartition("=")
            if not equals or not listed.strip(" ,"):
                raise fault(
                    number, f"expected a line such as `DNA, gene = 1-300`, found {shown(line)}"
                )
            yield number, name.rpartition(",")[2].strip(), parse_ranges(listed, sites, number)


def _charsets(source: TextFile, sites: int) -> Iterator[_Locus]:
    """The CHARSETs, or else the parts of the first CHARPARTITION."""
    named: dict[str, set[range]] = {}
    alignments, partitions = set[str](), list[tuple[int, str]]()
    for command in commands(source.lines()):
        if command.name == "charset":
            start, equals, listed = command.text().rpartition("=")
            prefix = _PREFIX.match(listed)
            assert prefix  # it may be empty
            alignments.add((prefix[1] or "").strip())
            if len(alignments) > 1:
                raise fault(
                    command.line, "expected the sites of one alignment, found several files"
                )
            name, runs = definition(
                start + equals + listed[prefix.end() :], sites, command.line, named
            )
            named[key(name)] = runs
            yield command.line, name, runs
        elif command.name == "charpartition":
            partitions.append((command.line, command.text().rpartition("=")[2]))
    for line, text in () if named else partitions[:1]:
        for name, _, listed in (part.rpartition(":") for part in text.split(",")):
            yield line, name.strip(), parse_ranges(listed, sites, line)


def _disjoint(loci: list[_Locus], sites: int) -> Ints:
    locus = np.full(sites, -1, np.int32)
    for i, (line, name, runs) in enumerate(loci):
        own = members(runs)
        if len(taken := own[locus[own] >= 0]):
            other_line, other, _ = loci[locus[taken[0]]]
            raise fault(
                line,
                f"site {taken[0] + 1:,} is in {name}, and also in {other} on line {other_line}: "
                "a site can be in only one locus",
            )
        locus[own] = i
    return locus


def _lie_within(loci: Ints, contigs: Ints | None) -> bool:
    if contigs is None:
        return True
    contig_of = np.empty(loci.max() + 2, contigs.dtype)
    contig_of[loci] = contigs
    return bool((contig_of[loci] == contigs).all())
