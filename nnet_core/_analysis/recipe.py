"""A recipe: all that a result was computed from, with checksums in the place of files."""

import hashlib
import json
from pathlib import Path
from typing import Any

from nnet_core._settings import FILE_SETTINGS, Settings
from nnet_core._util.files import sha256

Recipe = dict[str, Any]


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


def input_recipe(path: Path, settings: Settings) -> Recipe:
    """All that decides which data an input file gives."""
    from nnet_core._read import companion_files
    from nnet_core._read.groups import grouping

    recipe: Recipe = {"input_sha256": sha256(path)}
    if companions := [file for file in companion_files(path, settings) if file.is_file()]:
        recipe["companions"] = [sha256(file) for file in companions]
    if settings.groups and settings.groups_change_data:
        recipe["grouping"] = digest([grouping(settings.groups, settings), settings.group_column])
    borrowed = {name: getattr(settings, name) for name in settings.borrowed_for_reading()}
    recipe |= {name: borrowed[name] for name in ("level", "undefined") if name in borrowed}
    return recipe | ingredients(settings, "read", "filter")
