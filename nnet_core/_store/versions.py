"""The version of each format that nnet stores, and the steps from one version to the next.

To change a format, add a step to its list. A step takes the JSON values of a file in one version
and returns them in the next. Files are never rewritten: the steps run each time that one is read.
"""

import base64
import math
import struct
from collections.abc import Callable
from typing import Any

from nnet_core._util.errors import InputError

Values = dict[str, Any]


def _roster(labels: list[str]) -> Values:
    return {"taxa": labels, "populations": None, "tips": labels, "tips_are_groups": False}


def _input_2(old: Values) -> Values:
    """The file names its kind of data, and knows its taxa as they were before the filters."""
    kind = "alignment" if "alignment" in old else "matrix"
    data = old.get("alignment") or {"labels": old["labels"]}
    return old | {"kind": kind, "data": data, "roster": _roster(data["labels"]), "groups": None}


def _network_2(old: Values) -> Values:
    """The file names its kind of data, and has its roster."""
    kind = "matrix" if old["numbers"]["sites"] is None else "alignment"
    return old | {"kind": kind, "roster": _roster(old["labels"])}


def _batch_2(old: Values) -> Values:
    """A batch says which release computed it."""
    return old | {"release": "0.1.0"}


def _view_2(old: Values) -> Values:
    """The file may hold several views."""
    if "labels" not in old:
        return old | {"views": {}, "rosters": {}}
    view = {"prefix": "", "labels": old["labels"], "support_name": old["support_name"]}
    return old | {"views": {"network": view | {"conflicts": []}}, "rosters": {}}


def _scene_2(old: Values) -> Values:
    """The file may hold several figures, and says how they were drawn."""
    figures = {"network": _network_scene_2(old["network"])} if "network" in old else {}
    heatmap = {"heatmap": _heatmap_scene_2(old["heatmap"])} if old.get("heatmap") else {}
    return old | heatmap | {"figures": figures, "conflicts": [], "drawing": {}}


def _network_scene_2(old: Values) -> Values:
    """It gives the direction of each tip. The report can show it, but cannot draw it again."""
    step = 2 * math.pi / len(old["cycle"])
    places = sorted((taxon, old["turn"] + step * i) for i, taxon in enumerate(old["cycle"]))
    return old | {"directions": [angle for _, angle in places], "legend": [], "conflicts": []}


def _heatmap_scene_2(old: Values) -> Values:
    """The cells are packed as thousandths, and each data set has its mean."""
    rows = old["below_diagonal"]
    cells = [65535 if cell is None else round(1000 * cell) for row in rows for cell in row]
    whole_rows = ([*row, *(below[i] for below in rows[i + 1 :])] for i, row in enumerate(rows))
    known = ([cell for cell in row if cell is not None] for row in whole_rows)
    return old | {
        "thousandths": base64.b64encode(struct.pack(f"<{len(cells)}H", *cells)).decode(),
        "means": [sum(row) / len(row) if row else None for row in known],
    }


_STEPS: dict[str, list[Callable[[Values], Values]]] = {
    "config": [],
    "summary": [],
    "stamp": [],
    "input": [_input_2],
    "network": [_network_2],
    "batch": [_batch_2],
    "view": [_view_2],
    "scene": [_scene_2],
    "tests": [],
    "bundle": [],
    "checked batches": [],
    "file list": [],
}


def current_version(format: str) -> int:
    return len(_STEPS[format]) + 1


def versioned(format: str, values: Values) -> Values:
    """The values to store."""
    return {"format_version": current_version(format), **values}


def upgraded(format: str, values: Values, where: object) -> Values:
    """Stored values of any known version, in the current one."""
    version, current = str(values["format_version"]), current_version(format)
    if version not in map(str, range(1, current + 1)):
        raise InputError(
            f"{where} has format version {version}, and this nnet reads up to version {current}: "
            "upgrade nnet"
        )
    for step in _STEPS[format][int(version) - 1 :]:
        values = step(values)
    return values | {"format_version": current}
