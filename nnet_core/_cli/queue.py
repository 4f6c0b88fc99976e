"""Talk to a batch system for the cluster-generic profile."""

import argparse
import os
import shlex
from pathlib import Path

from nnet_core._workflow.cluster.job_record import JobRecord
from nnet_core._workflow.cluster.schedulers import CHOSEN, SCHEDULERS, find_scheduler


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=("submit", "status", "cancel"))
    parser.add_argument("jobs", nargs="+", metavar="JOB", help="a script to submit, or job ids")
    parser.add_argument("--scheduler", choices=SCHEDULERS, help="default: the one on the PATH")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--mem-mb", type=int, default=1000)
    parser.add_argument("--minutes", type=int, default=60)
    parser.add_argument("--options", default="", help="more options for the submitting command")


def run(args: argparse.Namespace) -> int:
    scheduler = find_scheduler(args.scheduler or os.environ.get(CHOSEN))
    record = JobRecord.in_use()
    if args.action == "submit":
        needs = args.threads, args.mem_mb, args.minutes
        print(scheduler.submit(Path(args.jobs[0]), record, *needs, shlex.split(args.options)))
    elif args.action == "status":
        print(scheduler.status(args.jobs[0], record))
    else:
        scheduler.cancel(args.jobs)
    return 0
