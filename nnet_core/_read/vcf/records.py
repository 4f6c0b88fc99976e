"""What the records of a VCF mean: a record is a site, and a contig is a locus."""

import re
from array import array
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from nnet_core._read.cells import Cells, check_size
from nnet_core._read.text import fault, shown
from nnet_core._read.vcf.calls import Calls
from nnet_core._read.vcf.splitting import FIXED, Batch
from nnet_core._util.arrays import Ints
from nnet_core._util.errors import InputError, warn

_UNSPECIFIED = {"<*>", "<NON_REF>", "<X>"}  # any allele that the record does not list
_NO_ALLELES = {"*", "<*:DEL>", *_UNSPECIFIED}  # a star: a deletion from another record lies here
_END = re.compile(r"(?:^|;)END=([0-9]{1,18})(?:;|$)")
_ONE_VARIANT = re.compile(r"(?:^|;)(?:SVTYPE|SVLEN|RU|PERIOD)=")  # a structural one, or a repeat


class Records:
    def __init__(self, calls: Calls) -> None:
        self._calls, self._codes = calls, array("B")
        self._contigs: dict[str, int] = {}
        self._loci, self._passes = array("i"), array("B")
        self._positions: list[Ints | None] = []
        self._without_genotypes = self._without_alleles = 0

    def add(self, batch: Batch) -> None:
        contig, position, _, _, alt, _, filter, _, format = (
            batch.fixed[column::FIXED] for column in range(FIXED)
        )
        check_size(len(self._calls.names), len(self._loci) + len(contig))
        for name in dict.fromkeys(contig):
            self._contigs.setdefault(name, len(self._contigs))
        self._loci.extend(map(self._contigs.__getitem__, contig))
        self._passes.extend(map({"PASS", "."}.__contains__, filter))
        self._positions.append(_whole_numbers(position))
        if lacking := {keys for keys in set(format) if "GT" not in keys.split(":")}:
            self._without_genotypes += sum(map(lacking.__contains__, format))

        codes = batch.codes[0] if len(batch.codes) == 1 else np.concatenate(batch.codes)
        self._check_alleles(codes, alt, batch.lines)
        if special := {text for text in set(alt) if "*" in text or "<" in text or text == "."}:
            rows = [row for row, text in enumerate(alt) if text in special]
            for row in rows:
                _refuse_block(batch.lines[row], batch.fixed[row * FIXED : (row + 1) * FIXED])
            self._drop_unknown_alleles(codes, alt, rows)
        if len(self._calls.spelled) > 256**self._codes.itemsize:
            self._codes = array("H" if len(self._calls.spelled) <= 2**16 else "I", self._codes)
        self._codes.frombytes(codes.astype(self._codes.typecode).tobytes())

    def _check_alleles(self, codes: Ints, alt: list[str], lines: list[int]) -> None:
        """No call may name an allele that ALT lacks. Allele 1 is accepted even without an ALT."""
        highest = np.array(self._calls.highest, np.int32)
        if highest.max() < 2:
            return
        wrong = highest.take(codes) > np.array([text.count(",") + 1 for text in alt])[:, None]
        if wrong.any():
            row, sample = np.argwhere(wrong)[0]
            name, call = self._calls.names[sample], self._calls.spelled[codes[row, sample]]
            raise fault(lines[row], f"{name} has the genotype {call}, but ALT is {shown(alt[row])}")

    def _drop_unknown_alleles(self, codes: Ints, alt: list[str], rows: list[int]) -> None:
        """A call with an allele such as * is missing, as a call with a missing allele is."""
        alike: dict[frozenset[int], list[int]] = {}
        for row in rows:
            unknown = (i for i, one in enumerate(alt[row].split(","), 1) if one in _NO_ALLELES)
            alike.setdefault(frozenset(unknown), []).append(row)
        for alleles, chosen in alike.items():
            if alleles and (dropped := self._calls.hold_any(codes[chosen], alleles)).any():
                codes[chosen] = np.where(dropped, 0, codes[chosen])
                self._without_alleles += int(dropped.sum())

    def cells(self) -> Cells:
        calls = self._calls
        if self._without_genotypes == len(self._loci):
            raise InputError("expected records with genotypes (GT), found none")
        if count := self._without_genotypes:
            warn(f"{count:,} records have no genotypes (GT), and were read as missing data")
        if half := sorted(call for call in calls.spelled if "." in call and call.strip("./|")):
            warn(f"calls with some alleles missing, such as {half[0]}, were read as missing data")
        if count := self._without_alleles:
            warn(
                "calls with the allele * (inside a deletion that another record describes) or "
                f"<*> or <NON_REF> (not specified) were read as missing data: {count:,} calls"
            )
        known = [part for part in self._positions if part is not None]
        return Cells(
            list(calls.names),
            np.frombuffer(self._codes, self._codes.typecode).reshape(-1, len(calls.names)).T,
            calls.symbols(),
            "genotype",
            site_locus=np.array(self._loci, np.int32),
            site_position=np.concatenate(known) if len(known) == len(self._positions) else None,
            site_passes=np.array(self._passes, bool),
        )


def _whole_numbers(texts: Sequence[str]) -> Ints | None:
    """None if any is not one. A file that went through R may spell 100000 as 1e+05."""
    with suppress(ValueError):
        values = np.fromiter(map(float, texts), float, len(texts))
        if ((abs(values) < 2**53) & (values == np.floor(values))).all():
            return values.astype(np.int64)
    return None


def _refuse_block(line: int, fields: list[str]) -> None:
    """A reference block stands for many sites, whose genotypes are not yet called together."""
    _, position, _, ref, alt, _, _, info, format = fields
    alleles = set(alt.split(","))
    is_block = not alleles.isdisjoint(_UNSPECIFIED) and "LEN" in format.split(":")
    if alleles <= {".", *_UNSPECIFIED} and (end := _END.search(info)):
        start = _whole_numbers([position])
        longer = start is not None and int(end[1]) >= start[0] + len(ref)
        is_block = is_block or (longer and not _ONE_VARIANT.search(info))
    if is_block:
        raise fault(
            line,
            "this record is a reference block, so the file is a gVCF: genotype the gVCF first, "
            "for example with GATK's GenotypeGVCFs, or give each site a record of its own with "
            "`bcftools convert --gvcf2vcf`",
        )
