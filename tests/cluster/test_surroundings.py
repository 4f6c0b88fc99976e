"""Workflows, versions of Snakemake and systems in which the pipeline cannot run."""

import fcntl
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from examples import random_fasta
from running import ROOT, SNAKEMAKE, call

from nnet_core import InputError, snakefile
from nnet_core._cli import main
from nnet_core._workflow.snakemake_internals import TESTED_VERSION, SnakemakeInternals

# What Windows lacks. The standard library is imported first, since it knows the real system.
AS_ON_WINDOWS = """
import asyncio, getpass, multiprocessing, os, signal, subprocess, sys
sys.modules.update(dict.fromkeys(["fcntl", "resource", "termios", "snakemake"]))
del os.killpg, signal.SIGHUP, signal.SIGKILL
from nnet_core._cli import main, program
assert main(["run", "a.fa"]) == 2
for command in ("init project", "check a.fa", "distances a.fa -o d.tsv", "network a.fa -o out"):
    assert main(command.split() + ["--figures=none"] * command.startswith("network")) == 0
sys.argv[1:] = ["run", "--help"]
program()
"""


def test_without_the_parts_of_unix_and_on_an_ascii_console(tmp_path):
    random_fasta(tmp_path / "a.fa")
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = call([sys.executable, "-c", AS_ON_WINDOWS], cwd=tmp_path, env=ascii_only)
    assert "On Windows, run it in WSL" in done.stderr and "--profile" in done.stdout
    assert (tmp_path / "out/splits.tsv").exists() and not (tmp_path / "results").exists()


def test_a_module_with_a_prefix_is_refused(tmp_path):
    random_fasta(tmp_path / "a.fa")
    (tmp_path / "Snakefile").write_text(
        f"module nnet:\n    snakefile: {snakefile()!r}\n    prefix: 'nets'\n"
        "    config: {'datasets': {'a': 'a.fa'}}\nuse rule * from nnet\n"
    )
    done = call([*SNAKEMAKE, "--cores=1"], 1, cwd=tmp_path)
    assert "cannot be loaded as a module with `prefix:`" in done.stdout + done.stderr
    assert not list(tmp_path.rglob("intermediate"))


def workflow(**parts):
    modifier = SimpleNamespace(path_modifier=None, is_main_snakefile=lambda: True)
    return SimpleNamespace(modifier=modifier, is_main_process=True, **parts)


def test_a_default_storage_provider_is_refused():
    from snakemake.settings.types import StorageSettings

    settings = StorageSettings(default_storage_provider="s3", default_storage_prefix="s3://b")
    with pytest.raises(InputError, match=r"a default storage provider \(s3\)"):
        SnakemakeInternals(workflow(storage_settings=settings)).refuse_unsupported([])


def test_a_private_part_that_is_gone_is_named():
    snakemake = SnakemakeInternals(workflow(deployment_settings=SimpleNamespace()))
    with pytest.raises(InputError, match=f"deployment_method.*snakemake=={TESTED_VERSION}"):
        snakemake.uses_conda()
    assert f'"snakemake>={TESTED_VERSION},' in (ROOT / "pyproject.toml").read_text()


def test_without_file_locks_a_run_that_may_be_alive_is_left_alone(tmp_path, monkeypatch, capsys):
    def no_locks(*_):
        raise OSError("no locks available")

    monkeypatch.setattr(fcntl, "flock", no_locks)
    monkeypatch.chdir(tmp_path)
    random_fasta(Path("a.fa"))
    lock = Path("results/.snakemake/locks/0.output.lock")
    lock.parent.mkdir(parents=True)
    lock.write_text("intermediate/report.done\n")
    (scratch := Path("results/.summary.tsv.0123abcd.part")).touch()
    assert main(["run", "a.fa"]) == 1
    assert "--unlock" in capsys.readouterr().err
    assert lock.exists() and scratch.exists()
