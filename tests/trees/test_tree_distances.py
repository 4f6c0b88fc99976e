import re
import warnings
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from examples import split_dict, without_zero
from running import table
from trees.simulated import kind, random_file, slow_means, slow_splits

from nnet_core._conflict import tree_test
from nnet_core._filters import apply_filters
from nnet_core._model import gene_trees
from nnet_core._model.runs import NotTestable
from nnet_core._network import compute_network
from nnet_core._read import dendropy_readers
from nnet_core._read.trees import collector
from nnet_core._settings import Settings
from nnet_core._util.errors import DataWarning, InputError

pytestmark = pytest.mark.filterwarnings("ignore:model internode counts")


@pytest.fixture(autouse=True)
def _as_for_large_files(monkeypatch):
    monkeypatch.setattr(dendropy_readers, "MOST_CHARACTERS", 0)
    monkeypatch.setattr(collector, "_TIPS_AT_ONCE", 50)
    monkeypatch.setattr(gene_trees, "_TIPS_AT_ONCE", 70)


def matrix(path):
    return np.array([list(row.values())[1:] for row in table(path)], float)


@pytest.mark.parametrize("exclude", ["none", "a,e"])
@pytest.mark.parametrize("model", ["p", "internode", "path"])
def test_mean_paths_equal_the_slow_sum_over_splits(model, exclude, tmp_path):
    for seed in range(3):
        path = random_file(tmp_path, seed)
        trees = kind(path, model=model, exclude=exclude)
        value = float if model == "path" else lambda _: 1
        slow = slow_means(slow_splits(path, trees.labels), trees.labels, value)
        np.testing.assert_allclose(trees.distances()[0], slow, rtol=1e-13)


def test_quartet_counts_equal_the_slow_count_under_any_weights(tmp_path):
    path = random_file(tmp_path, 4, trees=80)
    trees, times = kind(path, model="nanuq"), np.arange(80) % 3
    counted = trees._nanuq.counts(times).T.tolist()
    for counts, (a, b, c, d) in zip(counted, combinations(trees.labels, 4), strict=True):
        slow = Counter()
        for (taxa, splits), weight in zip(slow_splits(path), times, strict=True):
            if {a, b, c, d} <= taxa:
                sides = [side for split, x in splits.items() if x for side in split]
                slow["all"] += weight
                for other in (b, c, d):
                    slow[other] += weight * any(s & {a, b, c, d} == {a, other} for s in sides)
        assert counts == [slow[b], slow[c], slow[d], slow["all"]]


@pytest.mark.parametrize("model", ["internode", "path", "nanuq"])
def test_a_replicate_is_the_distance_of_the_trees_drawn(model, tmp_path):
    path = random_file(tmp_path, 5, absent=0.1)
    replicate = kind(path, model=model).replicate(np.random.default_rng(1))
    lines = path.read_text().splitlines()
    path.write_text("".join(lines[i] for i in np.random.default_rng(1).integers(30, size=30)))
    np.testing.assert_allclose(replicate, kind(path, model=model).distances()[0], rtol=1e-13)


@pytest.mark.parametrize(
    ("counts", "ab", "ac", "ad"),
    [
        ((80, 10, 10), 4, 6, 6),
        ((45, 50, 5), 5, 5, 6),
        ((33, 33, 34), 6, 6, 6),
        ((2, 0, 2), 5, 6, 5),
    ],
    ids=["tree", "cycle", "star", "tie"],
)
def test_the_classes_of_a_quartet(counts, ab, ac, ad, tmp_path):
    shapes = "((a,b),c,d);", "((a,c),b,d);", "((a,d),b,c);"
    (path := tmp_path / "t").write_text("".join(s * k for s, k in zip(shapes, counts, strict=True)))
    assert kind(path, model="nanuq").distances()[0][0].tolist() == [0, ab, ac, ad]


def test_nanuq_equals_mscquartets(shared):
    files = sorted((shared / "reference/trees").glob("*.dist.tsv"))
    assert len(files) == 5
    for file in files:
        name, levels = file.name.removesuffix(".dist.tsv").split(".alpha")
        alpha, beta = levels.split(".beta")
        path = shared / f"data/trees/{name}.nwk"
        trees = kind(path, model="nanuq", quartet_alpha=alpha, quartet_beta=beta)
        assert trees.distances()[0].tolist() == matrix(file).tolist(), file.name


@pytest.mark.parametrize("name", ["yeast", "ragged"])
def test_quartet_counts_equal_mscquartets(name, shared):
    trees = kind(shared / f"data/trees/{name}.nwk", model="nanuq")
    counts = trees._nanuq.counts(np.ones(len(trees.data), int)).T.tolist()
    ours = dict(zip(combinations(trees.labels, 4), counts, strict=True))
    for row in table(shared / f"reference/trees/{name}.quartets.tsv"):
        cells = list(row.values())
        theirs = list(map(int, cells[4:8]))
        assert ours.pop(tuple(cells[:4])) == [*theirs[:3], sum(theirs)]
    assert not ours


def test_paths_are_twice_those_of_splitstree(shared):
    theirs = matrix(shared / "reference/trees/waterlilies_average_distances.tsv")
    ours = kind(shared / "data/trees/waterlilies.nwk", model="path").distances()[0]
    np.testing.assert_allclose(ours, 2 * theirs, rtol=1e-6)


def test_nanuq_gives_the_species_tree_of_the_simulation(shared):
    d = kind(shared / "data/trees/sample.nwk", model="nanuq").distances()[0]
    found = {
        side for side in split_dict(compute_network(d, Settings()).splits) if 1 < len(side) < 8
    }
    clades = "56", "456", "4567", "89", "12", "123"
    assert found == {without_zero(9, [int(t) - 1 for t in clade]) for clade in clades}


def test_the_tree_test_passes_simulated_trees_and_rejects_yeast(shared):
    for name in ("sample", "ragged"):
        assert tree_test(kind(shared / f"data/trees/{name}.nwk").runs(), 1).p > 0.05
    yeast = kind(shared / "data/trees/yeast.nwk", model="nanuq")
    test = tree_test(yeast.runs(), 1)
    pair = {yeast.labels[taxon] for taxon in (*test.conflicts[0].a, *test.conflicts[0].b)}
    assert test.p <= 0.01 and "Skud" in pair


def test_groups_are_at_the_mean_distances_of_their_members(tmp_path):
    path, group = random_file(tmp_path, 6), {"a": "x", "b": "y", "c": "x", "d": "z", "e": "y"}.get
    species = kind(path, group, level="groups", model="path")
    with pytest.warns(DataWarning, match="no group.*: f, g"):
        d = species.distances()[0]
    members = slow_means(slow_splits(path), "abcde", float)
    assert species.labels == ("x", "y", "z")
    assert d[0, 1] == pytest.approx(members[np.ix_([0, 2], [1, 4])].mean())
    differing, shared = species.runs().counts(slice(0, 30))
    edges = [
        sum((a in one) != ("d" in one) for one, _ in splits)
        for taxa, splits in slow_splits(path, "abcde")
        for a in "ac"
        if {a, "d"} <= taxa
    ]
    assert differing[:, 0, 2].sum() / shared[:, 0, 2].sum() == pytest.approx(np.mean(edges))


@pytest.mark.parametrize("model", ["internode", "path"])
def test_species_need_not_have_the_same_individuals_in_every_tree(model, tmp_path):
    plain = random_file(tmp_path, 7, absent=0.1)
    lines = enumerate(plain.read_text().splitlines())
    path = tmp_path / "by gene"
    path.write_text("".join(re.sub("([a-g]):", rf"\1_{gene}:", line) for gene, line in lines))
    species, expected = (
        kind(path, lambda name: name[0], level="groups", model=model),
        kind(plain, model=model),
    )
    np.testing.assert_allclose(species.distances()[0], expected.distances()[0])
    np.testing.assert_allclose(
        *(k.replicate(np.random.default_rng(1)) for k in (species, expected))
    )
    with pytest.warns(DataWarning) as caught:
        kind(path, model=model).distances()
    assert "most names are in only one tree" in str(caught[0].message)


def test_species_under_nanuq_are_at_the_mean_of_their_members(tmp_path):
    path = random_file(tmp_path, 8)
    members = kind(path, model="nanuq")
    species = kind(path, lambda name: "xy"[name > "c"], model="nanuq", level="groups")
    for matrix_of in (lambda k: k.distances()[0], lambda k: k.replicate(np.random.default_rng(1))):
        mean = matrix_of(members)[:3, 3:].mean()
        np.testing.assert_allclose(matrix_of(species), [[0, mean], [mean, 0]])


def test_filters_prune_the_trees(tmp_path):
    (path := tmp_path / "t").write_text("((a,b),(c,(d,e)));(a,b,c,d);(a,c,(d,b));(f,e);")
    settings = Settings.of({"taxon_missing": 0.25, "thin": 5})
    with pytest.warns(DataWarning, match="gene trees have no sites, so thin changed nothing"):
        trees, filtered = apply_filters(kind(path).data, settings)
    assert filtered == {"taxon_missing": ["e", "f"]} and trees.sizes().tolist() == [4, 4, 4]
    assert np.diff(trees.first_edge()).tolist() == [5, 4, 5]


def test_what_does_not_suit_is_refused_with_its_cause(tmp_path):
    (path := tmp_path / "t").write_text("(a:1,b:1,c:1);\n\n(a:1,b,d:1);\n")
    with pytest.raises(InputError, match=r"1 of the 2 trees .* line 3, at the branch to b"):
        kind(path, model="path").distances()
    with pytest.raises(InputError, match=r"k80 does not suit gene trees.*: internode, nanuq"):
        kind(path, model="k80").distances()
    with pytest.raises(InputError, match="from 4 to 100 taxa, and there are 3"):
        kind(path, model="nanuq", exclude="d").distances()
    with pytest.raises(InputError, match=r"no tree in common \(c and d\)"):
        kind(path, undefined="error").distances()
    with pytest.warns(DataWarning, match="no tree holds 1 of the 1 sets"):
        kind(path, model="nanuq").distances()
    with pytest.raises(NotTestable, match="at least 20 trees"):
        kind(path).runs()
    with warnings.catch_warnings(action="ignore"):
        assert dict(kind(path).facts())["undefined pairs"] == 1
