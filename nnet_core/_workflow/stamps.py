"""A stamp: the file that a job writes last, with a digest of all that it was asked for."""

from pathlib import Path
from typing import Any

from nnet_core._store.records import load_record, save_record
from nnet_core._workflow.result_paths import ResultPaths


def write_stamp(
    unit: ResultPaths, stage: str, stamp: str, files: list[Path], warnings: list[str]
) -> None:
    names = [str(file.relative_to(unit.root)) for file in files]
    save_record(unit.stamp(stage), "stamp", {"stamp": stamp, "files": names, "warnings": warnings})


def read_stamp(unit: ResultPaths, stage: str) -> dict[str, Any]:
    """The record of a finished job, or an empty one."""
    record = load_record(unit.stamp(stage), "stamp")
    return record if record.keys() >= {"stamp", "files", "warnings"} else {}
