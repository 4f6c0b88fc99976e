"""Compute one network, with no Snakemake and no bootstrap."""

import argparse
from pathlib import Path

from nnet_core._cli.options import add_settings, all_inputs, given_settings
from nnet_core._model.conflict import LEVEL
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="characters, a matrix or trees")
    parser.add_argument(
        "-o", "--outdir", type=Path, required=True, metavar="DIR", help="where the results go"
    )
    stages = "read", "filter", "distances", "network", "bootstrap", "tests", "write"
    add_settings(parser, *stages, "groups", "draw")
    parser.add_argument("--replicates", default=argparse.SUPPRESS, help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    settings = Settings.of({"replicates": 0} | given_settings(args))
    if settings.replicates:
        raise InputError("nnet network has no bootstrap: for replicates, use nnet run")

    from nnet_core._analysis.analyse import analyse
    from nnet_core._analysis.announcer import Announcer
    from nnet_core._analysis.checks import check_groups_and_drawing
    from nnet_core._analysis.loaded_input import LoadedInput
    from nnet_core._analysis.result_files import ALWAYS_WRITTEN
    from nnet_core._analysis.whole_result import write_everything
    from nnet_core._store.result_folder import ResultFolder

    results = ResultFolder(args.outdir, all_inputs(args.input, settings))
    results.refuse_to_replace([*ALWAYS_WRITTEN, *(f"network.{kind}" for kind in settings.figures)])
    loaded = LoadedInput.read(args.input, settings)
    Announcer().say(loaded.provenance)
    check_groups_and_drawing(loaded.roster, settings)
    with results.writing() as folder:
        result = write_everything(analyse(loaded, settings, folder)[0], folder, settings)

    numbers = "{taxa} taxa, {splits} splits, fit {fit:.2f}%".format(**result.numbers)
    print(f"{numbers} in {args.outdir}")
    if result.tests and (p := result.tests.tree_p) is not None:
        verdict = "a tree is rejected: see conflicts.tsv"
        if p > LEVEL:
            verdict = "a tree is not rejected, so the boxes may be noise or saturation"
        print(f"Tree test: p = {p:.2g}; {verdict}")
    if result.tests and result.tests.phi_p is not None:
        print(f"PHI test of recombination: p = {result.tests.phi_p:.2g}")
    return 0
