"""Starting a run, and stopping it at a chosen moment."""

import contextlib
import os
import signal
import subprocess
import time

import psutil


def wait_until(condition, run=None, seconds=180):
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
def started(command, folder):
    """A run in a process group of its own, as a terminal starts it."""
    with subprocess.Popen(
        list(map(str, command)),
        cwd=folder,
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
    wait_until(lambda: not group_members(run), seconds=5)
    return message
