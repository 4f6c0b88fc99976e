"""What a `Network` was made from. Its result is put together only for a figure or for files."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core._analysis.analyse import result_of
from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._analysis.network_result import NetworkResult
from nnet_core._analysis.whole_result import tested, write_everything
from nnet_core._api.given import given_groups, given_settings
from nnet_core._api.keywords import PlotKeywords, WriteKeywords
from nnet_core._api.origin import Origin, load
from nnet_core._bootstrap.support import Replicates, Tally, tally
from nnet_core._conflict import TestResults
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.network_view import NetworkView
from nnet_core._model.split_system import SplitSystem
from nnet_core._network import Solution
from nnet_core._settings import FILE_SETTINGS, SETTING_STAGES, Settings
from nnet_core._store.result_folder import ResultFolder
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError, collected_warnings, warn


@dataclass(eq=False)
class Analysis:
    """The taxa are in the order of their names."""

    source: LoadedInput | DistanceMatrix  # a matrix is loaded only when that is needed
    origin: Origin
    settings: Settings
    distances: Floats
    solution: Solution
    undefined_pairs: int = 0
    networks: tuple[SplitSystem, ...] = ()  # of the bootstrap replicates

    def _replicates(self) -> Replicates | None:
        networks = self.networks
        return (
            Replicates(len(networks), len(self.distances), lambda: networks) if networks else None
        )

    @cached_property
    def counted(self) -> Tally | None:
        """The support of the splits of the network and of its tree."""
        if not (replicates := self._replicates()):
            return None
        own = self.solution.splits, self.solution.tree
        return tally(replicates, np.concatenate([one.keys() for one in own if one is not None]))

    @cached_property
    def _loaded(self) -> LoadedInput:
        if isinstance(self.source, LoadedInput):
            return self.source
        loaded = load(self.source, self.origin, self.settings, {})
        provenance = loaded.provenance.after(self.settings, ("distances", "network"), [])
        return replace(loaded, provenance=provenance)

    @cached_property
    def _result(self) -> NetworkResult:
        """Without its kind, whose working arrays are large."""
        kind = self._loaded.kind(self.settings)
        result = result_of(self._loaded, kind, self.distances, self.undefined_pairs, self.solution)
        return replace(result, kind=None)

    @cached_property
    def _tree_test(self) -> TestResults | None:
        result = replace(self._result, kind=self._loaded.kind(self.settings))
        return tested(result, replace(self.settings, tests=("tree",))).tests

    def _prepared(
        self, function: str, values: Mapping[str, Any], keywords: type
    ) -> tuple[NetworkResult, Settings]:
        """The result with the groups that this call gives, and the settings with its keywords."""
        from nnet_core._draw import check_drawing

        settings = given_settings(function, values, keywords, self.settings.plain(*SETTING_STAGES))
        result, roster = self._result, self._result.roster
        if roster.tips_are_groups and values.keys() & {"groups", "group_column"}:
            raise InputError(
                "the tips of this network are groups already: give the groups to bootstrap"
            )
        with collected_warnings() as warnings:
            groups = given_groups(values, settings, roster.taxa)
        for text in warnings:
            warn(text)
        if groups or "groups" in values:
            own = groups and roster.for_tips(groups, roster.taxa)
            result = replace(
                result, groups=own, provenance=result.provenance.after(settings, (), warnings)
            )
        check_drawing(result.labels, result.groups, DrawingOptions.of(settings))
        return result, settings

    def figure(self, values: Mapping[str, Any]) -> tuple[NetworkView, DrawingOptions]:
        result, settings = self._prepared("plot", values, PlotKeywords)
        if "tree" in settings.tests:
            result = replace(result, tests=self._tree_test)
        support = self.counted.of(result.splits.keys()).support if self.counted else None
        return result.view(support), DrawingOptions.of(settings)

    def write(self, folder: Path, values: Mapping[str, Any]) -> list[Path]:
        result, settings = self._prepared("write", values, WriteKeywords)
        settings = replace(settings, replicates=len(self.networks))
        result = replace(result, kind=self._loaded.kind(settings), replicates=self._replicates())
        inputs = [*self.origin.files, *(getattr(self.settings, name) for name in FILE_SETTINGS)]
        results = ResultFolder(folder, [*inputs, settings.groups])
        with collected_warnings() as warnings, results.writing() as scratch:
            write_everything(result, scratch, settings)
        for text in warnings:
            if text not in result.provenance.warnings:  # those were shown when they arose
                warn(text)
        return results.written
