"""Time and memory of `nnet run` on many gene trees, beside DendroPy and a tenth of the trees.

    python benchmarks/gene_trees.py [--cores N] [--replicates N] [--scale X] [internode|nanuq ...]

The trees are simulated under the coalescent, and half of them lack some taxa. The target is less
time than three readings of the file by DendroPy or a minute, whichever is more, and under 2 GB in
the largest process. DendroPy reads the tenth, and the time for the whole file is ten times that.
"""

import argparse
import os
import random
import sys
import tempfile
from pathlib import Path

from measure import NNET, heading, measure, row

CASES = {"internode": (5000, 200), "nanuq": (1000, 50)}
_READING = """
import sys, time, dendropy
started = time.perf_counter()
dendropy.TreeList.get(path=sys.argv[1], schema="newick")
print(time.perf_counter() - started)
"""


def gene_tree(joins: list[tuple[int, int]], rng: random.Random) -> str:
    """`joins` is the species tree. Each of its branches is one coalescent unit long."""
    absent = rng.choice((0, 0.1))
    lineages = [[f"taxon{i}"] * (rng.random() >= absent) for i in range(len(joins) + 1)]
    for a, b in joins:
        here = lineages[a] + lineages[b]
        left = 1.0 if len(lineages) < 2 * len(joins) else float("inf")
        while (
            len(here) > 1 and (left := left - rng.expovariate(len(here) * (len(here) - 1) / 2)) > 0
        ):
            pair = (here.pop(rng.randrange(len(here))) for _ in range(2))
            branches = ",".join(f"{text}:{rng.expovariate(50):.8f}" for text in pair)
            here.append(f"({branches}){rng.randrange(101)}")
        lineages.append(here)
    return f"{lineages[-1][0]};\n"


def write_trees(path: Path, trees: int, taxa: int) -> None:
    rng, free, joins = random.Random(1), list(range(taxa)), []
    for node in range(taxa, 2 * taxa - 1):
        joins.append((free.pop(rng.randrange(len(free))), free.pop(rng.randrange(len(free)))))
        free.append(node)
    with path.open("w") as file:
        file.writelines(gene_tree(joins, rng) for _ in range(trees))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="internode|nanuq")
    parser.add_argument("--cores", default=str(os.cpu_count()))
    parser.add_argument("--replicates", default="100")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the number of trees")
    args = parser.parse_args()
    if not set(args.cases) <= CASES.keys():
        parser.error(f"the cases are {' and '.join(CASES)}")
    heading(
        f"Gene trees, {args.replicates} replicates on {args.cores} cores",
        *("Model", "Taxa", "Trees", "Time (s)", "Largest job (GB)", "DendroPy reads (s)"),
        *("Time ÷ target", "Time ÷ a tenth's", "Memory ÷ a tenth's"),
    )
    for model in args.cases or CASES:
        most, taxa = CASES[model]
        tenth, runs = max(round(most * args.scale / 10), 1), []
        with tempfile.TemporaryDirectory() as name:
            for trees, of_taxa in (
                (25, 8),
                (tenth, taxa),
                (10 * tenth, taxa),
            ):  # the first compiles
                path = Path(name) / f"{trees}x{of_taxa}.nwk"
                write_trees(path, trees, of_taxa)
                command = [*NNET, "run", path, "-o", path.with_suffix(""), "--model", model]
                runs.append(
                    measure([*command, "--cores", args.cores, "--replicates", args.replicates])
                )
            small = Path(name) / f"{tenth}x{taxa}.nwk"
            reading = float(measure([sys.executable, "-c", _READING, small]).output)
        for times, run in zip((1, 10), runs[1:], strict=True):
            row(
                *(model, taxa, f"{times * tenth:,}", f"{run.seconds:.1f}"),
                *(f"{run.megabytes / 1000:.2f}", f"{times * reading:.1f}"),
                f"{run.seconds / max(60, 3 * times * reading):.2f}",
                f"{run.seconds / runs[1].seconds:.1f}",
                f"{run.megabytes / runs[1].megabytes:.1f}",
            )


if __name__ == "__main__":
    main()
