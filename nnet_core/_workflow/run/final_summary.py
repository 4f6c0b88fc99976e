"""What the terminal says when a run ends."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path

from nnet_core._model.conflict import LEVEL
from nnet_core._report import DatasetEntry
from nnet_core._util.errors import FAILURE_PREFIX, MISTAKE_PREFIX, short_list
from nnet_core._workflow.overview import comparison_entry, dataset_entries
from nnet_core._workflow.plan import Plan
from nnet_core._workflow.run.failures import Failure

_ROWS = 20
_COLUMNS = {
    "taxa": ",",
    "sites": ",",
    "splits": ",",
    "fit": ".2f",
    "delta": ".3f",
    "replicates": ",",
}


def near(path: Path) -> str:
    """The path as the user would type it."""
    relative = os.path.relpath(path)
    return str(path) if relative.startswith("..") else relative


def _verdict(entries: list[DatasetEntry]) -> list[str]:
    if not (tested := {e.name: e.tree_q for e in entries if e.tree_q is not None}):
        return []
    if rejected := [name for name, q in tested.items() if q <= LEVEL]:
        return [f"A tree is rejected (q <= {LEVEL}) for {short_list(rejected)}: see conflicts.tsv"]
    return [f"No tree is rejected (q > {LEVEL}), so the boxes may be noise or saturation"]


def _is_significant(q: float | None) -> bool:
    return q is not None and q <= LEVEL


def _about_phi(entries: list[DatasetEntry]) -> list[str]:
    """Where PHI alone is significant, its p would seem to contradict the verdict."""
    alone = [e.name for e in entries if _is_significant(e.phi_q) and not _is_significant(e.tree_q)]
    causes = "recombination, or only lineages whose speed differs among regions"
    return [f"PHI is significant for {short_list(alone)}: {causes}"] * bool(alone)


def print_results(plan: Plan) -> None:
    rows, warnings = [["data set", *_COLUMNS, "tree q", "PHI p"]], []
    entries = dataset_entries(plan.run, list(plan.datasets), plan.failed)
    for entry in entries:
        name, summary = entry.name, entry.summary or {}
        values = [(summary[key], form) for key, form in _COLUMNS.items()]
        values += [(entry.tree_q, ".2g"), (summary["phi_p"], ".2g")]
        rows.append([name, *("-" if v is None else format(v, form) for v, form in values)])
        warnings += [f"{name}: {text}" for text in entry.warnings]
    notes = _verdict(entries) + _about_phi(entries)
    for name, members in plan.study.comparisons().items():
        compared = comparison_entry(plan.run, name, members, plan.failed)
        warnings += [f"comparison {name}: {text}" for text in compared.warnings]
        notes.append(f"Comparison {name}: {short_list(compared.datasets) or 'nothing to compare'}")
        reasons = dict.fromkeys(compared.left_out.values())
        for why in list(reasons)[:5]:
            names = [member for member, own in compared.left_out.items() if own == why]
            notes.append(f"  left out: {short_list(names)} ({why})")

    for text in warnings[:_ROWS]:
        print(f"nnet: warning: {text}", file=sys.stderr)
    if len(warnings) > _ROWS:
        print(f"nnet: {len(warnings) - _ROWS} more warnings are in the report", file=sys.stderr)
    shown = rows[: _ROWS + 1] if plan.datasets else []
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    for name, *cells in shown:
        print(name.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
    if len(rows) > _ROWS + 1:
        print(f"... and {len(rows) - _ROWS - 1} more in {near(plan.run.root / 'summary.tsv')}")
    print(*notes, f"Report: {near(plan.run.root / 'report.html')}", sep="\n", flush=True)


def print_failures(failures: Mapping[str, Failure]) -> None:
    for unit, failure in failures.items():
        kind, _, name = unit.partition("/")
        what = {"datasets": f"data set {name}", "comparisons": f"comparison {name}"}
        start, end = (
            (MISTAKE_PREFIX, "")
            if failure.is_mistake
            else (FAILURE_PREFIX, f" (see {near(failure.log)})")
        )
        print(f"{start}{what.get(kind, 'the report')}: {failure.cause}{end}", file=sys.stderr)
