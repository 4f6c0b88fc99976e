"""PHI, against its definition and against SplitsTree6."""

import importlib
from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from running import table
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from simulations import Sequences

import nnet_core
from nnet_core._conflict import phi_test
from nnet_core._model.runs import NotTestable
from nnet_core._settings import Settings

pytestmark = pytest.mark.filterwarnings("ignore::nnet_core.DataWarning")


def of_columns(columns, alphabet="dna"):
    rows = {f"t{i:03}": "".join(row) for i, row in enumerate(zip(*columns, strict=True))}
    return phi_test(nnet_core.make_alignment(rows, alphabet=alphabet), Settings())


def is_informative(column):
    return sum(count > 1 for state, count in Counter(column).items() if state not in "-X") > 1


def incompatibility(one, other):
    edges = {
        (ord(a), 100 + ord(b)) for a, b in zip(one, other, strict=True) if not {a, b} & {*"-X"}
    }
    ends = np.unique(list(edges), return_inverse=True)[1].reshape(-1, 2)
    vertices = ends.max() + 1
    graph = coo_array((np.ones(len(ends)), ends.T), (vertices, vertices))
    return len(edges) - vertices + connected_components(graph, directed=False)[0]


@pytest.mark.parametrize(
    ("alphabet", "letters", "taxa"), [("dna", "AAACCGT-", 14), ("protein", "LLKKEWF-X", 70)]
)
def test_phi_and_its_moments_over_all_orders(alphabet, letters, taxa):
    rng = np.random.default_rng(1)
    sites = [*filter(is_informative, rng.choice(list(letters), (20, taxa)).tolist())][:7]
    found = of_columns(sites + 340 * [letters[0] * taxa], alphabet)
    assert (found.informative_sites, found.window) == (7, 2)
    scores = np.array([[incompatibility(one, other) for other in sites] for one in sites])
    near = [(i, j) for j in range(7) for i in range(j) if j - i <= 2]
    orders = np.array(list(permutations(range(7))))
    phi = np.mean([scores[orders[:, i], orders[:, j]] for i, j in near], axis=0)
    assert (found.phi, found.mean, found.variance) == pytest.approx((phi[0], phi.mean(), phi.var()))


def test_a_sample_of_the_pairs_gives_nearly_the_same(monkeypatch):
    data = Sequences(30, 3000, 0.1)(np.random.default_rng(0), True, True)
    exact = phi_test(data, Settings())
    monkeypatch.setattr(importlib.import_module(phi_test.__module__), "MOST_PAIRS", 100_000)
    sampled = phi_test(data, Settings())
    assert sampled.sampled and not exact.sampled and sampled.phi == exact.phi
    assert sampled.variance == pytest.approx(exact.variance, rel=0.1)
    assert abs(sampled.mean - exact.mean) < 1.5 * exact.variance**0.5


def test_compatible_sites_give_no_test():
    with pytest.raises(NotTestable, match="all pairs of informative sites are compatible"):
        of_columns(150 * ["AACCC", "GGGTT"])


def test_the_values_of_splitstree(shared):
    compared = 0
    for row in table(shared / "reference/phi.tsv"):
        for path in shared.glob(f"data/*/{row['file']}"):
            alignment, compared = nnet_core.read_alignment(path), compared + 1
            if row["p"] == "NA":
                with pytest.raises(NotTestable):
                    phi_test(alignment, Settings())
                continue
            found = phi_test(alignment, Settings())
            assert (found.informative_sites, found.window) == (
                int(row["informative"]),
                int(row["k"]),
            )
            for name in "phi", "mean", "variance", "p":
                assert getattr(found, name) == pytest.approx(float(row[name]), rel=1e-9), path
    assert compared >= 19
