"""Start a project: a commented config, a sheet, example data and cluster profiles."""

import argparse
import shlex
import shutil
from pathlib import Path

from nnet_core._util.errors import InputError, short_list
from nnet_core._util.files import whole_file
from nnet_core._util.shipped import SHIPPED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path(), metavar="DIR", help="default: here"
    )


def run(args: argparse.Namespace) -> int:
    copies = {
        args.folder / prefix / file.relative_to(source): file
        for prefix, source in (
            ("", SHIPPED / "config"),
            ("profiles", SHIPPED / "workflow/profiles"),
        )
        for file in sorted(source.rglob("*"))
        if file.is_file() and file.name != "README.md"
    }
    if taken := [target for target in copies if target.exists()]:
        raise InputError(f"this would replace {short_list(taken, 3)}: choose another folder")
    for target, file in copies.items():
        with whole_file(target) as scratch:
            shutil.copyfile(file, scratch)
    enter = "" if args.folder == Path() else f"cd {shlex.quote(str(args.folder))} && "
    print(f"List your data in {args.folder / 'datasets.tsv'}, or try the example: {enter}nnet run")
    return 0
