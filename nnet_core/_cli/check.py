"""Say what was read from each input: its format, alphabet, size and oddities."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from nnet_core._cli.options import add_settings, given_settings
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings, naming, short_list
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
    import numpy as np

    from nnet_core._distances import Distances, suitable_models
    from nnet_core._distances.undefined import name_pairs
    from nnet_core._model.alignment import DistanceMatrix, distinct_rows, first_identical_sequences
    from nnet_core._read import read_with_format

    format, data = read_with_format(path, settings)
    labels = data.labels
    yield "format", format
    if isinstance(data, DistanceMatrix):
        yield "alphabet", "none (a distance matrix)"
        yield "taxa", len(labels)
        yield "largest distance", f"{data.distances.max():.6g}"
        yield (
            "identical taxa",
            _sets(distinct_rows(data.distances.view(np.int64))[1].tolist(), labels),
        )
        return

    missing, models = data.missing(), suitable_models(data)[1]
    worst = f" (most in {labels[missing.argmax()]}: {missing.max():.1%})" if missing.any() else ""
    yield "alphabet", data.alphabet
    yield "taxa", len(labels)
    yield "sites", data.sites
    yield "variable sites", data.variable_sites()
    if data.site_locus is not None:
        yield "loci", data.site_locus.max() + 1
    yield "missing", f"{missing.mean():.1%}{worst}"
    yield (
        "identical sequences",
        _sets(first_identical_sequences(data.patterns, data.counts > 0).tolist(), labels),
    )
    yield "unknown symbols", short_list(f"{s!r} ({n})" for s, n in data.unknown.items()) or "none"
    yield "models", ", ".join(models)
    with naming(path):
        distances = Distances(data, settings)
        distances.observed()  # for its warnings and errors
        if settings.model == "p" and len(models) > 3:  # p cannot saturate, so ask a correction
            settings = Settings.of({**settings.plain("distances"), "model": models[1]})
            distances = Distances(data, settings)
        d = distances.unfilled()
    for name, marked, under in (
        ("saturated pairs", np.isinf(d), f" under {settings.model}"),
        ("no shared site", np.isnan(d), ""),
    ):
        pairs = np.count_nonzero(marked) // 2
        yield name, f"{pairs}{under} ({name_pairs(marked, labels)})" if pairs else f"none{under}"


def _sets(kinds: list[int], labels: tuple[str, ...]) -> str:
    """The taxa that are of one kind, as `a = b, c = d`."""
    members: dict[int, list[str]] = {}
    for kind, label in zip(kinds, labels, strict=True):
        members.setdefault(kind, []).append(label)
    sets = [names for names in members.values() if len(names) > 1]
    shown = (
        " = ".join(names[:5]) + f" = {len(names) - 5} more" * (len(names) > 5) for names in sets
    )
    return short_list(shown) or "none"
