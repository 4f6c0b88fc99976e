"""The methods of a whole run: one text for each way in which data sets were treated."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from nnet_core._report.entries import ComparisonEntry, DatasetEntry
from nnet_core._report.input_methods import input_sentences, treatment
from nnet_core._report.methods import comparison_methods, dataset_methods, with_defaults
from nnet_core._report.references import cited_in

Record = dict[str, Any]


@dataclass
class RunMethods:
    """`add` each data set with its figures, and then ask for the `texts`."""

    filled: bool  # whether any undefined distance of the run was filled in
    tested: int  # the number of data sets that had the tree test
    _alike: dict[tuple[str, str], dict[str, Record]] = field(default_factory=dict)

    def add(self, entry: DatasetEntry) -> None:
        if entry.summary:
            summary = with_defaults(entry.summary)
            analysis = dataset_methods(entry, filled=self.filled, tested=self.tested)
            self._alike.setdefault((treatment(summary), analysis), {})[entry.name] = entry.summary

    def texts(self, comparisons: Sequence[ComparisonEntry]) -> list[Record]:
        """Each has the names of its `datasets`, its `paragraphs`, and the works `cited`."""
        compared, texts = self._compared(comparisons), []
        for (_, analysis), summaries in self._alike.items():
            inputs = input_sentences([with_defaults(summary) for summary in summaries.values()])
            paragraphs = [" ".join([*inputs, analysis])]
            paragraphs += dict.fromkeys(compared[name] for name in summaries if name in compared)
            cited = cited_in(" ".join(paragraphs))
            texts.append({"datasets": list(summaries), "paragraphs": paragraphs, "cited": cited})
        return texts

    def _compared(self, comparisons: Sequence[ComparisonEntry]) -> dict[str, str]:
        """The paragraph on its comparison, for each data set that is in one."""
        without_sites = {
            name
            for summaries in self._alike.values()
            for name, summary in summaries.items()
            if summary["alphabet"] is None
        }
        compared: dict[str, str] = {}
        for comparison in comparisons:
            if comparison.scene:
                equally = not without_sites.isdisjoint(comparison.datasets)
                text = comparison_methods(comparison, equally=equally)
                compared |= dict.fromkeys(comparison.datasets, text)
        return compared
