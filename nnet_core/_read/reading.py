"""What was read from a file, and what the file was taken for."""

from typing import Any, NamedTuple


class Reading(NamedTuple):
    data: Any  # the data of some kind, with its taxa in the code-point order of their names
    read_as: str  # a value of the setting `format`
    description: str  # one line with the format, the counts and the first names
