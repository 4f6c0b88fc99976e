"""Doing one job: `nnet stage` and the bundles both come here."""

import inspect
from typing import Any

from nnet_core._settings import SETTINGS, Settings
from nnet_core._util.errors import InputError, collected_warnings, suggestion
from nnet_core._workflow.job_types import BATCH, WORK
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stamps import write_stamp


def run_job(unit: ResultPaths, stage: str, job: dict[str, Any]) -> list[str]:
    """`job` holds settings, the stage's own arguments and perhaps a stamp. Returns the warnings."""
    if stage not in WORK:
        raise InputError(
            f"there is no stage {stage}{suggestion(stage, WORK)}: give one of {', '.join(WORK)}"
        )
    settings = {name: value for name, value in job.items() if name in SETTINGS}
    arguments = {name: value for name, value in job.items() if name not in (*SETTINGS, "stamp")}
    try:
        inspect.signature(WORK[stage]).bind(unit, settings, **arguments)
    except TypeError as error:
        raise InputError(f"the job is not what the stage {stage} takes: {error}") from None

    if stage != BATCH:
        unit.stamp(stage).unlink(missing_ok=True)
    with collected_warnings() as warnings:
        files = WORK[stage](unit, Settings.of(settings), **arguments)
    if job.get("stamp"):
        write_stamp(unit, stage, job["stamp"], files, warnings)
    return warnings
