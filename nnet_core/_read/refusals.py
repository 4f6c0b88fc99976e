"""Text formats that are not read, but are named, with a way to get a file that is."""

import re
from collections.abc import Callable

from nnet_core._read.format import refused
from nnet_core._read.head import Head

NOT_RELATEDNESS = "give the genotypes, or the matrix of `plink --distance square 1-ibs`"


def _starts(pattern: str) -> Callable[[Head], bool]:
    return lambda head: bool(re.match(pattern, head.opening))


def _lines(head: Head) -> list[str]:
    """The first few lines that are not blank. The last may be cut short, so it is left out."""
    lines = [line.strip() for line in head.opening.split("\n", 40)]
    return [line for line in lines[:-1] or lines if line]


def _is_dart(head: Head) -> bool:
    rows = head.rows[:10]
    starred = bool(rows) and rows[0][:2] == ["*", "*"]
    return any(
        row[0] in ("CloneID", "AlleleID") and (starred or "CallRate" in row[:40]) for row in rows
    )


def _is_eigenstrat(head: Head) -> bool:
    if re.match(r"T?GENO\s+\d+\s+\d+", head.opening):
        return True
    lines = _lines(head)
    dosages = all(re.fullmatch("[0129]{2,}", line) for line in lines)
    return dosages and len(lines) > 1 and len(set(map(len, lines))) == 1


def _is_fstat(head: Head) -> bool:
    """Four numbers, of which the second counts the names of loci that follow."""
    counts = re.fullmatch(r"\d+\s+(\d{1,9})\s+\d+\s+[123]", head.first_line)
    names = _lines(head)[1 : int(counts[1]) + 1] if counts else []
    return bool(names) and all(re.fullmatch(r"\S*[^\d\s.,]\S*", name) for name in names)


def _is_partition_file(head: Head) -> bool:
    line = r"[^\s,=]++\s*+,\s*+[^\s,=]++\s*+=\s*+\d[\d\s,./\\-]*+;?"
    lines = [text for text in _lines(head) if not text.startswith("#")]
    return bool(lines) and all(re.fullmatch(line, text) for text in lines)


REFUSED = (
    refused(
        "a Git LFS pointer, not the data",
        _starts(r"version https://\S*(git-lfs|hawser)"),
        "get the data with `git lfs pull`, or download the raw file",
    ),
    refused(
        "a web page",
        _starts(r"(?i)<!doctype html|<html"),
        "download the raw file, and not the page that shows it",
    ),
    refused(
        "XML", _starts(r"<\?xml|<(nex:)?nexml|<beast"), "export the data as NEXUS, FASTA or CSV"
    ),
    refused("JSON", _starts(r'(\[\s*)?\{\s*"'), "export the data as a table, FASTA or VCF"),
    refused(
        "a DArT report",
        _is_dart,
        "convert SNPs to VCF or PLINK with dartR (gl2vcf, gl2plink). For SilicoDArT, delete the "
        "rows that start with *, set format to characters and transpose to true, and name the "
        "columns before the first sample in ignore_columns",
    ),
    refused("EIGENSTRAT genotypes (.geno)", _is_eigenstrat, "convert it to PLINK with convertf"),
    refused("FSTAT", _is_fstat, "convert it to Genepop, which FSTAT and PGDSpider can do"),
    refused(
        "MAF (a multiple alignment of genomes)",
        _starts(r"(track .*+\n)?##maf|(#.*+\n\s*+)*+a( +\w+=.*+)?\ns +\S+ +\d+ +\d+ +[+-]"),
        "convert it to FASTA or XMFA, for instance with PHAST's msa_view",
    ),
    refused(
        "GCG MSF",
        lambda head: (
            bool(re.search(r"(?m)\bMSF: *+\d++ ++Type:", head.opening[:4000]))
            and not head.opening.startswith((">", "#", "["))
        ),
        "convert it to FASTA, for instance with EMBOSS seqret",
    ),
    refused(
        "pyRAD's .snps",
        _starts(r"## *\d+ taxa, *\d+ loci"),
        "give the .loci, .phy, .unlinked_snps or .vcf file of the same run",
    ),
    refused(
        "a partition file",
        _is_partition_file,
        "give the alignment as the input, and this file as the setting loci",
    ),
    refused(
        "HapMap genotypes", _starts(r"rs#?\s+alleles\s+chrom\s"), "convert it to VCF with TASSEL"
    ),
    refused(
        "an Arlequin project",
        _starts(r"(?i)(#.*+\s++)*+\[profile\]"),
        "convert it to Genepop or FASTA with PGDSpider",
    ),
    refused(
        "TNT or Hennig86",
        _starts(r"(?i)((mxram|nstates|taxname)\b[^;]*+;\s*+)*+xread\s"),
        "export it as NEXUS",
    ),
    refused(
        "FASTQ, which holds reads",
        _starts(r"@.*+\n[A-Za-z.]++\n\+"),
        "call variants, and give the VCF",
    ),
    refused("SAM, which holds reads", _starts(r"@(HD|SQ)\t"), "call variants, and give the VCF"),
    refused(
        "GenBank or EMBL, which is not aligned",
        _starts(r"LOCUS {2,}\S+ +\d+ (bp|aa)|ID {3}\S+.*\n(XX|AC) *"),
        "save the sequences as FASTA, and align them",
    ),
    refused(
        "GFF, which holds annotation",
        _starts(r"##gff-version"),
        "give an alignment, or the .Rtab of Roary or Panaroo",
    ),
    refused(
        "PLINK's table of relatedness",
        _starts(r"#?(FID1\s+I?ID1\s+FID2|IID1\s+IID2\s+NSNP)\s"),
        NOT_RELATEDNESS,
    ),
    refused("VCFtools' table of relatedness", _starts(r"INDV1\tINDV2\t"), "give the VCF"),
    refused(
        "a Beagle file of genotype likelihoods",
        _starts(r"marker\sallele[1A]\sallele[2B]\s"),
        "give called genotypes, or the matrix of ngsDist or of ANGSD's -doIBS",
    ),
    refused(
        "a report of EMBOSS distmat", _starts(r"Distance Matrix\n-{15}\n"), "give the alignment"
    ),
    refused(
        "PIRATE's table of gene families",
        _starts(r"allele_name\tgene_family\t"),
        "convert it with PIRATE_to_Rtab.pl",
    ),
    refused(
        "a table of counts from QIIME or BIOM",
        _starts(r"(# Constructed from biom.*+\n)?#OTU ID\t"),
        "give a matrix of distances between the samples, such as Bray-Curtis or UniFrac",
    ),
)
