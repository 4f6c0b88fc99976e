from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from examples import distances_of, random_matrix, random_tree, split_dict

from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._statistics import concordance
from nnet_core._statistics.compare import Member, compare
from nnet_core._util.errors import DataWarning


def member(name, labels, d, sites=100):
    splits = compute_network(np.ascontiguousarray(d), Settings()).splits
    return Member(name, tuple(labels), d, splits, sites, None)


def gene(rng, name, tree, n, missing, sites=400):
    """Binary sites that change on the tree's branches, with noise, for some of the taxa."""
    sides, weights = zip(*tree.items(), strict=True)
    changes = rng.random((sites, len(sides))) < 0.03 * np.array(weights)
    rows = (changes.astype(int) @ [[t in side for t in range(n)] for side in sides] % 2).T
    taxa = rng.permutation(n)[rng.integers(missing + 1) :]
    d = (rows[taxa, None] != rows[taxa]).mean(axis=2)
    return member(name, [f"t{t:02}" for t in taxa], d, int(changes.any(axis=1).sum()))


def named_splits(splits, labels, within):
    """{bipartition of the names `within`: weight}, and the bipartition of each split in turn."""
    weights, parts = Counter(), []
    for side, weight in split_dict(splits).items():
        names = frozenset(labels[taxon] for taxon in side) & within
        parts.append(frozenset([names, frozenset(within) - names]))
        if all(parts[-1]):
            weights[parts[-1]] += weight
    return weights, parts


@pytest.fixture(scope="module")
def genes():
    rng = np.random.default_rng(0)
    tree = random_tree(rng, 14)[1]
    return [gene(rng, f"g{k:02}", tree, 14, missing=7, sites=150) for k in range(25)]


def test_concordance_and_conflict_by_brute_force(genes, monkeypatch):
    monkeypatch.setattr(concordance, "_CELLS", 50)
    result = compare(genes)
    counts = np.zeros((len(result.splits), 3))
    for one in genes:
        own = named_splits(one.splits, one.labels, set(one.labels))[0]
        for i, split in enumerate(named_splits(result.splits, result.labels, set(one.labels))[1]):
            if min(map(len, split)) >= 2:
                crossed = any(all(a & b for a, b in product(split, other)) for other in own)
                counts[i] += 1, split in own, split not in own and crossed
    decisive, held, crossed = counts.T
    assert held.any() and crossed.any() and (held + crossed < decisive).any()
    assert result.decisive.tolist() == decisive.tolist()
    with np.errstate(invalid="ignore"):
        np.testing.assert_allclose(result.concordance, 100 * held / decisive)
        np.testing.assert_allclose(result.conflict, 100 * crossed / decisive)
    assert result.presence.tolist() == [sum(t in g.labels for g in genes) for t in result.labels]


def test_support_is_asked_once_for_the_restricted_splits(genes):
    calls = []

    def weights_as_support(one):
        def support(keys):
            calls.append(one.name)
            known = dict(zip(one.splits.keys().tolist(), one.splits.weight, strict=True))
            return np.array([known.get(key, 0) for key in keys.tolist()])

        return replace(one, support=support)

    result = compare([genes[0], *map(weights_as_support, genes[1:])])
    assert calls == [one.name for one in genes[1:]]
    assert np.isnan(result.support[:, 0]).all()
    for column, one in zip(result.support.T[1:], genes[1:], strict=True):
        own = named_splits(one.splits, one.labels, set(one.labels))[0]
        parts = named_splits(result.splits, result.labels, set(one.labels))[1]
        np.testing.assert_allclose(column, [own[part] if all(part) else np.nan for part in parts])


def test_differences_by_brute_force(genes):
    expected = np.zeros((len(genes), len(genes)))
    for (i, one), (j, other) in product(enumerate(genes), repeat=2):
        shared = set(one.labels) & set(other.labels)
        a, b = (named_splits(g.splits, g.labels, shared)[0] for g in (one, other))
        total = sum(abs(a[split] / a.total() - b[split] / b.total()) for split in a | b)
        expected[i, j] = total if len(shared) >= 4 else np.nan
    assert np.isnan(expected).any()
    np.testing.assert_allclose(compare(genes).differences, expected, atol=1e-12)


def test_differences_separate_genes_from_two_trees():
    rng = np.random.default_rng(1)
    trees = [random_tree(rng, 16)[1] for _ in range(2)]
    result = compare([gene(rng, f"g{k:02}", trees[k % 2], 16, 3, 2000) for k in range(12)])
    same = np.arange(12)[:, None] % 2 == np.arange(12) % 2
    assert result.differences[same].max() < result.differences[~same].min()


@pytest.mark.parametrize(("sites", "share"), [(300, 0.75), (None, 0.5)])
def test_the_network_is_that_of_the_scaled_and_weighted_mean(sites, share):
    one, other = distances_of(4, {(0, 1): 1}), distances_of(4, {(0, 3): 50})
    result = compare([member("a", "wxyz", one, sites), member("b", "wxyz", other, 100)])
    expected = {frozenset({2, 3}): 1.5 * share, frozenset({1, 2}): 1.5 * (1 - share)}
    assert split_dict(result.splits) == pytest.approx(expected)
    assert result.differences[0, 1] == pytest.approx(2)


def test_pairs_that_no_data_set_holds_are_filled():
    d = distances_of(5, {(0, 1): 2, (1,): 1, (2,): 1, (3,): 1, (4,): 1})
    with pytest.warns(DataWarning, match="a and b"):
        result = compare([member("one", "acdef", d), member("other", "bcdef", d)])
    fitted = result.splits.distances()
    assert 0 < fitted[0, 1] < fitted[0, 3]


def test_data_sets_that_cannot_be_compared_get_a_reason():
    rng = np.random.default_rng(2)
    members = [
        member("same", "abcdefgh", np.zeros((8, 8)), 0),
        member("other", "abcxy", random_matrix(rng, 5)),
        member("tiny", "abc", random_matrix(rng, 3)),
        member("large", "abcdef", random_matrix(rng, 6)),
        member("fine", "abcd", random_matrix(rng, 4)),
    ]
    result = compare(members)
    assert (result.names, result.labels) == (("fine", "large"), tuple("abcdef"))
    assert result.left_out == {
        "other": "it shares fewer than four taxa with large",
        "same": "it has no variation",
        "tiny": "it has fewer than four taxa",
    }
    for few in range(5):
        result = compare(members[:few])
        assert (result.names, len(result.splits), len(result.left_out)) == ((), 0, few)
