"""From `--profile` and `--cores` to Snakemake's arguments."""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from nnet_core._util.errors import InputError, suggestion
from nnet_core._util.shipped import SHIPPED
from nnet_core._util.threads import usable_cores
from nnet_core._workflow.cluster.schedulers import find_scheduler
from nnet_core._workflow.sheet import read_config

PROFILES = SHIPPED / "workflow" / "profiles"
_ALIASES = dict.fromkeys(("generic", "sge", "pbs", "lsf"), "cluster-generic")
_FILES = ("profile.v9+.yaml", "profile.yaml", "config.v9+.yaml", "config.v8+.yaml", "config.yaml")


def _find(name: str) -> Path:
    """The profile's file: in a folder of that name, among the user's profiles, or among ours."""
    own = Path(os.environ.get("XDG_CONFIG_HOME", Path.home() / ".config"), "snakemake", name)
    for folder in (Path(name), PROFILES / _ALIASES.get(name, name), own):
        for file in _FILES:
            if (folder / file).is_file():
                return (folder / file).absolute()
    names = sorted(folder.name for folder in PROFILES.iterdir())
    raise InputError(
        f"no profile {name}{suggestion(name, names)}: give one of {', '.join(names)}, "
        "or a folder that holds a config.yaml"
    )


def profile_arguments(name: str, cores: int | None, outdir: Path, dry_run: bool) -> list[str]:
    file = _find(name)
    profile = read_config(file)
    executor = str(profile.get("executor", "local"))
    arguments = ["--profile", str(file.parent), "--keep-going"]
    if executor == "local":
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 10**6
        if "resources" not in profile:
            arguments += ["--resources", f"mem_mb={memory}"]
        wanted = cores or profile.get("cores", "all")
        return [*arguments, "--cores", str(usable_cores() if wanted == "all" else wanted)]

    if not importlib.util.find_spec(f"snakemake_executor_plugin_{executor.replace('-', '_')}"):
        raise InputError(
            f"the profile {name} needs a Snakemake plugin. Install it with: "
            + _install_command(f"snakemake-executor-plugin-{executor}")
        )
    if unsafe := re.search(r'[$`"\\\n]', str(outdir)):
        raise InputError(
            f"Snakemake's cluster plugins hand the path {outdir} to a shell, which would act on "
            f"its {unsafe[0]!r}: choose another folder"
        )
    if not dry_run and executor == "slurm":
        arguments += _slurm_arguments(profile)
    if not dry_run and name in ("cluster-generic", *_ALIASES):
        find_scheduler(None)
    return arguments + (["--local-cores", str(cores)] if cores else [])


def _install_command(package: str) -> str:
    if Path(sys.prefix, "pipx_metadata.json").exists():
        return f"pipx inject nnet {package}"
    if importlib.util.find_spec("pip"):
        return f"{shlex.quote(sys.executable)} -m pip install {package}"
    return f"uv pip install --python {shlex.quote(sys.executable)} {package}"


def _slurm_arguments(profile: dict[str, object]) -> list[str]:
    """Where Slurm keeps no accounts, the plugin would wait on `sacct` for ever."""
    if not shutil.which("scontrol"):
        raise InputError("found no Slurm on the PATH: is this a cluster's login node?")
    settings = subprocess.run(["scontrol", "show", "config"], capture_output=True, text=True).stdout
    unaccounted = re.search(r"AccountingStorageType\s*= (\(null\)|\S*/none)", settings)
    if unaccounted and "slurm-status-command" not in profile:
        return ["--slurm-status-command", "squeue", "--slurm-no-account"]
    return []
