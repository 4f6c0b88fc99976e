import io

import numpy as np
import pytest
from running import table

import nnet_core
from nnet_core._analysis.analyse import write_distances
from nnet_core._util.files import whole_file
from nnet_core._write.matrix import write_matrix
from nnet_core._write.tables import write_table

NAMES = ("=1+1", "+a", "-b", "@c", "'=d", "'e", 'say "hi"', "a\tb", "x,y;z", "語言", "NA", "007")


def test_names_read_back_exactly(tmp_path):
    labels = tuple(sorted(NAMES))
    write_distances(tmp_path / "d.tsv", labels, 1 - np.eye(len(labels)))
    assert nnet_core.read_distances(tmp_path / "d.tsv").labels == labels


def test_no_cell_starts_a_formula(tmp_path):
    write_table(tmp_path / "t.tsv", ["name", "x"], [(name, -1.5) for name in (*NAMES, "a\rb")])
    rows = table(tmp_path / "t.tsv")
    assert [row["name"] for row in rows] == [f"'{n}" for n in NAMES[:5]] + [*NAMES[5:], "a\rb"]
    assert {row["x"] for row in rows} == {"-1.5"}


@pytest.mark.parametrize("power", range(-10, 17))
def test_distances_keep_fifteen_digits(power):
    rng = np.random.default_rng(power + 10)
    edges = [0, 1, 9.999999999999999, 9.9999999999999, 2.5, np.nextafter(1, 0), 1.05]
    d = np.append(edges, rng.uniform(1, 10, 400 - len(edges))).reshape(20, 20) * 10.0**power
    file = io.BytesIO()
    write_matrix(file, [f"t{i}" for i in range(20)], d)
    cells = [line.split("\t")[1:] for line in file.getvalue().decode().splitlines()[1:]]
    np.testing.assert_allclose(np.array(cells, float), d, rtol=1e-14)


def test_short_numbers_stay_short():
    file = io.BytesIO()
    write_matrix(file, "abc", np.array([[0, 0.0307, 120], [0.0307, 0, 1.5], [120, 1.5, 0]]))
    assert file.getvalue().splitlines()[1:3] == [b"a\t0\t0.0307\t120", b"b\t0.0307\t0\t1.5"]


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "t").write_text("old")
    with pytest.raises(OSError, match="full"), whole_file(tmp_path / "t") as scratch:
        scratch.write_text("half")
        raise OSError(28, "full")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("t", "old")]
