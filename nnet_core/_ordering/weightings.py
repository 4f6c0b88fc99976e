"""The weightings µ of Levy and Pachter (2011), which say what each taxon counts for in its path."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from nnet_core._ordering.clusters import Clusters
from nnet_core._ordering.cycles import TIE
from nnet_core._util.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Join:
    """The last taxon of `left`, which is path r, is linked to the first of `right`, path s."""

    r: int
    s: int
    left: Ints
    right: Ints


class Weighting(ABC):
    """`mu` sums to 1 over each path (Definition 10)."""

    def __init__(self, distances: Floats) -> None:
        self.distances = distances
        self.mu = np.ones(len(distances))

    @abstractmethod
    def adjust(self, join: Join, clusters: Clusters) -> None:
        """The adjustment step: make `mu` sum to 1 over the two paths together."""

    def path_distances(self, join: Join, clusters: Clusters, path_of: Ints) -> Floats:
        """Equation 1, from the adjusted path to each other one."""
        taxa = np.concatenate([join.left, join.right])
        to_taxa = sum(self.mu[x] * self.distances[x] for x in taxa[self.mu[taxa] > 0])
        return np.asarray(np.bincount(path_of, self.mu * to_taxa, len(path_of)), float)


class Balanced(Weighting):
    """Definition 22: a half on each end."""

    def adjust(self, join: Join, clusters: Clusters) -> None:
        self.mu[join.left[-1]] = self.mu[join.right[0]] = 0
        self.mu[join.left[0]] = self.mu[join.right[-1]] = 0.5


class TreeWeighting(Weighting):
    """Definition 12: α for the left path and 1 − α for the right."""

    def __init__(self, distances: Floats, alpha: float = 0.5) -> None:
        super().__init__(distances)
        self.alpha = alpha

    def adjust(self, join: Join, clusters: Clusters) -> None:
        self.mu[join.left] *= self.alpha
        self.mu[join.right] *= 1 - self.alpha

    def path_distances(self, join: Join, clusters: Clusters, path_of: Ints) -> Floats:
        return self.alpha * clusters.between[join.r] + (1 - self.alpha) * clusters.between[join.s]


class Unreduced(TreeWeighting):
    """Equal within a path, as Bryant, Moulton and Spillner propose in their Remark 4.11."""

    def adjust(self, join: Join, clusters: Clusters) -> None:
        self.alpha = len(join.left) / (len(join.left) + len(join.right))
        super().adjust(join, clusters)


class Bionj(TreeWeighting):
    """The α that gives the new distances the least variance (Gascuel 1997)."""

    def __init__(self, distances: Floats) -> None:
        super().__init__(distances)
        self._variance = distances.copy()
        self._tolerance = TIE * distances.max()

    def adjust(self, join: Join, clusters: Clusters) -> None:
        v, r, s = self._variance, join.r, join.s
        others = clusters.alive.copy()
        others[r] = others[s] = False
        lean = (v[s] - v[r])[others].mean() / v[r, s] if abs(v[r, s]) > self._tolerance else 0
        self.alpha = alpha = min(max((1 + lean) / 2, 0), 1)
        merged = alpha * v[r] + (1 - alpha) * v[s] - alpha * (1 - alpha) * v[r, s]
        v[min(r, s)] = v[:, min(r, s)] = merged
        super().adjust(join, clusters)


class Original(Weighting):
    """Equation 8: three blocks in a row get ¼, ½ and ¼, and the first two become one block."""

    def __init__(self, distances: Floats) -> None:
        super().__init__(distances)
        self._in_second = np.zeros(len(distances), np.bool_)  # of the two blocks of its path

    def adjust(self, join: Join, clusters: Clusters) -> None:
        first, second, *rest = self._blocks(join.left) + self._blocks(join.right)
        self.mu[first] /= 2 * self.mu[first].sum()
        self.mu[second] /= 2 * self.mu[second].sum()
        for third in rest:
            for block, share in ((first, 1 / 4), (second, 1 / 2), (third, 1 / 4)):
                self.mu[block] *= share / self.mu[block].sum()
            first, second = np.concatenate([first, second]), third
        self._in_second[first], self._in_second[second] = False, True

    def _blocks(self, path: Ints) -> list[Ints]:
        return np.split(path, np.flatnonzero(np.diff(self._in_second[path])) + 1)
