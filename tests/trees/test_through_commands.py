"""Gene trees, populations and filters, from the command line to the result files."""

import json
import shutil

import numpy as np
import pytest
from pipeline.in_process import plan_of, run_here
from running import ROOT, table

from nnet_core._cli import main

DATA = ROOT / "config/data"
FILTERS = {"vcf_filter": "pass", "taxon_missing": 0.5, "site_missing": 0.2}


def flags(settings):
    return [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]


def summary_of(folder):
    return json.loads((folder / "summary.json").read_text())


def run(folder, name, **settings):
    shutil.copy(DATA / name, folder)
    run_here(folder, name, **settings)
    return folder / "results/datasets" / name.partition(".")[0]


def dropped_from_the_example():
    """By the filters in FILTERS, counted in the text of the file."""
    lines = (DATA / "snps.vcf").read_text().splitlines()
    header, *rows = (line.split("\t") for line in lines if not line.startswith("##"))
    missing = np.array([row[9:] for row in rows if row[6] == "PASS"]) == "./."
    poor = missing.mean(axis=0) > 0.5
    return {
        "vcf_filter": len(rows) - len(missing),
        "taxon_missing": np.array(header[9:])[poor].tolist(),
        "site_missing": int((missing[:, ~poor].mean(axis=1) > 0.2).sum()),
    }


def test_check_says_what_the_filters_dropped_and_what_is_left(capsys):
    settings = FILTERS | {"groups": DATA / "populations.tsv", "level": "groups"}
    assert main(["check", str(DATA / "snps.vcf"), *flags(settings)]) == 0
    lines = capsys.readouterr().out.splitlines()[1:]
    facts = {name.strip(): value.strip() for name, _, value in (x.partition(":") for x in lines)}
    dropped = dropped_from_the_example()
    assert facts["vcf_filter"] == f"dropped {dropped['vcf_filter']} sites"
    assert facts["taxon_missing"] == "dropped 1 taxon: Plain_3"
    assert int(facts["sites left"]) == 1000 - dropped["vcf_filter"] - dropped["site_missing"]
    assert "Plain (3)" in facts["tips"] and "nei" in facts["models"]


@pytest.mark.parametrize("model", ["nei", "fst", "p"])
def test_a_run_of_populations_finds_the_admixed_one(model, tmp_path, capfd):
    settings = FILTERS | {"groups": DATA / "populations.tsv", "level": "groups", "model": model}
    folder = run(tmp_path, "snps.vcf", figures="svg" if model == "nei" else "none", **settings)
    summary = summary_of(folder)
    assert summary["filtered"] == dropped_from_the_example() and summary["taxa"] == 6
    assert summary["tree_p"] < 1e-6 and not summary["warnings"]
    assert table(folder / "conflicts.tsv")[0]["taxa"].startswith("Ford is closer to (Delta, Lake)")
    support = {row["taxa"]: row["support"] for row in table(folder / "splits.tsv")}
    assert support["Ford, Ridge"] == support["Gorge, Plain, Ridge"] == "100"
    if model == "nei":
        assert ">Ford<" in (folder / "network.svg").read_text()
        assert "that failed the VCF" in (tmp_path / "results/report.html").read_text()
    capfd.readouterr()
    assert main(["distances", str(DATA / "snps.vcf"), *flags(settings)]) == 0
    assert capfd.readouterr().out == (folder / "distances.tsv").read_text()


def test_a_run_of_gene_trees_gives_all_their_results(tmp_path):
    folder = run(tmp_path, "genes.nwk")
    summary = summary_of(folder)
    assert (summary["read_as"], summary["trees"], summary["replicates"]) == ("trees", 200, 10)
    assert not summary["warnings"] and "phi" in summary["not_tested"]
    assert table(folder / "conflicts.tsv")[0]["taxa"].startswith("S_hybrida is closer")
    splits = {row["taxa"]: row for row in table(folder / "splits.tsv")}
    for row in table(folder / "tree_splits.tsv"):
        assert (row["in_network"] == "true") == (row["taxa"] in splits)
        assert row["concordance"] == splits.get(row["taxa"], row)["concordance"]
    marsh = splits["S_palustris, S_riparia"]
    assert marsh["support"] == "100" and 80 < float(marsh["concordance"]) < 100
    assert "Concordance" in (folder / "tree_consensus.svg").read_text()
    assert "S_hybrida" in (folder / "tree_consensus.nex").read_text()


def test_species_follow_their_table_of_groups(tmp_path):
    groups = shutil.copy(DATA / "habitats.tsv", tmp_path / "groups.tsv")
    settings = {"groups": groups, "level": "groups", "model": "nanuq", "figures": "none"}
    folder = run(tmp_path, "genes.nwk", **settings)
    counts = {row["taxa"]: int(row["count"]) for row in table(folder / "tree_splits.tsv")}
    assert counts["hybrid, upland"] > counts["coast, hybrid"] > 20
    assert summary_of(folder)["taxa"] == 5 and summary_of(folder)["tree_p"] < 1e-6
    groups.write_text(groups.read_text().replace("\tmarsh", "\tcoast"))
    assert {"genes read", "genes 1-10"} <= run_here(tmp_path, "genes.nwk", **settings)
    assert summary_of(folder)["taxa"] == 4


def test_the_planner_allows_for_the_quartets(tmp_path):
    names = ",".join(f"t{i}" for i in range(100))
    (tmp_path / "x.nwk").write_text(f"({names});\n" * 1000)
    quick, slow = (
        plan_of(tmp_path, "x.nwk", model=model).datasets["x"].cost("bootstrap", 1)
        for model in ("internode", "nanuq")
    )
    assert slow.seconds > 10 * quick.seconds and slow.megabytes > quick.megabytes + 16 * 3.9


@pytest.mark.parametrize("name", ["sample", "yeast"])
def test_only_yeast_is_rejected(name, shared, tmp_path):
    path = shared / f"data/trees/{name}.nwk"
    assert main(["network", str(path), "-o", str(tmp_path), "--model=nanuq", "--figures=none"]) == 0
    summary, conflicts = summary_of(tmp_path), table(tmp_path / "conflicts.tsv")
    if name == "sample":
        assert summary["is_tree"] and summary["tree_p"] > 0.05 and not conflicts
    else:
        assert summary["tree_p"] <= 0.01 and "Skud" in conflicts[0]["taxa"].partition(" than")[0]


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        ("(a,b,c);\n(a,b,a);", {}, "x: line 2: tree 2: the name 'a' appears twice"),
        ("(a,b,c);\n((a,b,c);", {}, "x: line 2: tree 2, near"),
        ("((a:1,b:1):1,(c:1,d):1);", {"model": "path"}, "line 1, at the branch to d;"),
        ("(a,b,c);", {"model": "nei"}, "model nei does not suit gene trees"),
        (">a\nAC\n>b\nAG\n", {"model": "nanuq"}, "model nanuq does not suit dna"),
        (">a\nAC\n>b\nAG\n", {"minor_count": 2}, "x: minor_count 2 leaves no site"),
        ("(a,b,c);(a,d,e);", {"taxon_missing": 0}, "x: taxon_missing leaves 1 of the 5 taxa"),
        ("(a,b,c);", {"level": "groups"}, "x: level groups needs groups"),
    ],
)
def test_a_fault_gets_its_cause_and_leaves_no_result(text, settings, message, tmp_path, capsys):
    (tmp_path / "x").write_text(text)
    assert main(["network", str(tmp_path / "x"), "-o", str(tmp_path / "o"), *flags(settings)]) == 2
    assert message in capsys.readouterr().err and not list(tmp_path.glob("o/*.*"))
