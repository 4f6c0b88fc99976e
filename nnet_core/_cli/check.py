"""Say what was read from each input: its format, alphabet, size and anything unusual."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from nnet_core._cli.inputs import without_companions
from nnet_core._cli.options import add_settings, given_settings
from nnet_core._settings import Settings
from nnet_core._util.errors import (
    WARNING_PREFIX,
    InputError,
    collected_warnings,
    naming,
    short_list,
)
from nnet_core._util.input_paths import expand_inputs

if TYPE_CHECKING:
    from nnet_core._analysis.announcer import Announcer


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help="a file, a folder or a glob")
    add_settings(parser, "read", "filter", "distances", "groups")


def run(args: argparse.Namespace) -> int:
    from nnet_core._analysis.announcer import Announcer

    settings = Settings.of(given_settings(args))
    status, announcer = 0, Announcer()
    for argument in args.inputs:
        try:
            paths = without_companions(expand_inputs([argument]), settings)
        except InputError as error:
            paths, status = [], _complain(error)
        for path in paths:
            try:
                _report(path, settings, announcer)
            except InputError as error:
                status = _complain(error)
    return status


def _complain(error: InputError) -> int:
    sys.stdout.flush()
    print(f"nnet: error: {error}", file=sys.stderr)
    return 2


def _report(path: Path, settings: Settings, announcer: "Announcer") -> None:
    from nnet_core._analysis.loaded_input import LoadedInput
    from nnet_core._filters import filter_facts

    loaded = LoadedInput.read(path, settings, checksums=False)
    provenance = loaded.provenance
    announcer.say(provenance)
    with collected_warnings() as warnings, naming(path):
        facts = [
            ("format", provenance.read_as),
            *filter_facts(provenance.filtered),
            *loaded.kind(settings).facts(),
        ]
    if (
        loaded.groups
        and (groups := sorted(set(filter(None, loaded.groups.group))))
        and settings.level == "taxa"
    ):
        facts.append(("groups", f"{len(groups)}: {short_list(groups)}"))
    print(path, *(f"  {name + ':':<21}{value}" for name, value in facts), sep="\n", flush=True)
    for warning in dict.fromkeys(provenance.warnings + warnings):
        print(f"{WARNING_PREFIX}{path}: {warning}", file=sys.stderr)
