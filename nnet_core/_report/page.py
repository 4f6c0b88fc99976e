"""Putting the run's data, the styles and the scripts into one HTML file."""

import base64
import gzip
import hashlib
import json
import math
from collections.abc import Callable, Iterator, Sequence
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from nnet_core import __version__
from nnet_core._report.conflict_cards import described
from nnet_core._report.entries import ComparisonEntry, DatasetEntry, Scene
from nnet_core._report.input_methods import filter_phrases
from nnet_core._report.references import REFERENCES
from nnet_core._report.run_methods import RunMethods
from nnet_core._report.verdict import Adjusted, verdict
from nnet_core._util.files import write_text

Record = dict[str, Any]
_RECORDS = ("settings", "versions", "warnings")  # the parts of a summary that are not results
SCRIPTS = (
    *("common", "boxes", "layout", "places", "shapes", "key", "redraw", "stage", "controls"),
    *("conflicts", "extra_names", "network", "heatmap", "table", "report"),
)
FIGURES = {  # by the stem of their files
    "network": "Network",
    "consensus": "Bootstrap consensus",
    "tree_consensus": "Consensus of the gene trees",
}


def write_report(
    path: Path,
    datasets: Sequence[DatasetEntry],
    comparisons: Sequence[ComparisonEntry],
    with_figures: Callable[[DatasetEntry], DatasetEntry] = lambda entry: entry,
) -> None:
    """Figures are loaded and packed for one data set at a time, which saves memory.

    The page unpacks only those that it shows.
    """
    packed: list[str] = []

    def pack(value: Scene | None) -> str | None:
        if value is None:
            return None
        name = f"scene-{len(packed)}"
        data = base64.b64encode(gzip.compress(_json(value).encode(), 6, mtime=0)).decode()
        packed.append(f'<script type="application/gzip" id="{name}">{data}</script>')
        return name

    filled = any(entry.summary["undefined_pairs"] for entry in datasets if entry.summary)
    methods, rows = RunMethods(filled, _tested(datasets, "tree_p")), list(_rows(datasets))
    for entry, row in zip(map(with_figures, datasets), rows, strict=True):
        row["details"] = pack(_details(entry))
        methods.add(entry)
    run = {
        "datasets": rows,
        "comparisons": [
            vars(entry) | {"scene": pack(entry.scene), "heatmap": pack(entry.heatmap)}
            for entry in comparisons
        ],
        "methods": methods.texts(comparisons),
        "references": REFERENCES,
    }
    script = "\n".join(_asset(f"{name}.js") for name in SCRIPTS)
    page = Template(_asset("report.html")).substitute(
        version=__version__,
        style=_asset("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        run=_json(run).replace("<", "\\u003c"),  # so that no name can close the element
        scenes="\n".join(packed),
    )
    write_text(path, page)


def _rows(datasets: Sequence[DatasetEntry]) -> Iterator[Record]:
    """What the page knows of each data set from the start."""
    tested = {name: _tested(datasets, name) for name in ("tree_p", "phi_p")}
    for entry in datasets:
        row: Record = {"name": entry.name, "warnings": entry.warnings, "error": entry.error}
        if summary := entry.summary:
            tree = Adjusted(entry.tree_q, tested["tree_p"])
            phi = Adjusted(entry.phi_q, tested["phi_p"])
            numbers = {key: value for key, value in summary.items() if key not in _RECORDS}
            row["summary"] = numbers | {"tree_q": entry.tree_q}
            row["model"] = summary["settings"]["model"]
            row["level"] = summary["settings"].get("level")
            row["filters"] = filter_phrases([summary])
            row["verdict"] = verdict(summary, tree, phi)
        yield _plain(row)


def _tested(datasets: Sequence[DatasetEntry], p: str) -> int:
    return sum((entry.summary or {}).get(p) is not None for entry in datasets)


def _details(entry: DatasetEntry) -> Record | None:
    """What the page needs only when it shows this data set."""
    if not entry.summary:
        return None
    scenes = {"network": entry.scene, **entry.more_scenes}
    figures = [
        {"stem": stem, "title": title, "scene": scenes[stem]}
        for stem, title in FIGURES.items()
        if scenes.get(stem)
    ]
    scene, alphabet = entry.scene, entry.summary["alphabet"]
    return {
        "figures": figures,
        "conflicts": [
            described(conflict, scene, alphabet) for conflict in entry.conflicts if scene
        ],
        "concordance": entry.concordance,
        "settings": _plain(entry.summary["settings"] | dict(entry.drawing)),
        "versions": entry.summary["versions"],
    }


def _plain(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _asset(name: str) -> str:
    return (files("nnet_core._report") / "assets" / name).read_text(encoding="utf-8")
