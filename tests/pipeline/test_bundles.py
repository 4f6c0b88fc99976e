"""Many small data sets in few jobs."""

import re

import pytest
from examples import random_fasta
from pipeline.in_process import plan_of, run_here
from running import jobs_since, nnet, result_bytes, table, work_done

from nnet_core._workflow.bundles import is_small, share_out

SETTINGS = ["--replicates=10", "--figures=svg", "--cores=2"]


def genes(folder, count):
    folder.mkdir(exist_ok=True)
    return [random_fasta(folder / f"g{seed:02}.fa", seed).name for seed in range(count)]


def job_counts(text):
    return {rule: int(count) for rule, count in re.findall(r"(?m)^(\w+) +(\d+)$", text)}


def test_bundles_give_the_bytes_of_single_jobs_and_spare_the_others(tmp_path):
    names = genes(tmp_path, 7)
    run_here(tmp_path, *names, outdir=tmp_path / "single")
    (tmp_path / "g03.fa").rename(tmp_path / "aside")
    (tmp_path / "g03.fa").write_text(">x\nACGT\n>short\nAC\n")
    done = nnet("run", *names, *SETTINGS, status=2, cwd=tmp_path)
    assert done.stderr.splitlines()[-1].startswith("nnet: error: data set g03: ")
    assert done.stderr.count("nnet: read ") == 1
    results = tmp_path / "results"
    assert [row["status"] for row in table(results / "summary.tsv")].count("ok") == 6
    counts = job_counts((results / "logs/snakemake.log").read_text())
    assert counts["bundle"] == 2 and not {"read", "bootstrap", "draw"} & set(counts)

    before = work_done(results)
    (tmp_path / "aside").replace(tmp_path / "g03.fa")
    nnet("run", *names, *SETTINGS, cwd=tmp_path)
    assert {job.split()[0] for job in jobs_since(before, results)} == {"g03", "all", "report"}
    assert result_bytes(results) == result_bytes(tmp_path / "single")

    nnet("run", *names, *SETTINGS, "--", "--report", "snakemake.html", cwd=tmp_path)
    page = (results / "snakemake.html").read_text()
    assert all(f"datasets/{name[:-3]}/network.svg" in page for name in names)


def test_a_rule_whose_resources_are_set_keeps_its_own_jobs(tmp_path):
    arguments = "run", *genes(tmp_path, 3), "-n", "--", "--set-resources", "bootstrap:mem_mb=777"
    shown = nnet(*arguments, cwd=tmp_path).stdout
    assert job_counts(shown)["bootstrap"] == shown.count("mem_mb=777,") == 3


@pytest.mark.parametrize("cores", [1, 2, 64])
def test_the_number_of_jobs_follows_the_work(tmp_path, cores):
    datasets = list(plan_of(tmp_path, *genes(tmp_path, 40), replicates=100).datasets.values())
    bundles = share_out(datasets, cores)
    assert min(cores, 2) <= len(bundles) <= min(cores, 20)
    assert sorted(name for bundle in bundles for name in bundle.steps) == [
        dataset.unit.name for dataset in datasets
    ]
    sizes = [len(bundle.steps) for bundle in bundles]
    assert max(sizes) - min(sizes) <= 1


@pytest.mark.parametrize(
    ("settings", "small"), [({}, True), ({"batch_size": 5}, False), ({"replicates": 10**5}, False)]
)
def test_long_bootstraps_and_chosen_batches_get_jobs_of_their_own(tmp_path, settings, small):
    assert is_small(plan_of(tmp_path, *genes(tmp_path, 1), **settings).datasets["g00"]) == small
