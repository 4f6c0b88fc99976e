"""Files between stages: a zip of `meta.json` and NumPy arrays, which `numpy.load` opens too.

Nothing is pickled, and the zip's checksums show any damage.
"""

import json
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core._store.versions import upgraded, versioned
from nnet_core._util.errors import InputError
from nnet_core._util.files import whole_file

Arrays = Mapping[str, np.ndarray]


class DamagedError(InputError):
    pass


def save(path: Path, format: str, meta: dict[str, Any], arrays: Arrays) -> None:
    with whole_file(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        text = json.dumps(versioned(format, meta))
        archive.writestr(zipfile.ZipInfo("meta.json"), text)
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as file:
                np.save(file, array, allow_pickle=False)


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                yield archive
        except (InputError, MemoryError):
            raise
        except Exception as error:  # zipfile and NumPy have a dozen ways to refuse
            raise DamagedError(f"{path} is damaged ({error}): run again to replace it") from None


def _meta(archive: zipfile.ZipFile, format: str, path: Path) -> dict[str, Any]:
    return upgraded(format, json.loads(archive.read("meta.json")), path)


def load_meta(path: Path, format: str) -> dict[str, Any]:
    with _opened(path) as archive:
        return _meta(archive, format, path)


def load(path: Path, format: str, prefix: str = "") -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """The meta data, and the arrays whose names start with `prefix`, less that prefix."""
    with _opened(path) as archive:
        meta, arrays = _meta(archive, format, path), {}
        for name in archive.namelist():
            if name.startswith(prefix) and name.endswith(".npy"):
                with archive.open(name) as file:
                    arrays[name[len(prefix) : -4]] = np.lib.format.read_array(file)
                    file.read()  # the checksum is compared at the end
        return meta, arrays


def verify(path: Path) -> None:
    """Raise DamagedError unless every byte is as it was written."""
    status = path.stat()
    _verify_once(path, status.st_ino, status.st_size, status.st_ctime_ns)


@cache
def _verify_once(path: Path, *state: int) -> None:
    with _opened(path) as archive:
        if name := archive.testzip():
            raise ValueError(f"bad checksum of {name}")


def prefixed(prefix: str, arrays: Arrays) -> dict[str, np.ndarray]:
    return {prefix + name: array for name, array in arrays.items()}


def under(prefix: str, arrays: Arrays) -> dict[str, np.ndarray]:
    return {name[len(prefix) :]: a for name, a in arrays.items() if name.startswith(prefix)}
