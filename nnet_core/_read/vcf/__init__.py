"""VCF, read as a stream."""

import re

from nnet_core._model.size import Size
from nnet_core._read.cells import Cells, check_size
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.text import Lines, TextFile, fault, shown
from nnet_core._read.vcf.calls import Calls
from nnet_core._read.vcf.records import Records
from nnet_core._read.vcf.splitting import FIXED, batches, tabbed
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError


def read_vcf(source: TextFile, settings: Settings) -> Cells:
    if settings.alphabet not in ("auto", "genotype"):
        raise InputError(f"a VCF holds genotypes, so alphabet cannot be {settings.alphabet}")
    header_line, names = _header(source.lines())
    calls = Calls(names)
    records = Records(calls)
    for batch in batches(source, header_line, calls):
        records.add(batch)
    return records.cells()


def _header(lines: Lines) -> tuple[int, list[str]]:
    """The number of the #CHROM line, and the samples that it names."""
    for number, line in lines:
        if line.upper().startswith("#CHROM"):
            names = [name.strip() for name in tabbed(line).split("\t")[FIXED:]]
            if not names:
                raise fault(number, "expected samples after the FORMAT column, found none")
            check_size(len(names))
            return number, names
        if not line.lstrip('"').startswith("#"):
            raise fault(number, f"expected the #CHROM line of a VCF, found {shown(line)}")
    raise InputError("expected the #CHROM line of a VCF, found the end of the file")


def _sniff(head: Head) -> bool:
    if re.match(r"(?i)##fileformat=vcf|#chrom\s+pos\s", head.opening):
        return True
    commented = head.opening.startswith(("[", "#"))
    return commented and bool(re.search(r"(?m)^#CHROM\s+POS\s", head.opening))


def _estimate(head: Head, settings: Settings) -> Size:
    lines = iter(head.lines())
    if not head.whole and "\n#CHROM" not in "\n" + head.text.rpartition("\n")[0]:
        return Size(200, round(head.length / 2000))  # a long list of contigs hides the samples
    taxa = len(_header(lines)[1])
    records = [len(line) + 1 for _, line in lines]
    rest = (head.length - len(head.text)) * max(len(records), 1) / max(sum(records), 4 * taxa)
    return Size(taxa, len(records) + round(rest), exact=True)


VCF = Format(name="vcf", title="VCF", sniff=_sniff, read=read_vcf, estimate=_estimate)
