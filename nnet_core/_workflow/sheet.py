"""Reading the two files that describe a study: a YAML config, and a sheet of data sets."""

from pathlib import Path
from typing import Any

import yaml

from nnet_core._read.tables import read_rows
from nnet_core._read.text import read_text
from nnet_core._util.errors import InputError


def read_sheet(path: Path) -> list[tuple[int, dict[str, str]]]:
    """The line number and the filled cells of each row below the header."""
    rows = read_rows(path)
    keys = [["_".join(cell.lower().replace("-", " ").split()) for cell in row] for _, row in rows]
    at = next((i for i, row in enumerate(keys) if "path" in row), None)
    if at is None:
        raise InputError(f"{path}: no row is a header with the columns name and path")
    header = keys[at]
    if twice := [key for key in header if key and header.count(key) > 1]:
        raise InputError(f"{path}, line {rows[at][0]}: the column {twice[0]} appears twice")

    entries = []
    for number, row in rows[at + 1 :]:
        if row[0].startswith("#"):
            continue
        cells = zip(header + [""] * len(row), row, strict=False)
        filled = [(k, cell) for k, cell in cells if cell and (cell != "NA" or k == "name")]
        if stray := [cell for key, cell in filled if not key]:
            raise InputError(f"{path}, line {number}: {stray[0]!r} is under no column name")
        entries.append((number, dict(filled)))
    if not entries:
        raise InputError(f"{path}: the sheet lists no data set")
    return entries


class _TextLoader(yaml.SafeLoader):
    """Keeps every value as typed, so that a name such as 007 or NO stays that name."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [(tag, regex) for tag, regex in resolvers if tag.endswith((":null", ":merge"))]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


class _UniqueKeysLoader(_TextLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if (name := str(key.value)) in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"{name} appears twice", problem_mark=key.start_mark
                )
            seen.add(name)
        return super().construct_mapping(node, deep)


def read_config(path: Path, unique_keys: bool = True) -> dict[str, Any]:
    try:
        config = yaml.load(read_text(path), _UniqueKeysLoader if unique_keys else _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: not valid YAML: {error.problem}") from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{path}: not a YAML file") from None
    if config is not None and not isinstance(config, dict):
        raise InputError(f"{path}: expected lines of the form `setting: value`")
    return config or {}
