"""Arguments, configs and sheets, and the mistakes that are caught before any job."""

import json
import shutil
from pathlib import Path

import pytest
from examples import random_fasta

from nnet_core._cli import main
from nnet_core._settings import Settings
from nnet_core._util.input_paths import dataset_name, expand_inputs
from nnet_core._workflow.sheet import read_config
from nnet_core._workflow.study import make_study


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.fa", "b.fa", "sub/a.fasta"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        random_fasta(tmp_path / name)


def study_of(text, **flags):
    Path("sub/c.yaml").write_text(text)
    return make_study(read_config(Path("sub/c.yaml")), lambda _: Path("sub/c.yaml"), flags)


def test_own_value_beats_flag_beats_top_level():
    text = "seed: 2\nreplicates: 7\ndatasets:\n  x: {path: a.fasta, seed: 4}\n  y: a.fasta\n"
    datasets = study_of(text, seed="3").datasets
    assert [(d.settings.seed, d.settings.replicates) for d in datasets.values()] == [(4, 7), (3, 7)]


def test_paths_are_relative_to_the_file_that_holds_them(tmp_path):
    Path("s.csv").write_text("name,path,tree\nx,a.fa,t.nwk\n")
    study = study_of("outdir: out\ngroups: g.tsv\ndatasets: ../s.csv\n")
    assert study.outdir == tmp_path / "sub/out"
    expected = [tmp_path / name for name in ("a.fa", "t.nwk", "sub/g.tsv")]
    assert study.datasets["x"].files() == expected


def test_yaml_keeps_names_as_typed():
    study = study_of("datasets:\n  007: {path: a.fasta, exclude: [NO, 1.10]}\n  no: a.fasta\n")
    assert list(study.datasets) == ["007", "no"]
    assert study.datasets["007"].settings.exclude == ("1.10", "NO")


def test_the_plain_form_gives_the_same_study():
    study = study_of(
        "figures: svg\nreduction: 1/2,1/4,1/4\ndatasets:\n  y: {path: b, exclude: ['a,b']}\n"
        "  x: {path: a.fasta, figures: [svg, pdf, png], compare: none, groups: g, gamma: none}\n"
    )
    assert make_study(json.loads(json.dumps(study.plain())), lambda _: None) == study


SHEETS = {
    "plain": "name\tpath\tmin_weight\tkeep_replicates\nx\ta.fa\t0.001\ttrue\ny\tb.fa\t\t\n",
    "title": "My genes\n\nName,Path,Min weight,KEEP-REPLICATES\n"
    " x , a.fa ,1e-3,TRUE\n,,,\ny,b.fa\n",
    "europe": "\ufeffname;path;min_weight;keep_replicates;\r\n"
    "x;a.fa;0,001;yes;\r\ny;b.fa;NA;NA;\r\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", SHEETS)
def test_sheets_as_people_save_them(form, encoding):
    text = SHEETS[form].lstrip("\ufeff") if encoding == "utf-16" else SHEETS[form]
    Path("sheet").write_bytes(text.encode(encoding))
    found = make_study({}, lambda _: None, {"datasets": "sheet"}).datasets
    assert {name: (d.path.name, d.settings) for name, d in found.items()} == {
        "x": ("a.fa", Settings(min_weight=0.001, keep_replicates=True)),
        "y": ("b.fa", Settings()),
    }


@pytest.mark.parametrize(
    ("file", "name"),
    [("x.phy.gz", "x"), ("cox1.aln.fasta", "cox1.aln"), ("v1.2", "v1.2"), ("a $(b).fa", "a___b_")],
)
def test_names_of_data_sets(file, name):
    assert dataset_name(Path(file)) == name


@pytest.mark.parametrize("cell", ["1000", "1,000", "1\xa0000", "1000.0", 1000])
def test_whole_numbers_as_spreadsheets_write_them(cell):
    assert Settings.of({"replicates": cell}).replicates == 1000


def test_files_folders_and_globs():
    shutil.copy("a.fa", "[ab].fa")
    assert expand_inputs(["?.fa", "sub", "a.fa"]) == list(
        map(Path, ["a.fa", "b.fa", "sub/a.fasta"])
    )
    assert expand_inputs(["[ab].fa"]) == [Path("[ab].fa")]


@pytest.mark.parametrize(
    ("arguments", "file", "message"),
    [
        ("c.fa", "", "c.fa: no such file"),
        ("", "", "there is no data set"),
        ("a.fa sub/a.fasta", "", "the name a is taken by"),
        ("a.fa --replicats 5", "", "unknown setting --replicats (did you mean --replicates?)"),
        ("a.fa --replicates 100001", "", "replicates must be a whole number from 0 to 100,000"),
        ("a.fa --groups g.tsv", "", "g.tsv: no such file"),
        ("a.fa --cycle b.fa --refine tour", "", "cannot go with refine"),
        ("a.fa --reduction 0.5,0.5,0.5", "", "sum to 1"),
        ("a.fa --resample blocks", "", "block_size"),
        ("a.fa --cores 0", "", "--cores must be"),
        ("a.fa --profile slrum", "", "no profile slrum (did you mean slurm?)"),
        ("a.fa -o b.fa", "", "b.fa is a file"),
        ("a.fa -o $(x) --profile slurm", "", "would act on its '$'"),
        ("f --ordering optimal", "".join(f">{i}\nACGT\n" for i in range(301)), "at most 300 taxa"),
        ("--config f", "modle: k80", "f: unknown setting 'modle' (did you mean model?)"),
        ("--config f", "datasets:\n  x: {pth: a.fa}", "data set x: unknown setting 'pth' (did"),
        (
            "--config f",
            "datasets:\n  x: a.fa\n  x: b.fa",
            "f, line 3: not valid YAML: x appears twice",
        ),
        ("--config f", "datasets:\n  ../x: a.fa", "name must be a name made of"),
        ("--config f", "datasets: [a.fa", "not valid YAML"),
        ("--config f", "seed:", "not empty"),
        ("--config f", "format_version: 2", "upgrade nnet"),
        ("--datasets f", "name,path,sed\nx,a.fa,1", "f, line 2: unknown setting 'sed' (did you"),
        ("--datasets f", "name,path\nx,", "f, line 2: the data set has no path"),
        ("--datasets f", "x,a.fa", "no row is a header"),
    ],
)
def test_mistakes_stop_the_run_before_it_starts(capsys, arguments, file, message):
    Path("f").write_text(file)
    assert main(["run", *arguments.split()]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith("nnet: error: ") and message in line
    assert not Path("results").exists()


def test_a_missing_plugin_gets_its_install_command(capsys):
    Path("sub/config.yaml").write_text("executor: kubernetes\n")
    assert main(["run", "a.fa", "--profile", "sub"]) == 2
    assert "pip install snakemake-executor-plugin-kubernetes" in capsys.readouterr().err
