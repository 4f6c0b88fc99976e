"""Starting a run, and stopping it at a chosen moment."""

import contextlib
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import psutil

# Python runs a sitecustomize.py at its start. This one makes a job hang, once for each pattern.
PAUSING = """
import fnmatch, os, sys, time

def pause(event, arguments):
    for number, pattern in enumerate({patterns!r} if event == "os.rename" else []):
        flag = f"{{os.path.dirname(__file__)}}/paused-{{number}}"
        if fnmatch.fnmatch(str(arguments[1]), "*" + pattern) and not os.path.exists(flag):
            os.mkdir(flag)
            time.sleep(600)

if "stage" in sys.orig_argv:
    sys.addaudithook(pause)
"""


class Pauses:
    """Jobs in this `environment` hang when they are about to put one of these files in place."""

    def __init__(self, parent, *patterns):
        self._folder = Path(tempfile.mkdtemp(dir=parent))
        (self._folder / "sitecustomize.py").write_text(PAUSING.format(patterns=patterns))
        path = filter(None, [str(self._folder), os.environ.get("PYTHONPATH")])
        self.environment = os.environ | {"PYTHONPATH": os.pathsep.join(path)}

    def reached(self):
        return len(list(self._folder.glob("paused-*")))


def wait_until(condition, run=None, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert run is None or run.poll() is None, run.stderr.read()
        assert time.monotonic() < deadline
        time.sleep(0.02)


def group_members(run):
    members = []
    for process in psutil.process_iter():
        with contextlib.suppress(ProcessLookupError, psutil.Error):
            if os.getpgid(process.pid) == run.pid and process.status() != psutil.STATUS_ZOMBIE:
                members.append(process)
    return members


@contextlib.contextmanager
def started(command, folder, environment=None):
    """A run in a process group of its own, as a terminal starts it."""
    with subprocess.Popen(
        list(map(str, command)),
        cwd=folder,
        env=environment,
        start_new_session=True,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        try:
            yield run
        finally:
            if group_members(run):
                os.killpg(run.pid, signal.SIGKILL)


def stop(run, sent):
    """Ctrl-C and a kill reach the whole group, and SIGTERM only the command itself."""
    (os.kill if sent == signal.SIGTERM else os.killpg)(run.pid, sent)
    message = run.communicate(timeout=120)[1]
    assert "Traceback" not in message
    wait_until(lambda: not group_members(run), seconds=30)
    return message
