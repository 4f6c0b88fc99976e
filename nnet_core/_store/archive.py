"""Files between stages: a zip of `meta.json` and NumPy arrays, which `numpy.load` opens too.

Nothing is pickled, and the zip's checksums show any damage.
"""

import json
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core._util.errors import InputError
from nnet_core._util.files import whole_file

FORMAT_VERSION = 1  # of everything that nnet stores: these files, configs and summary.json
Arrays = Mapping[str, np.ndarray]


class DamagedError(InputError):
    pass


def check_version(version: object, where: object) -> None:
    if str(version) != str(FORMAT_VERSION):
        raise InputError(
            f"{where} has format version {version}, and this nnet reads version {FORMAT_VERSION}: "
            "upgrade nnet"
        )


def save(path: Path, meta: Mapping[str, Any], arrays: Arrays) -> None:
    with whole_file(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        text = json.dumps({"format_version": FORMAT_VERSION, **meta})
        archive.writestr(zipfile.ZipInfo("meta.json"), text)
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as file:
                np.save(file, array, allow_pickle=False)


@contextmanager
def _opened(path: Path) -> Iterator[tuple[dict[str, Any], zipfile.ZipFile]]:
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                meta = json.loads(archive.read("meta.json"))
                check_version(meta["format_version"], path)
                yield meta, archive
        except (InputError, MemoryError):
            raise
        except Exception as error:  # zipfile and NumPy have a dozen ways to refuse
            raise DamagedError(f"{path} is damaged ({error}): run again to replace it") from None


def load(path: Path, prefix: str = "") -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """The meta data, and the arrays whose names start with `prefix`, less that prefix."""
    with _opened(path) as (meta, archive):
        arrays = {}
        for name in archive.namelist():
            if name.startswith(prefix) and name.endswith(".npy"):
                with archive.open(name) as file:
                    arrays[name[len(prefix) : -4]] = np.lib.format.read_array(file)
                    file.read()  # the checksum is compared at the end
        return meta, arrays


def verify(path: Path) -> dict[str, Any]:
    """The meta data of a file whose every byte is sound."""
    with _opened(path) as (meta, archive):
        if name := archive.testzip():
            raise ValueError(f"bad checksum of {name}")
        return meta


def prefixed(prefix: str, arrays: Arrays) -> dict[str, np.ndarray]:
    return {prefix + name: array for name, array in arrays.items()}


def under(prefix: str, arrays: Arrays) -> dict[str, np.ndarray]:
    return {name[len(prefix) :]: a for name, a in arrays.items() if name.startswith(prefix)}
