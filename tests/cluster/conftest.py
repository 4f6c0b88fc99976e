import json
import os
import shlex
import shutil
import sys
from pathlib import Path

import pytest

PROGRAMS = {
    "sge": ["qconf", "qsub", "qstat", "qdel"],
    "pbs": ["pbsnodes", "qsub", "qstat", "qdel"],
    "lsf": ["bsub", "bjobs", "bkill"],
}


class StandIn:
    """The queue of a stand-in scheduler."""

    def __init__(self, name, folder):
        self.name, self.folder = name, folder
        script = Path(__file__).with_name("stand_in.py")
        for program in PROGRAMS[name]:
            command = shlex.join(map(str, [sys.executable, "-IS", script, folder, name, program]))
            (folder / program).write_text(f'#!/bin/sh\nexec {command} "$@"\n')
            (folder / program).chmod(0o755)

    def ids(self):
        return {file.stem for file in self.folder.glob("*.job")}

    def has(self, number):
        return number in self.ids()

    def job(self, number):
        return json.loads((self.folder / f"{number}.job").read_text())

    def put(self, number, **about):
        old = self.job(number) if self.has(number) else {}
        (self.folder / f"{number}.job").write_text(json.dumps(old | about))

    def forget(self, number):
        (self.folder / f"{number}.job").unlink()


@pytest.fixture
def queue(request, tmp_path_factory, monkeypatch):
    """A stand-in, chosen by an indirect parameter. No real scheduler is left on the PATH."""
    folder = tmp_path_factory.mktemp("queue")
    for program in ("bash", "sh", "which"):
        os.symlink(shutil.which(program), folder / program)
    monkeypatch.setenv("PATH", str(folder))
    return StandIn(request.param, folder)
