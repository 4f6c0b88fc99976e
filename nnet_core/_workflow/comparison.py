"""The result files of a comparison, from the stored networks of its data sets."""

from collections.abc import Mapping

from nnet_core._analysis.network_result import NetworkResult
from nnet_core._bootstrap.support import tally
from nnet_core._model.network_view import NetworkView
from nnet_core._settings import Settings
from nnet_core._statistics.compare import Member, compare
from nnet_core._store import archive
from nnet_core._util.arrays import Floats, Keys
from nnet_core._util.errors import collected_warnings
from nnet_core._workflow.batches import stored_replicates
from nnet_core._workflow.drawing import save_view
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._write.nexus import nexus_labels, write_nexus
from nnet_core._write.splits import write_splits
from nnet_core._write.tables import write_table

FILES = ("splits.tsv", "taxa.tsv", "datasets.tsv", "network.nex")


def _member(run: ResultPaths, name: str, settings: Settings) -> Member:
    unit = run.dataset(name)
    observed = NetworkResult.load(unit.network)

    def support(keys: Keys) -> Floats:
        with collected_warnings():  # the data set has had them
            return tally(stored_replicates(unit, observed, settings), keys).of(keys).support

    distances = archive.load(unit.network, "distances")[1][""]
    sites = observed.numbers["variable_sites"]
    resampled = settings.replicates and sites is not None
    return Member(
        name, observed.labels, distances, observed.splits, sites, support if resampled else None
    )


def write_comparison(unit: ResultPaths, members: Mapping[str, Settings]) -> None:
    result = compare([_member(unit, name, settings) for name, settings in members.items()])
    about = {"names": result.names, "left_out": result.left_out}
    folder, labels, splits = unit.results, result.labels, result.splits
    if not result.names:
        for name in FILES:
            (folder / name).unlink(missing_ok=True)
        archive.save(unit.view, about, {})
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
    rows = ([name, *row] for name, row in zip(result.names, result.differences, strict=True))
    write_table(folder / "datasets.tsv", ["dataset", *result.names], rows)
    write_nexus(folder / "network.nex", labels, splits, support=result.concordance, fit=None)
    view = NetworkView(labels, splits, result.concordance, "Concordance")
    save_view(unit.view, view, about, {"differences": result.differences})
