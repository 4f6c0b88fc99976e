"""`nnet run` from end to end."""

import gzip
import json
import os
import random
import shutil
from collections import Counter
from pathlib import Path

import pytest
from examples import random_fasta
from pipeline.in_process import nnet_here
from running import jobs_since, nnet, result_bytes, table, work_done

STORED = Path(__file__).parent / "stored"
SETTINGS = ["--replicates=20", "--batch-size=10", "--figures=svg", "--keep-replicates"]


def run(folder, *arguments, by=nnet):
    """Returns the jobs that ran. `nnet_here` is quicker, where only the plan is in question."""
    before = work_done(folder / "results")
    by("run", "a.fa", *SETTINGS, *arguments, cwd=folder)
    return jobs_since(before, folder / "results")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    random_fasta(folder / "a.fa", taxa=12, sites=120)
    run(folder)
    return folder


@pytest.fixture
def project(finished, tmp_path):
    """A copy of a finished run, without Snakemake's own records."""
    ignore = shutil.ignore_patterns(".snakemake")
    return shutil.copytree(finished, tmp_path / "copy", ignore=ignore)


def test_rows_cores_and_batches_change_no_byte(finished, tmp_path):
    records = (finished / "a.fa").read_text().split(">")[1:]
    random.Random(0).shuffle(records)
    (tmp_path / "a.fa").write_text(">" + ">".join(records))
    run(tmp_path, "--batch-size=7", "--cores=1")
    one, other = result_bytes(finished / "results"), result_bytes(tmp_path / "results")
    summaries = [json.loads(files.pop("datasets/a/summary.json")) for files in (one, other)]
    assert one == other and len(one) == 9
    assert [key for key in summaries[0] if summaries[0][key] != summaries[1][key]] == [
        "input_sha256"
    ]


def test_support_is_what_the_kept_replicates_show(finished):
    folder = finished / "results/datasets/a"
    text = gzip.decompress((folder / "replicates.tsv.gz").read_bytes()).decode()
    rows = [line.split("\t") for line in text.splitlines()[1:]]
    assert {int(row[0]) for row in rows} == set(range(1, 21))
    held = {side: 5 * n for side, n in Counter(row[2].strip() for row in rows).items()}
    listed, network = table(folder / "support.tsv"), table(folder / "splits.tsv")
    assert {row["members"]: float(row["support"]) for row in listed} == held
    assert all(float(row["support"]) == held.get(row["members"], 0) for row in network)
    marked = {row["members"] for row in listed if row["in_network"] == "true"}
    assert marked == {row["members"] for row in network} & set(held)
    supports = [float(row["support"]) for row in listed]
    assert supports == sorted(supports, reverse=True)


def test_results_hold_no_absolute_path(finished):
    files = [
        *result_bytes(finished / "results").values(),
        (finished / "results/report.html").read_bytes(),
    ]
    assert not any(str(finished).encode() in content for content in files)


AFTER = {"a gather", "a draw", "report"}


@pytest.mark.parametrize(
    ("change", "jobs", "by"),
    [
        ("--batch-size=3", set(), nnet),
        ("--layout=outline", {"a draw", "report"}, nnet),
        ("--min-support=50", AFTER, nnet_here),
        ("--replicates=15", AFTER, nnet_here),
        ("--replicates=25", {"a 21-25", *AFTER}, nnet),
        ("--seed=2", {"a test", "a 1-10", "a 11-20", *AFTER}, nnet_here),
        ("--model=jc69", {"a network", "a test", "a 1-10", "a 11-20", *AFTER}, nnet_here),
    ],
)
def test_a_setting_reruns_just_what_depends_on_it(project, change, jobs, by):
    assert run(project, change, by=by) == jobs


def test_going_back_finds_the_old_batches_and_leaves_no_stale_file(finished, project):
    run(project, "--ordering=tree", "--figures=png", by=nnet_here)
    assert (project / "results/datasets/a/tree.nwk").exists()
    assert run(project) == {"a network", "a test", *AFTER}
    assert result_bytes(project / "results") == result_bytes(finished / "results")
    assert not (project / "results/datasets/a/network.png").exists()


def test_a_new_colour_reruns_only_the_drawing(project):
    for colour, jobs in (("red", AFTER), ("#0072b2", {"a draw", "report"})):
        (project / "g.csv").write_text(f"taxon,group,colour\ns01,x,{colour}\ns02,x,{colour}\n")
        assert run(project, "--groups=g.csv", by=nnet_here) == jobs
    assert "#0072b2" in (project / "results/datasets/a/network.svg").read_text()


@pytest.mark.parametrize("dated", [1, 4e9])
def test_content_counts_and_time_does_not(project, dated):
    (project / "a.fa").touch()
    assert run(project) == set()
    os.utime(random_fasta(project / "a.fa", seed=1, taxa=6), (dated, dated))
    assert run(project) == {"a read", "a network", "a test", "a 1-10", "a 11-20", *AFTER}
    assert table(project / "results/summary.tsv")[0]["taxa"] == "6"


def test_a_new_data_set_touches_no_other(project):
    random_fasta(project / "b.fa", seed=1)
    jobs = run(project, "b.fa", "--batch-size=auto")
    assert {job.split()[0] for job in jobs} == {"b", "all", "report"}
    assert list(table(project / "results/comparisons/all/splits.tsv")[0])[-2:] == ["a", "b"]


def test_a_deleted_result_is_made_again(project):
    (project / "results/datasets/a/consensus.nex").unlink()
    assert run(project) == AFTER


@pytest.mark.parametrize(
    ("damage", "by"), [("cut", nnet_here), ("flipped", nnet), ("swapped", nnet_here)]
)
def test_a_damaged_batch_is_never_counted(finished, project, damage, by):
    first, second = sorted(project.glob("results/intermediate/datasets/a/batches-*/*.npz"))
    content = bytearray(second.read_bytes())
    content[-900] ^= 1
    second.write_bytes(
        {"cut": content[:500], "flipped": content, "swapped": first.read_bytes()}[damage]
    )
    assert run(project, by=by) == {"a 11-20", *AFTER}
    assert result_bytes(project / "results") == result_bytes(finished / "results")


def test_a_dry_run_shows_the_jobs_and_changes_nothing(project):
    before = work_done(project / "results")
    done = nnet("run", "a.fa", *SETTINGS, "--replicates=40", "-n", cwd=project)
    counts = dict(line.split() for line in done.stdout.splitlines() if len(line.split()) == 2)
    assert (counts["bootstrap"], counts["gather"]) == ("2", "1") and "network" not in counts
    assert work_done(project / "results") == before
    nnet("run", "a.fa", "-n", "-o", "new", cwd=project)
    assert not (project / "new").exists()


def test_one_failed_data_set_spares_the_others(project):
    (project / "bad.fa").write_text(">x\nACGT\n>short\nAC\n>y\nACGT\n")
    nnet_here("distances", "a.fa", "-o", "matrix.tsv", cwd=project)
    done = nnet("run", "a.fa", "bad.fa", "matrix.tsv", *SETTINGS, status=2, cwd=project)
    last = done.stderr.splitlines()[-1]
    assert last.startswith("nnet: error: data set bad: ") and "short" in last
    rows = table(project / "results/summary.tsv")
    assert [(r["dataset"], r["status"], r["replicates"]) for r in rows] == [
        ("a", "ok", "20"),
        ("bad", "failed", "NA"),
        ("matrix", "ok", "0"),
    ]
    assert "short" in rows[1]["error"] and str(project) not in rows[1]["error"]
    assert "short" in (project / "results/report.html").read_text()
    assert (project / "results/comparisons/all/network.svg").exists()
    assert not list(project.glob("results/datasets/bad/*"))

    random_fasta(project / "bad.fa")
    run(project, "bad.fa", "matrix.tsv", by=nnet_here)
    assert {row["status"] for row in table(project / "results/summary.tsv")} == {"ok"}


def test_unrelated_and_trivial_data_sets_finish(tmp_path):
    (tmp_path / "a.fa").write_text(">x\nACGT\n>y\nACGT\n>z\nACGT\n>w\nACGT\n")
    (tmp_path / "-b.fa").write_text(">p\nACGT\n")
    done = nnet("run", tmp_path, "--figures=svg", cwd=tmp_path)
    assert "nothing to compare" in done.stdout
    assert [row["splits"] for row in table(tmp_path / "results/summary.tsv")] == ["0", "0"]


def test_a_fault_of_snakemake_is_shown(project):
    done = nnet("run", "a.fa", "--", "--no-such-option", status=1, cwd=project)
    assert "--no-such-option" in done.stderr


def test_a_taxon_excluded_from_all_need_not_be_in_each(tmp_path):
    random_fasta(tmp_path / "a.fa", taxa=8)
    random_fasta(tmp_path / "b.fa", taxa=6)
    options = "--exclude=s07", "--replicates=0", "--figures=none", "--compare=none"
    done = nnet("run", "a.fa", "b.fa", *options, cwd=tmp_path)
    assert "warning: b: exclude names 's07'" in done.stderr
    assert [row["taxa"] for row in table(tmp_path / "results/summary.tsv")] == ["7", "6"]


@pytest.mark.parametrize("stored", sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def test_projects_of_every_format_version_open(stored, tmp_path):
    """Their finished batches are counted as they are."""
    project = shutil.copytree(stored, tmp_path / "project")
    before = work_done(project / "out")
    nnet("run", cwd=project)
    assert not any("-" in job for job in jobs_since(before, project / "out"))
    found, expected = table(project / "out/datasets/x/support.tsv"), table(project / "support.tsv")
    assert [(r["members"], r["support"]) for r in found] == [
        (r["members"], r["support"]) for r in expected
    ]


def test_every_kind_of_method_runs_with_a_bootstrap(tmp_path):
    random_fasta(tmp_path / "a.fa", taxa=6)
    (tmp_path / "t.nwk").write_text("((s00,s03),(s01,s05),(s02,s04));")
    (tmp_path / "c.txt").write_text("s00\ns02\ns04\ns01\ns03\ns05\n")
    (tmp_path / "config.yaml").write_text(
        "replicates: 4\nfigures: none\ncompare: none\ndatasets:\n"
        "  given-tree: {path: a.fa, tree: t.nwk, refine: fit, resample: codons}\n"
        "  given-cycle: {path: a.fa, cycle: c.txt, weights: inverse}\n"
        "  exact: {path: a.fa, ordering: optimal, weights: closed-form}\n"
    )
    nnet("run", cwd=tmp_path)
    results = tmp_path / "results/datasets"
    assert [row["replicates"] for row in table(tmp_path / "results/summary.tsv")] == ["4"] * 3
    assert [row["position"] for row in table(results / "given-cycle/taxa.tsv")] == list("142536")
    for row in table(results / "given-cycle/support.tsv"):  # each is a run of that cycle
        inside = [taxon in row["members"] for taxon in "135246"]
        assert sum(a != b for a, b in zip(inside, inside[1:] + inside[:1], strict=True)) == 2
    assert (results / "given-tree/tree.nwk").exists()

    before = work_done(tmp_path / "results")
    (tmp_path / "t.nwk").write_text("((s00,s01),(s02,s03),(s04,s05));")
    nnet_here("run", cwd=tmp_path)
    stages = "network", "test", "1-4", "gather", "draw"
    assert jobs_since(before, tmp_path / "results") == {
        "report",
        *(f"given-tree {s}" for s in stages),
    }
