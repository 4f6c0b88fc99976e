"""Compiled kernels give the same answers whatever the state of Numba's cache."""

import errno
import importlib
import os
import sys

import numba
import pytest
from numba.core.caching import IndexDataCacheFile
from running import ROOT, call

HEAD = "from nnet_core._util.compiling import kernel\n"
OUTER = HEAD + "from toy_inner import STEP, inner\n@kernel\ndef outer(x): return inner(x) + STEP\n"
INNER = HEAD + "STEP = {step}\n@kernel\ndef inner(x): return {factor} * x\n"


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """Imports two small kernels anew, and gives outer(1) and whether it came from the cache."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "toy_outer.py").write_text(OUTER)

    def run(factor=2, step=10):
        (tmp_path / "toy_inner.py").write_text(INNER.format(factor=factor, step=step))
        importlib.invalidate_caches()
        outer = importlib.import_module("toy_outer").outer
        value = outer(1)
        del sys.modules["toy_outer"], sys.modules["toy_inner"]
        return value, bool(outer.stats.cache_hits)

    return run


def flip_one_bit(data):
    at = len(data) // 2
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


@pytest.mark.parametrize(
    ("files", "damage"),
    [
        ("*.nbi", lambda data: b""),
        ("*.nbi", lambda data: data[:-20]),
        ("*.nbc", lambda data: b""),
        ("*.nbc", flip_one_bit),
    ],
)
def test_a_damaged_file_is_written_again(toy, tmp_path, files, damage):
    assert toy() == (12, False)
    for file in tmp_path.rglob(files):
        file.write_bytes(damage(file.read_bytes()))
    assert [toy(), toy()] == [(12, False), (12, True)]


def test_a_change_in_another_file_is_noticed(toy):
    assert [toy(), toy(), toy(factor=3), toy(3, step=20)] == [
        (12, False),
        (12, True),
        (13, False),
        (23, False),
    ]


@pytest.mark.parametrize("write", ["_open_for_write", "_save_data"])
def test_a_full_disk_stops_nothing_and_leaves_no_old_code_in_use(toy, monkeypatch, write):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    assert toy() == (12, False)
    monkeypatch.setattr(IndexDataCacheFile, write, refuse)
    assert [toy(factor=3), toy(factor=3)] == [(13, False), (13, False)]


def test_no_kernel_may_reorder_its_arithmetic():
    sources = [path for path in (ROOT / "nnet_core").rglob("*.py") if "njit" in path.read_text()]
    assert [path.name for path in sources] == ["compiling.py"]


WEIGHTS = """
import numpy as np, nnet_core
points = np.random.default_rng(0).random((150, 6))
net = nnet_core.neighbor_net(abs(points[:, None] - points).sum(axis=2))
print(*(split.weight.hex() for split in net.splits), sep="\\n")
"""


def test_a_cold_cache_and_a_warm_one_give_the_same_bits(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    cold = call([sys.executable, "-c", WEIGHTS], env=environment).stdout
    written = {file: file.stat().st_mtime_ns for file in tmp_path.rglob("*.nbc")}
    warm = call([sys.executable, "-c", WEIGHTS], env=environment).stdout
    assert len(cold.split()) > 300
    assert cold == warm
    assert written == {file: file.stat().st_mtime_ns for file in tmp_path.rglob("*.nbc")} != {}
