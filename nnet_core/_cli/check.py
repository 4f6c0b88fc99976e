"""Say what was read from each input: its format, alphabet, size and oddities."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from nnet_core._cli.options import add_settings, given_settings
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings, naming
from nnet_core._util.input_paths import expand_inputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help="a file, a folder or a glob")
    add_settings(parser, "read", "distances")


def run(args: argparse.Namespace) -> int:
    settings = Settings.of(given_settings(args))
    status = 0
    for argument in args.inputs:
        try:
            paths = expand_inputs([argument])
        except InputError as error:
            paths, status = [], _complain(error)
        for path in paths:
            try:
                _report(path, settings)
            except InputError as error:
                status = _complain(error)
    return status


def _complain(error: InputError) -> int:
    sys.stdout.flush()
    print(f"nnet: error: {error}", file=sys.stderr)
    return 2


def _report(path: Path, settings: Settings) -> None:
    with collected_warnings() as warnings:
        facts = list(_facts(path, settings))
    print(path, *(f"  {name + ':':<21}{value}" for name, value in facts), sep="\n", flush=True)
    for warning in warnings:
        print(f"nnet: warning: {path}: {warning}", file=sys.stderr)


def _facts(path: Path, settings: Settings) -> Iterator[tuple[str, object]]:
    from nnet_core._kinds import kind_of
    from nnet_core._read import read_with_format

    format, data = read_with_format(path, settings)
    yield "format", format
    with naming(path):
        yield from kind_of(data, settings).facts()
