"""A data set of sequences, characters or genotypes."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from nnet_core._distances import Distances, check_resampling, suitable_models
from nnet_core._distances.undefined import name_pairs
from nnet_core._kinds.facts import identical_sets
from nnet_core._kinds.kind import Kind, Packed
from nnet_core._model.alignment import Alignment, first_identical_sequences
from nnet_core._model.runs import Runs
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import short_list


class AlignmentKind(Kind):
    data: Alignment
    data_type = Alignment
    stored_as = "alignment"

    @cached_property
    def _distances(self) -> Distances:
        return Distances(self.data, self.settings)

    def distances(self) -> tuple[Floats, int]:
        return self._distances.observed()

    def check_resampling(self) -> None:
        check_resampling(self.data, self.settings)

    def replicate(self, rng: np.random.Generator) -> Floats:
        return self._distances.replicate(rng)

    def runs(self) -> Runs:
        from nnet_core._conflict.alignment_runs import alignment_runs

        return alignment_runs(self.data, self.settings)

    def sequences(self) -> Alignment:
        return self.data

    def numbers(self) -> dict[str, Any]:
        data = self.data
        return {
            "sites": data.sites,
            "variable_sites": data.variable_sites(),
            "alphabet": data.alphabet,
        }

    def missing(self) -> Floats:
        return self.data.missing()

    def facts(self) -> Iterator[tuple[str, object]]:
        data, labels, missing = self.data, self.labels, self.missing()
        worst = f" (most in {labels[missing.argmax()]}: {missing.max():.1%})" * bool(missing.any())
        yield "alphabet", data.alphabet
        yield "taxa", len(labels)
        yield "sites", data.sites
        if (left := int(data.counts.sum())) < data.sites:
            yield "sites left", left
        yield "variable sites", data.variable_sites()
        if data.site_locus is not None:
            yield "loci", data.site_locus.max() + 1
        yield "missing", f"{missing.mean():.1%}{worst}"
        classes = first_identical_sequences(data.patterns, data.counts > 0).tolist()
        yield "identical sequences", identical_sets(classes, labels)
        unknown = short_list(f"{symbol!r} ({count})" for symbol, count in data.unknown.items())
        yield "unknown symbols", unknown or "none"
        yield "models", ", ".join([*suitable_models(data)[1], "nei", "and for groups fst"])
        yield from self._facts_of_pairs()

    def _facts_of_pairs(self) -> Iterator[tuple[str, object]]:
        models, settings, distances = suitable_models(self.data)[1], self.settings, self._distances
        self.distances()  # for its warnings and errors
        correction = next((model for model in ("jc69", "poisson") if model in models), None)
        if settings.model == "p" and correction:  # p itself cannot saturate
            settings = Settings.of({**settings.plain("distances"), "model": correction})
            distances = Distances(self.data, settings)
        d = distances.unfilled()
        for name, marked, under in (
            ("saturated pairs", np.isinf(d), f" under {settings.model}"),
            ("no shared site", np.isnan(d), ""),
        ):
            pairs = np.count_nonzero(marked) // 2
            named = f"{pairs}{under} ({name_pairs(marked, self.labels)})"
            yield name, named if pairs else f"none{under}"

    @staticmethod
    def populations(data: Alignment) -> tuple[str | None, ...] | None:
        return data.populations

    @staticmethod
    def pack(data: Alignment) -> Packed:
        return data.pack()

    @staticmethod
    def unpack(values: dict[str, Any], arrays: dict[str, np.ndarray]) -> Alignment:
        return Alignment.unpack(values, arrays)
