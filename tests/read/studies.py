"""Simulated genotypes, and writers that follow what each program writes."""

from dataclasses import dataclass

import numpy as np

BASES = "ACGT"


@dataclass
class Study:
    names: list[str]
    populations: list[int]  # from 1
    calls: np.ndarray  # individuals × loci × 2; alleles from 1, and 0 in both for no data

    @classmethod
    def simulated(cls, seed, individuals=12, loci=60, missing=0.08, lengths=False, drift=0.2):
        """SNPs with the bases as 1 to 4, or microsatellites with their `lengths`."""
        rng = np.random.default_rng(seed)
        populations = np.sort(np.arange(individuals) % 3 + 1)
        calls = np.zeros((individuals, loci, 2), int)
        for locus in range(loci):
            alleles = rng.integers(50, 140) * 2 + np.arange(0, 12, 2) if lengths else None
            alleles = rng.choice(4, 2, replace=False) + 1 if alleles is None else alleles
            common = rng.dirichlet(np.full(len(alleles), 2))
            for population in (1, 2, 3):
                own = populations == population
                shares = rng.dirichlet(common * (1 - drift) / drift + 0.01)
                calls[own, locus] = rng.choice(alleles, (own.sum(), 2), p=shares)
        absent = rng.random((individuals, loci)) < missing
        absent[:, -1] = False  # so that any two share a locus
        calls[absent] = 0
        return cls([f"tree{i:02}" for i in range(individuals)], populations.tolist(), calls)

    @property
    def loci(self):
        return [f"snp{i}" for i in range(self.calls.shape[1])]

    def rows(self):
        return zip(self.names, self.populations, self.calls.tolist(), strict=True)

    def distances(self):
        """By the definition: the share of allele copies that two individuals do not share."""

        def differ(a, b):
            return min((a[0] != b[0]) + (a[1] != b[1]), (a[0] != b[1]) + (a[1] != b[0])) / 2

        def mean(one, other):
            return np.mean([differ(a, b) for a, b in zip(one, other, strict=True) if a[0] and b[0]])

        rows = self.calls.tolist()
        return np.array([[mean(one, other) for other in rows] for one in rows])


def table(rows, delimiter="\t"):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def flat(calls, missing=0):
    return [allele or missing for call in calls for allele in call]


def vcf(study):
    """Ten sites on each chromosome."""
    rows = [
        ["#CHROM", *["POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT"], *study.names]
    ]
    for i, calls in enumerate(study.calls.swapaxes(0, 1).tolist()):
        used = sorted({*flat(calls)} - {0})
        alleles = [*used, *sorted({1, 2, 3, 4} - {*used})][:2]
        site = [i // 10 + 1, i % 10 * 100 + 1, f"snp{i}", *(BASES[a - 1] for a in alleles)]
        spelled = ["/".join(str(alleles.index(a)) if a else "." for a in call) for call in calls]
        rows.append([*site, ".", "PASS", ".", "GT", *spelled])
    return "##fileformat=VCFv4.2\n" + table(rows)


def ped(study, first_line=""):
    rows = (
        [population, name, 0, 0, 0, 0, *("0ACGT"[a] if a < 5 else a for a in flat(calls))]
        for name, population, calls in study.rows()
    )
    return first_line + table(rows)


def structure(study, leading=lambda name, p: [p], rows=2, top=(), missing=-9, shift=0, by="\t"):
    """`leading` gives the columns after the name, and `top` the lines above the individuals."""
    lines = list(top)
    for name, population, calls in study.rows():
        alleles = [a + shift if a else missing for a in flat(calls)]
        lines += ([name, *leading(name, population), *alleles[i::rows]] for i in range(rows))
    return table(lines, by)


def genepop(study, digits=3, loci_by="\n", pop="Pop", comma=" , ", by=" ", title="Trees"):
    lines, last = [title, loci_by.join(study.loci)], None
    for name, population, calls in study.rows():
        lines += [pop] * (population != last)
        lines.append(name + comma + by.join(f"{a:0{digits}}{b:0{digits}}" for a, b in calls))
        last = population
    return "\n".join(lines) + "\n"


def genalex(study, by=",", second_title=lambda locus: "", coordinates=False):
    sizes = np.bincount(study.populations)[1:].tolist()
    titles = [title for locus in study.loci for title in (locus, second_title(locus))]
    rows = [
        [len(study.loci), len(study.names), len(sizes), *sizes],
        ["Trees", "", "", 1, 2, 3],
        ["Sample", "Pop", *titles, *["", "X", "Y"] * coordinates],
        *([n, p, *flat(calls), *["", 51.5, p] * coordinates] for n, p, calls in study.rows()),
    ]
    return table((row + [""] * (len(rows[2]) - len(row)) for row in rows), by)


def dialects(study):
    """The name and the text of a file in each dialect. Those named "alone" have no populations."""
    loci, snps = study.loci, study.calls.max() < 5
    stacks = "# Stacks v2.41;  {}; August 05, 2019"
    twice = [f"{locus}.{i}" for locus in loci for i in (1, 2)]
    files = {
        "plain.ped": ped(study),
        "ped.txt": ped(study),
        "stacks.txt": ped(study, stacks.format("PLINK v1.07") + "\n"),
        "two_rows.str": structure(study),
        "two_rows.txt": structure(study, by=" "),
        "flags.str": structure(study, lambda name, p: [p, 1, 0]),
        "one_row.str": structure(study, rows=1),
        "one_row.txt": structure(study, rows=1, top=[loci], by=" "),
        "two_titles.str": structure(study, rows=1, top=[["Ind", "Pop", *twice]]),
        "own_titles.str": structure(study, top=[["Tree", "Wood", *loci]], by=","),
        "numbered_loci.str": structure(study, top=[range(1, len(loci) + 1)]),
        "pgdspider.txt": structure(study, top=[["", "", *loci]]),
        "linked.str": structure(study, top=[loci, [-1, *[0.5] * (len(loci) - 2), 2]]),
        "stacks.structure": structure(
            study, top=[[stacks.format("Structure v2.3")], ["", "", *loci]], missing=0
        ),
        "alone.str": structure(study, lambda name, p: []),
        "alone_one_row.str": structure(study, lambda name, p: [], rows=1),
        "plain.gen": genepop(study),
        "genepop.txt": genepop(study, loci_by=", ", pop="POP", title=""),
        "plain.csv": genalex(study),
        "genalex.txt": genalex(study, "\t", coordinates=True),
        "two_titles.csv": genalex(study, ";", lambda locus: f"{locus}.1"),
    }
    if snps:
        files["alone_ipyrad.str"] = structure(study, lambda name, p: [""] * 4, shift=-1)
        files["alone_fast.str"] = structure(study, lambda name, p: [0] * 5)
        files["stacks.genepop"] = genepop(
            study, 2, ",", "pop", ",\t", "\t", stacks.format("GenePop")
        )
    return files
