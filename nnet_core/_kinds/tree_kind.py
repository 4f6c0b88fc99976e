"""A data set of gene trees."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from nnet_core._distances.undefined import fill
from nnet_core._kinds.kind import Kind, OwnResults, Packed
from nnet_core._kinds.undefined_pairs import fill_and_warn
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._model.groups import Groups
from nnet_core._model.runs import Runs, run_of_each_unit
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings import Settings
from nnet_core._trees.models import check_model, suitable_models, warn_of_doubts
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.errors import InputError, warn

if TYPE_CHECKING:
    from nnet_core._trees.nanuq import Nanuq
    from nnet_core._trees.paths import Paths

_FEW_TREES = 10


class TreeKind(Kind):
    data: GeneTrees
    data_type = GeneTrees
    stored_as = "trees"
    has_own_results = True

    def __init__(self, data: GeneTrees, settings: Settings, groups: Groups | None = None) -> None:
        super().__init__(data, settings, groups)
        self._tips = data.labels  # the names in the matrix of distances

    @cached_property
    def _paths(self) -> "Paths":
        from nnet_core._trees.paths import Paths

        length = self.data.length
        return Paths(self.data, length if self.settings.model == "path" else np.ones(len(length)))

    @cached_property
    def _nanuq(self) -> "Nanuq":
        from nnet_core._trees.nanuq import Nanuq

        return Nanuq(self.data, self.settings.quartet_alpha, self.settings.quartet_beta)

    def _mean_paths(self, times: Ints) -> Floats:
        return self._paths.means(times)

    def _from_quartets(self, counts: Ints) -> Floats:
        return self._nanuq.distances(counts)

    def distances(self) -> tuple[Floats, int]:
        check_model(self.data, self.settings)
        warn_of_doubts(self.data, self.settings)
        once = np.ones(len(self.data), int)
        if self.settings.model != "nanuq":
            d = self._mean_paths(once)
            return d, fill_and_warn(d, self._tips, self.settings, "no tree in common")
        counts = self._nanuq.counts(once)
        if (unseen := counts[3] == 0).any():
            taxa = ", ".join(self.labels[i] for i in self._nanuq.quartets[unseen.argmax()])
            sets = f"{np.count_nonzero(unseen):,} of the {len(unseen):,} sets of four taxa"
            message = f"no tree holds {sets} (the first is {taxa})"
            if self.settings.undefined == "error":
                raise InputError(f"{message}: exclude some taxa, or use undefined fill")
            warn(f"{message}, and model nanuq takes them as unresolved")
        return self._from_quartets(counts), 0

    def check_resampling(self) -> None:
        check_model(self.data, self.settings)
        if self.settings.resample not in ("sites", "loci"):
            warn(f"a replicate draws whole trees, so resample {self.settings.resample} is not used")
        if len(self.data) == 1:
            warn("there is only one tree, so all replicates are the same and support means nothing")
        elif len(self.data) < _FEW_TREES:
            warn(f"the bootstrap draws from only {len(self.data)} trees, so support is coarse")

    def replicate(self, rng: np.random.Generator) -> Floats:
        trees = len(self.data)
        times: Ints = np.bincount(rng.integers(trees, size=trees), minlength=trees)
        if self.settings.model == "nanuq":
            return self._from_quartets(self._nanuq.counts(times))
        d = self._mean_paths(times)
        fill(d)
        return d

    def runs(self) -> Runs:
        """Under every model, the test takes the numbers of edges between the taxa."""
        run = run_of_each_unit(len(self.data), "trees")
        paths = TreeKind(self.data, replace(self.settings, model="internode"))._paths
        count, n = int(run[-1]) + 1, len(self.labels)

        def counts(part: slice) -> tuple[Floats, Floats]:
            sums = np.array([paths.sums(run == number) for number in range(count)[part]])
            return sums[:, 0], sums[:, 1]

        return Runs(n, count, counts)

    def numbers(self) -> dict[str, Any]:
        return {"trees": len(self.data)}

    def missing(self) -> Floats:
        return self.data.missing()

    def facts(self) -> Iterator[tuple[str, object]]:
        trees, missing, sizes = self.data, self.missing(), self.data.sizes()
        worst = f" (most for {self.labels[missing.argmax()]}: {missing.max():.1%})"
        tree = trees.tree_of_edge()
        inner = np.bincount(tree[trees.is_inner()], minlength=len(trees))
        yield "alphabet", "none (gene trees)"
        yield "taxa", len(self.labels)
        yield "trees", len(trees)
        yield "with all taxa", np.count_nonzero(sizes == len(self.labels))
        yield "with polytomies", np.count_nonzero(inner < sizes - 3)
        yield "with all lengths", len(trees) - len(np.unique(tree[np.isnan(trees.length)]))
        yield "missing", f"{missing.mean():.1%}" + worst * bool(missing.any())
        yield "models", ", ".join(suitable_models(trees))
        yield "undefined pairs", self.distances()[1] or "none"

    def write_own_results(
        self, folder: Path, splits: SplitSystem, settings: Settings
    ) -> OwnResults:
        from nnet_core._trees.results import write_tree_results

        concordance, consensus = write_tree_results(self.data, splits, folder, settings)
        return OwnResults(concordance, {"tree_consensus": consensus} if consensus else {})

    @staticmethod
    def pack(data: GeneTrees) -> Packed:
        arrays = {name: array for name, array in vars(data).items() if name != "labels"}
        return {"labels": data.labels}, arrays

    @staticmethod
    def unpack(values: dict[str, Any], arrays: dict[str, np.ndarray]) -> GeneTrees:
        return GeneTrees(tuple(values["labels"]), **arrays)
