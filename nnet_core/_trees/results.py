"""The files that only gene trees have: their splits, and the consensus outline of those."""

from pathlib import Path

import numpy as np

from nnet_core._model.gene_trees import GeneTrees
from nnet_core._model.network_view import NetworkView
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings import Settings
from nnet_core._statistics.consensus import circular_consensus
from nnet_core._trees.splits import TreeSplits
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import warn
from nnet_core._write.nexus import write_nexus
from nnet_core._write.splits import described
from nnet_core._write.tables import write_table

_COLUMNS = ["size", "count", "decisive", "concordance", "mean_length", "in_network"]
_MOST_SPLITS = 20_000  # beyond a tree's own; thousands of large trees have a million rare ones


def write_tree_results(
    trees: GeneTrees, network: SplitSystem, folder: Path, settings: Settings
) -> tuple[Floats, NetworkView | None]:
    """Returns the concordance of the network's splits, and the consensus outline, if any."""
    labels, splits = trees.labels, TreeSplits(trees)
    whole, most = splits.whole, _MOST_SPLITS + 2 * len(labels)
    if len(whole.keys) > most and 100 * whole.count[most] >= settings.min_support * len(trees):
        warn(f"tree_splits.tsv has only the {most:,} commonest of {len(whole.keys):,} splits")
    sides = [splits.side(edge) for edge in whole.edge[:most]]
    count, decisive, concordance = splits.concordance(sides)
    order = np.argsort(-count, kind="stable")
    listed = order[~(concordance[order] < settings.min_support)]
    in_network = np.isin(whole.keys[:most], network.keys())
    columns = count, decisive, concordance, whole.mean_length, in_network
    rows = (
        [len(sides[i]), *(column[i] for column in columns), *cells]
        for i, cells in zip(listed, described(labels, (sides[i] for i in listed)), strict=True)
    )
    write_table(folder / "tree_splits.tsv", [*_COLUMNS, "members", "taxa"], rows)
    of_network = splits.concordance([network.members(i) for i in range(len(network))])[2]

    if not splits.whole_trees:
        warn(
            "no tree has all the taxa, so tree_splits.tsv is empty and there is no consensus of "
            "the trees: drop the rarest taxa with taxon_missing"
        )
        return of_network, None
    if splits.whole_trees < min(10, len(trees) / 2):
        warn(
            f"only {splits.whole_trees} of the {len(trees):,} trees have all the taxa, and "
            "tree_splits.tsv and the consensus of the trees can show only their splits"
        )
    weights = whole.mean_length[:most]
    if np.isnan(weights).any():
        weights = np.nan_to_num(concordance, nan=100) / 100
    order = order[weights[order] > 0]
    consensus, kept = circular_consensus(len(labels), (sides[i] for i in order), weights[order])
    support, scale = concordance[order][kept], settings.nexus_support
    path = folder / "tree_consensus.nex"
    write_nexus(path, labels, consensus, support=support, fit=None, scale=scale)
    return of_network, NetworkView(labels, consensus, support, "Concordance")
