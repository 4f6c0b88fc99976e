"""Run one job of the workflow by hand.

The rules call this. `nnet run -n -- --printshellcmds` shows their commands.
"""

import argparse
import inspect
import json
import sys
from pathlib import Path

from nnet_core._settings import SETTINGS, Settings
from nnet_core._util.errors import InputError, collected_warnings, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    stages = "read", "network", "bootstrap", "gather", "draw", "compare", "report"
    parser.add_argument("stage", choices=stages)
    parser.add_argument("--outdir", type=Path, required=True, help="the results folder")
    parser.add_argument("--unit", default="", help="datasets/NAME or comparisons/NAME")
    parser.add_argument(
        "--job", help="the stage's settings and arguments in JSON (default: standard input)"
    )


def run(args: argparse.Namespace) -> int:
    from nnet_core._workflow.result_paths import ResultPaths
    from nnet_core._workflow.stages import STAGE_FUNCTIONS
    from nnet_core._workflow.stamps import write_stamp

    unit, stage = ResultPaths(args.outdir, args.unit), STAGE_FUNCTIONS[args.stage]
    try:
        job = dict(json.loads(args.job or sys.stdin.read()))
        stamp = job.pop("stamp", None)
        settings = {name: job.pop(name) for name in list(job) if name in SETTINGS}
        inspect.signature(stage).bind(unit, settings, **job)
    except (ValueError, TypeError) as error:
        raise InputError(f"the job is not what the stage {args.stage} takes: {error}") from None

    if args.stage != "bootstrap":
        unit.stamp(args.stage).unlink(missing_ok=True)
    with collected_warnings() as warnings:
        files = stage(unit, Settings.of(settings), **job)
    for text in warnings:
        warn(text)
    if stamp:
        write_stamp(unit, args.stage, stamp, files, warnings)
    return 0
