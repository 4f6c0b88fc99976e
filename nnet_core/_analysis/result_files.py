"""The result files of one data set, but for its distances and figures."""

import json
import platform
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core import __version__
from nnet_core._analysis.loaded_input import Provenance
from nnet_core._analysis.network_result import NetworkResult
from nnet_core._bootstrap.support import Replicates, Tally, find_members, tally
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._settings import Settings
from nnet_core._statistics.consensus import circular_consensus
from nnet_core._store.archive import FORMAT_VERSION
from nnet_core._util.arrays import Floats
from nnet_core._util.files import write_text
from nnet_core._write.newick import newick
from nnet_core._write.nexus import nexus_labels, write_nexus
from nnet_core._write.splits import described, write_replicates, write_splits
from nnet_core._write.tables import write_table

OPTIONAL = ("consensus.nex", "tree.nwk", "replicates.tsv.gz")
FILES = ("taxa.tsv", "splits.tsv", "support.tsv", "network.nex", "summary.json", *OPTIONAL)
_SUPPORT_COLUMNS = ["size", "support", "mean_weight", "in_network", "members", "taxa"]
_MAJORITY = 50


def write_results(
    folder: Path,
    observed: NetworkResult,
    replicates: Replicates | None,
    groups: Groups | None,
    settings: Settings,
) -> NetworkView:
    """Write all but summary.json, which has yet to hear the warnings from here."""
    labels, splits, tree = observed.labels, observed.splits, observed.tree
    for name in OPTIONAL:
        (folder / name).unlink(missing_ok=True)
    keys = splits.keys()
    tree_keys = tree.keys() if tree else keys[:0]
    in_tree = np.isin(keys, tree_keys) if tree else None

    support = lower = upper = tree_support = None
    if replicates:
        counted = tally(
            replicates, np.append(keys, tree_keys), min(settings.min_support, _MAJORITY)
        )
        own, tree_support = counted.of(keys), counted.of(tree_keys).support
        support, lower, upper = own.support, own.lower, own.upper
        _write_support(folder, observed, replicates, counted, settings.min_support)
        if settings.keep_replicates:
            write_replicates(folder / "replicates.tsv.gz", replicates.read())
    else:
        write_table(folder / "support.tsv", _SUPPORT_COLUMNS, [])

    columns = {"support": support, "lower": lower, "upper": upper, "in_tree": in_tree}
    write_splits(folder / "splits.tsv", labels, splits, columns)
    _write_taxa(folder / "taxa.tsv", observed, groups)
    write_nexus(
        folder / "network.nex", labels, splits, support=support, fit=observed.numbers["fit"]
    )
    if tree:
        write_text(folder / "tree.nwk", newick(tree, labels, tree_support).rstrip() + "\n")
    return NetworkView(labels, splits, support, in_tree=in_tree, groups=groups)


def _write_support(
    folder: Path, observed: NetworkResult, replicates: Replicates, counted: Tally, least: float
) -> None:
    """support.tsv and consensus.nex, which both take the splits in order of support."""
    mean: Floats = counted.mean / counted.mean.max(initial=1e-300)
    order = np.lexsort((counted.keys, -mean.round(11), -counted.support))
    best = counted.of(counted.keys[order[counted.support[order] >= min(least, _MAJORITY)]])
    sides = find_members(replicates, best.keys)

    in_network = np.isin(best.keys, observed.splits.keys())
    rows = (
        [len(sides[i]), best.support[i], best.mean[i], in_network[i], *cells]
        for i, cells in enumerate(described(observed.labels, sides))
        if best.support[i] >= least
    )
    write_table(folder / "support.tsv", _SUPPORT_COLUMNS, rows)

    held = int((best.support >= _MAJORITY).sum())
    majority = [side.astype(np.int64) for side in sides[:held]]
    consensus, kept = circular_consensus(len(observed.labels), majority, best.mean[:held])
    path = folder / "consensus.nex"
    write_nexus(path, observed.labels, consensus, support=best.support[kept], fit=None)


def _write_taxa(path: Path, observed: NetworkResult, groups: Groups | None) -> None:
    labels, taxa = observed.labels, observed.taxa
    columns: dict[str, Any] = {
        "id": range(1, len(labels) + 1),
        "taxon": labels,
        "position": observed.splits.positions() + 1,
        "group": groups.group if groups else [None] * len(labels),
        "nexus_label": nexus_labels(labels),
        "identical_to": [None if j == i else labels[j] for i, j in enumerate(taxa["first_twin"])],
        **{name: taxa[name] for name in ("missing", "delta", "q_residual")},
    }
    write_table(path, list(columns), zip(*columns.values(), strict=True))


def write_summary(
    folder: Path, observed: NetworkResult, replicates: int, provenance: Provenance
) -> None:
    libraries = {name: version(name) for name in ("numpy", "scipy", "numba", "dendropy")}
    summary = {
        "format_version": FORMAT_VERSION,
        **observed.numbers,
        "replicates": replicates,
        "warnings": list(dict.fromkeys(provenance.warnings)),
        "settings": provenance.settings,
        "input": provenance.input,
        "input_sha256": provenance.recipe["input_sha256"],
        "versions": {"nnet": __version__, "python": platform.python_version(), **libraries},
    }
    text = json.dumps(summary, indent=2, ensure_ascii=False)
    write_text(folder / "summary.json", text.encode(errors="replace").decode() + "\n")
