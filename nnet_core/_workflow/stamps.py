"""What a result was computed from. It is current only while its recipe is the wanted one."""

import hashlib
import json
from pathlib import Path
from typing import Any

from nnet_core._settings import FILE_SETTINGS, Settings
from nnet_core._store.archive import FORMAT_VERSION
from nnet_core._util.files import write_text
from nnet_core._workflow.result_paths import ResultPaths

Recipe = dict[str, Any]


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def ingredients(settings: Settings, *stages: str) -> Recipe:
    """The settings of these stages, with a file's checksum in place of its path.

    Defaults are left out, so that a setting added later leaves finished batches valid.
    """
    defaults = Settings().plain(*stages)
    return {
        name: sha256(Path(value)) if name in FILE_SETTINGS else value
        for name, value in settings.plain(*stages).items()
        if value != defaults[name]
    }


def write_stamp(
    unit: ResultPaths, stage: str, stamp: str, files: list[Path], warnings: list[str]
) -> None:
    """Record, as a stage's last act, what it was asked for and which files it wrote."""
    record = {
        "format_version": FORMAT_VERSION,
        "stamp": stamp,
        "files": [str(file.relative_to(unit.root)) for file in files],
        "warnings": warnings,
    }
    write_text(unit.stamp(stage), json.dumps(record, indent=1) + "\n")


def read_stamp(unit: ResultPaths, stage: str) -> dict[str, Any]:
    """The record of a finished stage; empty if there is no sound one."""
    try:
        record = json.loads(unit.stamp(stage).read_bytes())
        return {key: record[key] for key in ("stamp", "files", "warnings")}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
