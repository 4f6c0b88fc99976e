"""nnet's own record of the jobs that a run has submitted."""

import base64
import hashlib
import os
import re
import secrets
import shlex
import shutil
import time
from dataclasses import dataclass
from pathlib import Path

from nnet_core._util.files import write_text
from nnet_core._workflow.result_paths import ResultPaths

LOGS = Path("logs/cluster")
IN_USE = "NNET_JOB_RECORD"  # the variable that tells `nnet queue` the record's folder


@dataclass(frozen=True)
class JobRecord:
    """A folder that exists for as long as a run may have jobs in a queue."""

    folder: Path

    @classmethod
    def of_run(cls, run: ResultPaths) -> "JobRecord":
        return cls(run.work.resolve() / "nnet-queue")

    @classmethod
    def of_other_workflow(cls, workdir: Path) -> "JobRecord":
        """For a workflow that has rules of its own, whose jobs are not nnet's to cancel."""
        return cls(workdir.resolve() / LOGS / "nnet-queue")

    @classmethod
    def in_use(cls) -> "JobRecord":
        folder = os.environ.get(IN_USE)
        return cls(Path(folder)) if folder else cls.of_other_workflow(Path())

    @property
    def job_name(self) -> str:
        """The name by which the queue itself shows which jobs belong to this folder.

        Ids cannot do that: they are reused, and a kill may come before one is written down.
        The name has ten characters, since `qstat` shows no more.
        """
        digest = hashlib.sha256(os.fsencode(self.folder)).digest()
        return "nnet" + base64.b32encode(digest).decode().lower()[:6]

    @property
    def scripts(self) -> Path:
        """Holds Snakemake's scratch folder. A job that does not find that folder does nothing."""
        return self.folder / "scripts"

    def scheduler(self) -> str | None:
        return _content(self.folder / "scheduler") or None

    def note_scheduler(self, name: str) -> None:
        if self.scheduler() != name:
            write_text(self.folder / "scheduler", name)

    def noting_its_exit(self, script: bytes) -> tuple[bytes, Path]:
        """The script, changed to write its exit status to a file, and that file.

        The file is made here, because NFS can hide another computer's new file for a minute.
        The comments at the top stay there, since they may be options for the scheduler.
        """
        file = self.folder / f"exit-{secrets.token_hex(8)}"
        write_text(file, "")
        top = re.match(rb"([ \t]*(#.*)?\n)*", script)
        assert top
        end = f"status=$?\necho $status >> {shlex.quote(str(file))}\nexit $status\n"
        return b"%b( :\n%b\n)\n%b" % (top[0], script[top.end() :], os.fsencode(end)), file

    def note_job(self, job_id: str, exit_file: Path) -> None:
        write_text(self._file(job_id), exit_file.name)

    def has(self, job_id: str) -> bool:
        return self._file(job_id).exists()

    def age(self, job_id: str) -> float:
        """The seconds since the job was submitted."""
        return time.time() - self._file(job_id).stat().st_mtime

    def exit_status(self, job_id: str) -> str:
        """Empty if the job has not reached the end of its script. A restarted job's last counts."""
        return _content(self.folder / _content(self._file(job_id))).rpartition("\n")[2]

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def _file(self, job_id: str) -> Path:
        return self.folder / f"job-{job_id}"


def _content(file: Path) -> str:
    try:
        return file.read_text().strip()
    except FileNotFoundError:
        return ""
