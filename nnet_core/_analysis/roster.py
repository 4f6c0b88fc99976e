"""Who is in a data set: enough to find the groups of a network's tips without the data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from nnet_core._model.groups import Groups
from nnet_core._settings import Settings


@dataclass(frozen=True)
class Roster:
    taxa: tuple[str, ...]  # as read, before the filters
    populations: tuple[str | None, ...] | None  # of those taxa, where the file itself has them
    tips: tuple[str, ...]  # of the network
    tips_are_groups: bool = False

    @classmethod
    def of(cls, stored: dict[str, Any]) -> "Roster":
        populations = tuple(stored["populations"]) if stored["populations"] else None
        return cls(
            tuple(stored["taxa"]), populations, tuple(stored["tips"]), stored["tips_are_groups"]
        )

    def groups_of_taxa(self, settings: Settings) -> Groups | None:
        """From the groups table, or else from the file's own populations."""
        if settings.groups:
            from nnet_core._read.groups import read_groups

            return read_groups(settings.groups, self.taxa, settings)
        return Groups(self.populations, (None,) * len(self.taxa), {}) if self.populations else None

    def groups_of_tips(self, settings: Settings) -> Groups | None:
        groups = self.groups_of_taxa(settings)
        return groups and self.for_tips(groups, self.taxa)

    def for_tips(self, groups: Groups, taxa: Sequence[str]) -> Groups:
        """Turn the groups of these taxa into those of the tips."""
        if self.tips_are_groups:
            return Groups(self.tips, (None,) * len(self.tips), groups.colours)
        return regrouped(groups, taxa, self.tips)


def regrouped(groups: Groups, taxa: Sequence[str], others: Sequence[str]) -> Groups:
    """The groups of `taxa`, for another list of names. A new name has no group."""

    def pick(column: tuple[str | None, ...]) -> tuple[str | None, ...]:
        return tuple(map(dict(zip(taxa, column, strict=True)).get, others))

    own_colours = groups.taxon_colours and pick(groups.taxon_colours)
    return Groups(pick(groups.group), pick(groups.label), groups.colours, own_colours)


def merged(tables: Sequence[Groups]) -> Groups:
    """Several groupings of the same taxa as one. The first that knows a taxon counts."""

    def first(columns: list[tuple[str | None, ...]]) -> tuple[str | None, ...]:
        return tuple(next(filter(None, cells), None) for cells in zip(*columns, strict=True))

    return Groups(
        first([one.group for one in tables]),
        first([one.label for one in tables]),
        {group: colour for one in reversed(tables) for group, colour in one.colours.items()},
        first([one.taxon_colours for one in tables if one.taxon_colours]) or None,
    )
