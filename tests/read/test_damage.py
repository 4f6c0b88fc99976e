"""Broken, odd and oversized files give a result or our own error, and nothing else."""

import bz2
import gzip
import os
import subprocess
import sys
import zlib

import numpy as np
import pytest
from read.cases import CASES
from read.dialects import ENCODINGS, examples
from read.support import survive

from nnet_core._read.text import TextFile, read_text
from nnet_core._settings import limits as _limits
from nnet_core._util.errors import InputError

EXAMPLES = examples() | CASES
FOUND_BY_FUZZING = [
    b" \x1d 4\na 0 1\n",
    b"2 4\nHomo sapieACGT\nPan 2       ACGA\n   ACGA\n",
    b"CLUSTAL\n\na ACGT\n#b ACGA\n",
    b"8\xce",
    b'"",",1\nb,2\n',
    b"1 0\n1 1\n1 2\n",
    b">a\n0102\n\x1c>b\n1?-1\n",
    b">a\nGTTCCC\n>b\nG?TC-\x1cC\n",
    b"2 4\nHomo sapiens\tx  ACGT\nPan  ACGA\n",
]


def damaged(content, rng):
    at, to = sorted(rng.integers(len(content), size=2))
    noise = bytes(
        rng.choice(list(b"\n\t ,;.'\"[](){}#>=-0919eA\xff\0"), rng.integers(1, 4)).tolist()
    )
    lines = content.splitlines(keepends=True)
    line = rng.integers(len(lines))
    yield content[:at]
    yield content[:at] + content[to:]
    yield content[:at] + noise + content[at + rng.integers(3) :]
    yield b"".join(lines[:line] + lines[line + 1 :])
    yield b"".join(lines[: line + 1] + lines[line:])


@pytest.mark.parametrize("dialect", EXAMPLES)
def test_random_damage(dialect, tmp_path):
    rng = np.random.default_rng(zlib.crc32(dialect.encode()))
    for _ in range(2):
        for content in damaged(EXAMPLES[dialect].encode(), rng):
            survive(content, tmp_path / "input")


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_damage_to_the_encoding(encoding, tmp_path):
    rng = np.random.default_rng(0)
    for content in damaged(ENCODINGS[encoding](EXAMPLES["fasta"]), rng):
        survive(content, tmp_path / "input")


@pytest.mark.parametrize("content", FOUND_BY_FUZZING)
def test_what_fuzzing_found(content, tmp_path):
    survive(content, tmp_path / "input")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "the file is empty"),
        (
            gzip.compress(b">a\nACGT\n" * 99, mtime=0)[:-9],
            "the compressed data is damaged or cut short",
        ),
        (b"PK\x03\x04\x14\0", "a zip archive or a workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "expected text, found binary data"),
        (">a\nAC\n".encode("utf-16")[:-1], "its UTF-16 or UTF-32 is damaged"),
    ],
)
def test_what_is_not_text(content, message, refusal):
    assert message in refusal(content)


def test_what_is_not_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, message in (("absent", "no such file"), ("", "a folder"), ("pipe", "a pipe")):
        with pytest.raises(InputError, match=message):
            read_text(tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_characters_and_line_ends_may_straddle_pieces(encoding, write):
    source = TextFile(write("Ré€\r\nb\r\r\nñ".encode(encoding)), quiet=True)
    for size in range(4, 9):
        assert "".join(source.pieces(size)) == "Ré€\nb\n\nñ"


@pytest.mark.parametrize(
    "dialect", ["fasta", "phylip-strict", "nexus", "clustal", "stockholm", "mega", "csv", "vcf"]
)
@pytest.mark.parametrize(("limit", "message"), [("MAX_TAXA", "3 taxa"), ("MAX_CELLS", "cells")])
def test_every_format_keeps_the_limits(dialect, limit, message, refusal, monkeypatch):
    monkeypatch.setattr(_limits, limit, 3 if limit == "MAX_TAXA" else 143)
    monkeypatch.setattr("nnet_core._read.dendropy_readers.MOST_CHARACTERS", 0)
    assert "over the limit of" in (found := refusal(EXAMPLES[dialect]))
    assert message in found


def _bomb(compress, filler):
    return compress(b">a\n") + compress(filler * 2**22) * 2400


OVERSIZED = {
    "phylip-header": (lambda: b"900000000 10\na ACGTACGTAC\n", "limit of 20,000 taxa"),
    "matrix-header": (lambda: b"900000000\na 0\n", "limit of 20,000 taxa"),
    "nexus-header": (lambda: b"#NEXUS begin taxa; dimensions ntax=900000000;", "20,000 taxa"),
    "cells": (lambda: b"10000 900000000\na ACGT\n", "limit of 2,000,000,000 cells"),
    "comments": (lambda: b"#NEXUS\n" + b"[" * 200_000, "limit of 1,000 levels"),
    "brackets": (
        lambda: (
            b"#NEXUS begin data; dimensions ntax=1 nchar=1; matrix a "
            + b"(" * 200_000
            + b"A"
            + b")" * 200_000
            + b";"
        ),
        "limit of 1,000 levels",
    ),
    "sequences": (lambda: b"".join(b">s%d\nACGT\n" % i for i in range(30_000)), "20,000 taxa"),
    "wide-matrix": (lambda: (b"0.5," * 30_000 + b"\n") * 3, "limit of 20,000 taxa"),
    "gzip-bomb": (lambda: _bomb(gzip.compress, b"A"), "limit of 8 GiB after decompression"),
    "bzip2-bomb": (lambda: _bomb(bz2.compress, b"\n"), "limit of 8 GiB after decompression"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
@pytest.mark.parametrize("case", OVERSIZED)
def test_limits_hold_under_a_memory_cap(case, write):
    content, message = OVERSIZED[case]
    command = [sys.executable, "-m", "nnet_core", "check", write(content())]
    result = subprocess.run(
        ["sh", "-c", 'ulimit -v 4000000 && exec "$@"', "sh", *command],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert result.returncode == 2
    assert message in result.stderr
    assert result.stderr.count("\n") == 1
