"""The work of each kind of job. A stage returns the files that it wrote.

Every job pays for its imports, so each stage imports its own heavy parts.
"""

import json
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any

from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._analysis.network_result import NetworkResult
from nnet_core._settings import Settings
from nnet_core._store import archive
from nnet_core._util.errors import collected_warnings, warn
from nnet_core._util.files import write_text
from nnet_core._workflow.batches import save_batch, stored_replicates
from nnet_core._workflow.drawing import FIGURES, clear_figures, load_view, save_view
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stamps import ingredients


def existing(folder: Path, names: Iterable[str]) -> list[Path]:
    return [folder / name for name in names if (folder / name).exists()]


def read(
    unit: ResultPaths, settings: Settings, *, path: str, may_lack: Collection[str] = ()
) -> list[Path]:
    LoadedInput.read(Path(path), settings, may_lack).save(unit.packed)
    return [unit.packed]


def network(unit: ResultPaths, settings: Settings) -> list[Path]:
    from nnet_core._analysis.analyse import analyse
    from nnet_core._model.tree import pack_guide

    table = unit.results / "distances.tsv"
    observed, distances, guide = analyse(LoadedInput.load(unit.packed), settings, table)
    observed.save(
        unit.network, {"distances": distances} | archive.prefixed("guide.", pack_guide(guide))
    )
    return [unit.network, table]


def bootstrap(unit: ResultPaths, settings: Settings, *, first: int, last: int) -> list[Path]:
    from nnet_core._bootstrap.replicates import run_replicates
    from nnet_core._kinds import kind_of
    from nnet_core._model.alignment import Alignment
    from nnet_core._model.tree import unpack_guide

    alignment = LoadedInput.load(unit.packed).data
    meta, guide = archive.load(unit.network, "guide.")
    recipe = meta["record"]["recipe"] | ingredients(settings, "bootstrap")
    settings = Settings.of(meta["record"]["settings"] | settings.plain("bootstrap"))
    networks, warned = [], {}
    if isinstance(alignment, Alignment):  # the plan cannot always tell a matrix from afar
        numbers = range(first, last + 1)
        replicates = run_replicates(
            kind_of(alignment, settings), settings, unpack_guide(guide), numbers
        )
        for number in numbers:
            with collected_warnings() as warnings:
                networks.append(next(replicates))
            if warnings:
                warned[number] = warnings[0]
    save_batch(unit, recipe, (first, last), networks, warned)
    return []


def gather(unit: ResultPaths, settings: Settings) -> list[Path]:
    from nnet_core._analysis.result_files import FILES, write_results, write_summary
    from nnet_core._read.groups import read_groups

    observed = NetworkResult.load(unit.network)
    with collected_warnings() as warnings:
        groups = read_groups(settings.groups, observed.labels) if settings.groups else None
        replicates = None
        if settings.replicates and observed.numbers["sites"] is None:
            warn("a distance matrix has no sites to resample, so it has no bootstrap support")
        elif settings.replicates:
            replicates = stored_replicates(unit, observed, settings)
        view = write_results(unit.results, observed, replicates, groups, settings)
    provenance = observed.provenance.after(settings, ("bootstrap", "support", "groups"), warnings)
    write_summary(unit.results, observed, replicates.count if replicates else 0, provenance)
    save_view(unit.view, view, {}, {})
    return [unit.view, *existing(unit.results, FILES)]


def draw(unit: ResultPaths, settings: Settings, *, tables: Iterable[str] = ()) -> list[Path]:
    from nnet_core._draw import draw_heatmap, draw_network

    meta, arrays = archive.load(unit.view)
    clear_figures(unit.results)
    scenes: dict[str, Any] = {key: meta[key] for key in ("names", "left_out") if key in meta}
    if "labels" in meta:  # else it is a comparison of nothing
        view = load_view(meta, arrays, [Path(table) for table in tables])
        scenes["network"] = draw_network(
            view, unit.results, layout=settings.layout, figures=settings.figures
        )
    if "differences" in arrays:
        scenes["heatmap"] = draw_heatmap(
            meta["names"], arrays["differences"], unit.results, figures=settings.figures
        )
    write_text(unit.scene, json.dumps(scenes))
    return [unit.scene, *existing(unit.results, FIGURES)]


def compare(unit: ResultPaths, settings: Settings, *, members: dict[str, Any]) -> list[Path]:
    from nnet_core._workflow.comparison import FILES, write_comparison

    write_comparison(unit, {name: Settings.of(own) for name, own in members.items()})
    return [unit.view, *existing(unit.results, FILES)]


def report(
    unit: ResultPaths,
    settings: Settings,
    *,
    datasets: list[str],
    comparisons: dict[str, list[str]],
    failed: dict[str, str],
) -> list[Path]:
    from nnet_core._workflow.overview import write_overview

    return write_overview(unit, datasets, comparisons, failed)


STAGE_FUNCTIONS: dict[str, Callable[..., list[Path]]] = {
    stage.__name__: stage for stage in (read, network, bootstrap, gather, draw, compare, report)
}
