"""Compute one network, with no Snakemake and no bootstrap."""

import argparse
from pathlib import Path

from nnet_core._cli.options import add_settings, given_settings, refuse_to_overwrite
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="an alignment or a matrix")
    parser.add_argument(
        "-o", "--outdir", type=Path, required=True, metavar="DIR", help="where the results go"
    )
    add_settings(parser, "read", "distances", "network", "groups", "draw")
    parser.add_argument("--replicates", default=argparse.SUPPRESS, help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    settings = Settings.of({"replicates": 0} | given_settings(args))
    if settings.replicates:
        raise InputError("nnet network has no bootstrap: for replicates, use nnet run")

    from nnet_core._analysis.analyse import analyse
    from nnet_core._analysis.loaded_input import LoadedInput
    from nnet_core._analysis.result_files import FILES, write_results, write_summary
    from nnet_core._draw import check_colours, draw_network
    from nnet_core._read.groups import read_groups
    from nnet_core._workflow.drawing import FIGURES, clear_figures

    folder = args.outdir
    refuse_to_overwrite(
        [args.input, settings.cycle, settings.tree, settings.groups],
        [folder / name for name in ("distances.tsv", *FILES, *FIGURES)],
    )
    source = LoadedInput.read(args.input, settings)
    with collected_warnings() as warnings:
        groups = read_groups(settings.groups, source.data.labels) if settings.groups else None
        if groups:
            check_colours(groups)
        observed, *_ = analyse(source, settings, folder / "distances.tsv")
        view = write_results(folder, observed, None, groups, settings)
    provenance = observed.provenance.after(settings, ("bootstrap", "support", "groups"), warnings)
    write_summary(folder, observed, 0, provenance)
    for text in provenance.warnings:
        warn(text)
    clear_figures(folder)
    if settings.figures:
        draw_network(view, folder, layout=settings.layout, figures=settings.figures)
    print("{taxa} taxa, {splits} splits, fit {fit:.2f}%".format(**observed.numbers), f"in {folder}")
    return 0
