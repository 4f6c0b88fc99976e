"""Numba's cache of compiled kernels, changed so that no fault in it can stop or mislead a run.

A file that is missing, damaged or out of date counts as absent, and one that cannot be written is
not written: the kernel is then compiled in memory. This is the only module that uses Numba's
private parts.
"""

import gc
import hashlib
import pickle
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

_CONSTANTS = (int, float, bytes, str, tuple, np.generic, np.dtype, np.ndarray)
_COMMON = b"".join(Path(__file__).with_name(f).read_bytes() for f in ("compiling.py", "lanes.py"))
_SOURCES: dict[str, bytes] = {}  # the files that hold kernels, as they were when imported


def keep_compiled(kernel: Any) -> None:
    """Store the kernel's machine code beside its source, or else in the user's cache folder."""
    source = kernel.py_func.__code__.co_filename
    _SOURCES[source] = Path(source).read_bytes()
    kernel._cache = _KernelCache(kernel.py_func)
    kernel.compile = _without_collecting()(kernel.compile)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Compiling makes many objects, and searching them for garbage takes a tenth of its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class _KernelCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self._cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba would first import its whole compiler, which takes longer than a small job."""
        with suppress(Exception):
            rtsys.initialize(context)
            if (compiled := self._load_overload(signature, context)) is not None:
                return compiled
        context.refresh()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        """Numba itself would notice a change only in the kernel's own file."""
        ingredients = _COMMON + b"".join(_ingredients(self._py_func, set()))
        types = [(argument, getattr(argument, "fields", ())) for argument in signature]
        return str(types), codegen.magic_tuple(), hashlib.sha256(ingredients).digest()


def _ingredients(function: Any, seen: set[Any]) -> Iterator[bytes]:
    """All that is compiled into a kernel: its source, its constants and the kernels it calls."""
    seen.add(function)
    yield _SOURCES[function.__code__.co_filename]
    named = [function.__globals__.get(name) for name in function.__code__.co_names]
    for value in named + [cell.cell_contents for cell in function.__closure__ or ()]:
        value = getattr(value, "_fields", value) if isinstance(value, type) else value
        if isinstance(value, _CONSTANTS):
            yield value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode()
        elif called := getattr(value, "py_func", None):
            yield called.__qualname__.encode()
            if called not in seen:
                yield from _ingredients(called, seen)


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Each data file holds a checksum of its key and its code.

    Damaged machine code would crash the process. And the index can name the wrong data file, if
    the disk became full between the two writes, or if two jobs wrote at the same time.
    """

    def save(self, key: Any, compiled: Any) -> None:
        code = dumps(compiled)
        super().save(key, (self._checksum(key, code), code))

    def load(self, key: Any) -> Any:
        checksum, code = super().load(key) or (None, b"")
        return pickle.loads(code) if checksum == self._checksum(key, code) else None

    def _checksum(self, key: Any, code: bytes) -> bytes:
        return hashlib.sha256(repr((self._version, key)).encode() + code).digest()

    def _load_index(self) -> dict[Any, str]:
        with suppress(Exception):
            return dict(super()._load_index())
        return {}
