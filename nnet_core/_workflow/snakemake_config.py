"""The study of a run under plain Snakemake.

Snakemake reads a config as YAML 1.1, in which `NO` is false, `010` is 8, and `1.1` and `1.10` are
one key. So each value that came from a file or from `--config` is read again, as it was typed.
"""

from collections.abc import Iterator, Mapping
from functools import reduce
from pathlib import Path
from typing import Any

import yaml

from nnet_core._util.errors import InputError
from nnet_core._workflow.sheet import read_config
from nnet_core._workflow.snakemake_internals import SnakemakeInternals
from nnet_core._workflow.study import Study, make_study

Config = Mapping[Any, Any]


def study_of_workflow(config: Config, snakemake: SnakemakeInternals | None) -> Study:
    """Without `snakemake` the config is exact already, and its paths are absolute."""
    if snakemake is None:
        return make_study(config, lambda key: None)
    files = snakemake.config_files()

    def source(key: str) -> Path | None:
        if key not in config:
            return None
        return next((file for file, own in reversed(files) if own.get(key) == config[key]), None)

    loaded: Config = reduce(_merged, (own for _, own in files), {})
    typed: Config = reduce(_merged, (_typed_file(file, own) for file, own in files), {})
    if snakemake.is_module:  # which may be given any part of the workflow's config
        loaded, typed = max(_parts(loaded, typed), key=lambda part: _agreement(config, part[0]))
    restored = as_typed(config, loaded, typed)
    for key, _, text in (word.partition("=") for word in snakemake.config_arguments()):
        if isinstance(config.get(key), int | float) and _reads_as(text, config[key]):
            restored[key] = text
    return make_study(restored, source)


def _typed_file(file: Path, loaded: Config) -> Config:
    """A template that Snakemake has filled in cannot be read again."""
    try:
        typed = read_config(file, unique_keys=False)
    except InputError:  # JSON with tabs, which has no such faults
        return loaded
    return loaded if typed.get("__use_yte__") else typed


def _merged(first: Config, second: Config) -> Config:
    merged = dict(first)
    for key, value in second.items():
        both = isinstance(value, Mapping) and isinstance(first.get(key), Mapping)
        merged[key] = _merged(first[key], value) if both else value
    return merged


def _parts(loaded: Config, typed: Config) -> Iterator[tuple[Config, Config]]:
    yield loaded, typed
    for key, part in loaded.items():
        if isinstance(part, Mapping) and isinstance(typed.get(key), Mapping):
            yield from _parts(part, typed[key])


def _agreement(config: Config, part: Config) -> int:
    return sum(key in part and part[key] == value for key, value in config.items())


def _reads_as(text: str, value: float) -> bool:
    try:
        return float(text) == value
    except ValueError:
        return False


def as_typed(value: Any, loaded: Any, typed: Any) -> Any:
    """`value`, with the `typed` text wherever it is still what Snakemake `loaded` from that text.

    >>> as_typed({8: False, "x": 2}, {8: False, "x": 1}, {"010": "NO", "x": "1"})
    {'010': 'NO', 'x': 2}
    """
    if not all(isinstance(one, Mapping) for one in (value, loaded, typed)):
        return typed if type(value) is type(loaded) and value == loaded else value
    restored, matched = {}, set()
    for text, item in typed.items():
        key = text if text in loaded else yaml.safe_load(str(text))
        if key in value and key in loaded:
            # Of keys that Snakemake took for one, it kept only the last value.
            unchanged = value[key] == loaded[key]
            restored[text] = item if unchanged else as_typed(value[key], loaded[key], item)
            matched.add(key)
    return restored | {key: item for key, item in value.items() if key not in matched}
