"""The least-squares problems whose unknowns are the splits, numbered start × n + stop."""

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.errors import InputError
from nnet_core._util.threads import one_blas_thread
from nnet_core._weights.active_set import System
from nnet_core._weights.frontal import FrontalSystem
from nnet_core._weights.gradient import gains, separated_sums

_GAIN = 1e-13  # a gradient below this share of the largest entry of Aᵀd is rounding
_RANGE = 1e-14  # lighter pairs than this, beside the heaviest, vanish in the Gram matrix


class Ordinary:
    """Every pair of taxa counts the same. `sizes[p]` counts the taxa at position p."""

    def __init__(self, distances: Floats, sizes: Floats) -> None:
        self.n, self.sizes = len(sizes), sizes
        self.sums = separated_sums(distances, sizes)
        self.scale = float(self.sums.max())

    def pair_weights(self) -> Floats:
        return np.outer(self.sizes, self.sizes)

    def system(self, unknowns: Ints) -> System:
        start, stop = np.divmod(unknowns, self.n)
        return FrontalSystem(self.sizes, start, stop, self.sums.take(unknowns))

    def entering(self, unknowns: Ints, values: Floats) -> Ints:
        """The most promising peaks of the gradient, among the splits of each length.

        Long splits cross one another, which makes large fronts, and most would leave again. So
        each length may cover the cycle only some eight times anew, or double its number.
        """
        peaks, promise, _ = self._gains(unknowns, values)
        if len(peaks) <= 100:
            return peaks
        octave = self._octave(peaks)
        order = np.lexsort((-promise, octave))
        octave = octave[order]
        room = 8 * self.n / 2.0 ** np.arange(32) + np.bincount(self._octave(unknowns), minlength=32)
        return peaks[order[np.arange(len(peaks)) - octave.searchsorted(octave) < room[octave]]]

    def _octave(self, unknowns: Ints) -> Ints:
        start, stop = np.divmod(unknowns, self.n)
        return np.frexp(np.minimum(stop - start, self.n - stop + start))[1]

    def optimality(self, unknowns: Ints, values: Floats) -> float:
        """The largest violation of the optimality conditions, over the largest entry of Aᵀd."""
        return self._gains(unknowns, values, 0.0)[2] / self.scale

    def _gains(
        self, unknowns: Ints, values: Floats, least: float = _GAIN
    ) -> tuple[Ints, Floats, float]:
        start, stop = np.divmod(unknowns, self.n)
        return gains(self.sums, self.sizes, start, stop, values, least * self.scale)


class Weighted(Ordinary):
    """Each pair counts by its distance to the power −`power`.

    The Gram matrix has none of the structure that the frontal solver needs, so it is dense.
    """

    def __init__(self, distances: Floats, sizes: Floats, power: int) -> None:
        least = distances[distances > 0].min()
        if (least / distances.max()) ** power < _RANGE:
            raise InputError(
                f"the largest distance is {distances.max() / least:.0e} times the smallest, too "
                "far apart to weight pairs by: use weights nnls, or exclude near-identical taxa"
            )
        self._pairs = (np.maximum(distances, least) / least) ** -power
        np.fill_diagonal(self._pairs, 0)
        super().__init__(distances * self._pairs, sizes)
        # Extended precision: small rectangles are differences of large sums.
        self._corner = np.zeros((self.n + 1, self.n + 1), np.longdouble)
        self._corner[1:, 1:] = self.pair_weights().astype(np.longdouble).cumsum(0).cumsum(1)
        self._distances = distances

    def pair_weights(self) -> Floats:
        return super().pair_weights() * self._pairs

    def system(self, unknowns: Ints) -> System:
        return _DenseSystem(self._gram(*np.divmod(unknowns, self.n)), self.sums.take(unknowns))

    def _gram(self, start: Ints, stop: Ints) -> Floats:
        """The upper triangle, where run A starts no later than run B.

        Both splits part the pairs from A ∩ B to either side of A ∪ B, and from A − B to B − A.
        """
        corner, n = self._corner, self.n

        def rectangle(top: Ints, bottom: Ints, left: Ints | int, right: Ints | int) -> Floats:
            sums = corner[bottom, right] - corner[top, right]
            return (sums - corner[bottom, left] + corner[top, left]).astype(float)

        gram = np.zeros((len(start), len(start)))
        for i in range(0, len(start), 64):
            rows = slice(i, i + 64)
            a0, a1, b0, b1 = start[rows, None], stop[rows, None], start[i:], stop[i:]
            inner, outer = np.maximum(np.minimum(a1, b1), b0), np.maximum(a1, b1)
            gram[rows, i:] = (
                rectangle(b0, inner, 0, a0)
                + rectangle(b0, inner, outer, n)
                + rectangle(a0, np.minimum(a1, b0), np.minimum(np.maximum(a1, b0), b1), b1)
            )
        return np.triu(gram)

    def _gains(
        self, unknowns: Ints, values: Floats, least: float = _GAIN
    ) -> tuple[Ints, Floats, float]:
        start, stop = np.divmod(unknowns, self.n)
        fitted = SplitSystem(np.arange(self.n), start, stop, values).distances()
        gradient = separated_sums((self._distances - fitted) * self._pairs, self.sizes)
        return gains(gradient, self.sizes, start, stop, 0 * values, least * self.scale)


class _DenseSystem:
    def __init__(self, upper_gram: Floats, target: Floats) -> None:
        self._gram, self.target = upper_gram, target

    def solve(self, keep: Bools) -> Floats:
        from scipy.linalg import cho_factor, cho_solve

        values = np.zeros(len(keep))
        with one_blas_thread():
            factor = cho_factor(self._gram[np.ix_(keep, keep)], check_finite=False)
            values[keep] = cho_solve(factor, self.target[keep], check_finite=False)
        return values
