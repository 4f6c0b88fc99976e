"""A study: named data sets with their settings, from arguments, a config and a sheet."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nnet_core._settings import (
    FILE_SETTINGS,
    SETTING_STAGES,
    SETTINGS,
    Settings,
    parse_settings,
    settings_of,
)
from nnet_core._settings import parsers as parse
from nnet_core._store.versions import current_version, upgraded
from nnet_core._util.errors import InputError, naming, suggestion
from nnet_core._util.input_paths import dataset_name
from nnet_core._workflow.sheet import read_sheet

LOCAL_MINUTES = 5
RUN_KEYS = ("format_version", "outdir", "local_minutes", "datasets")
_MINUTES = parse.number(lambda x: x >= 0, "a number of minutes")


@dataclass(frozen=True)
class Dataset:
    name: str
    path: Path
    settings: Settings

    def files(self) -> list[Path]:
        return [self.path, *filter(None, (getattr(self.settings, name) for name in FILE_SETTINGS))]


@dataclass(frozen=True)
class Study:
    """All paths are absolute."""

    outdir: Path
    datasets: dict[str, Dataset]
    shared: Settings  # how the comparisons are written and drawn
    local_minutes: float

    def comparisons(self) -> dict[str, list[str]]:
        members: dict[str, list[str]] = {}
        for dataset in self.datasets.values():
            if dataset.settings.compare:
                members.setdefault(dataset.settings.compare, []).append(dataset.name)
        return {name: own for name, own in members.items() if len(own) > 1}

    def plain(self) -> dict[str, Any]:
        """A config that gives this study from anywhere."""
        shared = self.shared.plain("write", "draw")
        inherited = Settings().plain(*SETTING_STAGES) | shared
        datasets = {
            name: {"path": str(dataset.path)}
            | {
                k: v
                for k, v in dataset.settings.plain(*SETTING_STAGES).items()
                if v != inherited[k]
            }
            for name, dataset in self.datasets.items()
        }
        values = current_version("config"), str(self.outdir), self.local_minutes, datasets
        return shared | dict(zip(RUN_KEYS, values, strict=True))


def make_study(
    config: Mapping[str, Any],
    source: Callable[[str], Path | None],
    flags: Mapping[str, Any] | None = None,
    inputs: Sequence[Path] = (),
) -> Study:
    """`source` gives the file that holds a key of the config, if one does.

    A data set's own value beats a flag, and a flag beats the config's top level. Data sets on the
    command line, as `inputs` or as the flag `datasets`, take the place of those in the config.
    """
    config = upgraded(
        "config", {"format_version": 1, **config}, source("format_version") or "config"
    )
    top: dict[str, Any] = {}
    for key, value in config.items():
        file = source(key)
        with naming(file or "config"):
            top |= _parsed({key: value}, file.parent if file else Path(), RUN_KEYS)
    given = _parsed(flags or {}, Path(), RUN_KEYS)
    listed = (given if inputs else top | given).get("datasets")
    top |= given
    shared = {key: value for key, value in top.items() if key in SETTINGS}

    entries: list[tuple[str, dict[str, Any], Path]] = []  # where it stands, its values, their base
    entries += [(str(path), {"path": path}, Path()) for path in inputs]
    if isinstance(listed, Path):
        entries += [(f"{listed}, line {n}", row, listed.parent) for n, row in read_sheet(listed)]
    elif listed:
        file = source("datasets")
        for name, entry in listed.items():
            own = entry if isinstance(entry, Mapping) else {"path": entry}
            where = f"{file or 'config'}, data set {name}"
            entries.append((where, {"name": name, **own}, file.parent if file else Path()))
    if not entries:
        raise InputError("there is no data set: give input files, --datasets or --config")

    datasets: dict[str, Dataset] = {}
    for where, entry, base in entries:
        own = {key: value for key, value in entry.items() if value is not None or key in SETTINGS}
        with naming(where):
            own = _parsed(own, base, ("name", "path"))
            if "path" not in own:
                raise InputError("the data set has no path")
            path = own.pop("path")
            name = own.pop("name", None) or dataset_name(path)
            if name in datasets:
                raise InputError(
                    f"the name {name} is taken by {datasets[name].path}: give each data set a "
                    "name of its own, in a sheet with the columns name and path (--datasets)"
                )
            datasets[name] = Dataset(name, path, Settings.of(shared | own))
    looks = Settings.of({key: shared[key] for key in settings_of("write", "draw") if key in shared})
    outdir = top.get("outdir", Path("results").absolute())
    minutes = top.get("local_minutes", LOCAL_MINUTES)
    return Study(outdir, dict(sorted(datasets.items())), looks, minutes)


def _datasets(value: Any) -> Any:
    if isinstance(value, Mapping) or value is None:
        return value
    if isinstance(value, str | Path):
        return parse.path(value)
    raise ValueError("the path of a sheet, or entries such as `mice: {path: mice.fasta}`")


_PARSERS: dict[str, parse.Parser] = {
    "format_version": str,
    "outdir": parse.path,
    "local_minutes": _MINUTES,
    "datasets": _datasets,
    "name": parse.name,
    "path": parse.path,
}


def _parsed(values: Mapping[str, Any], base: Path, other_keys: Sequence[str]) -> dict[str, Any]:
    """Settings and the other keys that may stand here, with paths resolved against `base`."""
    parsed = {}
    for key, value in values.items():
        if key in other_keys:
            try:
                parsed[key] = _PARSERS[key](value)
            except ValueError as expected:
                raise InputError(f"{key} must be {expected}, not {value!r}") from None
        elif key in SETTINGS:
            parsed |= parse_settings({key: value})
        else:
            hint = suggestion(str(key), [*SETTINGS, *other_keys])
            raise InputError(f"unknown setting {key!r}{hint}")
    return {k: _absolute(base / v) if isinstance(v, Path) else v for k, v in parsed.items()}


def _absolute(path: Path) -> Path:
    """Links stay as they are, unless a `..` has to climb out of one."""
    if ".." in path.parts:
        return Path(os.path.realpath(path.parent), path.name)
    return path.absolute()
