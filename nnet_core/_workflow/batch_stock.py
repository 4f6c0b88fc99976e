"""The batches of one recipe that a results folder holds, sorted into usable and lost."""

from collections.abc import Collection
from pathlib import Path

from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._store.archive import DamagedError
from nnet_core._util.errors import InputError, collected_warnings, warn
from nnet_core._workflow import batches
from nnet_core._workflow.batch_check import outdated_spans
from nnet_core._workflow.batches import Span
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.study import Dataset


class BatchStock:
    def __init__(
        self, unit: ResultPaths, key: str, dataset: Dataset, may_lack: Collection[str]
    ) -> None:
        self._unit, self.key, self._dataset, self._may_lack = unit, key, dataset, may_lack
        self._damaged: list[Span] = []
        releases = {}
        for span in batches.spans_on_disk(unit, key):
            try:
                releases[span] = batches.check_batch(unit, key, span)["release"]
            except DamagedError:
                self._damaged.append(span)
        self._outdated, self._confirmed = self._compare(batches.unconfirmed(unit, key, releases))
        self.finished = [span for span in releases if span not in self._outdated]

    def _compare(self, releases: dict[Span, str]) -> tuple[dict[Span, str], list[Span]]:
        """The batches of other releases that are outdated, and those that still hold."""
        from nnet_core._read.guides import read_guide

        settings = self._dataset.settings
        if not releases or not settings.replicates:
            return {}, []
        try:
            with collected_warnings():  # the jobs will give them
                kind = LoadedInput.read(self._dataset.path, settings, self._may_lack).kind(settings)
                guide = read_guide(settings, kind.labels)
                outdated = outdated_spans(self._unit, self.key, releases, kind, settings, guide)
        except InputError:  # the jobs will fail with it, and the batches wait for a correction
            return {}, []
        return {s: releases[s] for s in outdated}, [s for s in releases if s not in outdated]

    def lost_files(self) -> list[Path]:
        return [self._unit.batch(self.key, *span) for span in [*self._damaged, *self._outdated]]

    def warn_of_losses(self) -> None:
        name = self._dataset.name
        for first, last in self._damaged:
            warn(f"{name}: the batch {first}-{last}.npz is damaged, so it is computed again")
        if releases := " and ".join(sorted(set(self._outdated.values()))):
            warn(
                f"{name}: nnet {releases} read or computed this data set differently, so its "
                "bootstrap is computed again"
            )

    def tidy(self) -> None:
        """Remove the lost batches, and record those that need no check again."""
        for file in self.lost_files():
            file.unlink(missing_ok=True)
        if self._confirmed:
            batches.confirm_spans(self._unit, self.key, self._confirmed)
        self._damaged, self._outdated, self._confirmed = [], {}, []
