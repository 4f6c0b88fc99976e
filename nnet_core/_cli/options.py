"""What the commands share: settings as flags, and care for the inputs."""

import argparse
from pathlib import Path
from typing import Any

from nnet_core._settings import FILE_SETTINGS, SETTINGS, Settings, settings_of
from nnet_core._settings import parsers as parse


def flag_of(setting: str) -> str:
    return f"--{setting.replace('_', '-')}"


def complete_switches(arguments: list[str]) -> list[str]:
    """A switch takes true or false after it, but not the name of an input.

    >>> complete_switches(["--keep-replicates", "a.fasta"])
    ['--keep-replicates=true', 'a.fasta']
    """
    switches = {flag_of(name) for name, own in SETTINGS.items() if own["parser"] is parse.boolean}
    return [
        f"{word}=true" if word in switches and following.lower() not in parse.TRUTH else word
        for word, following in zip(arguments, [*arguments[1:], ""], strict=False)
    ]


def add_settings(parser: argparse.ArgumentParser, *stages: str) -> None:
    group = parser.add_argument_group("settings")
    for name in settings_of(*stages):
        about = SETTINGS[name]
        options: dict[str, Any] = {"metavar": "FILE" if name in FILE_SETTINGS else "VALUE"}
        values = ""
        if isinstance(about["parser"], parse.Choice):
            values = f": {', '.join(about['parser'].values)}"
        elif about["parser"] is parse.boolean:
            options = {"nargs": "?", "const": "true", "metavar": "true|false"}
        group.add_argument(
            flag_of(name),
            default=argparse.SUPPRESS,
            help=f"{about['help']}{values} (default: {about['default']})",
            **options,
        )


def given_settings(args: argparse.Namespace) -> dict[str, Any]:
    """The settings that are on the command line, as typed."""
    return {name: value for name, value in vars(args).items() if name in SETTINGS}


def all_inputs(path: Path, settings: Settings) -> list[Path]:
    """Every file that is read for this input."""
    from nnet_core._read import companion_files

    named = filter(None, (getattr(settings, name) for name in FILE_SETTINGS))
    return [path, *companion_files(path, settings), *named]
