from collections import Counter
from itertools import combinations, permutations, product

import numpy as np
import pytest
from populations.studies import random_calls, write_vcf
from running import ROOT
from trees.simulated import kind

from nnet_core._conflict import tree_test
from nnet_core._util.errors import DataWarning, InputError

GROUP = [0, 1, 2, 0, 1, 2, 3, 3, 0, 0, 1, 3]


def group_of(name):
    return f"g{GROUP[int(name[1:])]}"


def slow(calls, group, model):
    def alike(pairs):
        return np.mean([a == b for a, b in pairs])

    d = np.zeros((max(group) + 1,) * 2)
    for i, j in combinations(range(len(d)), 2):
        sums = np.zeros(3)
        for row in calls:
            x, y = (
                [a for g, c in zip(group, row, strict=True) if g == k for a in c] for k in (i, j)
            )
            if model == "nei" and x and y:
                sums += [alike(product(*pair)) for pair in ((x, y), (x, x), (y, y))]
            if model == "fst" and len(x) > 1 < len(y):
                within = (alike(permutations(x, 2)) + alike(permutations(y, 2))) / 2
                sums += [1 - alike(product(x, y)), 1 - within, 0]
        a, b, c = sums
        d[i, j] = d[j, i] = -np.log(a / np.sqrt(b * c)) if model == "nei" else max(1 - b / a, 0)
    return d


@pytest.mark.parametrize("ploidies", [(1,), (2,), (3,), (1, 2, 4)], ids=str)
@pytest.mark.parametrize(
    ("model", "level"), [("nei", "taxa"), ("nei", "groups"), ("fst", "groups")]
)
def test_distances_and_replicates_equal_the_formulas(model, level, ploidies, tmp_path):
    calls = random_calls(1, GROUP, 30, alleles=3, ploidies=ploidies)
    data = kind(write_vcf(tmp_path / "a.vcf", calls), group_of, model=model, level=level)
    tips = GROUP if level == "groups" else range(12)
    np.testing.assert_allclose(data.distances()[0], slow(calls, tips, model), atol=1e-12)
    if level == "groups":
        drawn = [calls[i] for i in np.random.default_rng(2).integers(30, size=30)]
        replicate = data.replicate(np.random.default_rng(2))
        np.testing.assert_allclose(replicate, slow(drawn, tips, model), atol=1e-12)


def test_fst_equals_scikit_allel(tmp_path):
    import allel

    calls = random_calls(3, GROUP, alleles=3)
    data = kind(write_vcf(tmp_path / "a.vcf", calls), group_of, model="fst", level="groups")
    ours = data.distances()[0]
    genotypes = allel.GenotypeArray([[call or [-1, -1] for call in row] for row in calls])
    counts = [genotypes.count_alleles(2, np.flatnonzero(np.equal(GROUP, g))) for g in range(4)]
    for i, j in combinations(range(4), 2):
        above, below = allel.hudson_fst(counts[i], counts[j])
        both = np.isfinite(above)
        assert ours[i, j] == pytest.approx(above[both].sum() / below[both].sum(), rel=1e-12)


def test_nei_of_sequences_with_many_states_is_minus_log_identity(tmp_path):
    rows = np.random.default_rng(1).choice(list("ARNDCQEGHILKMFPSTWYV-"), (30, 300))
    (path := tmp_path / "a").write_text(
        "".join(f">{i:02}\n{''.join(r)}\n" for i, r in enumerate(rows))
    )
    p = kind(path).distances()[0]
    np.testing.assert_allclose(kind(path, model="nei").distances()[0], -np.log1p(-p))


def test_other_models_and_matrices_give_the_mean_of_the_members(tmp_path):
    path = ROOT / "config/data/hybrid.fasta"
    members, groups = (
        kind(path, model="k80"),
        kind(path, lambda s: s[2], model="k80", level="groups"),
    )
    inside = np.array([[name[2] == g for name in members.labels] for g in groups.labels], float)
    mean = inside / inside.sum(1, keepdims=True)
    off = 1 - np.eye(len(mean))
    d = members.distances()[0]
    np.testing.assert_allclose(groups.distances()[0], mean @ d @ mean.T * off)
    one, other = (k.replicate(np.random.default_rng(1)) for k in (members, groups))
    np.testing.assert_allclose(other, mean @ one @ mean.T * off)
    differing, shared = groups.runs().counts(slice(None))
    p = kind(path).distances()[0]
    np.testing.assert_allclose(differing.sum(0) / shared.sum(0) * off, mean @ p @ mean.T * off)

    (path := tmp_path / "d.csv").write_text(",a1,a2,b1\na1,0,1,2\na2,1,0,5\nb1,2,5,0\n")
    matrix = kind(path, lambda name: name[0], level="groups")
    assert matrix.distances()[0].tolist() == [[0, 3.5], [3.5, 0]] and matrix.no_bootstrap


def test_what_groups_cannot_give_is_named(tmp_path):
    path = write_vcf(tmp_path / "a.vcf", [[[0], [1], [0], [1], [1]]] * 3)
    with pytest.raises(InputError, match="needs groups"):
        kind(path, level="groups")
    with pytest.raises(InputError, match=r"two or more groups.*the only one is x"):
        kind(path, lambda _: "x", level="groups")
    pairs = {"s00": "x", "s01": "x", "s02": "y", "s03": "y", "s04": "z"}
    with pytest.raises(InputError, match="these groups have none: z"):
        kind(path, pairs.get, level="groups", model="fst").distances()
    with pytest.warns(DataWarning, match="negative .* set to 0: x and y"):
        d = kind(path, pairs.get, level="groups", model="fst", exclude="s04").distances()[0]
    assert not d.any()
    with pytest.warns(DataWarning, match="6 pairs have no allele in common"):
        assert kind(path, model="nei").distances()[1] == 6


@pytest.mark.filterwarnings("ignore::nnet_core._util.errors.DataWarning")
def test_the_tree_test_finds_the_admixed_population_of_the_example():
    path, without = ROOT / "config/data/snps.vcf", lambda name: name[:-2] * (name[0] != "F")
    assert tree_test(kind(path, without, level="groups").runs(), 1).p > 0.05
    study = kind(path, lambda name: name[:-2], level="groups", model="fst")
    first = tree_test(study.runs(), 1).conflicts[0]
    assert Counter([first.a, first.b])[(study.labels.index("Ford"),)] == 1


def test_the_tree_test_gets_the_differences_between_allele_copies(tmp_path):
    """Under model p, two heterozygotes do not differ, and such means do not fit a tree."""
    calls = [[[0, 1], [0, 1], [1, 1], [0, 0], [0, 1], []]] * 20
    data = kind(write_vcf(tmp_path / "a.vcf", [*calls, [[0, 0]] * 6]), group_of, level="groups")
    differing, shared = data.runs().counts(slice(2, 4))
    assert np.ptp(shared) == 0 and (differing / shared)[:, 0, 1:].tolist() == [[0.5, 0.75]] * 2
