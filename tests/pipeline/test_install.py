"""Fresh installations, used from another folder. `make test-install` runs these.

Each installation compiles the kernels for itself. Its runs use one core, so it does that once.
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from examples import random_fasta
from running import ROOT, call, nnet, table

pytestmark = pytest.mark.install
UV = [sys.executable, "-m", "uv"]


def interpreter(version):
    pyenv = sorted(Path.home().glob(f".pyenv/versions/{version}.*/bin/python"))
    for python in filter(None, [shutil.which(f"python{version}"), *pyenv]):
        if subprocess.run([python, "-c", "import ssl, venv"], capture_output=True).returncode == 0:
            return python
    pytest.skip(f"Python {version} is not installed")


def installed(home, *arguments, cwd, status=0):
    """Run the nnet of the environment `home`, which is not activated."""
    variables = {"PATH": "/usr/bin:/bin", "HOME": str(home.parent), "SLURM_CONF": os.devnull}
    return call([home / "bin/nnet", *arguments], status, cwd=cwd, env=variables)


def lowest(requirements):
    return [re.sub(r">=([\d.]+).*", r"==\1", text) for text in requirements]


def splits(results):
    """{(data set, taxa, column): value} of every split."""
    return {
        (file.parent.name, row["taxa"], column): float(row[column].replace("NA", "-1"))
        for file in results.glob("datasets/*/splits.tsv")
        for row in table(file)
        for column in ("weight", "support")
    }


def test_the_wheel_with_the_lowest_versions_that_are_allowed(tmp_path):
    """Python and each library are at their lower bounds, and give the example's numbers."""
    home, project = (
        tmp_path / "env",
        tomllib.loads((ROOT / "pyproject.toml").read_text())["project"],
    )
    call([interpreter(project["requires-python"].removeprefix(">=")), "-m", "venv", home])
    call([sys.executable, "-m", "build", "--installer=uv", "--outdir", tmp_path, ROOT])
    [wheel] = tmp_path.glob("*.whl")
    call([home / "bin/pip", "install", "--no-compile", wheel, *lowest(project["dependencies"])])

    installed(home, "init", cwd=tmp_path)
    run = ["run", "--replicates=10", "--cores=1", "--figures=pdf,svg,png"]
    assert "Warning" not in installed(home, *run, cwd=tmp_path).stderr
    assert not [
        log for log in tmp_path.glob("results/logs/**/*.log") if "Warning" in log.read_text()
    ]
    assert {row["status"] for row in table(tmp_path / "results/summary.tsv")} == {"ok"}
    installed(home, *run, "--", "--report", "snakemake.html", cwd=tmp_path)
    nnet(*run, "--figures=none", "-o", "newest", cwd=tmp_path)
    expected = splits(tmp_path / "newest")
    assert expected and splits(tmp_path / "results") == pytest.approx(expected, abs=1e-9)

    refusal = installed(home, *run, "--profile=slurm", cwd=tmp_path, status=2).stderr
    assert "pip install snakemake-executor-plugin-slurm" in refusal
    # These come last, because the Slurm plugin raises NumPy and SciPy above their bounds.
    plugins = [*lowest(project["optional-dependencies"]["cluster"]), "snakemake-storage-plugin-fs"]
    call([*UV, "pip", "install", "--python", home, *plugins])
    for profile in ("slurm", "generic"):
        installed(home, *run, "--dry-run", "--profile", profile, cwd=tmp_path)
    storage = ["--default-storage-provider=fs", "--default-storage-prefix=stored"]
    refusal = installed(home, *run, "-o", "other", "--", *storage, cwd=tmp_path, status=1).stderr
    assert "cannot run with a default storage provider (fs)" in refusal
    assert not (tmp_path / "other/datasets").exists()


@pytest.mark.parametrize(("tool", "version"), [("uv", "3.13"), ("pipx", "3.12")])
def test_a_tool_from_git_on_paths_that_a_shell_would_act_on(tmp_path, tool, version):
    home = tmp_path / "env"
    places = {"UV_TOOL_DIR": home, "PIPX_HOME": home, "PIPX_MAN_DIR": home / "man"}
    places |= dict.fromkeys(["UV_TOOL_BIN_DIR", "PIPX_BIN_DIR"], home / "bin")
    install = {
        "uv": [*UV, "tool", "install"],
        "pipx": [*UV, "tool", "run", "pipx", "install"],  # its requirements clash with Snakemake's
    }[tool]
    source = f"git+{ROOT.as_uri()}"
    call([*install, "--python", interpreter(version), source], env=os.environ | places)

    folder = tmp_path / "my {work} $(touch oops)"
    folder.mkdir()
    inputs = [random_fasta(folder / f"gene {{{i}}} $(touch oops) 'x'.fa", i) for i in (1, 2)]
    out = folder / "out {name} $(touch oops)"
    own_jobs = ["--batch-size=100"] * (tool == "uv")  # and otherwise a bundle
    installed(home, "run", *inputs, "--cores=1", *own_jobs, "-o", out.name, cwd=folder)
    summary = table(out / "summary.tsv")
    assert [(row["status"], row["replicates"]) for row in summary] == [("ok", "100")] * 2
    assert len(list(out.glob("*/*/network.pdf"))) == 3
    assert f'"python": "{version}.' in next(out.glob("datasets/*/summary.json")).read_text()
    assert not list(tmp_path.rglob("oops"))

    installed(home, "init", "project", cwd=folder)
    assert (folder / "project/profiles/slurm/config.yaml").exists()
    refusal = installed(home, "run", "--profile=slurm", cwd=folder / "project", status=2).stderr
    assert "snakemake-executor-plugin-slurm" in refusal and tool in refusal.partition("with:")[2]


@pytest.mark.parametrize("cache", ["writable", "none"])
def test_kernels_from_a_read_only_package_with_jobs_starting_at_once(tmp_path, cache):
    """A file in the place of each cache folder stops even root from writing there."""
    ignore = shutil.ignore_patterns("__pycache__")
    package = shutil.copytree(ROOT / "nnet_core", tmp_path / "nnet_core", ignore=ignore)
    for module in list(package.rglob("__init__.py")):
        (module.parent / "__pycache__").touch()
    home = tmp_path / "home"
    home.mkdir() if cache == "writable" else home.touch()
    command = [sys.executable, "-m", "nnet_core", "distances", random_fasta(tmp_path / "x.fa")]

    def start(out):
        return subprocess.Popen(
            [*command, "-o", f"{out}.tsv"], cwd=tmp_path, env={"HOME": str(home)}
        )

    at_once = [start(i) for i in range(4 if cache == "writable" else 1)]
    assert not any([job.wait() for job in at_once])  # noqa: C419, wait for all
    compiled = {file: file.stat().st_mtime_ns for file in tmp_path.glob("home/**/*.nbc")}
    assert bool(compiled) == (cache == "writable")
    assert start("later").wait() == 0
    assert compiled == {file: file.stat().st_mtime_ns for file in tmp_path.glob("home/**/*.nbc")}
    assert len({file.read_bytes() for file in tmp_path.glob("*.tsv")}) == 1
