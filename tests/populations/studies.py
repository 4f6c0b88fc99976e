"""Random VCFs, with their calls as lists of alleles."""

import numpy as np


def write_vcf(path, calls, contigs=None, positions=None, filters=None):
    """`calls` is sites x samples, and the samples are s00, s01 and so on."""
    sites = len(calls)
    lines = ["##fileformat=VCFv4.2", '##FORMAT=<ID=GT,Number=1,Type=String,Description="GT">']
    names = "\t".join(f"s{i:02}" for i in range(len(calls[0])))
    lines.append(f"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{names}")
    columns = contigs or [1] * sites, positions or range(1, sites + 1), filters or "." * sites
    for site, (row, contig, position, passes) in enumerate(zip(calls, *columns, strict=True)):
        alt = "C,G" if any(2 in call for call in row) else "C"
        cells = "\t".join("/".join(map(str, call)) or "./." for call in row)
        lines.append(f"{contig}\t{position}\t{site}\tA\t{alt}\t.\t{passes}\t.\tGT\t{cells}")
    path.write_text("\n".join(lines) + "\n")
    return path


def random_calls(seed, group, sites=200, alleles=2, ploidies=(2,)):
    """`group` numbers the population of each sample. Samples and sites differ in what they lack."""
    rng = np.random.default_rng(seed)
    lack = rng.random((sites, 1)) ** 2 * rng.random(len(group)) > rng.random((sites, len(group)))
    calls = []
    for absent in lack:
        p = rng.dirichlet(4 * rng.dirichlet([0.5] * alleles) + 0.01, max(group) + 1).cumsum(1)
        drawn = [p[g].searchsorted(rng.random(rng.choice(ploidies))).tolist() for g in group]
        calls.append([[] if no else call for no, call in zip(absent, drawn, strict=True)])
    return calls
