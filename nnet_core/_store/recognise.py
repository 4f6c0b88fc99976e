"""Telling nnet's result files from a user's own, in a folder that has no list of them.

Release 0.1 kept no such list, and a user may have deleted it.
"""

import json
import re
from pathlib import Path
from typing import Any

_WINDOW = 2**16  # bytes at each end of a file
_SIGNS = {  # by name or by extension: what nnet's file holds near its start or end
    "distances.tsv": rb"\Ataxon\t",
    "splits.tsv": rb"\Asplit\tsize\tweight\t",
    "support.tsv": rb"\Asize\tsupport\tmean_weight\t",
    "taxa.tsv": rb"\Aid\ttaxon\tposition\t",
    "datasets.tsv": rb"\Adataset\t",
    "conflicts.tsv": rb"\Aconflict\tz\tp\t",
    "tree_splits.tsv": rb"\Asize\tcount\tdecisive\t",
    "summary.tsv": rb"\Adataset\tstatus\ttaxa\t",
    "summary.json": rb'\A\{\n  "format_version": \d+,\n  "taxa"',
    "report.html": rb"<title>Neighbor-Net report</title>",
    ".nex": rb"\A#NEXUS\n\nBEGIN TAXA;\nDIMENSIONS ntax=\d+;\nTAXLABELS\n\[1\] '",
    ".svg": rb"""\A<\?xml[^\n]*\n<svg xmlns=[^\n]*"'DejaVu Sans', Arial, [^\n]*>\n<title>""",
    ".pdf": rb"/Creator \(nnet\)",
    ".png": rb"tEXtSoftware\0nnet",
}
_FIGURES = ("svg", "pdf", "png")


def looks_like_a_result(file: Path) -> bool:
    """Whether the file has the form in which nnet writes a file of this name."""
    sign = _SIGNS.get(file.name) or _SIGNS.get(file.suffix)
    if not sign or not file.is_file():
        return False
    with file.open("rb") as stream:
        start = stream.read(_WINDOW)
        stream.seek(max(_WINDOW, file.stat().st_size - _WINDOW))
        return bool(re.search(sign, start + stream.read()))


def unlisted_results(folder: Path) -> list[str]:
    """The names of the files that an earlier run of nnet made here, as far as that is certain."""
    if looks_like_a_result(folder / "summary.json"):
        return _of_data_set(folder)
    if not (looks_like_a_result(folder / "datasets.tsv") and folder.parent.name == "comparisons"):
        return []
    names = ["splits.tsv", "taxa.tsv", "datasets.tsv", "network.nex"]
    names += [f"{stem}.{kind}" for stem in ("network", "datasets") for kind in _FIGURES]
    return [name for name in names if looks_like_a_result(folder / name)]


def _of_data_set(folder: Path) -> list[str]:
    """summary.json says which files its run wrote."""
    try:
        summary: dict[str, Any] = json.loads((folder / "summary.json").read_bytes())
        settings, resampled = summary["settings"], bool(summary["replicates"])
        has_tree = settings["tree"] or settings["ordering"] not in ("classic", "optimal")
        of_trees = bool(summary.get("trees"))
        kept_replicates = resampled and settings["keep_replicates"]
    except (ValueError, KeyError, TypeError):
        return []
    stems = ["network"]
    if "read_as" in summary:  # release 0.1 drew no other figure
        stems += ["conflicts", *["consensus"] * resampled, *["tree_consensus"] * of_trees]
    names = [f"{stem}.{kind}" for stem in stems for kind in _FIGURES]
    names += ["consensus.nex"] * resampled + ["tree_splits.tsv", "tree_consensus.nex"] * of_trees
    names = [name for name in names if looks_like_a_result(folder / name)]
    # These two have no form of their own. nnet wrote them just before the summary, and a copy
    # of the whole folder dates them a little after it at the most.
    latest = (folder / "summary.json").stat().st_mtime + 1
    for name in ["tree.nwk"] * bool(has_tree) + ["replicates.tsv.gz"] * kept_replicates:
        if (folder / name).is_file() and (folder / name).stat().st_mtime <= latest:
            names.append(name)
    return names
