"""The manual's commands run, and what repeats the code is equal to it."""

import os
import re
import runpy
import sys
from pathlib import Path
from unittest.mock import patch

import pytest
import yaml
from pipeline.in_process import nnet_here
from running import ROOT, call

import nnet_core
from nnet_core._settings import Settings
from nnet_core._workflow.run import runner
from nnet_core._workflow.sheet import read_config
from nnet_core._workflow.study import make_study

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "(?:sh|python|yaml)")], ids=lambda page: page.name
)
def test_the_commands_run_in_a_new_project(page, tmp_path):
    """Blocks marked `console` are only shown: they install things, or need a cluster."""
    nnet_here("init", cwd=tmp_path)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for block in blocks(page, "sh"):
        call(
            ["bash", "-eo", "pipefail", "-c", block], cwd=tmp_path, env=os.environ | {"PATH": path}
        )
    if program := "\n".join(blocks(page, "python")):
        call([sys.executable, "-c", program], cwd=tmp_path)
    for block in blocks(page, "yaml"):
        (tmp_path / "shown.yaml").write_text(block)
        with patch.object(runner, "dry_run", return_value=0) as planned:
            nnet_here("run", "--config", "shown.yaml", "--dry-run", cwd=tmp_path)
        assert planned.call_args.args[0].pending_jobs

    if page.name == "tutorial.md":
        described = (ROOT / "docs/results.md").read_text()
        tables = [
            tmp_path / "results/summary.tsv",
            *tmp_path.glob("results/datasets/tree/[cst]*.tsv"),
        ]
        columns = {
            title for file in tables for title in file.read_text().partition("\n")[0].split("\t")
        }
        assert len(tables) == 5 and not {c for c in columns if f"`{c}`" not in described}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", file.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_settings_page_config_and_schema_equal_the_code():
    for path, write in runpy.run_path(ROOT / "scripts/describe_settings.py")["FILES"].items():
        assert (ROOT / path).read_text() == write(), "run scripts/describe_settings.py"


def test_the_config_shows_the_true_defaults(tmp_path):
    text = (ROOT / "config/config.yaml").read_text()
    shown = dict(re.findall(r"^(?:# )?([a-z_]+): (\S+)$", text, re.MULTILINE))
    (tmp_path / "c.yaml").write_text("".join(f"{key}: {value}\n" for key, value in shown.items()))
    study = make_study(read_config(tmp_path / "c.yaml"), lambda _: None, inputs=[Path("x")])
    assert study.datasets["x"].settings == Settings()
    assert set(shown) >= set(vars(Settings()))


def test_the_schema_takes_the_config_and_refuses_a_misspelling():
    from jsonschema import Draft202012Validator

    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())
    valid = Draft202012Validator(schema).is_valid
    assert valid(yaml.safe_load((ROOT / "config/config.yaml").read_text()))
    assert not valid({"modle": "p"})
    assert not valid({"datasets": {"x": {"path": "x", "model": "k2p"}}})


def test_every_public_name_is_described():
    text = (ROOT / "docs/python.md").read_text()
    assert [name for name in nnet_core.__all__ if not re.search(rf"[`.]{name}\b", text)] == []


def test_the_example_is_what_its_script_simulates(tmp_path):
    runpy.run_path(ROOT / "scripts/simulate_examples.py")["main"](tmp_path)
    shipped = {file.name: file.read_bytes() for file in (ROOT / "config/data").iterdir()}
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == shipped
