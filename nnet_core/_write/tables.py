"""The one way in which tables are written."""

import csv
import gzip
import io
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core._util.files import whole_file

_FORMULA = re.compile(r"'*[=+\-@]")


def cell(value: Any) -> str:
    """
    >>> [cell(value) for value in ("=1+1", -0.25, None, True, 1 / 3)]
    ["'=1+1", '-0.25', 'NA', 'true', '0.333333333333']
    """
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if value is None or math.isnan(value):
        return "NA"
    return f"{value + 0:.12g}"


def line(row: Iterable[Any]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\r\n").writerow(map(cell, row))
    return text.getvalue()[:-2] + "\n"  # with CRLF as its line end, csv quotes both characters


def write_table(path: Path, header: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
    """A path that ends in .gz is compressed, with no name or time in its header."""
    with whole_file(path) as scratch, scratch.open("wb") as raw:
        file = gzip.GzipFile("", "wb", 6, raw, mtime=0) if path.suffix == ".gz" else raw
        with file:
            file.write(line(header).encode())
            for row in rows:
                file.write(line(row).encode())
