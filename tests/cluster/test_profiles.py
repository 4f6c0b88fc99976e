"""Which profile `--profile` names."""

from pathlib import Path

import pytest
from examples import random_fasta

from nnet_core._cli import main
from nnet_core._workflow.cluster.profiles import PROFILES, find_profile
from nnet_core._workflow.run import runner


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "user"))
    monkeypatch.setenv("XDG_CONFIG_DIRS", str(tmp_path / "site"))


def write(*files):
    for file in map(Path, files):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text("cores: 1\n")


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("slurm", ["slurm/config.yaml", "user/snakemake/slurm/config.yaml"]),
        ("slurm", ["user/snakemake/slurm/profile.yaml", "site/snakemake/slurm/config.yaml"]),
        ("sge", ["site/snakemake/sge/config.yaml"]),
        ("p", ["p/config.v8+.yaml", "p/config.yaml", "p/config.v99+.yaml"]),
        ("p/", ["p/profile.v9+.yaml", "p/config.v8+.yaml"]),
        ("p/big.yaml", ["p/big.yaml", "p/config.yaml"]),
        ("big.yaml", ["user/snakemake/big.yaml"]),
    ],
)
def test_the_same_file_as_snakemake(name, files):
    from snakemake.cli import get_profile_dir

    write(*files)
    assert find_profile(name) == Path(files[0]).absolute() == get_profile_dir(name)[1].absolute()


def test_a_folder_of_logs_hides_no_profile():
    write("slurm/1.log")
    assert find_profile("slurm") == PROFILES / "slurm/config.yaml"
    write("user/snakemake/slurm/config.yaml")
    assert find_profile("slurm") == Path("user/snakemake/slurm/config.yaml").absolute()


def test_the_users_profile_is_used_only_when_named_and_is_shown(monkeypatch, capsys):
    write("user/snakemake/local/config.yaml")
    random_fasta(Path("a.fa"))
    used = []
    monkeypatch.setattr(runner, "run", lambda _, arguments, *__: used.append(arguments[1]))
    main(["run", "a.fa"])
    assert "Profile" not in capsys.readouterr().err
    main(["run", "a.fa", "--profile", "local"])
    own = Path("user/snakemake/local/config.yaml").absolute()
    assert f"Profile local: {own}" in capsys.readouterr().err
    assert used == [str(PROFILES / "local/config.yaml"), str(own)]


@pytest.mark.parametrize("queue", ["lsf"], indirect=True)
def test_a_scheduler_that_is_not_here(queue, capsys):
    assert main(["run", str(random_fasta(Path("a.fa"))), "--profile", "sge"]) == 2
    assert "found no qsub on the PATH" in capsys.readouterr().err
