"""From `--profile` and `--cores` to Snakemake's arguments."""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from platformdirs import PlatformDirs

from nnet_core._util.errors import InputError, suggestion
from nnet_core._util.shipped import SHIPPED
from nnet_core._util.threads import usable_cores
from nnet_core._workflow.cluster.schedulers import CHOSEN, find_scheduler
from nnet_core._workflow.sheet import read_config

PROFILES = SHIPPED / "workflow" / "profiles"
_SCHEDULERS = ("sge", "pbs", "lsf")
_ALIASES = dict.fromkeys(("generic", *_SCHEDULERS), "cluster-generic") | {"none": "local"}
_FILE = re.compile(r"(?:profile|config)(?:\.v(\d+)\+)?\.yaml")
_SNAKEMAKE_MAJOR = 9


def find_profile(name: str | None) -> Path:
    """The profile's file: the one that Snakemake would take for this name, or else one of ours.

    Where `--profile` is not given, no profile of the user's is looked for.
    """
    folders = PlatformDirs("snakemake", "snakemake")
    places = []
    if name not in (None, "", "none"):
        bases = ("", folders.user_config_dir, folders.site_config_dir)
        places = [Path(base, str(name)) for base in bases]
    name = "local" if name is None else name
    for place in [*places, PROFILES / _ALIASES.get(name, name)]:
        if file := _profile_file(place):
            return file.absolute()
    names = sorted([*(folder.name for folder in PROFILES.iterdir()), *_SCHEDULERS])
    raise InputError(
        f"no profile {name}{suggestion(name, names)}: give one of {', '.join(names)}, "
        "a profile's file, or a folder that holds a config.yaml"
    )


def _profile_file(place: Path) -> Path | None:
    """In a folder, the file for the newest version of Snakemake that is not newer than ours."""
    if not place.is_dir():
        return place if place.is_file() else None
    found = filter(None, map(_FILE.fullmatch, os.listdir(place)))
    versions = {place / match[0]: int(match[1] or 0) for match in found}
    usable = [file for file, version in versions.items() if version <= _SNAKEMAKE_MAJOR]
    return max(usable, key=versions.__getitem__, default=None)


def describe_profile(name: str, file: Path) -> str:
    if file.is_relative_to(PROFILES):
        return f"Profile {name}: nnet's own {file.parent.name}"
    return f"Profile {name}: {file}"


def profile_environment(name: str | None) -> dict[str, str]:
    """Makes `nnet queue` use the scheduler after which the profile is named."""
    return {CHOSEN: name} if name and name in _SCHEDULERS else {}


def profile_arguments(
    name: str | None, file: Path, cores: int | None, outdir: Path, dry_run: bool
) -> list[str]:
    profile = read_config(file)
    executor = str(profile.get("executor", "local"))
    arguments = ["--profile", str(file), "--keep-going"]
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
    if not dry_run and file.is_relative_to(PROFILES) and executor == "cluster-generic":
        scheduler = find_scheduler(name if name in _SCHEDULERS else os.environ.get(CHOSEN))
        if not shutil.which(program := scheduler.submit_command.split()[0]):
            raise InputError(f"found no {program} on the PATH: is this a cluster's login node?")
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
