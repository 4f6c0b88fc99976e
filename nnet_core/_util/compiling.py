"""Compiling the inner loops.

No kernel may let the compiler reorder or fuse its arithmetic (Numba's `fastmath`). A kernel is
optimised again inside each kernel that calls it, and which of the copies runs depends on what was
compiled in this process and what was loaded. Only exact rules give every copy the same digits.

Loops that should use vector instructions count in `unsigned`: Numba checks a signed index for a
negative value, which defeats the vectoriser.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba
import numpy as np
from numba.extending import intrinsic

from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.threads import MANY_TAXA, thread_map

Function = TypeVar("Function", bound=Callable[..., Any])

unsigned: Callable[[int], int] = np.uint64  # type: ignore[assignment]
# For a constant that is passed to a kernel, which Numba would otherwise compile for that value.
signed: Callable[[int], int] = np.int64  # type: ignore[assignment]


def _compiler(**options: Any) -> Callable[[Function], Function]:
    def compile_lazily(function: Function) -> Function:
        common = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
        compiled = numba.njit(function, **common, **options)
        # Without a folder that can be written, each process compiles for itself. So it does with
        # a Numba whose private parts have changed.
        with suppress(Exception):
            from nnet_core._util.kernel_cache import keep_compiled

            keep_compiled(compiled)
        return compiled

    return compile_lazily


kernel = _compiler(fastmath=False)  # if it were not set, a kernel would take its caller's
# For finite numbers only, which lets minima and maxima use vector instructions. No digit changes.
vector_kernel = _compiler(fastmath={"nnan", "ninf", "nsz"})
# Quicker to compile and to call. But only kernels may call these, and they cannot make arrays.
inner_kernel = _compiler(fastmath=False, no_cpython_wrapper=True, _nrt=False)
# For a line or two that other kernels call: it is copied into them, and not compiled by itself.
inline_kernel = _compiler(fastmath=False, inline="always")


def _typed_pointer(_: Any, array: Any, start: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.gep(first_element(context, builder, array, arguments[0]), [arguments[1]])

    return numba.types.CPointer(array.dtype)(array, numba.int64), build


def first_element(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    """For writers of intrinsics: the address of an array's data, or of a `pointer`'s."""
    if isinstance(kind, numba.types.CPointer):
        return array
    if kind.layout != "C":
        raise TypeError("the array must be contiguous")
    return context.data_model_manager[kind].get(builder, array, "data")


# `pointer(array, start)` is `array[start:]` without a length, slices or negative indices. It takes
# half as long to compile, and is quicker to read. It does not keep the array alive, so a kernel
# may use it only on an array that it was given. The array holds numbers, and not booleans.
pointer = intrinsic(_typed_pointer)


@kernel
def _take(matrix: Floats, rows: Ints, taxa: Ints, result: Floats) -> None:
    for i in range(len(rows)):
        row = matrix[rows[i]]
        for j in range(len(taxa)):
            result[i, j] = row[unsigned(taxa[j])]


def submatrix(matrix: Floats, taxa: Ints) -> Floats:
    """A copy of the rows and columns `taxa`, in that order."""
    result, taxa = np.empty((len(taxa), len(taxa))), np.ascontiguousarray(taxa, np.int64)
    if len(taxa) < MANY_TAXA:
        _take(matrix, taxa, taxa, result)
    else:
        strips = [slice(first, first + 512) for first in range(0, len(taxa), 512)]
        thread_map(lambda rows: _take(matrix, taxa[rows], taxa, result[rows]), strips)
    return result
