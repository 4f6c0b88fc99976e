"""Counting by bits, against counting site by site."""

from dataclasses import replace

import numpy as np
import pytest
from distances.making import aligned
from read.dialects import random_sequences

from nnet_core._distances import Distances, unit_overlaps
from nnet_core._distances.pair_counts import PairCounts
from nnet_core._model.alignment import Alignment
from nnet_core._settings import Settings

CALLS = ((), (0,), (0, 0, 1), (0, 1), (1,), (0, 2), (1, 2), (2,))


@pytest.mark.parametrize(
    ("taxa", "patterns"), [(1, 5), (2, 1), (17, 3000), (64, 70), (65, 300), (131, 40)]
)
def test_pair_counts_follow_the_definition(taxa, patterns):
    rng = np.random.default_rng(taxa)
    cells = rng.integers(len(CALLS), size=(patterns, taxa)).astype(np.uint8)
    cells[::3, 1:] = 0  # only one taxon has data
    site_pattern = rng.integers(-1, patterns, size=3 * patterns + 5)
    labels = tuple(map(str, range(taxa)))
    alignment = Alignment(labels, "genotype", tuple("012"), CALLS, cells, site_pattern)
    runs = np.split(np.arange(len(site_pattern)), [0, 1, 4])
    counts = PairCounts(alignment, runs)
    differing, shared = counts(slice(None))

    shares = np.array(
        [[6 * call.count(s) // max(len(call), 1) for s in range(3)] for call in CALLS]
    )
    both = np.outer(shares.any(axis=1), shares.any(axis=1))
    apart = abs(shares[:, None] - shares).sum(axis=2) // 2 * both
    assert counts.scale == 6
    for run, sites in enumerate(runs):
        codes = cells[site_pattern[sites][site_pattern[sites] >= 0]]
        pairs = codes[:, :, None], codes[:, None]
        assert (shared[run] == 6 * both[pairs].sum(axis=0)).all()
        assert (differing[run] == apart[pairs].sum(axis=0)).all()
    assert (counts(slice(2, 4))[0] == differing[2:]).all()


@pytest.mark.parametrize(
    ("model", "states"), [("p", "ACGTRY"), ("tn93", "ACGT"), ("poisson", "LEFIQ"), ("dice", "01")]
)
@pytest.mark.parametrize(
    "settings", [{"resample": "loci"}, {"resample": "blocks", "block_size": 70}]
)
def test_counting_each_unit_once_changes_no_bit(model, states, settings, monkeypatch):
    rng = np.random.default_rng(0)
    rows = list(random_sequences(rng, 9, 400, states, "-").values())
    ambiguity = "heterozygous" if "R" in states else "missing"
    alignment = aligned([*rows, rows[0]], rng.integers(12, size=400), ambiguity=ambiguity)
    found = []
    for fewest, tables in ((0, 1), (10**9, 0)):
        made, make = [], unit_overlaps.UnitOverlaps.__init__
        with monkeypatch.context() as patch:
            patch.setattr(unit_overlaps, "_FEWEST_SETS", fewest)
            patch.setattr(
                unit_overlaps.UnitOverlaps, "__init__", lambda *a, m=made, f=make: m.append(f(*a))
            )
            distances = Distances(alignment, Settings.of({"model": model, **settings}))
            found.append([distances.replicate(np.random.default_rng(seed)) for seed in range(3)])
        assert len(made) == tables
    assert np.array_equal(*found)


@pytest.mark.parametrize("model", ["p", "jc69", "tn93", "logdet"])
def test_only_model_p_counts_a_gap_that_is_a_state(model):
    rows = ["ACGTACGTACGTAAAA--", "ACGTACGTACGTAAAC-T", "ACGTACGTACGTAAGACT"]
    plain = aligned(rows)
    cells = np.where(plain.patterns == 0, len(plain.calls), plain.patterns).astype(np.uint8)
    gapped = replace(plain, states=(*"ACGT", "-"), calls=(*plain.calls, (4,)), patterns=cells)
    without, with_gaps = (
        Distances(a, Settings(model=model)).observed()[0] for a in (plain, gapped)
    )
    if model == "p":
        assert (without[0, 1], with_gaps[0, 1]) == (1 / 16, 2 / 18)
    else:
        assert (without == with_gaps).all()


def test_taxa_with_several_states_agree_if_they_share_any():
    calls = ((), (0,), (0, 1), (1,), (1, 2))
    cells = np.array([[1, 2, 4], [2, 4, 0], [3, 3, 1]], np.uint8)
    words = Alignment(tuple("abc"), "standard", tuple("012"), calls, cells, np.array([0, 1, 2, 0]))
    differing, shared = PairCounts(words, [np.arange(4), np.arange(1)])(slice(None))
    assert differing.tolist() == [
        [[0, 0, 3], [0, 0, 1], [3, 1, 0]],
        [[0, 0, 1], [0] * 3, [1, 0, 0]],
    ]
    assert shared[0].tolist() == [[4, 4, 3], [4, 4, 3], [3, 3, 3]]
    assert (
        Distances(words, Settings()).observed()[0] == differing[0] / shared[0].astype(float)
    ).all()
