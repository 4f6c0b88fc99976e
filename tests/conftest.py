import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"

# Snakemake's Slurm plugin runs scontrol when it is imported. Without a configuration, scontrol
# would look for a controller in DNS.
if "NNET_TEST_SLURM" not in os.environ:
    os.environ["SLURM_CONF"] = os.devnull


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and of other programs' answers, beside the checkout."""
    if not (SHARED / "reference").is_dir():
        pytest.skip("../shared, with other people's data and reference answers, is absent")
    return SHARED
