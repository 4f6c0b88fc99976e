"""The history of a result, which grows with every stage."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from nnet_core._analysis.recipe import Recipe
from nnet_core._settings import FILE_SETTINGS, Settings


@dataclass(frozen=True)
class Provenance:
    input: str | None = None  # the file's name; None for data that were made in memory
    recipe: Recipe = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)  # with files by name alone
    warnings: list[str] = field(default_factory=list)
    read_as: str | None = None
    description: str | None = None  # one line on what the file was taken for
    filtered: dict[str, Any] = field(default_factory=dict)

    def after(
        self, settings: Settings, stages: tuple[str, ...], warnings: list[str]
    ) -> "Provenance":
        named = {
            name: Path(value).name if name in FILE_SETTINGS and value else value
            for name, value in settings.plain(*stages).items()
        }
        return replace(self, settings=self.settings | named, warnings=self.warnings + warnings)
