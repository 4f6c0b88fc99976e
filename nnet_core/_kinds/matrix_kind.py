"""A data set that is a matrix of distances already."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from nnet_core._kinds.facts import identical_sets
from nnet_core._kinds.kind import Kind, Packed
from nnet_core._model.alignment import distinct_rows
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.runs import NotTestable, Runs
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import warn


class MatrixKind(Kind):
    data: DistanceMatrix
    data_type = DistanceMatrix
    stored_as = "matrix"
    no_bootstrap = "a distance matrix has no sites to resample"

    def distances(self) -> tuple[Floats, int]:
        default, given = Settings().plain("distances"), self.settings.plain("distances")
        if self.settings.repair:
            del given["undefined"]  # the reader has used it
        if unused := [name for name, value in given.items() if value != default[name]]:
            warn(f"the input is a distance matrix, so {' and '.join(unused)} changed nothing")
        return self.data.distances, 0

    def runs(self) -> Runs:
        raise NotTestable("a distance matrix has no sites")

    def facts(self) -> Iterator[tuple[str, object]]:
        distances = self.data.distances
        yield "alphabet", "none (a distance matrix)"
        yield "taxa", len(self.labels)
        yield "largest distance", f"{distances.max():.6g}"
        classes = distinct_rows(distances.view(np.int64))[1].tolist()
        yield "identical taxa", identical_sets(classes, self.labels)

    @staticmethod
    def pack(data: DistanceMatrix) -> Packed:
        return {"labels": data.labels}, {"distances": data.distances}

    @staticmethod
    def unpack(values: dict[str, Any], arrays: dict[str, np.ndarray]) -> DistanceMatrix:
        return DistanceMatrix(arrays["distances"], tuple(values["labels"]))
