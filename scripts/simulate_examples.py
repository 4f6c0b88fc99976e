"""Simulate the example data: `python scripts/simulate_examples.py config/data`."""

import sys
from pathlib import Path
from typing import Any

import numpy as np

Clade = tuple[Any, ...]  # (branch length, a name or child clades...)

UPLAND: Clade = (0.02, (0.012, (0.014, "alpina"), (0.012, "nivalis")), (0.024, "montana"))
FOREST: Clade = (0.014, (0.022, "sylvatica"), (0.008, (0.014, "umbrosa"), (0.016, "nemorosa")))
COASTAL: Clade = (0.024, (0.012, (0.01, "maritima"), (0.014, "litoralis")), (0.022, "arenaria"))
MARSH: Clade = (0.02, (0.018, "palustris"), (0.022, "riparia"))


def species(*, hybrid_beside: Clade) -> Clade:
    """The species tree, with the hybrid as the sister of one of its parents' groups."""

    def group(clade: Clade) -> Clade:
        return (0.016, (0.008, *clade[1:]), (0.016, "hybrida")) if clade is hybrid_beside else clade

    return (0, (0.01, group(UPLAND), FOREST), (0.008, group(COASTAL), MARSH))


def evolve(
    clade: Clade, states: np.ndarray, kinds: int, rng: np.random.Generator
) -> dict[str, np.ndarray]:
    """Each site changes along a branch with the branch's length as its chance."""
    length, *children = clade
    steps = rng.integers(1, kinds, len(states)) * (rng.random(len(states)) < length)
    states = (states + steps) % kinds
    if isinstance(children[0], str):
        return {children[0]: states}
    return {k: v for child in children for k, v in evolve(child, states, kinds, rng).items()}


def gene(tree: Clade, sites: int, rng: np.random.Generator) -> dict[str, str]:
    leaves = evolve(tree, rng.integers(4, size=sites), 4, rng)
    return {f"S_{name}": "".join("ACGT"[x] for x in row) for name, row in sorted(leaves.items())}


def languages(rng: np.random.Generator) -> dict[str, str]:
    """Three families of binary traits, in which neighbours have borrowed from one another."""
    families = {
        "North": ["Aruk", "Belmi", "Coro", "Dathi", "Enu"],
        "River": ["Falo", "Gimbe", "Hesh", "Iwa", "Joru"],
        "Island": ["Kavi", "Lomu", "Mera", "Nuko"],
    }
    clades = []
    for a, b, c, *rest in families.values():
        older: Clade = (0.05, *((0.07, name) for name in rest)) if rest[1:] else (0.1, rest[0])
        clades.append((0.13, (0.04, (0.04, (0.05, a), (0.05, b)), (0.08, c)), older))
    traits = evolve((0, *clades), rng.integers(2, size=240), 2, rng)
    for lender, borrower in (("Enu", "Falo"), ("Joru", "Nuko")):
        traits[borrower] = np.where(rng.random(240) < 0.35, traits[lender], traits[borrower])
    return {
        f"{name}\t{family}": "".join("?" if rng.random() < 0.03 else str(x) for x in traits[name])
        for family, names in families.items()
        for name in names
    }


def drift(clade: Clade, p: np.ndarray, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """Allele frequencies after drift, with a branch's length as its Fst (Balding and Nichols)."""
    fst, *children = clade
    p = np.clip(rng.beta(p * (1 / fst - 1), (1 - p) * (1 / fst - 1)), 1e-6, 1 - 1e-6)
    if isinstance(children[0], str):
        return {children[0]: p}
    return {k: v for child in children for k, v in drift(child, p, rng).items()}


def snp_study(rng: np.random.Generator) -> tuple[list[str], list[str]]:
    """An unfiltered VCF of six populations, and its groups. Ford is a mix of Lake and Ridge."""
    east: Clade = (0.15, (0.06, "Delta"), (0.25, (0.04, "Lake"), (0.03, "from Lake")))
    hills: Clade = (0.25, (0.04, "Ridge"), (0.03, "from Ridge"))
    west: Clade = (0.1, (0.1, "Plain"), (0.05, (0.07, "Gorge"), hills))
    sites = 1000
    p = drift((0.01, east, west), rng.uniform(0.1, 0.9, sites), rng)
    p["Ford"] = 0.3 * p.pop("from Lake") + 0.7 * p.pop("from Ridge")
    samples = {f"{place}_{k}": place for place in sorted(p) for k in range(1, 5)}
    calls = np.array([(rng.random((2, sites)) < p[place]).sum(0) for place in samples.values()]).T
    poor_site, failed = rng.random((2, sites, 1)) < 0.06
    missing = np.where(poor_site, 0.5, [0.7 if name == "Plain_3" else 0.03 for name in samples])
    calls[rng.random(calls.shape) < missing] = 3
    positions = np.sort(rng.choice(500_000, sites, replace=False).reshape(20, -1)) + 1
    records = (
        f"chr{site // 50 + 1}\t{positions.flat[site]}\t.\tA\tG\t.\t"
        f"{'LowQual' if failed[site, 0] else 'PASS'}\t.\tGT\t"
        + "\t".join(("0/0", "0/1", "1/1", "./.")[call] for call in row)
        for site, row in enumerate(calls)
    )
    header = [
        "##fileformat=VCFv4.2",
        "##source=simulated",
        '##FILTER=<ID=LowQual,Description="Low quality">',
        '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">',
        "\t".join(["#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT", *samples]),
    ]
    return [*header, *records], ["taxon\tgroup", *(f"{k}\t{v}" for k, v in samples.items())]


Lineages = list[tuple[str, float]]  # each as Newick, with the length of its branch so far


def coalesce(lineages: Lineages, length: float, rng: np.random.Generator) -> Lineages:
    """Follow the lineages back through a population. A pair joins after 0.012 on average."""
    while (k := len(lineages)) > 1 and (wait := rng.exponential(0.024 / (k * (k - 1)))) < length:
        length -= wait
        lineages = [(text, own + wait) for text, own in lineages]
        pair = [lineages.pop(rng.integers(len(lineages))) for _ in range(2)]
        lineages.append((f"({','.join(f'{text}:{own:.4g}' for text, own in pair)})", 0.0))
    return [(text, own + length) for text, own in lineages]


def gene_lineages(clade: Clade, rng: np.random.Generator) -> Lineages:
    """The multispecies coalescent, with one gene copy of each species. A few are not sequenced."""
    length, *children = clade
    if isinstance(children[0], str):
        return [(f"S_{children[0]}", length)] * (rng.random() > 0.03)
    lineages = [lineage for child in children for lineage in gene_lineages(child, rng)]
    return coalesce(lineages, length or np.inf, rng)


def main(folder: Path) -> None:
    rng = np.random.default_rng(2007)
    upland, coastal = species(hybrid_beside=UPLAND), species(hybrid_beside=COASTAL)
    halves = gene(upland, 700, rng), gene(coastal, 700, rng)
    plastid, spoken = gene(upland, 1000, rng), languages(rng)
    vcf, populations = snp_study(rng)
    gene_trees = [gene_lineages(upland if rng.random() < 0.6 else coastal, rng) for _ in range(200)]
    habitats = {
        "upland": "alpina montana nivalis",
        "forest": "nemorosa sylvatica umbrosa",
        "coast": "arenaria litoralis maritima",
        "marsh": "palustris riparia",
        "hybrid": "hybrida",
    }
    files = {
        "hybrid.fasta": [f">{name}\n{halves[0][name]}{halves[1][name]}" for name in halves[0]],
        "tree.phy": [f"{len(plastid)} 1000", *(f"{k:<14}{row}" for k, row in plastid.items())],
        "habitats.tsv": [
            "taxon\tgroup",
            *(f"S_{name}\t{kind}" for kind, names in habitats.items() for name in names.split()),
        ],
        "languages.nex": [
            "#NEXUS\n[Simulated traits of invented languages.]\nBEGIN DATA;",
            f"DIMENSIONS NTAX={len(spoken)} NCHAR=240;",
            'FORMAT DATATYPE=STANDARD SYMBOLS="01" MISSING=?;\nMATRIX',
            *(f"{key.split()[0]:<8}{row}" for key, row in spoken.items()),
            ";\nEND;",
        ],
        "languages.groups.tsv": ["taxon\tgroup", *spoken],
        "snps.vcf": vcf,
        "populations.tsv": populations,
        "genes.nwk": [f"{text};" for [(text, _)] in gene_trees],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
