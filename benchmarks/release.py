"""Release 0.1.0 as a peer, from the git history."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from measure import NNET, measure

COMMIT = "58f9d9e"


@contextmanager
def released(scratch: Path) -> Iterator[None]:
    """Processes that are started within this import the release."""
    source, root = scratch / "released", Path(__file__).parents[1]
    if not source.exists():
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", root, source], check=True)
        subprocess.run(["git", "-C", source, "checkout", "--quiet", COMMIT], check=True)
    path = os.pathsep.join(map(str, [source, root / "benchmarks"]))
    with patch.dict(os.environ, PYTHONPATH=path, PYTHONSAFEPATH="1"):
        assert measure([*NNET, "--version"]).output == "nnet 0.1.0\n"
        yield
