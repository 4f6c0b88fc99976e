"""The groups of the taxa, with their colours and the labels to show."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Groups:
    """A groups table matched to the taxa."""

    group: tuple[str | None, ...]  # for each taxon
    label: tuple[str | None, ...]  # for each taxon: the text to show in place of its name
    colours: dict[str, str]  # the user's own, by group, as typed
    taxon_colours: tuple[str | None, ...] | None = None  # as typed, for taxa without a group
