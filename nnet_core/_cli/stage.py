"""Run one job of the workflow by hand.

The rules call this. `nnet run -n -- --printshellcmds` shows their commands.
"""

import argparse
import json
import sys
from pathlib import Path

from nnet_core._util.errors import FAILURE_PREFIX, InputError, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("stage", help="the name of a rule, such as read; report for overview")
    parser.add_argument("--outdir", type=Path, required=True, help="the results folder")
    parser.add_argument("--unit", default="", help="datasets/NAME, comparisons/NAME or bundles/KEY")
    parser.add_argument(
        "--job", help="the stage's settings and arguments in JSON (default: standard input)"
    )


def run(args: argparse.Namespace) -> int:
    from nnet_core._workflow.result_paths import ResultPaths
    from nnet_core._workflow.run_job import run_job

    unit = ResultPaths(args.outdir, args.unit)
    if args.stage == "bundle":
        from nnet_core._workflow.bundles import run_bundle

        failures = run_bundle(unit)
        for failure in failures:
            print(f"{FAILURE_PREFIX}{failure}", file=sys.stderr)
        return 1 if failures else 0

    try:
        job = dict(json.loads(args.job or sys.stdin.read()))
    except (ValueError, TypeError) as error:
        raise InputError(f"the job is not what the stage {args.stage} takes: {error}") from None
    for text in run_job(unit, args.stage, job):
        warn(text)
    return 0
