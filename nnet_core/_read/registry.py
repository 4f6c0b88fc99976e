"""All the formats, and the choice of one for a file."""

from nnet_core._read import (
    aligners,
    fasta,
    genalex,
    gene_presence,
    genepop,
    loci,
    long,
    matrix_phylip,
    mega,
    nexus,
    pairs,
    phylip,
    plain_table,
    plink,
    plink_distances,
    profile,
    refusals,
    structure,
    trees,
    vcf,
    xmfa,
)
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError

# The first that recognises a file reads it, so the formats with the surest signs come first.
FORMATS: tuple[Format, ...] = (
    xmfa.XMFA,
    loci.LOCI,
    fasta.FASTA,
    trees.NEWICK,
    trees.NEXUS_TREES,
    nexus.NEXUS,
    vcf.VCF,
    aligners.STOCKHOLM,
    mega.MEGA,
    aligners.CLUSTAL,
    plink_distances.PLINK_DISTANCES,
    genepop.GENEPOP,
    long.CLDF_METADATA,
    *refusals.REFUSED,
    genalex.GENALEX,
    matrix_phylip.PHYLIP_MATRIX,
    phylip.PHYLIP,
    fasta.FASTA_BELOW_TEXT,
    gene_presence.ROARY_CSV,
    gene_presence.RTAB,
    *plink.FORMATS,
    long.LONG,
    profile.PROFILE,
    gene_presence.ORTHOGROUPS,
    gene_presence.ABRICATE,
    pairs.PAIRS,
    structure.STRUCTURE,
    plain_table.TABLE,
)


def choose_format(source: TextFile, settings: Settings) -> tuple[Format, Head]:
    """The first format that recognises the file, among those that the setting `format` allows.

    If none does, it is the first of that name, whose reader will say what it expected.
    """
    start = source.first_bytes()
    for format in FORMATS:
        if format.magic and start.startswith(format.magic):
            return format, Head(source, "", 1)
    head, given = Head.of(source), settings.format.partition("-")[0]
    allowed = [format for format in FORMATS if format.goes_by(given) and not format.magic]
    found = next((format for format in allowed if format.sniff(head)), None)
    named = (format for format in allowed if format.name == given and format.is_fallback)
    found = found or next(named, None)
    if found is None:
        raise InputError(f"the file does not have the format {given}")
    return found, head
