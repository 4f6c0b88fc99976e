"""A folder of results, which may hold a user's files too. nnet removes only what it made."""

import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nnet_core._store.recognise import looks_like_a_result, unlisted_results
from nnet_core._store.records import load_record, save_record
from nnet_core._util.errors import InputError, warn
from nnet_core._util.files import sha256

FILE_LIST = ".nnet-files"


class ResultFolder:
    """A list holds the checksum of each file that nnet made. The `inputs` are never touched."""

    def __init__(
        self, folder: Path, inputs: Iterable[Path | None] = (), file_list: Path | None = None
    ) -> None:
        self.folder, self._list = folder, file_list or folder / FILE_LIST
        self._inputs = [path for path in inputs if path and path.exists()]
        self.written: list[Path] = []

    def refuse_to_replace(self, names: Iterable[str]) -> None:
        """Say early, before long work, that one of these results could not be written."""
        made = self._made()
        for name in names:
            self._check(self.folder / name, made.get(name, []))

    @contextmanager
    def writing(self, is_outdated: Callable[[str], bool] = lambda name: True) -> Iterator[Path]:
        """Yield an empty folder to write in. If the block ends well, its files move here.

        Then the earlier results go that were not written again, if `is_outdated(name)`.
        """
        new_folders = [path for path in (self.folder, *self.folder.parents) if not path.exists()]
        scratch = self.folder / f".results.{secrets.token_hex(4)}.part"
        try:
            scratch.mkdir(parents=True)
            yield scratch
            self._publish(sorted(scratch.iterdir()), is_outdated)
        except OSError as error:
            if error.filename:
                error.filename = str(error.filename).replace(str(scratch), str(self.folder))
            raise
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            if new_folders and not self.written:
                with suppress(OSError):
                    self.folder.rmdir()

    def _made(self) -> dict[str, list[str]]:
        """By name, the checksums that the file may have if it is still nnet's."""
        if record := load_record(self._list, "file list"):
            return {name: own for name, own in record["files"].items() if name == Path(name).name}
        return {name: [sha256(self.folder / name)] for name in unlisted_results(self.folder)}

    def _is_input(self, file: Path) -> bool:
        return file.exists() and any(file.samefile(path) for path in self._inputs)

    def _check(self, file: Path, checksums: list[str]) -> None:
        if self._is_input(file):
            raise InputError(
                f"{file} is an input, and a result would replace it: choose another -o"
            )
        if not file.exists() or looks_like_a_result(file):
            return
        if not file.is_file() or (file.stat().st_size and sha256(file) not in checksums):
            raise InputError(
                f"{file} is not as nnet made it, and a result would replace it: "
                "move it, or choose another -o"
            )

    def _publish(self, files: list[Path], is_outdated: Callable[[str], bool]) -> None:
        made = self._made()
        new = {file.name: [sha256(file)] for file in files}
        either = made | {name: own + made.get(name, []) for name, own in new.items()}
        for name in new:
            self._check(self.folder / name, either[name])
        save_record(self._list, "file list", {"files": either})  # true wherever a kill comes

        for name in [name for name in made if name not in new and is_outdated(name)]:
            self._remove(self.folder / name, made.pop(name))
        for file in files:
            os.replace(file, self.folder / file.name)
            self.written.append(self.folder / file.name)
        save_record(self._list, "file list", {"files": dict(sorted((made | new).items()))})

    def _remove(self, file: Path, checksums: list[str]) -> None:
        if not file.is_file() or self._is_input(file):
            return
        if sha256(file) in checksums:
            file.unlink()
        else:
            warn(f"{file.name} was changed after nnet made it, so it stays; it is not of this run")
