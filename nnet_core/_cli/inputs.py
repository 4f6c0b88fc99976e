"""Which of the files that the arguments name are data sets."""

from collections.abc import Sequence
from pathlib import Path

from nnet_core._settings import Settings


def without_companions(paths: Sequence[Path], settings: Settings) -> list[Path]:
    """Leave out the files that are read with another one, such as the .bim and .fam of a .bed."""
    from nnet_core._read import companion_files

    companions: set[Path] = set()
    for path in sorted(paths) if len(paths) > 1 else ():
        if path.resolve() not in companions:
            companions |= {file.resolve() for file in companion_files(path, settings)}
    return [path for path in paths if path.resolve() not in companions]
