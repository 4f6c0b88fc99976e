"""The largest |z| of the contrasts, in draws that change the signs of whole runs at random.

Draws come in twins, which differ in the signs of the odd runs. So the sums over the even and the
odd runs serve two draws, which halves the work. The data themselves are one of the first twins,
and so rank among the others as any draw would.
"""

import numpy as np
from numpy.typing import NDArray

from nnet_core._util.arrays import Floats
from nnet_core._util.compiling import unsigned, vector_kernel

DRAWS = 999
_Singles = NDArray[np.float32]


class Draws:
    def __init__(self, runs: int, rng: np.random.Generator) -> None:
        signs = rng.choice(np.array([-1, 1], np.float32), (runs, (DRAWS + 1) // 2))
        signs[:, 0] = 1
        self._signs = signs[::2].copy(), signs[1::2].copy()
        self._largest = np.zeros((2, signs.shape[1]), np.float32)

    def add(self, terms: Floats) -> None:
        """More contrasts, as contrasts x runs. Each row adds up to its z."""
        even, odd = (terms[:, k::2].astype(np.float32) @ self._signs[k] for k in range(2))
        _keep_largest(even, odd, self._largest[0], self._largest[1])

    def largest(self) -> Floats:
        """Of each draw, ascending."""
        return np.sort(self._largest.ravel()[1:]).astype(float)


@vector_kernel
def _keep_largest(even: _Singles, odd: _Singles, of_sum: _Singles, of_twin: _Singles) -> None:
    for contrast in range(unsigned(len(even))):
        for draw in range(unsigned(len(of_sum))):
            a, b = even[contrast, draw], odd[contrast, draw]
            of_sum[draw] = max(of_sum[draw], abs(a + b))
            of_twin[draw] = max(of_twin[draw], abs(a - b))
