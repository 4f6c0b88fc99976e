"""The `nnet` command: it picks a subcommand, and turns a user's mistake into a short message."""

import argparse
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from nnet_core import __version__
from nnet_core._cli.options import complete_switches, flag_of
from nnet_core._settings import SETTINGS
from nnet_core._util.errors import WARNING_PREFIX, DataWarning, InputError, last_words, suggestion

COMMANDS = ("run", "network", "distances", "check", "init", "stage", "queue")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="nnet", description="Neighbor-Net networks with bootstrap support.")
    parser.add_argument("--version", action="version", version=f"nnet {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    commands = {}
    for name in COMMANDS:
        module = import_module(f"nnet_core._cli.{name}")
        about = module.__doc__ or ""
        commands[name] = subparsers.add_parser(
            name, help=about.splitlines()[0], description=about, allow_abbrev=False
        )
        commands[name].set_defaults(run=module.run)
        module.add_arguments(commands[name])
    if not arguments or arguments[0] not in commands:
        return parser.parse_args(arguments or ["--help"])

    command, rest = commands[arguments[0]], list(arguments[1:])
    passed_on = []
    if arguments[0] == "run" and "--" in rest:
        rest, passed_on = rest[: rest.index("--")], rest[rest.index("--") + 1 :]
    args, unknown = command.parse_known_intermixed_args(complete_switches(rest))
    if unknown:
        flag = unknown[0].partition("=")[0]
        flags = list(map(flag_of, SETTINGS))
        if flag in flags:
            command.error(f"{command.prog} has no use for the setting {flag}")
        if flag.startswith("-"):
            command.error(f"unknown setting {flag}{suggestion(flag, flags)}")
        command.error(f"unexpected argument {unknown[0]}")
    args.passed_on = passed_on
    return args


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"{WARNING_PREFIX}{message}", file=sys.stderr)


def program() -> NoReturn:
    """Garbage is collected seldom, which saves a short job a quarter of its time."""
    gc.set_threshold(100_000)
    if isinstance(sys.stdout, io.TextIOWrapper):  # some consoles lack letters that the help has
        sys.stdout.reconfigure(errors="backslashreplace")
    status = main(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def main(arguments: Sequence[str]) -> int:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", DataWarning)
            warnings.showwarning = _show_warning
            args = _parse(arguments)
            return args.run(args)
    except BrokenPipeError:  # as in `nnet distances ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except BaseException as error:
        if not (known := last_words(error)):
            raise
        print(known[0], file=sys.stderr)
        return known[1]
