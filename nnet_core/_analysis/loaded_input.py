"""An input file, read and filtered once, and then kept packed."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from nnet_core._analysis.provenance import Provenance
from nnet_core._analysis.recipe import input_recipe
from nnet_core._analysis.roster import Roster, regrouped
from nnet_core._kinds import KINDS, Kind, kind_of, kind_type
from nnet_core._model.groups import Groups
from nnet_core._settings import Settings
from nnet_core._store import archive
from nnet_core._util.errors import collected_warnings, naming


@dataclass(frozen=True)
class LoadedInput:
    data: Any  # of one of the kinds
    groups: Groups | None  # of the taxa of `data`
    roster: Roster
    provenance: Provenance

    @classmethod
    def read(
        cls, path: Path, settings: Settings, may_lack: Collection[str] = (), checksums: bool = True
    ) -> "LoadedInput":
        """The warnings are not shown, but kept in the provenance, as are the files' `checksums`."""
        from nnet_core._read import read_input

        with collected_warnings() as warnings:
            reading = read_input(path, settings, may_lack)
        provenance = Provenance(
            path.name,
            input_recipe(path, settings) if checksums else {},
            read_as=reading.read_as,
            description=reading.description,
        )
        return cls.of(
            reading.data,
            settings,
            provenance.after(settings, ("read",), warnings),
            path,
            may_lack=may_lack,
        )

    @classmethod
    def of(
        cls,
        data: Any,
        settings: Settings,
        provenance: Provenance,
        where: object = None,
        groups: Groups | None = None,
        may_lack: Collection[str] = (),
    ) -> "LoadedInput":
        """Filter data that are in memory. `groups` of their taxa take the place of the setting."""
        from nnet_core._filters import apply_filters

        roster = Roster(data.labels, kind_type(data).populations(data), data.labels)
        with collected_warnings() as warnings:
            groups = groups or roster.groups_of_taxa(settings)
            with naming(where):
                data, filtered = apply_filters(data, settings, groups, may_lack)
                groups = groups and regrouped(groups, roster.taxa, data.labels)
                tips = kind_of(data, settings, groups).labels
        roster = replace(roster, tips=tips, tips_are_groups=settings.level == "groups")
        provenance = replace(provenance, filtered=provenance.filtered | filtered)
        return cls(data, groups, roster, provenance.after(settings, ("filter",), warnings))

    def kind(self, settings: Settings) -> Kind:
        return kind_of(self.data, settings, self.groups)

    def groups_of_tips(self) -> Groups | None:
        return self.groups and self.roster.for_tips(self.groups, self.data.labels)

    def save(self, path: Path) -> None:
        kind = kind_type(self.data)
        values, arrays = kind.pack(self.data)
        meta = {
            "kind": kind.stored_as,
            "data": values,
            "groups": self.groups and self.groups.group,
            "roster": vars(self.roster),
            "record": vars(self.provenance),
        }
        archive.save(path, "input", meta, arrays)

    @classmethod
    def load(cls, path: Path) -> "LoadedInput":
        meta, arrays = archive.load(path, "input")
        data = KINDS[meta["kind"]].unpack(meta["data"], arrays)
        group = meta["groups"]
        groups = Groups(tuple(group), (None,) * len(group), {}) if group else None
        return cls(data, groups, Roster.of(meta["roster"]), Provenance(**meta["record"]))
