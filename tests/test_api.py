import sys

import numpy as np
import pytest
from examples import random_circular, random_fasta, random_matrix
from running import call, nnet, table

import nnet_core
from nnet_core import InputError, neighbor_net


def by_side(net):
    return {split.taxa: split.weight for split in net.splits}


def test_rows_come_back_in_the_order_given():
    d, splits = random_circular(np.random.default_rng(0), 12)
    labels = list("qwertyuiopas")
    net = neighbor_net(d, labels)
    assert net.fitted_distances() == pytest.approx(d)
    assert sorted(net.cycle) == sorted(labels)
    assert len(net.splits) == len(splits)
    for split in net.splits:
        assert len(split.taxa) < 6 or (len(split.taxa) == 6 and "a" not in split.taxa)
    assert (net.rss, net.fit, net.ls_fit) == pytest.approx((0, 100, 100))


@pytest.mark.parametrize("ordering", ["classic", "tsp", "bionj"])
def test_the_order_of_rows_changes_nothing_even_with_ties(ordering):
    rng = np.random.default_rng(1)
    d, labels = np.ceil(4 * random_matrix(rng, 25)), np.array([f"t{i}" for i in range(25)])
    order = rng.permutation(25)
    one = neighbor_net(d, labels, ordering=ordering)
    other = neighbor_net(d[np.ix_(order, order)], labels[order], ordering=ordering)
    assert (one.cycle, one.splits, one.tree) == (other.cycle, other.splits, other.tree)


def test_statistics_follow_their_definitions():
    d = random_matrix(np.random.default_rng(2), 70)
    net = neighbor_net(d)
    holds = np.array([[label in split.taxa for label in net.labels] for split in net.splits])
    weights = np.array([split.weight for split in net.splits])
    fitted = np.tensordot(weights, holds[:, :, None] != holds[:, None, :], 1)
    assert net.fitted_distances() == pytest.approx(fitted)
    assert net.rss == pytest.approx(((d - fitted) ** 2).sum() / 2)
    assert net.fit == pytest.approx(100 * (1 - abs(d - fitted).sum() / d.sum()))
    assert net.ls_fit == pytest.approx(100 * (1 - 2 * net.rss / (d**2).sum()))


def test_min_weight_goes_by_the_largest_distance():
    d = 1000 * random_matrix(np.random.default_rng(3), 15)
    heavy = {side: w for side, w in by_side(neighbor_net(d)).items() if w >= 0.05 * d.max()}
    assert by_side(neighbor_net(d, min_weight=0.05)) == heavy != by_side(neighbor_net(d))


def test_a_cycle_or_tree_may_be_given_as_a_value():
    d = random_matrix(np.random.default_rng(4), 5)
    assert neighbor_net(d, "abcde", cycle=list("acebd")).cycle == tuple("acebd")
    cycle = "".join(neighbor_net(d, "abcde", tree="((a,d),(b,e),c);").cycle) * 2
    assert ("ad" in cycle or "da" in cycle) and ("be" in cycle or "eb" in cycle)


def test_the_input_is_left_alone_whatever_its_layout():
    d = random_matrix(np.random.default_rng(5), 9)
    kept = d.copy()
    frozen = np.asfortranarray(d)
    frozen.flags.writeable = False
    assert by_side(neighbor_net(d)) == by_side(neighbor_net(frozen))
    assert by_side(neighbor_net(d)) == by_side(neighbor_net(d.tolist()))
    assert (d == kept).all()


@pytest.mark.parametrize(
    ("d", "options", "message"),
    [
        ([[0, 1], [2, 0]], {}, "not symmetric: a to b is 1"),
        ([[0, -1], [-1, 0]], {}, "between a and b is negative"),
        ([[0, np.nan], [np.nan, 0]], {}, "between a and b is missing"),
        ([[1, 0.2], [0.2, 1]], {}, "similarities"),
        ([[0, 1, 2], [1, 0, 3]], {}, "square"),
        ([[0, 1], [1]], {}, "square"),
        ([[0]], {}, "2 labels for the 1 rows"),
        ([[0, 1], [1, 0]], {"orderng": "tsp"}, "did you mean ordering"),
        ([[0, 1], [1, 0]], {"ordering": "fast"}, "one of classic, tsp"),
        ([[0, 1], [1, 0]], {"replicates": 5}, "no use for the setting replicates"),
        ([[0, 1], [1, 0]], {"reduction": (0.5, 0.5, 0.5)}, "sum to 1"),
        ([[0, 1], [1, 0]], {"cycle": ["a", "b"], "refine": "tour"}, "cannot go with refine"),
    ],
)
def test_mistakes_are_named(d, options, message):
    with pytest.raises(InputError, match=message):
        neighbor_net(d, ["a", "b"], **options)


def test_labels_must_differ():
    with pytest.raises(InputError, match="twice: a"):
        neighbor_net([[0, 1], [1, 0]], ["a", "a"])


def test_bootstrap_gives_the_support_of_a_run(tmp_path):
    path = random_fasta(tmp_path / "x.fa")
    settings = {"replicates": 30, "seed": 4, "model": "k80", "ordering": "tree"}
    flags = [f"--{name}={value}" for name, value in settings.items()]
    nnet("run", path, "-o", tmp_path / "out", "--batch-size=20", "--figures=none", *flags)
    net = nnet_core.bootstrap(nnet_core.read_alignment(path), **settings)
    rows = table(tmp_path / "out/datasets/x/splits.tsv")
    assert [set(row["taxa"].split(", ")) for row in rows] == [s.taxa for s in net.splits]
    for name in ("weight", "support", "lower", "upper"):
        assert [float(r[name]) for r in rows] == pytest.approx(
            [getattr(s, name) for s in net.splits]
        )
    assert (tmp_path / "out/datasets/x/tree.nwk").read_text().strip() == net.tree.strip()
    assert sum(row["in_tree"] == "true" for row in rows) >= 8

    matrix = nnet_core.read_distances(tmp_path / "out/datasets/x/distances.tsv")
    computed = nnet_core.distances(nnet_core.read_alignment(path), model="k80")
    assert matrix.labels == computed.labels
    assert matrix.distances == pytest.approx(computed.distances, rel=1e-14)


def test_every_public_name_is_there_and_the_core_needs_no_snakemake():
    script = "from nnet_core import *; import sys; neighbor_net([[0]]); print(*sys.modules)"
    loaded = set(call([sys.executable, "-c", script]).stdout.split())
    assert not loaded & {"snakemake", "matplotlib", "dendropy", "pandas", "Bio"}
