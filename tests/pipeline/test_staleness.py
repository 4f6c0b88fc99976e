"""What is computed again, and what is kept."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest
from examples import random_fasta
from pipeline.in_process import plan_of, run_here
from running import result_bytes, table

from nnet_core import DataWarning, InputError
from nnet_core._cli import main
from nnet_core._store import archive
from nnet_core._store.versions import current_version, upgraded
from nnet_core._workflow import batch_stock

DRAWN = {"x draw", "report"}
GATHERED = {"x gather", *DRAWN}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    random_fasta(tmp_path / "x.fa", taxa=6)


def run(**settings):
    return run_here(".", "x.fa", **settings)


def groups():
    return [row["group"] for row in table("results/datasets/x/taxa.tsv")]


def write_groups(header, *rows):
    Path("g.csv").write_text("\n".join([header, *rows]) + "\n")


def test_names_swapped_under_the_title_label_reach_the_tables():
    write_groups("id,group,label", "1,north,s00", "2,south,s01")
    run(groups="g.csv")
    assert groups()[:2] == ["north", "south"]
    write_groups("id,group,label", "1,north,s01", "2,south,s00")
    assert run(groups="g.csv") == GATHERED
    assert groups()[:2] == ["south", "north"]


def test_a_new_label_or_drawing_setting_reruns_only_the_drawing():
    write_groups("taxon,group,label", "s00,north,Ash", "s01,south,Elm")
    run(groups="g.csv")
    tables = result_bytes(Path("results"))
    write_groups("taxon,group,label", "s00,north,Oak", "s01,south,Elm")
    assert run(groups="g.csv") == DRAWN
    assert "Oak" in Path("results/datasets/x/network.svg").read_text()
    looks = {"root": "north", "rotate": 30, "flip": True, "show_support": 50, "width": 85}
    assert run(groups="g.csv", **looks) == DRAWN
    assert result_bytes(Path("results")) == tables


@pytest.mark.parametrize("first_run", [True, False])
@pytest.mark.parametrize(
    ("rows", "root", "message"),
    [
        (["s00,north,red", "s00,south,blue"], "none", "keep one"),
        (["s00,north,bleu"], "none", "bleu"),
        (["s00,north,red"], "nort", "did you mean north"),
    ],
)
def test_a_fault_of_groups_or_root_stops_before_the_bootstrap(first_run, rows, root, message):
    if not first_run:
        write_groups("taxon,group,colour", "s00,north,red")
        run(groups="g.csv")
    write_groups("taxon,group,colour", *rows)
    with pytest.raises(InputError, match=message):
        run(groups="g.csv", root=root, replicates=20)
    assert not list(Path().glob("results/**/*-20.npz"))


def test_networks_of_groups_follow_the_groups_but_not_their_colours():
    def run_with(colour, order):
        write_groups("taxon,group,colour", *(f"s0{i},{g},{colour}" for i, g in enumerate(order)))
        return run(groups="g.csv", level="groups")

    run_with("red", "aabbcd")
    assert [row["taxon"] for row in table("results/datasets/x/taxa.tsv")] == groups() == [*"abcd"]
    assert run_with("blue", "aabbcd") == DRAWN
    assert {"x read", "x 1-10"} < run_with("blue", "abbccd")


def test_the_tests_follow_the_seed_but_not_the_replicates():
    run()
    assert run(replicates=12) == {"x 11-12", *GATHERED}
    assert run(tests="tree") == {"x test", *GATHERED}
    assert json.loads(Path("results/datasets/x/summary.json").read_text())["phi_p"] is None


def as_of_release(release, source=None):
    """Mark the batches as another release's, with the replicates of the batches in `source`."""
    for file in Path().glob("results/intermediate/datasets/x/batches-*/*.npz"):
        meta, arrays = archive.load(file, "batch")
        if source:
            arrays = archive.load(next(source.glob(f"**/{file.name}")), "batch")[1]
        archive.save(file, "batch", meta | {"release": release}, arrays)
    for stamp in Path().glob("results/**/*.done"):
        stamp.unlink()


def test_batches_that_this_release_would_compute_are_checked_once_and_kept(monkeypatch):
    run(batch_size=5)
    expected = result_bytes(Path("results"))
    as_of_release("0.0.1")
    assert not any("-" in job for job in run())
    assert result_bytes(Path("results")) == expected
    monkeypatch.delattr(batch_stock, "outdated_spans")
    assert run(min_support=50) == GATHERED


def test_batches_do_not_outlive_a_correction_of_one_cell():
    text = Path("x.fa").read_text()
    Path("other").mkdir()
    Path("other/x.fa").write_text(text[:-2] + "N\n")
    run_here("other", "x.fa", batch_size=5)
    run(batch_size=5)
    expected = result_bytes(Path("results"))
    as_of_release("0.0.1", Path("other"))

    arguments = ["stage", "gather", "--outdir=results", "--unit=datasets/x"]
    assert main([*arguments, '--job={"replicates": 10}']) == 2
    with pytest.warns(DataWarning, match="0.0.1 read or computed this data set differently"):
        assert {"x 1-5", "x 6-10"} < run(batch_size=5)
    assert result_bytes(Path("results")) == expected


def test_a_file_of_a_later_format_is_refused_and_kept():
    run()
    [file] = Path().glob("results/**/1-10.npz")
    shutil.copy(file, "copy")
    with zipfile.ZipFile(file, "w") as later:
        later.writestr("meta.json", json.dumps({"format_version": current_version("batch") + 1}))
    with pytest.raises(InputError, match="upgrade nnet"):
        plan_of(".", "x.fa").tidy()
    assert file.exists()


def test_a_batch_of_format_1_is_known_as_the_first_releases():
    batch = upgraded("batch", {"format_version": 1, "span": [1, 5]}, "here")
    assert batch == {"format_version": 2, "span": [1, 5], "release": "0.1.0"}


def test_an_unrelated_larger_file_does_not_prevent_the_comparison():
    random_fasta(Path("y.fa"), 1, taxa=6)
    Path("z.fa").write_text(random_fasta(Path("z.fa"), 2, taxa=9).read_text().replace(">s", ">u"))
    run_here(".", "x.fa", "y.fa", "z.fa", replicates=0)
    assert [row["dataset"] for row in table("results/comparisons/all/datasets.tsv")] == ["x", "y"]
