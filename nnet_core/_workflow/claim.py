"""What Snakemake does in a results folder before it looks at the files there."""

import os

from nnet_core._workflow.lock import INHERITED, lock_folder
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.snakemake_internals import SnakemakeInternals


def claim_folder(run: ResultPaths, snakemake: SnakemakeInternals) -> bool:
    """Take the folder for this run, and return whether this process may remove stale files."""
    if not snakemake.executes():
        return False
    if INHERITED not in os.environ:
        lock_folder(run)
    return True
