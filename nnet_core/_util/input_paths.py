"""From the INPUT arguments of a command to files, and from files to names of data sets."""

import glob
import re
from collections.abc import Iterable
from pathlib import Path

from nnet_core._util.errors import InputError

_HIDDEN = (".", "~$")  # the second is how Excel marks a workbook as open
_COMPRESSED = re.compile(r"\.(gz|bgz|bz2|xz)$", re.IGNORECASE)
_EXTENSION = re.compile(r"(?<=.)\.(?!\d+$)[A-Za-z0-9]{1,10}$")


def expand_inputs(arguments: Iterable[str]) -> list[Path]:
    """The files that the arguments name: each is a file, a folder of files or a glob."""
    files = []
    for argument in arguments:
        path = Path(argument)
        if path.exists():
            matches = [path]
        else:
            matches = [Path(match) for match in sorted(glob.glob(argument, recursive=True))]
        if not matches:
            what = "no file matches this pattern" if glob.has_magic(argument) else "no such file"
            raise InputError(f"{argument}: {what}")
        found = [file for match in matches for file in _files_of(match)]
        if not found:
            raise InputError(f"{argument}: the folder holds no files")
        files += found
    return list(dict.fromkeys(files))


def _files_of(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    return sorted(p for p in path.iterdir() if not p.is_dir() and not p.name.startswith(_HIDDEN))


def dataset_name(path: Path) -> str:
    """The file's name without its extensions, made safe for a folder.

    >>> dataset_name(Path("data/cyt b (v1.2).phy.gz"))
    'cyt_b__v1.2_'
    """
    stem = _EXTENSION.sub("", _COMPRESSED.sub("", path.name))
    name = re.sub(r"[^\w.-]", "_", stem)
    return name if name.strip(".") else "_"
