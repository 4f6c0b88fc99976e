"""summary.tsv and report.html: the run as a whole."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from nnet_core._report import ComparisonEntry, DatasetEntry, write_report
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stamps import read_stamp
from nnet_core._write.tables import write_table

_COLUMNS = (
    *("taxa", "sites", "splits", "rss", "fit", "ls_fit", "optimality", "tour_length", "delta"),
    *("q_residual", "replicates", "undefined_pairs", "variable_sites", "circular", "is_tree"),
)


def _warnings(unit: ResultPaths, *stages: str) -> list[str]:
    return [text for stage in stages for text in read_stamp(unit, stage).get("warnings", [])]


def dataset_entry(run: ResultPaths, name: str, failed: Mapping[str, str]) -> DatasetEntry:
    unit = run.dataset(name)
    if unit.name in failed:
        return DatasetEntry(name, None, None, [], failed[unit.name])
    summary = json.loads((unit.results / "summary.json").read_bytes())
    scene = json.loads(unit.scene.read_bytes())["network"]
    return DatasetEntry(name, summary, scene, summary["warnings"] + _warnings(unit, "draw"), None)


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
    drawn = json.loads(unit.scene.read_bytes())
    return ComparisonEntry(
        name,
        drawn["names"],
        drawn["left_out"] | left_out,
        drawn.get("network"),
        drawn.get("heatmap"),
        _warnings(unit, "compare", "draw"),
    )


def write_overview(
    run: ResultPaths,
    datasets: Sequence[str],
    comparisons: Mapping[str, Sequence[str]],
    failed: Mapping[str, str],
) -> list[Path]:
    """`failed` gives the cause by the name of the unit."""
    entries = [dataset_entry(run, name, failed) for name in datasets]
    rows = (
        [e.name, "failed" if e.error else "ok", *map((e.summary or {}).get, _COLUMNS), e.error]
        for e in entries
    )
    table, page = run.root / "summary.tsv", run.root / "report.html"
    write_table(table, ["dataset", "status", *_COLUMNS, "error"], rows)
    compared = [comparison_entry(run, name, own, failed) for name, own in comparisons.items()]
    write_report(page, entries, compared)
    return [table, page]
