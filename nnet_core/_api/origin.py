"""Where data came from, so that `Network.write` can say it as the commands do.

The public objects hold only their data. What is known of their reading is kept here, for as long
as they live.
"""

import weakref
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from nnet_core._analysis.loaded_input import LoadedInput
from nnet_core._analysis.provenance import Provenance
from nnet_core._analysis.roster import Roster, regrouped
from nnet_core._api.given import given_groups
from nnet_core._kinds import kind_type
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.groups import Groups
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings, warn


@dataclass(frozen=True)
class Origin:
    """The default is that of data that nnet has not seen before."""

    settings: dict[str, Any] = field(default_factory=dict)  # of the reading, which still apply
    files: tuple[Path, ...] = ()  # that were read, and that no result may replace
    provenance: Provenance = field(default_factory=lambda: _IN_MEMORY)
    roster: Roster | None = None
    groups: Groups | None = None  # of the taxa that the data have
    checksum: int | None = None  # of a matrix, since its owner may change it

    def of_matrix(self, matrix: DistanceMatrix) -> "Origin":
        """Itself, unless the values or the names have changed since."""
        is_same = self.checksum is None or self.checksum == _checksum(matrix)
        return self if is_same else Origin(files=self.files)


_IN_MEMORY: Provenance = Provenance().after(Settings(), ("read", "filter"), [])
_UNKNOWN = Origin()
_ORIGINS: dict[int, Origin] = {}  # by the id of the data, or of a matrix's array


def _holder(data: Any) -> Any:
    return data.distances if isinstance(data, DistanceMatrix) else data


def _checksum(data: Any) -> int | None:
    if not isinstance(data, DistanceMatrix):
        return None
    return zlib.crc32(data.distances.tobytes(), zlib.crc32(ascii(data.labels).encode()))


def remember(loaded: LoadedInput, settings: Settings, files: Iterable[Path]) -> None:
    kept = settings.plain("read", "groups") | {"undefined": settings.undefined}
    origin = Origin(
        {
            name: value
            for name, value in kept.items()
            if getattr(settings, name) != getattr(Settings, name)
        },
        tuple(file.absolute() for file in files),
        loaded.provenance,
        loaded.roster,
        loaded.groups,
        _checksum(loaded.data),
    )
    _keep(loaded.data, origin)


def remember_groups(matrix: DistanceMatrix, groups: Groups | None, source: Origin) -> None:
    """Distances keep the groups of their data, and the files that no result may replace."""
    checksum = _checksum(matrix) if groups else None
    _keep(matrix, Origin(files=source.files, groups=groups, checksum=checksum))


def _keep(data: Any, origin: Origin) -> None:
    holder = _holder(data)
    _ORIGINS[id(holder)] = origin
    weakref.finalize(holder, _ORIGINS.pop, id(holder), None)


def origin_of(data: Any) -> Origin:
    return _ORIGINS.get(id(_holder(data)), _UNKNOWN)


def load(data: Any, origin: Origin, settings: Settings, values: Mapping[str, Any]) -> LoadedInput:
    """The data under the filters and the groups of a call, whose keywords are `values`.

    The warnings of this step are shown. Those of the reading have been shown before.
    """
    before = origin.provenance
    if twice := [name for name in before.filtered if name in values]:
        raise InputError(f"the data were already filtered with {twice[0]} when they were read")
    roster = origin.roster or Roster(data.labels, kind_type(data).populations(data), data.labels)
    with collected_warnings() as warnings:
        groups = given_groups(values, settings, roster.taxa)
    groups = regrouped(groups, roster.taxa, data.labels) if groups else origin.groups
    provenance = replace(before, warnings=before.warnings + warnings)
    loaded = LoadedInput.of(data, settings, provenance, groups=groups)
    for text in loaded.provenance.warnings[len(before.warnings) :]:
        warn(text)
    used = loaded.provenance.settings | {name: before.settings[name] for name in before.filtered}
    return replace(
        loaded,
        roster=replace(loaded.roster, taxa=roster.taxa, populations=roster.populations),
        provenance=replace(loaded.provenance, settings=used),
    )
