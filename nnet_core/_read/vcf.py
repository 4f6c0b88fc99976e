"""VCF, read as a stream: a site a record, and a locus a contig."""

import re
from array import array
from itertools import islice

import numpy as np

from nnet_core._model.size import Size
from nnet_core._read.cells import Cells, Words, check_size
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn

_FIXED = 9  # the columns before the samples
_CALL = re.compile(r"[/|]?(?:[0-9]{1,6}|\.)(?:[/|](?:[0-9]{1,6}|\.))*")
_OTHER_FIELDS = re.compile(r":[^\t]*")


def read_vcf(source: TextFile, settings: Settings) -> Cells:
    if settings.alphabet not in ("auto", "genotype"):
        raise InputError(f"a VCF holds genotypes, so alphabet cannot be {settings.alphabet}")
    lines = source.lines()
    names = samples(lines)
    words, loci, contigs = Words(), array("i"), dict[str, int]()
    highest: list[int] = []  # the highest allele of each distinct call
    uncalled = 0
    for number, line in lines:
        if line.startswith("#"):
            continue
        fields = _tabbed(line).split("\t", _FIXED)
        calls = _calls(fields)
        if len(fields) <= _FIXED or len(calls) != len(names):
            expected, found = _FIXED + len(names), _tabbed(line).count("\t") + 1
            raise fault(number, f"expected {expected:,} columns as in #CHROM, found {found:,}")
        uncalled += "GT" not in fields[8].split(":")
        words.add(calls)
        for call in islice(words, len(highest), None) if len(words) > len(highest) else ():
            if not _CALL.fullmatch(call):
                raise fault(
                    number,
                    f"expected a genotype such as 0/1 for {names[calls.index(call)]}, "
                    f"found {shown(call)}",
                )
            highest.append(max(map(int, re.findall("[0-9]+", call)), default=0))
        alleles = 0 if fields[4] == "." else fields[4].count(",") + 1
        for call in sorted(set(calls)):
            if highest[words[call]] > max(alleles, 1):
                raise fault(
                    number,
                    f"{names[calls.index(call)]} has the genotype {call}, but ALT is "
                    f"{shown(fields[4])}",
                )
        loci.append(contigs.setdefault(fields[0], len(contigs)))
    if uncalled == len(loci):
        raise InputError("expected records with genotypes (GT), found none")
    if uncalled:
        warn(f"{uncalled:,} records have no genotypes (GT), and were read as missing data")
    if half := sorted(call for call in words if "." in call and call.strip("./|")):
        warn(f"calls with some alleles missing, such as {half[0]}, were read as missing data")
    symbols = [re.sub(r"\b0+\B", "", call).replace("|", "/") + "/" for call in words]
    values = words.rows(len(names)).T
    return Cells(names, values, symbols, "genotype", site_locus=np.array(loci, np.int32))


def _tabbed(line: str) -> str:
    """A file that went through an editor may have spaces for its tabs."""
    return line.strip() if "\t" in line else "\t".join(line.split())


def samples(lines: Lines) -> list[str]:
    """Read the header."""
    for number, line in lines:
        if line.upper().startswith("#CHROM"):
            names = [name.strip() for name in _tabbed(line).split("\t")[_FIXED:]]
            if not names:
                raise fault(number, "expected samples after the FORMAT column, found none")
            check_size(len(names))
            return names
        if not line.lstrip('"').startswith("#"):
            raise fault(number, f"expected the #CHROM line of a VCF, found {shown(line)}")
    raise InputError("expected the #CHROM line of a VCF, found the end of the file")


def _calls(fields: list[str]) -> list[str]:
    if len(fields) <= _FIXED:
        return []
    keys, text = fields[8].split(":"), fields[_FIXED]
    if keys[0] == "GT":
        return (_OTHER_FIELDS.sub("", text) if ":" in text else text).split("\t")
    place = keys.index("GT") if "GT" in keys else len(text)
    return ["".join(sample.split(":")[place : place + 1]) or "." for sample in text.split("\t")]


def _sniff(head: Head) -> bool:
    if re.match(r"(?i)##fileformat=vcf|#chrom\s+pos\s", head.opening):
        return True
    commented = head.opening.startswith(("[", "#"))
    return commented and bool(re.search(r"(?m)^#CHROM\s+POS\s", head.opening))


def _estimate(head: Head, settings: Settings) -> Size:
    lines = iter(head.lines())
    if not head.whole and "\n#CHROM" not in "\n" + head.text.rpartition("\n")[0]:
        return Size(200, round(head.length / 2000))  # a long list of contigs hides the samples
    taxa = len(samples(lines))
    records = [len(line) + 1 for _, line in lines]
    rest = (head.length - len(head.text)) * max(len(records), 1) / max(sum(records), 4 * taxa)
    return Size(taxa, len(records) + round(rest), exact=True)


VCF = Format(name="vcf", title="VCF", sniff=_sniff, read=read_vcf, estimate=_estimate)
