"""A call's keywords as settings. A cycle, a tree or groups may be a value in place of a file."""

import os
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from nnet_core._model.groups import Groups
from nnet_core._model.taxon_names import TaxonNames
from nnet_core._model.tree import Guide
from nnet_core._read.groups import read_groups
from nnet_core._read.guides import guide_from_labels, guide_from_newick, read_guide
from nnet_core._settings import SETTINGS, Settings
from nnet_core._util.errors import InputError, short_list, warn

GIVEN = Path("(given)")  # stands for the file, where a setting comes as a value
_DEFAULTS = Settings()


def given_settings(
    function: str, values: Mapping[str, Any], keywords: type, earlier: Mapping[str, Any] = {}
) -> Settings:
    """`keywords` has those that the function takes. `earlier` ones apply unless they are given."""
    if not values and not earlier:
        return _DEFAULTS
    if unused := sorted((values.keys() & SETTINGS.keys()) - keywords.__annotations__.keys()):
        raise InputError(f"{function} has no use for the setting {unused[0]}")
    inline = {name: GIVEN for name, value in values.items() if _is_inline(name, value)}
    if "groups" in values:  # an earlier column belongs to an earlier table
        earlier = {**earlier, "group_column": None}
    return Settings.of({**earlier, **values, **inline})


def _is_inline(name: str, value: Any) -> bool:
    if name == "tree":
        return isinstance(value, str) and "(" in value and value.rstrip().endswith(";")
    return name in ("cycle", "groups") and not isinstance(value, str | os.PathLike | None)


def given_guide(values: Mapping[str, Any], settings: Settings, labels: tuple[str, ...]) -> Guide:
    if settings.cycle == GIVEN:
        if not hasattr(values["cycle"], "__iter__"):
            raise InputError("cycle must be a file, or a list of the names of the taxa")
        return guide_from_labels([str(label) for label in values["cycle"]], labels)
    if settings.tree == GIVEN:
        return guide_from_newick(values["tree"], labels)
    return read_guide(settings, labels)


def given_groups(
    values: Mapping[str, Any], settings: Settings, labels: Sequence[str]
) -> Groups | None:
    """The groups that this call gives, if any."""
    if not settings.groups or not values.keys() & {"groups", "group_column"}:
        return None
    if settings.groups != GIVEN:
        return read_groups(settings.groups, labels, settings)
    if settings.group_column:
        raise InputError("group_column chooses a column of a file, and these groups are a mapping")
    mapping = values.get("groups")
    pairs = dict(mapping.items()) if mapping is not None and hasattr(mapping, "items") else None
    if pairs is None or any(map(_is_several, pairs.values())):
        raise InputError(
            "groups must be a file, or a mapping from each taxon to its group, such as "
            "{'ash': 'north'}"
        )
    return _groups_of({str(taxon): _name(group) for taxon, group in pairs.items()}, labels)


def _groups_of(mapping: dict[str, str | None], labels: Sequence[str]) -> Groups:
    taxa = dict(zip(mapping, TaxonNames(labels).match(list(mapping)), strict=True))
    found = {taxon: mapping[name] for name, taxon in taxa.items() if taxon is not None}
    if mapping and not found:
        raise InputError(f"no key of groups names a taxon; the keys are {short_list(mapping, 4)}")
    if strangers := [name for name, taxon in taxa.items() if taxon is None]:
        warn(f"these keys of groups match no taxon: {short_list(strangers)}")
    return Groups(tuple(map(found.get, range(len(labels)))), (None,) * len(labels), {})


def _is_several(value: Any) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str)


def _name(group: Any) -> str | None:
    """A table has NaN or NA where a taxon has no group, and then writes group 1 as 1.0."""
    if isinstance(group, float) and group.is_integer():
        group = int(group)
    absent = not isinstance(group, str) and str(group) in ("None", "nan", "<NA>")
    return None if absent else str(group).strip() or None
