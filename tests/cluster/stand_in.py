"""The programs of SGE, PBS and LSF, with answers in the forms of their manuals.

Usage: stand_in.py QUEUE SCHEDULER PROGRAM [ARGUMENTS]. The folder QUEUE holds one file for each
job. No job starts by itself.
"""

import json
import sys
import tempfile
from itertools import count
from pathlib import Path

WAITING = {"sge": "qw", "pbs": "Q", "lsf": "PEND"}
SUBMITTED = {
    "sge": "{}",
    "pbs": "{}.head.example",
    "lsf": "Job <{}> is submitted to default queue <normal>.",
}
HEADERS = {
    "sge": "job-ID prior name user state submit/start at queue slots ja-task-ID\n--------",
    "pbs": "\nhead:\nJob ID Username Queue Jobname SessID NDS TSK Memory Time S Time\n--------",
    "lsf": "JOBID USER STAT QUEUE FROM_HOST EXEC_HOST JOB_NAME SUBMIT_TIME",
}
LINES = {
    "sge": "  {id} 0.5 {name:.10} me {state} 01/02/2026 10:00:00 1",
    "pbs": "{id}.head me batch {name:.10} -- 1 1 900mb 01:30 {state} --",
    "lsf": "{id} me {state} normal login - {name} Jan  2 10:00",
}


def submit(queue, scheduler, arguments):
    name = arguments[-arguments[::-1].index("-J" if scheduler == "lsf" else "-N")]
    job = {"name": name, "state": WAITING[scheduler], "script": sys.stdin.read()}
    with tempfile.NamedTemporaryFile("w", dir=queue) as file:
        json.dump(job | {"arguments": " ".join(arguments)}, file)
        file.flush()
        number = next(n for n in count(71) if not (queue / f"{n}.used").exists())
        (queue / f"{number}.used").touch()
        (queue / f"{number}.job").hardlink_to(file.name)
    print(SUBMITTED[scheduler].format(number))


def main(queue, scheduler, program, *arguments):
    if (queue / "down").exists():
        sys.exit("cannot reach the server")
    if program in ("qsub", "bsub"):
        submit(queue, scheduler, arguments)
    elif program in ("qdel", "bkill"):
        for number in arguments:
            (queue / f"{number}.job").unlink(missing_ok=True)
    elif arguments[0] == "-j":
        print("error reason    1: can't chdir to the folder")
    elif jobs := sorted(queue.glob("*.job")):
        lines = [LINES[scheduler].format(id=f.stem, **json.loads(f.read_text())) for f in jobs]
        print(HEADERS[scheduler], *lines, sep="\n")
    elif scheduler == "lsf":
        print("No job found", file=sys.stderr)
        sys.exit(255)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
