"""Compute networks, bootstrap support, comparisons and a report, through Snakemake.

With no data sets named, it runs config.yaml or config/config.yaml. Arguments after -- go to
Snakemake. The same command resumes a run that was cut short.
"""

import argparse
import sys
from pathlib import Path

from nnet_core._cli.inputs import without_companions
from nnet_core._cli.options import add_settings, given_settings
from nnet_core._settings import FILE_SETTINGS, SETTING_STAGES, Settings
from nnet_core._util.errors import InputError
from nnet_core._util.input_paths import expand_inputs
from nnet_core._workflow.lock import require_locks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="*", metavar="INPUT", help="a file, a folder of files or a glob")
    add("-o", "--outdir", metavar="DIR", help="where the results go (default: results)")
    add("--config", type=Path, metavar="FILE", help="settings and data sets in YAML")
    add("--datasets", metavar="SHEET", help="a table with the columns name, path and any settings")
    add("--cores", metavar="N", default="all", help="the cores to use here (default: all)")
    add(
        "--profile",
        metavar="NAME|PATH",
        help="a Snakemake profile of your own, or one of nnet's: local (the default), slurm, sge, "
        "pbs, lsf, cluster-generic",
    )
    add(
        "--local-minutes",
        metavar="N",
        help="on a cluster, the steps around the bootstrap skip the queue if together they take "
        "under this (default: 5)",
    )
    add("-n", "--dry-run", action="store_true", help="show the jobs, and run none")
    add("-v", "--verbose", action="store_true", help="show what Snakemake says")
    add_settings(parser, *SETTING_STAGES)


def run(args: argparse.Namespace) -> int:
    require_locks()

    from nnet_core._workflow.cluster import profiles
    from nnet_core._workflow.run import runner
    from nnet_core._workflow.sheet import read_config
    from nnet_core._workflow.study import make_study

    if args.cores != "all" and not (args.cores.isdecimal() and int(args.cores)):
        raise InputError(f"--cores must be a whole number above 0, or all, not {args.cores!r}")
    file = args.config
    if not (file or args.inputs or args.datasets):
        file = next(filter(Path.is_file, map(Path, ("config.yaml", "config/config.yaml"))), None)
    flags = given_settings(args)
    flags |= {k: v for k in ("outdir", "datasets", "local_minutes") if (v := getattr(args, k))}

    # A folder of alignments may hold their groups table or config too.
    others = filter(None, [file, *map(flags.get, ("datasets", *FILE_SETTINGS))])
    aside = {Path(path).resolve() for path in others}
    inputs = [path for path in expand_inputs(args.inputs) if path.resolve() not in aside]
    inputs = without_companions(inputs, Settings())
    study = make_study(read_config(file) if file else {}, lambda _: file, flags, inputs)
    plan = runner.checked_plan(study)

    dry = args.dry_run or bool({"-n", "--dry-run", "--dryrun"} & set(args.passed_on))
    cores = None if args.cores == "all" else int(args.cores)
    profile = profiles.find_profile(args.profile)
    arguments = profiles.profile_arguments(args.profile, profile, cores, study.outdir, dry)
    arguments += args.passed_on
    if args.profile:
        print(profiles.describe_profile(args.profile, profile), file=sys.stderr)
    if dry:
        brief = [] if args.verbose or args.passed_on else ["--quiet", "rules", "host", "reason"]
        return runner.dry_run(plan, arguments + brief)
    return runner.run(plan, arguments, args.verbose, profiles.profile_environment(args.profile))
