"""Lists of pairs, similarities, `repair`, PLINK's matrices, and the one validator."""

import shutil
import subprocess
import tracemalloc

import numpy as np
import pytest
from read.dialects import table

from nnet_core._model.distance_matrix import checked_distances
from nnet_core._read import companion_files, read
from nnet_core._settings import Settings, limits
from nnet_core._util.errors import InputError, collected_warnings

ABC = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
PAIRS = [("a", "b", 1), ("a", "c", 2), ("b", "c", 3)]


def listed(header, row, change=lambda x: x):
    lines = [header] * bool(header) + [row.format(a, b, change(x)) for a, b, x in PAIRS]
    return "\n".join(lines).replace("|", "\t") + "\n"


def percent(x):
    return 100.0 - x


@pytest.mark.parametrize("seed", range(30))
def test_any_list_of_all_pairs_gives_its_matrix(seed, load):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(4, 12))
    d = np.triu(rng.integers(1, 60, (n, n)) / rng.choice([1, 1000]), 1)
    d += d.T
    names = list(map(rng.choice(["s{}", "{}0", "./g/{}.fna"]).format, range(10, 10 + n)))
    both, selves = rng.random(2) < 0.5
    pairs = [(i, j) for i in range(n) for j in range(n) if i < j or (selves if i == j else both)]
    pairs = [pair if both else rng.permutation(pair) for pair in rng.permutation(pairs)]
    rows = [["from", "to", "value"]] * (seed % 2) + [
        [names[i], names[j], d[i, j]] for i, j in pairs
    ]
    matrix = load(table(rows, "\t,; "[seed // 2 % 4]))
    assert (matrix.labels, load.warnings) == (tuple(names), [])
    assert (matrix.distances == d).all()


@pytest.mark.parametrize(
    "text",
    [
        listed("Species 1,Species 2,Dist,Std. Err", "{1},{0},{2},0.1"),
        listed("#POP1|POP2|HUDSON_FST", "{}|{}|{}"),
        listed("Sample 1|Sample 2|Matches|SNP distance", "{}|{}|90000|{}"),
        listed("pop1|pop2|chromosome|avg_dxy|no_sites", "{}|{}|chr1|{}|50"),
        listed('"","Var1","Var2","value"', '"{2}","{0}","{1}",{2}'),
        listed("Ref_file|Query_file|ANI|Align_fraction_ref", "{}|{}|{}|80.1", percent),
        listed("ID 1|ID 2|Label 1|Label 2|AAI", "7|8|{}|{}|{}", percent),
        "AAI of my genomes\n" + listed("ID 1|ID 2|Label 1|Label 2|AAI|", "7|8|{}|{}|{}|", percent),
        listed("#Genome A|Genes in A|Genome B|Mean AAI", "{}|3000|{}|{}", percent),
        "\ta\tb\tc\na\t\t1\t2\nb\t\t\t3\n",  # Stacks
        ",a,b,c\na,***,1.0*,2.0**\nb,1.0,***,3.0\nc,2.0,3.0,***\n",
        ",x,a,b,c\n1,a,0,1,2\n2,b,1,0,3\n3,c,2,3,0\n",
    ],
)
def test_what_programs_write(text, load):
    matrix = load(text)
    assert (matrix.labels, matrix.distances.tolist(), load.warnings) == (("a", "b", "c"), ABC, [])


@pytest.mark.parametrize(
    "text",
    [
        "3\na\nb\t99\nc\t98\t97\n",
        ",a,b,c\na,100%,99%,98%\nb,99%,100%,97%\nc,98%,97%,100%\n",
        "\ta\tb\tc\na\t---\t99.0\t98.0\nb\t99.0\t---\t97.0\nc\t98.0\t97.0\t---\n",
        ",a,b,c\na,*,99.0 [90.1],98.0 [80.2]\nb,99.0 [91.0],*,97.0 [7]\nc,98.0 [8],97.0 [7],*\n",
        "#\n#  Percent Identity  Matrix\n#\n 1: a 100 99 98\n 2: b 99 100 97\n 3: c 98 97 100\n",
        ",a,b,c\na,0,99,98\nb,99,0,97\nc,98,97,0\n",
        "a,10,9,8\nb,9,10,7\nc,8,7,10\n",
        listed("", "{}|{}|{}", percent),
    ],
)
def test_similarities_are_noticed_and_read(text, load):
    try:
        load(text)
        said = "".join(load.warnings)
    except InputError as error:
        said = str(error)
    assert "set values to similarity" in said
    assert load(text, values="similarity").distances.tolist() == ABC


@pytest.mark.parametrize("values", ["0.999 0.80 0.81", "99.9 60.1 60.2"])
def test_shares_and_low_identities_are_noticed(values, load):
    text = "3\na\nb {}\nc {} {}\n".format(*values.split())
    load(text)
    assert "set values to similarity" in load.warnings[0]
    load(text, format="matrix")
    assert not load.warnings


@pytest.mark.parametrize("values", ["0.1 0.95 0.9", "5 95 90", "50 60 65", "80 90 120"])
def test_distances_are_not_taken_for_identities(values, load):
    load("3\na\nb {}\nc {} {}\n".format(*values.split()))
    assert not load.warnings


FASTANI = (
    "a.fa|b.fa|99.5|9|10\nb.fa|a.fa|99.0|9|11\nb.fa|c.fa|85|5|11\nc.fa|c.fa|100|9|9\n".replace(
        "|", "\t"
    )
)


def test_ani_averages_its_directions_and_an_absent_pair_is_distant(load, refusal):
    assert "lacks 1 of the 3 pairs of its 3 taxa, such as a.fa and c.fa" in refusal(FASTANI)
    expected = [[0, 0.75, 15], [0.75, 0, 15], [15, 15, 0]]
    assert load(FASTANI, repair=True).distances.tolist() == expected
    assert "filled in 1 pair" in load.warnings[-1]
    assert load(FASTANI, exclude="c.fa").distances[0, 1] == 0.75


def test_a_zero_among_identities(load):
    text = "4\na\nb\t0.00\nc\t99\t98\nd\t90\t90\t90\n"
    load(text, values="similarity")
    assert "set missing to 0 and repair to true" in load.warnings[0]
    assert load(text, values="similarity", missing="0", repair=True).distances[0, 1] == 10


def test_a_choice_of_column_is_named(load):
    text = listed("Query|Reference|Core|Accessory", "{}|{}|0.5|{}")
    assert load(text).distances[1, 2] == 0.5
    assert "column 3, Core" in load.warnings[0]
    assert (load(text, ignore_columns="Core").distances.tolist(), load.warnings) == (ABC, [])
    load(text, format="pairs")
    assert not load.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (listed("", "{}|{}|{}") + "a\tb\t7\n", "the pair a and b appears twice, with 1 and 7"),
        (listed("", "{}|{}|{}") + "b\ta\t7\n", "not symmetric"),
        ("ID1,ID2,Distance\na,b,0.1\nc,d,0.2\n", "lacks 4 of the 6 pairs"),
        (
            listed("ID1|ID2|Distance", "{}|{}|{}") + "c\td\tx\nd\ta\t1\n",
            "line 5: expected a number",
        ),
        (",a,b,c\na,ID,0.9,0.8\nb,0.9,ID,0.7\nc,0.8,0.7,ID\n", "name it in missing"),
    ],
)
def test_faults_are_named(text, words, refusal):
    assert words in refusal(text)


def test_repair_says_what_it_changed(load, refusal):
    text = ",a,b,c,d\na,0.1,1,-2,4\nb,3,0,5,NA\nc,-2,5,0,6\nd,4,NA,6,0\n"
    expected = [[0, 2, 0, 4], [2, 0, 5, 4], [0, 5, 0, 6], [4, 4, 6, 0]]
    assert load(text, repair=True).distances.tolist() == expected
    assert load.warnings == [
        "repair set 1 of the diagonal's values to 0 (up to 0.1), and averaged the directions of 1 "
        "pair (up to 2 apart), and set 1 pair with a negative value to 0 (down to -2), and filled "
        "in 1 pair without a value; the matrix has 6 pairs, and its largest distance is 6"
    ]
    assert "between b and d is missing" in refusal(text, repair=True, undefined="error")
    assert "similarity matrix" in refusal(",a,b\na,1,0.9\nb,0.9,1\n", repair=True)


def test_a_sparse_list_gets_no_matrix(refusal, monkeypatch):
    text = "ID1,ID2,Distance\n" + "".join(f"a{i},b{i},0.1\n" for i in range(5000))
    tracemalloc.start()
    message = refusal(text, repair=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "pairs of its 10,000 taxa" in message and "repair" not in message
    assert peak < 20 * 2**20  # the matrix would take 800 MB
    monkeypatch.setattr(limits, "MAX_TAXA", 100)
    assert "over the limit of 100 taxa" in refusal(text)


@pytest.mark.parametrize("seed", range(40))
def test_a_file_and_an_array_have_one_validator(seed, load):
    rng = np.random.default_rng(seed)
    d = np.triu(rng.uniform(0.1, 0.6, (5, 5)).round(4), 1)
    d += d.T
    if seed % 8 == 0:
        d[np.triu_indices(5, 1)] = [0, np.nan][seed // 8 % 2]
    else:
        i, j = rng.integers(5, size=2)
        d[i, j] += rng.choice([1e-9, 1e-4, 0.01, -1, np.nan, np.inf])
    names = list("abcde")
    text = table([["", *names], *([n, *row] for n, row in zip(names, d.tolist(), strict=True))])
    try:
        with collected_warnings():
            expected = checked_distances(d, names)
    except InputError as error:
        with pytest.raises(InputError) as caught:
            load(text)
        assert str(error) in str(caught.value)
    else:
        assert (load(text).distances == expected).all()


@pytest.mark.skipif(not shutil.which("plink1.9"), reason="PLINK 1.9 is not installed")
@pytest.mark.parametrize("shape", ["triangle", "square", "square0", "square gz"])
def test_matrices_that_plink_wrote(shape, tmp_path):
    dosages = np.random.default_rng(0).integers(3, size=(6, 50))
    calls = np.array(["A A", "A G", "G G"])[dosages]
    lines = (f"f s{i} 0 0 0 0 {' '.join(row)}\n" for i, row in enumerate(calls))
    (tmp_path / "x.ped").write_text("".join(lines))
    (tmp_path / "x.map").write_text("".join(f"1 m{i} 0 {i + 1}\n" for i in range(50)))
    command = f"plink1.9 --memory 64 --file x --distance {shape} 1-ibs ibs --out x"
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    for name, values in (("x.mdist", "distance"), ("x.mibs", "similarity")):
        path = tmp_path / (name + ".gz" * ("gz" in shape))
        with collected_warnings():
            matrix = read(path, Settings(values=values))
        assert matrix.labels == tuple(f"s{i}" for i in range(6))
        assert matrix.distances == pytest.approx(np.abs(dosages[:, None] - dosages).mean(2) / 2)
        assert companion_files(path, Settings()) == [tmp_path / f"{name}.id"]


@pytest.mark.parametrize(
    ("name", "ids", "outcome"),
    [
        ("x.dist", "f a\ng a\nf b\n", ("b", "f_a", "g_a")),
        ("x.dist", "#IID\na\nb\nc\n", ("a", "b", "c")),
        ("x.dist", "f a\nf b\n", "x.dist.id has 2 names"),
        ("x.king", "#IID\na\nb\nc\n", "matrix of relatedness"),
    ],
)
def test_plinks_names(name, ids, outcome, tmp_path):
    (tmp_path / name).write_text(table(ABC, "\t"))
    (tmp_path / f"{name}.id").write_text(ids)
    if isinstance(outcome, str):
        with pytest.raises(InputError, match=outcome):
            read(tmp_path / name, Settings())
    else:
        assert read(tmp_path / name, Settings()).labels == outcome
