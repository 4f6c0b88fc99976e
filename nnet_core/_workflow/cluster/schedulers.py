"""The commands of four batch systems, for the cluster-generic profile."""

import getpass
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nnet_core._util.errors import InputError

_LOGS = Path("logs/cluster")


@dataclass(frozen=True)
class Scheduler:
    marker: str  # a program that no other scheduler has
    submit_command: str
    threads_option: str  # added for more than one thread
    list_command: str  # a line a job of this user, which starts with its id
    state_column: int
    ended: str  # patterns of the states in which a job will do no more
    failed: str
    cancel_command: str

    def submit(
        self, script: Path, threads: int, mem_mb: int, minutes: int, options: list[str]
    ) -> str:
        """Queue the script, and return the job's id."""
        _LOGS.mkdir(parents=True, exist_ok=True)
        template = f"{self.submit_command} {self.threads_option if threads > 1 else ''}"
        command = template.format(
            threads=threads,
            mb=mem_mb,
            mb_each=-(-mem_mb // threads),
            minutes=minutes,
            clock=f"{minutes // 60}:{minutes % 60:02}:00",
            logs=_LOGS,
        )
        with script.open("rb") as text:  # all four read a script from standard input
            answer = subprocess.run(
                command.split() + options, stdin=text, stdout=subprocess.PIPE, text=True
            )
        found = re.search(r"^(?:Job <)?(\d+)", answer.stdout, re.MULTILINE)
        if answer.returncode or not found:
            raise InputError(f"`{' '.join(command.split() + options)}` did not queue the job")
        return found[1]

    def status(self, job: str) -> str:
        """A job that the queue has forgotten counts as a success: Snakemake checks its files."""
        command = self.list_command.format(user=getpass.getuser()).split()
        answer = subprocess.run(command, capture_output=True, text=True)
        if answer.returncode and "job found" not in answer.stderr:
            return "running"  # the scheduler is busy or down, and knows better later
        for cells in map(str.split, answer.stdout.splitlines()):
            if cells and cells[0].partition(".")[0] == job:
                state = cells[self.state_column]
                if re.fullmatch(self.failed, state):
                    return "failed"
                return "success" if re.fullmatch(self.ended, state) else "running"
        return "success"

    def cancel(self, jobs: Sequence[str]) -> None:
        subprocess.run([self.cancel_command, *jobs])


SCHEDULERS = {
    "slurm": Scheduler(
        "sbatch",
        "sbatch --parsable -J nnet --mem {mb} -t {minutes} -o {logs}/%j.log",
        "-c {threads}",
        "squeue -h -t all -u {user} -O JobID,State",
        1,
        "COMPLETED",
        "FAILED|CANCELLED|TIMEOUT|OUT_OF_MEMORY|NODE_FAIL|BOOT_FAIL|DEADLINE|PREEMPTED",
        "scancel",
    ),
    "lsf": Scheduler(
        "bsub",
        "bsub -J nnet -M {mb}MB -R rusage[mem={mb_each}MB] -W {minutes} -o {logs}/%J.log",
        "-n {threads} -R span[hosts=1]",
        "bjobs -a -w",
        2,
        "DONE",
        "EXIT|ZOMBI",
        "bkill",
    ),
    "sge": Scheduler(
        "qconf",
        "qsub -terse -N nnet -cwd -V -S /bin/sh -j y -o {logs} -l h_rt={clock},mem_free={mb_each}M",
        "-pe smp {threads}",
        "qstat -u {user}",
        4,
        "z",
        "E.*",
        "qdel",
    ),
    "pbs": Scheduler(
        "pbsnodes",
        "qsub -N nnet -V -j oe -o {logs} -l walltime={clock},mem={mb}mb",
        "-l ncpus={threads}",
        "qstat -u {user}",
        -2,
        "C|F",
        "",
        "qdel",
    ),
}


def find_scheduler(name: str | None) -> Scheduler:
    if name:
        return SCHEDULERS[name]
    for scheduler in SCHEDULERS.values():
        if shutil.which(scheduler.marker):
            return scheduler
    raise InputError("found no Slurm, LSF, SGE or PBS on the PATH: is this a cluster's login node?")
