"""What was written or stored for release 0.1.0 works with this version."""

import json
import re
import shutil
import sys
from pathlib import Path

import pytest
from running import NNET, SNAKEMAKE, call, jobs_since, nnet, table, work_done
from upgrade.same import assert_holds, assert_same_results

pytestmark = pytest.mark.upgrade

RULES = "all await_inputs bootstrap compare draw draw_comparison gather network overview read"


@pytest.fixture
def study(old_study, tmp_path):
    return shutil.copytree(old_study, tmp_path / "study")


def batches(folder):
    files = folder.glob("results/intermediate/**/batches-*/*.npz")
    return {file: (file.stat().st_mtime_ns, file.read_bytes()) for file in files}


def test_a_released_study_keeps_its_batches_its_numbers_and_the_users_files(old_study, study):
    own = {"tree.nwk": "(a,b,c);", "notes.txt": "mine", "datasets.pdf": "mine"}
    for name, text in own.items():
        (study / "results/datasets/hybrid" / name).write_text(text)
    before = batches(study)
    assert len(before) == 16

    done = nnet("run", cwd=study)
    assert "computed again" not in done.stderr and batches(study) == before
    assert assert_same_results(study / "results", old_study / "results") > 80
    assert {name: (study / "results/datasets/hybrid" / name).read_text() for name in own} == own
    rows = {row["dataset"]: row for row in table(study / "results/summary.tsv")}
    assert float(rows["hybrid"]["tree_p"]) <= 0.05
    assert "Nothing to do" in nnet("run", cwd=study).stderr


def test_this_version_computes_the_released_results_from_nothing(old_study, study):
    nnet("run", "-o", "anew", "--batch-size=auto", cwd=study)
    assert_same_results(study / "anew", old_study / "results")


def test_a_file_that_the_release_misread_loses_its_batches_and_no_other_does(released, study):
    """The release took the star of a VCF, which marks a deleted base, for a base."""
    text = (study / "snps.vcf").read_text()
    (study / "star.vcf").write_text(text.replace("C,G", "C,*"))
    arguments = "run", "snps.vcf", "star.vcf", "--replicates=10", "--figures=none", "-o", "results2"
    call([*NNET, *arguments], env=released, cwd=study)
    before = work_done(study / "results2")
    assert "star: nnet 0.1.0 read or computed" in nnet(*arguments, cwd=study).stderr
    assert {job for job in jobs_since(before, study / "results2") if "-" in job} == {"star 1-10"}
    nnet(*arguments[:-1], "anew", cwd=study)
    assert_same_results(study / "results2", study / "anew")


@pytest.mark.parametrize(
    "command", ["run", "network", "distances", "check", "init", "stage", "queue"]
)
def test_every_released_flag_and_choice_is_still_there(released, tmp_path, command):
    """The stages have a test of their own."""

    def words(**options):
        text = call([*NNET, command, "--help"], cwd=tmp_path, **options).stdout
        choices = {word for own in re.findall(r"\{(\S+)\}", text) for word in own.split(",")}
        choices = set() if command == "stage" else choices
        return choices | set(re.findall(r"(?m)(?:^  |, )(--?[a-z][\w-]*)", text))

    old = words(env=released | {"COLUMNS": "999"})
    assert "-h" in old and old <= words()


def test_the_released_commands_give_the_same(released, study):
    options = "--model=f84", "--ordering=bionj", "--groups=data/habitats.tsv", "--figures=svg"
    for folder, variables in (("old", released), ("new", None)):
        call([*NNET, "network", "data/tree.phy", "-o", folder, *options], env=variables, cwd=study)
        call([*NNET, "distances", "snps.vcf", "-o", f"{folder}/d.tsv"], env=variables, cwd=study)
    assert assert_same_results(study / "new", study / "old") == 9

    inputs = "snps.vcf", "matrix.tsv", "traits.csv", "loci.nex"
    old = call([*NNET, "check", *inputs], env=released, cwd=study).stdout.splitlines()
    new = nnet("check", *inputs, cwd=study).stdout
    assert set(old) <= set(new.replace(", nei, and for groups fst", "").splitlines())

    nnet("network", "data/tree.phy", "-o", "old", "--figures=png", cwd=study)
    assert not {"tree.nwk", "network.svg"} & {file.name for file in (study / "old").iterdir()}


def test_a_program_written_against_the_release_gets_the_same(released, study):
    command = [sys.executable, "-P", Path(__file__).with_name("released_program.py")]
    old, new = (json.loads(call(command, env=own, cwd=study).stdout) for own in (released, None))
    assert old["error"] and old["warned"]
    assert_holds(new, old, "the program")


def test_the_commands_of_the_released_jobs_run_by_hand(released, old_study, study):
    arguments = "run", "data/hybrid.fasta", "data/tree.phy", "--replicates=5", "--figures=svg"
    call([*NNET, *arguments, "-o", "old"], env=released, cwd=study)
    (study / "new").mkdir()
    dry_run = *arguments, "-o", "new", "-n", "--", "--printshellcmds"
    shown = call([*NNET, *dry_run], env=released, cwd=study).stdout
    jobs = re.findall(r"(?m)^Shell command: (.* nnet_core stage .*) 2> \S+$", shown)
    assert len(jobs) == 13
    call(["bash", "-e"], input="\n".join(jobs), cwd=study / "new")
    assert_same_results(study / "new", study / "old")


def test_a_workflow_that_takes_the_released_rules_by_name(released, study):
    (study / "Snakefile").write_text(
        "import nnet_core\n"
        "module nnet:\n"
        "    snakefile: nnet_core.snakefile()\n"
        "    config: {'outdir': config['to'], 'replicates': 5, 'figures': 'svg',"
        " 'datasets': {'a': 'data/hybrid.fasta', 'b': 'data/tree.phy'}}\n"
        f"use rule {', '.join(RULES.split())} from nnet as nnet_*\n"
    )
    command = [*SNAKEMAKE, "nnet_all", "--cores=2", "--set-resources", "nnet_bootstrap:mem_mb=900"]
    call([*command, "--config", "to=old"], env=released, cwd=study)
    assert "mem_mb=900" in call([*command, "--config", "to=new"], cwd=study).stderr
    assert_same_results(study / "new", study / "old")
    assert float(table(study / "new/summary.tsv")[0]["tree_p"]) <= 0.05
