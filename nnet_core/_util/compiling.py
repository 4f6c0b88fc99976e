"""Compiling the inner loops.

Numba keeps compiled kernels beside their source or, for a read-only install, in the user's cache
folder. It notices a change only in a kernel's own file, so a kernel calls no kernel of another.

Loops that should use vector instructions count in `unsigned`: Numba checks a signed index for a
negative value, which defeats the vectoriser.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.threads import MANY_TAXA, thread_map

Function = TypeVar("Function", bound=Callable[..., Any])

unsigned: Callable[[int], int] = np.uint64  # type: ignore[assignment]


def _compiler(**options: Any) -> Callable[[Function], Function]:
    def compile_lazily(function: Function) -> Function:
        jit = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **options}
        try:
            return numba.njit(function, cache=True, **jit)
        except RuntimeError:  # no folder can be written, so each process compiles for itself
            return numba.njit(function, **jit)

    return compile_lazily


kernel = _compiler()
# For finite numbers only. Sums may be reordered, but the same way in every run.
vector_kernel = _compiler(fastmath=True)


@kernel
def _take(matrix: Floats, rows: Ints, taxa: Ints, result: Floats) -> None:
    for i in range(len(rows)):
        row = matrix[rows[i]]
        for j in range(len(taxa)):
            result[i, j] = row[unsigned(taxa[j])]


def submatrix(matrix: Floats, taxa: Ints) -> Floats:
    """A copy of the rows and columns `taxa`, in that order."""
    result, taxa = np.empty((len(taxa), len(taxa))), np.ascontiguousarray(taxa, np.int64)
    size = MANY_TAXA if len(taxa) < MANY_TAXA else 512
    strips = [slice(first, first + size) for first in range(0, len(taxa), size)]
    thread_map(lambda rows: _take(matrix, taxa[rows], taxa, result[rows]), strips)
    return result
