"""Write the distances between the taxa as a table."""

import argparse
import sys
from pathlib import Path

from nnet_core._cli.options import add_settings, all_inputs, given_settings
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="characters, a matrix or trees")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="default: standard output"
    )
    add_settings(parser, "read", "filter", "distances", "groups")


def run(args: argparse.Namespace) -> int:
    settings = Settings.of(given_settings(args))

    from nnet_core._analysis.announcer import Announcer
    from nnet_core._analysis.loaded_input import LoadedInput
    from nnet_core._write.distances import write_distances
    from nnet_core._write.matrix import write_matrix

    if args.output and args.output.is_file():
        for path in all_inputs(args.input, settings):
            if path.is_file() and path.samefile(args.output):
                raise InputError(
                    f"{path} is an input, and a result would replace it: choose another -o"
                )
    loaded = LoadedInput.read(args.input, settings, checksums=False)
    Announcer().say(loaded.provenance)
    for text in loaded.provenance.warnings:
        warn(text)
    kind = loaded.kind(settings)
    distances, _ = kind.distances()
    if args.output is None or str(args.output) == "-":
        write_matrix(sys.stdout.buffer, kind.labels, distances)
        sys.stdout.flush()
    elif args.output.exists() and not args.output.is_file():  # a pipe or a device
        with args.output.open("wb") as file:
            write_matrix(file, kind.labels, distances)
    else:
        write_distances(args.output, kind.labels, distances)
    return 0
