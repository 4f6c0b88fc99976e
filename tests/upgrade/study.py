"""A study that uses most of what release 0.1.0 could do."""

import numpy as np
from examples import random_fasta

CONFIG = """\
replicates: 20
batch_size: 10
keep_replicates: true
figures: svg
datasets:
  hybrid: {path: data/hybrid.fasta, model: k80, groups: data/habitats.tsv, figures: "svg,pdf,png"}
  tree: {path: data/tree.phy, model: tn93, gamma: 1.5, ordering: tree}
  languages: {path: data/languages.nex, model: jaccard, weights: inverse, compare: none}
  protein: {path: protein.fa, model: lg, exclude: s01, refine: fit, compare: none}
  loci: {path: loci.nex, resample: loci, deletion: complete, tree: guide.nwk, compare: none}
  codons: {path: loci.nex, resample: codons, model: logdet, compare: none}
  snps: {path: snps.vcf, resample: blocks, block_size: 7, seed: 5, compare: none}
  traits: {path: traits.csv, min_support: 20, layout: outline, compare: none}
  matrix: {path: matrix.tsv, ordering: optimal, compare: none}
"""


def write_study(folder):
    """Add to the project that `nnet init` wrote."""
    rng = np.random.default_rng(0)
    names = [f"s{i:02}" for i in range(8)]
    (folder / "config.yaml").write_text(CONFIG)
    (folder / "guide.nwk").write_text("((s00,s01),(s02,s03),((s04,s05),(s06,s07)));\n")

    dna = random_fasta(folder / "protein.fa").read_text()
    (folder / "protein.fa").write_text(dna.translate(str.maketrans("ACGT", "ELPQ")))
    rows = dna.split()[1::2]
    rows[2] = "-N?" + rows[2][3:]
    matrix = "\n".join(f"{name} {row}" for name, row in zip(names, rows, strict=True))
    sets = "".join(f"charset g{i} = {50 * i + 1}-{50 * i + 50};\n" for i in range(6))
    (folder / "loci.nex").write_text(
        "#NEXUS\nbegin data;\ndimensions ntax=8 nchar=300;\nformat datatype=dna gap=- missing=?;\n"
        f"matrix\n{matrix}\n;\nend;\nbegin sets;\n{sets}end;\n"
    )

    calls = rng.choice(["0/0", "0/1", "1|1", "1/2", "./."], (200, 8), p=[0.5, 0.2, 0.2, 0.05, 0.05])
    lines = [f"#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT {' '.join(names)}".split()]
    lines += [[*f"1 {i + 1} . A C,G . . . GT".split(), *row] for i, row in enumerate(calls)]
    _write_rows(folder / "snps.vcf", [["##fileformat=VCFv4.2"], *lines], "\t")

    states = rng.choice(["a", "b", "c", "?"], (8, 40), p=[0.5, 0.3, 0.15, 0.05])
    header = ["taxon", *(f"trait{i}" for i in range(40))]
    _write_rows(folder / "traits.csv", [header, *np.c_[names, states]], ",")

    points = rng.random((8, 3))
    distances = np.abs(points[:, None] - points).sum(axis=2)
    _write_rows(folder / "matrix.tsv", [["taxon", *names], *np.c_[names, distances]], "\t")


def _write_rows(path, rows, separator):
    path.write_text("".join(separator.join(row) + "\n" for row in rows))
