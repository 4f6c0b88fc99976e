"""A batch system: how to submit, list and cancel jobs."""

import getpass
import re
import shlex
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from nnet_core._util.errors import InputError
from nnet_core._workflow.cluster.job_record import LOGS, JobRecord

_ANSWER_SECONDS = 60


class ListedJob(NamedTuple):
    """A line of the scheduler's list."""

    id: str
    state: str
    names: list[str]  # the cells that may hold its name
    line: str


@dataclass(frozen=True, kw_only=True)
class Scheduler:
    name: str
    marker: str  # a program that no other scheduler has
    submit_command: str
    threads_option: str  # added for more than one thread
    name_option: str
    list_command: str  # one line for each job of this user, which starts with its id
    state_column: int
    name_columns: slice
    ended: str  # a pattern of the states of a job that has ended, perhaps well
    failed: str = ""  # of one that has ended badly
    stuck: str = ""  # of one that will never run, and stays in the queue until it is deleted
    cancel_command: str
    details_command: str = ""  # says why a job is stuck
    lists_folder: bool = False  # whether each line ends in the job's working directory
    listing_delay: float = 0  # the seconds for which a new job may be missing from the list

    def submit(
        self,
        script: Path,
        record: JobRecord,
        threads: int,
        mem_mb: int,
        minutes: int,
        options: Sequence[str],
    ) -> str:
        """Queue the script, and return the job's id. The job's name comes last, so that it wins."""
        LOGS.mkdir(parents=True, exist_ok=True)
        template = f"{self.submit_command} {self.threads_option if threads > 1 else ''}"
        needs = template.format(
            threads=threads,
            mb=mem_mb,
            mb_each=-(-mem_mb // threads),
            minutes=minutes,
            clock=f"{minutes // 60}:{minutes % 60:02}:00",
            logs=LOGS,
        )
        command = [*needs.split(), *options, self.name_option, record.job_name]
        record.note_scheduler(self.name)
        text, exit_file = record.noting_its_exit(script.read_bytes())
        answer = subprocess.run(command, input=text, stdout=subprocess.PIPE)
        found = re.search(r"^(?:Job <)?(\d+)", answer.stdout.decode(errors="replace"), re.MULTILINE)
        if answer.returncode or not found:
            raise InputError(f"`{shlex.join(command)}` did not queue the job")
        record.note_job(found[1], exit_file)
        return found[1]

    def jobs(self) -> list[ListedJob] | None:
        """This user's jobs, or None if the scheduler does not answer."""
        answer = _ask(shlex.split(self.list_command.format(user=shlex.quote(getpass.getuser()))))
        if answer is None or (answer.returncode and "job found" not in answer.stderr):
            return None
        jobs = []
        for line in answer.stdout.splitlines():
            cells = line.split()
            if len(cells) > abs(self.state_column) and (number := re.match(r"\d+", cells[0])):
                state, names = cells[self.state_column], cells[self.name_columns]
                jobs.append(ListedJob(number[0], state, names, line))
        return jobs

    def is_over(self, job: ListedJob) -> bool:
        return any(re.fullmatch(states, job.state) for states in (self.ended, self.failed))

    def status(self, job_id: str, record: JobRecord) -> Literal["running", "success", "failed"]:
        """How a job is doing. One that is stuck is deleted, so that such jobs do not pile up.

        SGE and PBS do not say how a job ended, so the record decides. For a job that is not in
        the record, Snakemake is told of a success, and then checks the job's files.
        """
        jobs = self.jobs()
        if jobs is None:
            return "running"  # the scheduler is busy or down; Snakemake will ask again
        job = next((job for job in jobs if job.id == job_id), None)
        if job and re.fullmatch(self.stuck, job.state):
            self._delete_stuck(job)
            return "failed"
        if job and re.fullmatch(self.failed, job.state):
            return "failed"
        if job and not self.is_over(job):
            return "running"
        if not record.has(job_id) or record.exit_status(job_id) == "0":
            return "success"
        is_new = self.listing_delay and record.age(job_id) < self.listing_delay
        return "running" if is_new and not job and not record.exit_status(job_id) else "failed"

    def cancel(self, job_ids: Sequence[str]) -> None:
        _ask([self.cancel_command, *job_ids])

    def _delete_stuck(self, job: ListedJob) -> None:
        details = _ask([*self.details_command.split(), job.id])
        reasons = re.findall(r"^error reason.*", details.stdout if details else "", re.MULTILINE)
        print(f"nnet: deleting job {job.id} in state {job.state}", *reasons, file=sys.stderr)
        self.cancel([job.id])


def _ask(command: Sequence[str]) -> subprocess.CompletedProcess[str] | None:
    """Run one of the scheduler's commands, in a session that Ctrl-C does not reach."""
    try:
        return subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="surrogateescape",
            timeout=_ANSWER_SECONDS,
            start_new_session=True,
        )
    except subprocess.TimeoutExpired:
        return None
