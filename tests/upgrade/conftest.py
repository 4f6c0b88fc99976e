"""Release 0.1.0, installed from the git history beside today's libraries."""

import os
import sys

import pytest
from running import NNET, ROOT, call
from upgrade.study import write_study

RELEASE = "58f9d9e"


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    """The environment variables under which Python imports the release."""
    folder = tmp_path_factory.mktemp("released")
    commit = call(["git", "rev-parse", f"{RELEASE}^{{commit}}"], cwd=ROOT).stdout.strip()
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", folder]
    call([*install, f"git+{ROOT.as_uri()}@{commit}"])
    variables = os.environ | {"PYTHONPATH": str(folder)}
    assert call([*NNET, "--version"], env=variables, cwd=folder.parent).stdout == "nnet 0.1.0\n"
    return variables


@pytest.fixture(scope="session")
def old_study(released, tmp_path_factory):
    """A project that the release has made and run. Tests work in copies of it."""
    folder = tmp_path_factory.mktemp("study")
    call([*NNET, "init"], env=released, cwd=folder)
    write_study(folder)
    call([*NNET, "run"], env=released, cwd=folder)
    return folder
