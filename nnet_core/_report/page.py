"""Putting the run's data, the styles and the scripts into one HTML file."""

import base64
import gzip
import hashlib
import json
import math
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from nnet_core import __version__
from nnet_core._report.entries import ComparisonEntry, DatasetEntry
from nnet_core._report.methods import comparison_methods, dataset_methods
from nnet_core._report.references import cited_in
from nnet_core._util.files import write_text

SCRIPTS = ("common.js", "stage.js", "network.js", "heatmap.js", "table.js", "report.js")


def write_report(
    path: Path, datasets: Sequence[DatasetEntry], comparisons: Sequence[ComparisonEntry]
) -> None:
    """Scenes are packed one by one, and the page unpacks only those that are looked at."""
    packed: list[str] = []

    def pack(scene: dict[str, Any] | None) -> str | None:
        if scene is None:
            return None
        name = f"scene-{len(packed)}"
        data = base64.b64encode(gzip.compress(_json(scene).encode(), 6, mtime=0)).decode()
        packed.append(f'<script type="application/gzip" id="{name}">{data}</script>')
        return name

    run = {
        "datasets": [
            _plain(vars(entry) | {"scene": pack(entry.scene), "conflicts": [], "more_scenes": {}})
            for entry in datasets
        ],
        "comparisons": [
            vars(entry) | {"scene": pack(entry.scene), "heatmap": pack(entry.heatmap)}
            for entry in comparisons
        ],
        "methods": _methods(datasets, comparisons),
    }
    script = "\n".join(_asset(name) for name in SCRIPTS)
    page = Template(_asset("report.html")).substitute(
        version=__version__,
        style=_asset("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        run=_json(run).replace("<", "\\u003c"),  # so that no name can close the element
        scenes="\n".join(packed),
    )
    write_text(path, page)


def _methods(
    datasets: Sequence[DatasetEntry], comparisons: Sequence[ComparisonEntry]
) -> list[dict[str, Any]]:
    """One text for each way in which data sets were treated, with the names that it covers."""
    summaries = {entry.name: entry.summary for entry in datasets if entry.summary}
    filled = any(summary["undefined_pairs"] for summary in summaries.values())
    compared: dict[str, str] = {}
    for comparison in comparisons:
        if comparison.scene:
            own = [summaries[name] for name in comparison.datasets if name in summaries]
            any_matrix = any(summary["alphabet"] is None for summary in own)
            text = comparison_methods(comparison.scene["layout"], any_matrix=any_matrix)
            compared |= dict.fromkeys(comparison.datasets, text)
    covered: dict[str, list[str]] = {}
    for entry in datasets:
        if entry.summary:
            layout = entry.scene["layout"] if entry.scene else None
            text = dataset_methods(entry.summary, layout, filled=filled)
            covered.setdefault(text, []).append(entry.name)
    methods = []
    for text, names in covered.items():
        paragraphs = [text, *dict.fromkeys(compared[name] for name in names if name in compared)]
        references = cited_in(" ".join(paragraphs))
        methods.append({"datasets": names, "paragraphs": paragraphs, "references": references})
    return methods


def _plain(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _asset(name: str) -> str:
    return (files("nnet_core._report") / "assets" / name).read_text(encoding="utf-8")
