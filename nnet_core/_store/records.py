"""Small JSON files that nnet keeps for itself."""

import json
from pathlib import Path

from nnet_core._store.versions import Values, upgraded, versioned
from nnet_core._util.files import write_text


def save_record(path: Path, format: str, values: Values) -> None:
    write_text(path, json.dumps(versioned(format, values), indent=1) + "\n")


def load_record(path: Path, format: str) -> Values:
    """The values, or none at all if the file is absent or damaged."""
    try:
        values = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    is_record = isinstance(values, dict) and "format_version" in values
    return upgraded(format, values, path) if is_record else {}
