"""A data set's network as its job stored it, and what the later jobs have added."""

from functools import cached_property

from nnet_core import __version__
from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._analysis.network_result import NetworkResult
from nnet_core._analysis.recipe import digest, ingredients
from nnet_core._bootstrap.support import Replicates
from nnet_core._conflict import TestResults, run_tests
from nnet_core._kinds import Kind
from nnet_core._model.tree import Guide, unpack_guide
from nnet_core._settings import Settings
from nnet_core._store import archive
from nnet_core._store.records import load_record, save_record
from nnet_core._util.errors import InputError, collected_warnings, warn
from nnet_core._workflow import batches
from nnet_core._workflow.batch_check import outdated_spans
from nnet_core._workflow.result_paths import ResultPaths


class StoredResult:
    """`given` holds the settings of the stages after the network."""

    def __init__(self, unit: ResultPaths, given: Settings) -> None:
        self._unit, self._given = unit, given
        self.result = NetworkResult.load(unit.network)
        self.batch_recipe = self.result.provenance.recipe | ingredients(given, "bootstrap")

    @cached_property
    def settings(self) -> Settings:
        """Those that the network was computed with, and the given ones."""
        return Settings.of(
            self.result.provenance.settings | self._given.plain("bootstrap", "tests")
        )

    @cached_property
    def kind(self) -> Kind:
        with collected_warnings():  # the network has had them
            return LoadedInput.load(self._unit.packed).kind(self.settings)

    @cached_property
    def guide(self) -> Guide:
        return unpack_guide(archive.load(self._unit.network, "network", "guide.")[1])

    def replicates(self) -> Replicates | None:
        unit, key, count = self._unit, digest(self.batch_recipe), self._given.replicates
        if not count or self.result.kind_type.no_bootstrap:
            return None
        found = batches.finished_batches(unit, key, count)
        # The planner has checked these, unless the stages are run by hand.
        others = batches.unconfirmed(unit, key, {s: meta["release"] for s, meta in found.items()})
        if others and outdated_spans(unit, key, others, self.kind, self.settings, self.guide):
            raise InputError(
                f"the batches in {unit.batches(key)} differ from what this release computes: "
                "run again to replace them"
            )
        return batches.replicates_in(unit, key, found, count, len(self.result.labels))

    def _tests_digest(self) -> str:
        return digest([__version__, self.batch_recipe, self._given.tests])

    def run_tests(self) -> None:
        with collected_warnings() as warnings:
            tests = run_tests(self.kind, self.result.splits, self.settings)
        values = {"digest": self._tests_digest(), "tests": tests.plain(), "warnings": warnings}
        save_record(self._unit.tests, "tests", values)

    def tests(self) -> TestResults:
        """What `run_tests` stored. Its warnings are given now."""
        record = load_record(self._unit.tests, "tests")
        if record.get("digest") != self._tests_digest():
            return TestResults(
                not_tested=dict.fromkeys(Settings.tests, "the stage test was not run")
            )
        for text in record["warnings"]:
            warn(text)
        return TestResults.of(record["tests"])
