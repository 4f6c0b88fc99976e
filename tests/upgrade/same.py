"""Whether new results hold all that old ones held."""

import gzip
import json
import re

import pytest

_NUMBER = r"(-?\d+\.?\d*(?:e[-+]?\d+)?)"


def assert_holds(new, old, where):
    """JSON values: a mapping may have gained keys, and a number may differ by 1e-9."""
    if isinstance(old, dict):
        for key in old.keys() - {"versions", "warnings"}:
            assert_holds(new[key], old[key], f"{where}: {key}")
    elif isinstance(old, list):
        assert len(new) == len(old), where
        for i, (ours, theirs) in enumerate(zip(new, old, strict=True)):
            assert_holds(ours, theirs, f"{where}: {i}")
    elif isinstance(old, float):
        assert new == pytest.approx(old, rel=1e-9, abs=1e-9), where
    else:
        assert new == old, where


def _words_and_numbers(text):
    return [float(part) if i % 2 else part for i, part in enumerate(re.split(_NUMBER, text))]


def _rows(file):
    content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
    return [list(map(_words_and_numbers, row.split("\t"))) for row in content.decode().splitlines()]


def _nexus_splits(file):
    """The cycle, and each split's members, weight and support.

    The support of a terminal split is left out, since release 0.1.0 wrote 0 for some.
    """
    block = file.read_text().split("BEGIN SPLITS;")[1].split("END;")[0]
    rows = re.findall(r"(?m)^\[\d+\]\t(.*)\t(.*),$", block)
    assert len(rows) == int(re.search(r"nsplits=(\d+)", block)[1])
    cycle = re.search(r"CYCLE ([\d ]+);", block)[1]
    splits = [[side, *map(float, numbers.split())] for numbers, side in rows]
    return [cycle, [split if " " in split[0] else split[:2] for split in splits]]


def assert_same_results(new, old):
    """Compare every file in the folder `old`. Returns how many there were."""
    files = [
        file
        for file in sorted(old.rglob("*"))
        if file.is_file()
        and file.relative_to(old).parts[0] not in ("intermediate", "logs", ".snakemake")
    ]
    for theirs in files:
        where = theirs.relative_to(old)
        ours = new / where
        assert ours.is_file(), where
        if theirs.suffix == ".json":
            assert_holds(*(json.loads(file.read_text()) for file in (ours, theirs)), where)
        elif theirs.suffix in (".tsv", ".gz"):  # new columns come last
            expected = _rows(theirs)
            assert_holds([row[: len(expected[0])] for row in _rows(ours)], expected, where)
        elif theirs.suffix == ".nex":
            assert_holds(_nexus_splits(ours), _nexus_splits(theirs), where)
        elif theirs.suffix == ".nwk":
            assert_holds(*(_words_and_numbers(file.read_text()) for file in (ours, theirs)), where)
    return len(files)
