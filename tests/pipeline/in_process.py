"""A study's pending jobs, done in the test's own process, which is much quicker than Snakemake."""

from contextlib import chdir
from pathlib import Path
from unittest.mock import patch

from nnet_core._cli import main
from nnet_core._workflow.job_types import BATCH
from nnet_core._workflow.plan import Plan
from nnet_core._workflow.run import runner
from nnet_core._workflow.run_job import run_job
from nnet_core._workflow.study import make_study


def plan_of(folder, *inputs, **settings):
    paths = [Path(folder, name) for name in inputs]
    flags = {"outdir": Path(folder, "results"), "figures": "svg", "replicates": 10} | settings
    study = make_study({}, lambda _: None, flags, paths)
    plan = Plan(study, study.outdir)
    plan.check()
    return plan


def run_here(folder, *inputs, **settings):
    """Returns the jobs that ran, such as "mice gather" or "mice 1-10"."""
    return do_pending(plan_of(folder, *inputs, **settings))


def nnet_here(*arguments, cwd):
    """The command, with this process in the place of Snakemake."""

    def run(plan, *_):
        do_pending(plan)
        return 0

    with chdir(cwd), patch.object(runner, "run", run):
        assert main(list(map(str, arguments))) == 0


def do_pending(plan):
    plan.tidy()
    done = []

    def run(job):
        run_job(job.unit, job.stage, job.arguments | {"stamp": job.stamp})
        done.append(f"{job.unit.name.partition('/')[2]} {job.stage}".strip())

    for name, dataset in plan.datasets.items():
        for stage in dataset.pending:
            if stage != BATCH:
                run(dataset.jobs[stage])
            for span in dataset.pending_batches if stage == BATCH else ():
                run_job(dataset.unit, BATCH, dataset.batch_arguments(span))
                done.append("{} {}-{}".format(name, *span))
    for job in plan.pending_jobs:
        if not job.unit.name.startswith("datasets/"):
            run(job)
    return set(done)
