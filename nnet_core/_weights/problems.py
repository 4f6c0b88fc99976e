"""The least-squares problems whose unknowns are the splits, numbered start × n + stop."""

import numpy as np

from nnet_core._model.split_system import SplitSystem
from nnet_core._util.arrays import Bools, Floats, Ints
from nnet_core._util.compiling import inline_kernel, kernel, signed
from nnet_core._util.errors import InputError
from nnet_core._util.threads import MANY_TAXA, one_blas_thread
from nnet_core._weights.active_set import System, descend, descent
from nnet_core._weights.frontal import solve, solve_with_threads
from nnet_core._weights.fronts import Plan, plan_fronts
from nnet_core._weights.gradient import gains, most_promising, scan, separated_sums

_GAIN = 1e-13  # a gradient below this share of the largest entry of Aᵀd is rounding
_RANGE = 1e-14  # lighter pairs than this, beside the heaviest, vanish in the Gram matrix


Equations = tuple[Floats, Floats, float]  # Aᵀd, the sizes, and the least gain that counts


@inline_kernel
def _plan(problem: Equations, unknowns: Ints) -> Plan:
    return plan_fronts(problem[0], problem[1], unknowns)


@inline_kernel
def _solve(plan: Plan, keep: Bools) -> Floats:
    return solve(plan, keep, len(plan.fronts) - 1)


@inline_kernel
def _entering(problem: Equations, unknowns: Ints, values: Floats) -> Ints:
    sums, sizes, least = problem
    peaks, promise, _ = scan(sums, sizes, unknowns, values, least, signed(0), len(sizes) - 1)
    return most_promising(peaks, promise, unknowns, len(sizes))


_compiled_descend = kernel(descent(_plan, _solve, _entering))


class Ordinary:
    """Every pair of taxa counts the same. `sizes[p]` counts the taxa at position p."""

    def __init__(self, distances: Floats, sizes: Floats) -> None:
        self.n, self.sizes = len(sizes), sizes
        self.sums = separated_sums(distances, sizes)
        self.scale = float(self.sums.max())

    def pair_weights(self) -> Floats:
        return np.outer(self.sizes, self.sizes)

    def descend(self, unknowns: Ints, most: int) -> tuple[Ints, Floats]:
        """With many taxa Python takes the steps, so that they can use threads."""
        if self.n >= MANY_TAXA:
            return descend(self, unknowns, most)
        return _compiled_descend((self.sums, self.sizes, _GAIN * self.scale), unknowns, most)

    def system(self, unknowns: Ints) -> System:
        return _FrontalSystem(plan_fronts(self.sums, self.sizes, unknowns))

    def entering(self, unknowns: Ints, values: Floats) -> Ints:
        peaks, promise, _ = self._gains(unknowns, values)
        return most_promising(peaks, promise, unknowns, self.n)

    def optimality(self, unknowns: Ints, values: Floats) -> float:
        """The largest violation of the optimality conditions, over the largest entry of Aᵀd."""
        return self._gains(unknowns, values)[2] / self.scale

    def _gains(self, unknowns: Ints, values: Floats) -> tuple[Ints, Floats, float]:
        return gains(self.sums, self.sizes, unknowns, values, _GAIN * self.scale)


class _FrontalSystem:
    def __init__(self, plan: Plan) -> None:
        self._plan, self.target = plan, plan.target

    def solve(self, keep: Bools) -> Floats:
        return solve_with_threads(self._plan, keep)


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

    def descend(self, unknowns: Ints, most: int) -> tuple[Ints, Floats]:
        return descend(self, unknowns, most)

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

    def _gains(self, unknowns: Ints, values: Floats) -> tuple[Ints, Floats, float]:
        start, stop = np.divmod(unknowns, self.n)
        fitted = SplitSystem(np.arange(self.n), start, stop, values).distances()
        gradient = separated_sums((self._distances - fitted) * self._pairs, self.sizes)
        return gains(gradient, self.sizes, unknowns, 0 * values, _GAIN * self.scale)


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
