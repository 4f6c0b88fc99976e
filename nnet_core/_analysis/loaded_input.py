"""An input file, read once and then kept packed."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._settings import FILE_SETTINGS, Settings
from nnet_core._store import archive
from nnet_core._util.errors import collected_warnings
from nnet_core._workflow.stamps import Recipe, ingredients, sha256


@dataclass(frozen=True)
class Provenance:
    """The history of a result, which grows with every stage."""

    input: str
    recipe: Recipe
    settings: dict[str, Any]  # all of them, with files by name alone
    warnings: list[str]

    def after(
        self, settings: Settings, stages: tuple[str, ...], warnings: list[str]
    ) -> "Provenance":
        named = {
            name: Path(value).name if name in FILE_SETTINGS and value else value
            for name, value in settings.plain(*stages).items()
        }
        recipe = self.recipe | ingredients(settings, *stages)
        return Provenance(self.input, recipe, self.settings | named, self.warnings + warnings)


@dataclass(frozen=True)
class LoadedInput:
    data: Alignment | DistanceMatrix
    provenance: Provenance

    @classmethod
    def read(cls, path: Path, settings: Settings, may_lack: Collection[str] = ()) -> "LoadedInput":
        from nnet_core._read import read

        with collected_warnings() as warnings:
            data = read(path, settings, may_lack)
        provenance = Provenance(path.name, {"input_sha256": sha256(path)}, {}, [])
        return cls(data, provenance.after(settings, ("read",), warnings))

    def save(self, path: Path) -> None:
        meta: dict[str, Any] = {"record": vars(self.provenance)}
        arrays: archive.Arrays
        if isinstance(self.data, Alignment):
            meta["alignment"], arrays = self.data.pack()
        else:
            meta["labels"], arrays = self.data.labels, {"distances": self.data.distances}
        archive.save(path, meta, arrays)

    @classmethod
    def load(cls, path: Path) -> "LoadedInput":
        meta, arrays = archive.load(path)
        provenance = Provenance(**meta["record"])
        if "alignment" in meta:
            return cls(Alignment.unpack(meta["alignment"], arrays), provenance)
        return cls(DistanceMatrix(arrays["distances"], tuple(meta["labels"])), provenance)
