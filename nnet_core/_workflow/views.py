"""Stored views of networks, so that a new way of drawing computes nothing again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from nnet_core._analysis.recipe import digest
from nnet_core._analysis.roster import Roster, merged, regrouped
from nnet_core._conflict import TestResults
from nnet_core._model.conflict import Conflict
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings import Settings
from nnet_core._store import archive
from nnet_core._util.errors import collected_warnings


def save_views(
    path: Path,
    views: Mapping[str, NetworkView],
    rosters: Mapping[str, Roster],
    meta: dict[str, Any],
    arrays: archive.Arrays,
) -> None:
    """The groups are not stored: they are read when the views are drawn, by way of `rosters`."""
    described, arrays = {}, dict(arrays)
    for stem, view in views.items():
        own = archive.prefixed("splits.", vars(view.splits))
        own |= {name: a for name in ("support", "in_tree") if (a := vars(view)[name]) is not None}
        arrays |= archive.prefixed(f"{stem}.", own)
        described[stem] = {
            "prefix": f"{stem}.",
            "labels": view.labels,
            "support_name": view.support_name,
            "conflicts": [vars(conflict) for conflict in view.conflicts],
        }
    stored_rosters = {name: vars(roster) for name, roster in rosters.items()}
    archive.save(path, "view", meta | {"views": described, "rosters": stored_rosters}, arrays)


def conflicts_of(stored: Sequence[dict[str, Any]]) -> tuple[Conflict, ...]:
    return TestResults.of({"conflicts": stored}).conflicts


def load_views(
    meta: dict[str, Any],
    arrays: archive.Arrays,
    tables: Sequence[Path],
    members: Mapping[str, Settings],
) -> dict[str, NetworkView]:
    """The groups come from `tables`, matched to all tips, and from each roster's own settings."""
    views = {}
    for stem, about in meta["views"].items():
        own = archive.under(about["prefix"], arrays)
        views[stem] = NetworkView(
            tuple(about["labels"]),
            SplitSystem(**archive.under("splits.", own)),
            own.get("support"),
            about["support_name"],
            own.get("in_tree"),
            conflicts=conflicts_of(about["conflicts"]),
        )
    if not views:
        return views
    sources = [(Roster.of(stored), members[name]) for name, stored in meta["rosters"].items()]
    groups = _groups(views["network"].labels, tables, sources)
    return {stem: replace(view, groups=groups) for stem, view in views.items()}


def _groups(
    labels: tuple[str, ...], tables: Sequence[Path], sources: list[tuple[Roster, Settings]]
) -> Groups | None:
    found = []
    with collected_warnings():  # each data set has had them
        for table in tables:
            from nnet_core._read.groups import read_groups

            found.append(read_groups(table, labels))
        for roster, settings in dict.fromkeys(sources):
            if groups := roster.groups_of_tips(settings):
                found.append(regrouped(groups, roster.tips, labels))
    return merged(found) if found else None


def groups_digest(roster: Roster, settings: Settings) -> str:
    """Of all that the tables and the summary take from the groups: no colour and no label."""
    with collected_warnings() as warnings:
        groups = roster.groups_of_tips(settings)
    return digest([groups and groups.group, warnings])
