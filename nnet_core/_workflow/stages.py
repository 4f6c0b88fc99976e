"""The work of each kind of job. A stage returns the files that it wrote.

Every job pays for its imports, so each stage imports its own heavy parts.
"""

import json
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from nnet_core._analysis.checks import check_groups_and_drawing
from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._analysis.recipe import ingredients
from nnet_core._settings import Settings
from nnet_core._store import archive
from nnet_core._store.versions import versioned
from nnet_core._util.errors import collected_warnings, warn
from nnet_core._util.files import write_text
from nnet_core._workflow.batches import save_batch
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stored_result import StoredResult
from nnet_core._workflow.views import groups_digest, load_views, save_views


def _is_figure(name: str) -> bool:
    return name.rpartition(".")[2] in Settings.figures


def read(
    unit: ResultPaths,
    settings: Settings,
    *,
    path: str,
    may_lack: Collection[str] = (),
    later: dict[str, Any] | None = None,
) -> list[Path]:
    """`later` holds the groups and the drawing settings, to find their faults before long work."""
    loaded = LoadedInput.read(Path(path), settings, may_lack)
    if later:
        check_groups_and_drawing(loaded.roster, Settings.of(later))
    loaded.save(unit.packed)
    return [unit.packed]


def network(unit: ResultPaths, settings: Settings) -> list[Path]:
    from nnet_core._analysis.analyse import analyse
    from nnet_core._model.tree import pack_guide

    results = unit.result_folder()
    with results.writing(is_outdated=lambda name: False) as folder:
        result, guide = analyse(LoadedInput.load(unit.packed), settings, folder)
    recipe = result.provenance.recipe | ingredients(settings, "distances", "network")
    result = replace(result, provenance=replace(result.provenance, recipe=recipe))
    assert result.distances is not None
    arrays = {"distances": result.distances} | archive.prefixed("guide.", pack_guide(guide))
    result.save(unit.network, arrays)
    return [unit.network, *results.written]


def test(unit: ResultPaths, settings: Settings) -> list[Path]:
    StoredResult(unit, settings).run_tests()
    return [unit.tests]


def bootstrap(unit: ResultPaths, settings: Settings, *, first: int, last: int) -> list[Path]:
    from nnet_core._bootstrap.replicates import run_replicates

    stored, numbers = StoredResult(unit, settings), range(first, last + 1)
    networks, warned = [], {}
    # The planner reads only the start of a file, so it may schedule batches for a matrix.
    if not stored.result.kind_type.no_bootstrap:
        replicates = run_replicates(stored.kind, stored.settings, stored.guide, numbers)
        for number in numbers:
            with collected_warnings() as warnings:
                networks.append(next(replicates))
            if warnings:
                warned[number] = warnings[0]
    save_batch(unit, stored.batch_recipe, (first, last), networks, warned)
    return []


def gather(unit: ResultPaths, settings: Settings, *, run_tests: bool = False) -> list[Path]:
    """`run_tests` is for a workflow that uses nnet's rules by name, and so lacks the rule test."""
    from nnet_core._analysis.result_files import write_tables

    stored = StoredResult(unit, settings)
    if run_tests:
        stored.run_tests()
    result = stored.result
    with collected_warnings() as warnings:
        groups, tests = result.roster.groups_of_tips(settings), stored.tests()
        if settings.replicates and result.kind_type.no_bootstrap:
            warn(f"{result.kind_type.no_bootstrap}, so it has no bootstrap support")
        replicates = stored.replicates()
    result = replace(
        result,
        kind=stored.kind if result.kind_type.has_own_results else None,
        groups=groups,
        replicates=replicates,
        tests=tests,
        provenance=result.provenance.after(settings, (), warnings),
    )
    results = unit.result_folder()
    with results.writing(lambda name: not _is_figure(name) and name != "distances.tsv") as folder:
        views, _ = write_tables(result, folder, settings)
    meta = {"groups_digest": groups_digest(result.roster, settings)}
    save_views(unit.view, views, {"": result.roster}, meta, {})
    return [unit.view, *results.written]


def draw(
    unit: ResultPaths,
    settings: Settings,
    *,
    tables: Iterable[str] = (),
    members: dict[str, dict[str, Any]] | None = None,
) -> list[Path]:
    """A comparison is given groups `tables`, and the groups settings of its `members`."""
    from nnet_core._draw import draw_figures, draw_heatmap
    from nnet_core._model.drawing_options import DrawingOptions

    meta, arrays = archive.load(unit.view, "view")
    own = {name: Settings.of(values) for name, values in (members or {}).items()}
    own = dict.fromkeys(meta["rosters"], settings) | own
    views = load_views(meta, arrays, [Path(table) for table in tables], own)
    options, results = DrawingOptions.of(settings), unit.result_folder()
    scenes: dict[str, Any] = {key: meta[key] for key in ("names", "left_out") if key in meta}
    scenes["drawing"] = settings.plain("draw")
    with results.writing(_is_figure) as folder:
        scenes["figures"] = draw_figures(views, folder, options) if views else {}
        if "differences" in arrays:
            scenes["heatmap"] = draw_heatmap(meta["names"], arrays["differences"], folder, options)
    scenes["conflicts"] = meta["views"]["network"]["conflicts"] if views else []
    write_text(unit.scene, json.dumps(versioned("scene", scenes)))
    return [unit.scene, *results.written]


def compare(unit: ResultPaths, settings: Settings, *, members: dict[str, Any]) -> list[Path]:
    from nnet_core._workflow.comparison import write_comparison

    results = unit.result_folder()
    own = {name: Settings.of(values) for name, values in members.items()}
    with results.writing(lambda name: not _is_figure(name)) as folder:
        write_comparison(unit, own, folder, settings)
    return [unit.view, *results.written]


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
