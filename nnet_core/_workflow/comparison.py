"""The result files of a comparison, from the stored networks of its data sets."""

from collections.abc import Mapping
from pathlib import Path

from nnet_core._bootstrap.support import tally
from nnet_core._model.network_view import NetworkView
from nnet_core._settings import Settings
from nnet_core._statistics.compare import Member, compare
from nnet_core._store import archive
from nnet_core._util.arrays import Floats, Keys
from nnet_core._util.errors import collected_warnings
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stored_result import StoredResult
from nnet_core._workflow.views import save_views
from nnet_core._write.nexus import nexus_labels, write_nexus
from nnet_core._write.splits import write_splits
from nnet_core._write.tables import write_table


def _member(name: str, stored: StoredResult, distances: Floats, replicates: int) -> Member:
    def support(keys: Keys) -> Floats:
        with collected_warnings():  # the data set has had them
            networks = stored.replicates()
        assert networks
        return tally(networks, keys).of(keys).support

    result = stored.result
    resampled = replicates and not result.kind_type.no_bootstrap
    sites = result.numbers["variable_sites"]
    return Member(
        name, result.labels, distances, result.splits, sites, support if resampled else None
    )


def write_comparison(
    unit: ResultPaths, datasets: Mapping[str, Settings], folder: Path, settings: Settings
) -> None:
    """Write the tables in `folder`, and store the view to draw."""
    members, rosters = [], {}
    for name, own in datasets.items():
        stored = StoredResult(unit.dataset(name), own)
        distances = archive.load(unit.dataset(name).network, "network", "distances")[1][""]
        members.append(_member(name, stored, distances, own.replicates))
        rosters[name] = stored.result.roster
    result = compare(members)
    about = {"names": result.names, "left_out": result.left_out}
    labels, splits = result.labels, result.splits
    if not result.names:
        save_views(unit.view, {}, {}, about, {})
        return

    columns = {name: getattr(result, name) for name in ("concordance", "conflict", "decisive")}
    supports = list(zip(result.names, result.support.T, strict=True))
    write_splits(folder / "splits.tsv", labels, splits, columns, supports)
    taxa = range(1, len(labels) + 1), labels, splits.positions() + 1, nexus_labels(labels)
    write_table(
        folder / "taxa.tsv",
        ["id", "taxon", "position", "nexus_label", "datasets"],
        zip(*taxa, result.presence, strict=True),
    )
    rows = (
        [name, *row.tolist()] for name, row in zip(result.names, result.differences, strict=True)
    )
    write_table(folder / "datasets.tsv", ["dataset", *result.names], rows)
    support, scale = result.concordance, settings.nexus_support
    write_nexus(folder / "network.nex", labels, splits, support=support, fit=None, scale=scale)
    views = {"network": NetworkView(labels, splits, support, "Concordance")}
    rosters = {name: rosters[name] for name in result.names}
    save_views(unit.view, views, rosters, about, {"differences": result.differences})
