"""Write the distances between the taxa as a table."""

import argparse
import sys
from pathlib import Path

from nnet_core._cli.options import add_settings, given_settings, refuse_to_overwrite
from nnet_core._settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="an alignment or a matrix")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="default: standard output"
    )
    add_settings(parser, "read", "distances")


def run(args: argparse.Namespace) -> int:
    settings = Settings.of(given_settings(args))
    refuse_to_overwrite([args.input], [args.output])

    from nnet_core._analysis.analyse import observed_distances, write_distances
    from nnet_core._read import read
    from nnet_core._write.matrix import write_matrix

    data = read(args.input, settings)
    distances, _ = observed_distances(data, settings)
    if args.output is None or str(args.output) == "-":
        write_matrix(sys.stdout.buffer, data.labels, distances)
        sys.stdout.flush()
    elif args.output.exists() and not args.output.is_file():  # a pipe or a device
        with args.output.open("wb") as file:
            write_matrix(file, data.labels, distances)
    else:
        write_distances(args.output, data.labels, distances)
    return 0
