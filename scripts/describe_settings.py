"""Write the files that repeat the settings: `python scripts/describe_settings.py`.

A test keeps them equal to what this writes.
"""

import textwrap
from pathlib import Path
from typing import Any

import yaml

from nnet_core._settings import SETTINGS
from nnet_core._settings.parsers import NAME, Choice
from nnet_core._store.versions import current_version

ROOT = Path(__file__).resolve().parents[1]
FORMAT_VERSION = current_version("config")
MARK = "<!-- The table is written by scripts/describe_settings.py. -->\n"
_HEAD = f"""\
# The settings of a study. Paths are relative to this file.
format_version: {FORMAT_VERSION}

# A sheet with the columns name and path, and a column for any setting that differs between
# data sets. Or list them here:
#   datasets:
#     mice: {{path: data/mice.fasta, model: k80}}
datasets: datasets.tsv

# Where the results go. Without this they go to `results` in the folder where you start the run.
# outdir: results

# On a cluster, the steps around the bootstrap skip the queue if together they take under this.
# local_minutes: 5

# The rest hold for every data set that has no value of its own. Each is shown with its default.
"""


def _values(name: str) -> tuple[str, ...]:
    parser = SETTINGS[name]["parser"]
    return parser.values if isinstance(parser, Choice) else ()


def config() -> str:
    text = _HEAD
    for name, about in SETTINGS.items():
        values = f": {', '.join(_values(name))}" if _values(name) else ""
        comment = textwrap.wrap(f"{about['help'][0].upper()}{about['help'][1:]}{values}.", 96)
        if name == "reduction":
            comment = [about["help"] + "."]
        active = "" if name in ("replicates", "seed") else "# "
        text += (
            "".join(f"\n# {line}" for line in comment) + f"\n{active}{name}: {about['default']}\n"
        )
    return text


def schema() -> str:
    settings: dict[str, Any] = {
        name: {"description": about["help"], "default": about["default"]}
        | ({"enum": list(_values(name))} if _values(name) else {})
        for name, about in SETTINGS.items()
    }
    dataset = {
        "type": ["string", "object"],
        "properties": {"path": {"type": "string"}},
        "required": ["path"],
        "$ref": "#/$defs/settings",
        "unevaluatedProperties": False,
    }
    document = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "description": "The config of nnet. Written by scripts/describe_settings.py.",
        "type": "object",
        "properties": {
            "format_version": {"const": FORMAT_VERSION},
            "outdir": {"type": "string"},
            "local_minutes": {"type": "number", "minimum": 0},
            "datasets": {
                "description": "the path of a sheet, or the data sets by name",
                "type": ["string", "object"],
                "propertyNames": {"pattern": f"^{NAME}$"},
                "additionalProperties": dataset,
            },
        },
        "$ref": "#/$defs/settings",
        "unevaluatedProperties": False,
        "$defs": {"settings": {"properties": settings}},
    }
    return yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=100)


def page() -> str:
    rows = ["| Setting | Default | Meaning | A change reruns from |", "| --- | --- | --- | --- |"]
    jobs = {
        "filter": "read",
        "tests": "test",
        "write": "gather",
        "distances": "network",
        "support": "gather",
        "groups": "gather",
        "plan": "",
    }
    for name, about in SETTINGS.items():
        values = ": " + ", ".join(f"`{v}`" for v in _values(name)) if _values(name) else ""
        job = jobs.get(about["stage"], about["stage"])
        rows.append(f"| `{name}` | `{about['default']}` | {about['help']}{values} | {job} |")
    before = (ROOT / "docs/settings.md").read_text().partition(MARK)[0]
    return before + MARK + "\n" + "\n".join(rows) + "\n"


FILES = {
    "config/config.yaml": config,
    "workflow/schemas/config.schema.yaml": schema,
    "docs/settings.md": page,
}

if __name__ == "__main__":
    for path, write in FILES.items():
        (ROOT / path).write_text(write())
