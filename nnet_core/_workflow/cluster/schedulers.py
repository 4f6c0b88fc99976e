"""The commands of four batch systems."""

import shutil

from nnet_core._util.errors import InputError
from nnet_core._workflow.cluster.scheduler import Scheduler

CHOSEN = "NNET_SCHEDULER"  # the variable by which `--profile sge` reaches `nnet queue`

_SLURM = Scheduler(
    name="slurm",
    marker="sbatch",
    submit_command="sbatch --parsable --mem {mb} -t {minutes} -o {logs}/%j.log",
    threads_option="-c {threads}",
    name_option="-J",
    list_command="squeue -h -a -t all -u {user} -o '%A %T %j %Z'",
    state_column=1,
    name_columns=slice(2, 3),
    ended="COMPLETED",
    failed="FAILED|CANCELLED|TIMEOUT|OUT_OF_MEMORY|NODE_FAIL|BOOT_FAIL|DEADLINE|PREEMPTED",
    cancel_command="scancel",
    lists_folder=True,
)
_LSF = Scheduler(
    name="lsf",
    marker="bsub",
    # LSF reserves `rusage` memory for each host, and not for each thread.
    submit_command="bsub -M {mb}MB -R rusage[mem={mb}MB] -W {minutes} -o {logs}/%J.log",
    threads_option="-n {threads} -R span[hosts=1]",
    name_option="-J",
    list_command="bjobs -a -w",
    state_column=2,
    name_columns=slice(5, 7),  # a job that waits may have no host before its name
    ended="DONE",
    failed="EXIT|ZOMBI",
    cancel_command="bkill",
    listing_delay=60,
)
_SGE = Scheduler(
    name="sge",
    marker="qconf",
    submit_command="qsub -terse -cwd -V -S /bin/sh -j y -o {logs} "
    "-l h_rt={clock},mem_free={mb_each}M",
    threads_option="-pe smp {threads}",
    name_option="-N",
    list_command="qstat -u {user}",
    state_column=4,
    name_columns=slice(2, 3),
    ended="z",
    stuck="E.*",
    cancel_command="qdel",
    details_command="qstat -j",
)
_PBS = Scheduler(
    name="pbs",
    marker="pbsnodes",
    submit_command="qsub -V -j oe -o {logs} -l walltime={clock},mem={mb}mb",
    threads_option="-l ncpus={threads}",
    name_option="-N",
    list_command="qstat -u {user}",
    state_column=-2,
    name_columns=slice(3, 4),
    ended="C|F",
    cancel_command="qdel",
)
SCHEDULERS = {scheduler.name: scheduler for scheduler in (_SLURM, _LSF, _SGE, _PBS)}


def installed_schedulers() -> list[Scheduler]:
    return [scheduler for scheduler in SCHEDULERS.values() if shutil.which(scheduler.marker)]


def find_scheduler(name: str | None) -> Scheduler:
    """The scheduler of this name, or with no name the first that is installed."""
    if name and name not in SCHEDULERS:
        raise InputError(f"there is no scheduler {name}: give one of {', '.join(SCHEDULERS)}")
    if name:
        return SCHEDULERS[name]
    if installed := installed_schedulers():
        return installed[0]
    raise InputError("found no Slurm, LSF, SGE or PBS on the PATH: is this a cluster's login node?")
