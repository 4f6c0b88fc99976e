"""summary.tsv and report.html: the run as a whole."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from nnet_core._conflict import adjusted
from nnet_core._report import ComparisonEntry, DatasetEntry, write_report
from nnet_core._store.versions import upgraded
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stamps import read_stamp
from nnet_core._workflow.views import conflicts_of
from nnet_core._write.tables import write_table

_COLUMNS = (
    *("taxa", "sites", "splits", "rss", "fit", "ls_fit", "optimality", "tour_length", "delta"),
    *("q_residual", "replicates", "undefined_pairs", "variable_sites", "circular", "is_tree"),
)


def _warnings(unit: ResultPaths, *stages: str) -> list[str]:
    return [text for stage in stages for text in read_stamp(unit, stage).get("warnings", [])]


def _scenes(unit: ResultPaths) -> dict[str, Any]:
    return upgraded(
        "scene", {"format_version": 1} | json.loads(unit.scene.read_bytes()), unit.scene
    )


def dataset_entries(
    run: ResultPaths, names: Sequence[str], failed: Mapping[str, str]
) -> list[DatasetEntry]:
    """Without their figures, which only the report needs."""
    entries = []
    for name in names:
        unit = run.dataset(name)
        if unit.name in failed:
            entries.append(DatasetEntry(name, None, None, [], failed[unit.name]))
        else:
            file = unit.results / "summary.json"
            summary = upgraded("summary", json.loads(file.read_bytes()), file)
            warnings = summary["warnings"] + _warnings(unit, "gather", "draw")
            entries.append(DatasetEntry(name, summary, None, list(dict.fromkeys(warnings)), None))
    tree_qs, phi_qs = (
        adjusted([(entry.summary or {}).get(key) for entry in entries])
        for key in ("tree_p", "phi_p")
    )
    return [
        replace(entry, tree_q=tree_q, phi_q=phi_q)
        for entry, tree_q, phi_q in zip(entries, tree_qs, phi_qs, strict=True)
    ]


def _with_figures(run: ResultPaths, entry: DatasetEntry) -> DatasetEntry:
    if not entry.summary:
        return entry
    unit = run.dataset(entry.name)
    drawn = _scenes(unit)
    return replace(
        entry,
        scene=drawn["figures"].pop("network"),
        more_scenes=drawn["figures"],
        conflicts=conflicts_of(drawn["conflicts"]),
        drawing=drawn["drawing"],
        concordance=_concordance(unit) if entry.summary.get("trees") else None,
    )


def _concordance(unit: ResultPaths) -> list[float | None]:
    """Its column is found from the right: a cell of names may be too long for the csv module."""
    with (unit.results / "splits.tsv").open(encoding="utf-8") as file:
        rows = (line.rstrip("\n").split("\t")[::-1] for line in file)
        column = next(rows).index("concordance")
        cells = [row[column] for row in rows]
    return [None if cell == "NA" else float(cell) for cell in cells]


def comparison_entry(
    run: ResultPaths, name: str, members: Sequence[str], failed: Mapping[str, str]
) -> ComparisonEntry:
    unit = run.comparison(name)
    left_out = {member: "it failed" for member in members if run.dataset(member).name in failed}
    if unit.name in failed or len(members) - len(left_out) < 2:
        why = (
            f"the comparison failed: {failed[unit.name]}" if unit.name in failed else "it is alone"
        )
        return ComparisonEntry(name, [], dict.fromkeys(members, why) | left_out, None, None, [])
    drawn = _scenes(unit)
    return ComparisonEntry(
        name,
        drawn["names"],
        drawn["left_out"] | left_out,
        drawn["figures"].get("network"),
        drawn.get("heatmap"),
        _warnings(unit, "compare", "draw"),
        drawn["drawing"],
    )


def _row(entry: DatasetEntry) -> list[Any]:
    value = (entry.summary or {}).get
    status = "failed" if entry.error else "ok"
    tests = value("tree_p"), entry.tree_q, value("phi_p")
    return [entry.name, status, *map(value, _COLUMNS), entry.error, *tests]


def write_overview(
    run: ResultPaths,
    datasets: Sequence[str],
    comparisons: Mapping[str, Sequence[str]],
    failed: Mapping[str, str],
) -> list[Path]:
    """`failed` gives the cause by the name of the unit."""
    entries = dataset_entries(run, datasets, failed)
    table, page = run.root / "summary.tsv", run.root / "report.html"
    header = ["dataset", "status", *_COLUMNS, "error", "tree_p", "tree_q", "phi_p"]
    write_table(table, header, map(_row, entries))
    compared = [comparison_entry(run, name, own, failed) for name, own in comparisons.items()]
    write_report(page, entries, compared, partial(_with_figures, run))
    return [table, page]
