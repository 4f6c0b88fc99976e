"""The tables, NEXUS files and summary of one data set."""

import json
import platform
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core import __version__
from nnet_core._analysis.network_result import NetworkResult
from nnet_core._analysis.provenance import Provenance
from nnet_core._bootstrap.support import Replicates, Tally, find_members, tally
from nnet_core._kinds.kind import OwnResults
from nnet_core._model.network_view import NetworkView
from nnet_core._settings import Settings
from nnet_core._store.versions import versioned
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import collected_warnings
from nnet_core._util.files import write_text
from nnet_core._write.conflicts import write_conflicts
from nnet_core._write.newick import newick
from nnet_core._write.nexus import nexus_labels, write_nexus
from nnet_core._write.splits import described, write_replicates, write_splits
from nnet_core._write.tables import write_table

ALWAYS_GATHERED = (  # the files that `write_tables` writes for every data set
    *("splits.tsv", "support.tsv", "taxa.tsv", "conflicts.tsv"),
    *("network.nex", "summary.json"),
)
ALWAYS_WRITTEN = ("distances.tsv", *ALWAYS_GATHERED)
_SUPPORT_COLUMNS = ["size", "support", "mean_weight", "in_network", "members", "taxa"]
_MAJORITY = 50


def write_tables(
    result: NetworkResult, folder: Path, settings: Settings
) -> tuple[dict[str, NetworkView], Provenance]:
    """Write all but the distances and the figures.

    Returns the views to draw, by the stems of their files, and the provenance in the summary.
    """
    with collected_warnings() as warnings:
        views = _write_splits(result, folder, settings)
        _write_taxa(result, folder / "taxa.tsv")
        write_conflicts(folder / "conflicts.tsv", result.labels, views["network"].conflicts)
    stages = "bootstrap", "tests", "support", "write", "groups"
    provenance = result.provenance.after(settings, stages, warnings)
    provenance = replace(provenance, warnings=list(dict.fromkeys(provenance.warnings)))
    _write_summary(result, provenance, folder / "summary.json")  # last, to include the warnings
    return {stem: replace(view, groups=result.groups) for stem, view in views.items()}, provenance


def _write_splits(
    result: NetworkResult, folder: Path, settings: Settings
) -> dict[str, NetworkView]:
    labels, splits, tree, replicates = result.labels, result.splits, result.tree, result.replicates
    keys = splits.keys()
    tree_keys = tree.keys() if tree else keys[:0]
    own = result.kind.write_own_results(folder, splits, settings) if result.kind else OwnResults()
    views = dict(own.views)

    support = lower = upper = tree_support = None
    if replicates:
        least = min(settings.min_support, _MAJORITY)
        counted = tally(replicates, np.append(keys, tree_keys), least)
        found, tree_support = counted.of(keys), counted.of(tree_keys).support
        support, lower, upper = found.support, found.lower, found.upper
        views["consensus"] = _write_support(result, replicates, counted, folder, settings)
        if settings.keep_replicates:
            write_replicates(folder / "replicates.tsv.gz", replicates.read())
    else:
        write_table(folder / "support.tsv", _SUPPORT_COLUMNS, [])

    view = result.view(support)
    columns = {"support": support, "lower": lower, "upper": upper, "in_tree": view.in_tree}
    absent = np.full(len(splits), np.nan)
    concordance = absent if own.concordance is None else own.concordance
    last_columns = [("conflict_p", _conflict_p(view)), ("concordance", concordance)]
    write_splits(folder / "splits.tsv", labels, splits, columns, last_columns)
    fit, scale = result.numbers["fit"], settings.nexus_support
    write_nexus(folder / "network.nex", labels, splits, support=support, fit=fit, scale=scale)
    if tree:
        write_text(folder / "tree.nwk", newick(tree, labels, tree_support).rstrip() + "\n")
    return {"network": view} | views


def _conflict_p(view: NetworkView) -> Floats:
    """For each split, the least p of the conflicts that it shows, or NaN."""
    p = np.full(len(view.splits), np.nan)
    for conflict in view.conflicts:
        if conflict.split is not None:
            p[conflict.split] = np.fmin(p[conflict.split], conflict.p)
    return p


def _write_support(
    result: NetworkResult, replicates: Replicates, counted: Tally, folder: Path, settings: Settings
) -> NetworkView:
    """Write support.tsv and consensus.nex, which both take the splits in order of support."""
    from nnet_core._statistics.consensus import circular_consensus

    labels, least = result.labels, settings.min_support
    mean: Floats = counted.mean / counted.mean.max(initial=1e-300)
    order = np.lexsort((counted.keys, -mean.round(11), -counted.support))
    best = counted.of(counted.keys[order[counted.support[order] >= min(least, _MAJORITY)]])
    sides = find_members(replicates, best.keys)

    in_network = np.isin(best.keys, result.splits.keys())
    rows = (
        [len(sides[i]), best.support[i], best.mean[i], in_network[i], *cells]
        for i, cells in enumerate(described(labels, sides))
        if best.support[i] >= least
    )
    write_table(folder / "support.tsv", _SUPPORT_COLUMNS, rows)

    held = int((best.support >= _MAJORITY).sum())
    majority = [side.astype(np.int64) for side in sides[:held]]
    consensus, kept = circular_consensus(len(labels), majority, best.mean[:held])
    support, scale = best.support[kept], settings.nexus_support
    write_nexus(folder / "consensus.nex", labels, consensus, support=support, fit=None, scale=scale)
    return NetworkView(labels, consensus, support)


def _write_taxa(result: NetworkResult, path: Path) -> None:
    labels, taxa = result.labels, result.taxa
    columns: dict[str, Any] = {
        "id": range(1, len(labels) + 1),
        "taxon": labels,
        "position": result.splits.positions() + 1,
        "group": result.groups.group if result.groups else [None] * len(labels),
        "nexus_label": nexus_labels(labels),
        "identical_to": [None if j == i else labels[j] for i, j in enumerate(taxa["first_twin"])],
        **{name: taxa[name] for name in ("missing", "delta", "q_residual")},
    }
    write_table(path, list(columns), zip(*columns.values(), strict=True))


@cache
def _versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("numpy", "scipy", "numba", "dendropy")}
    return {"nnet": __version__, "python": platform.python_version(), **libraries}


def _write_summary(result: NetworkResult, provenance: Provenance, path: Path) -> None:
    assert result.tests, "run_tests gives a result even where no test is asked for"
    summary = {
        **result.numbers,
        "replicates": result.replicates.count if result.replicates else 0,
        **result.tests.summary(),
        "read_as": provenance.read_as,
        "description": provenance.description,
        "filtered": provenance.filtered,
        "warnings": provenance.warnings,
        "settings": provenance.settings,
        "input": provenance.input,
        "input_sha256": provenance.recipe.get("input_sha256"),
        "versions": _versions(),
    }
    text = json.dumps(versioned("summary", summary), indent=2, ensure_ascii=False)
    write_text(path, text.encode(errors="replace").decode() + "\n")
