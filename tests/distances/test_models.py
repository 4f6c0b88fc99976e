import os
import subprocess
import sys
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from distances.making import aligned, observed, prepared
from read.dialects import random_sequences
from scipy.linalg import expm
from scipy.optimize import minimize_scalar

from nnet_core._distances import Distances, check_resampling, counted, sample, tabled
from nnet_core._distances.overlap import Overlaps
from nnet_core._distances.rates import RATES
from nnet_core._model.alignment import AMINO_ACIDS, Alignment
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings

STATES = {
    **dict.fromkeys(["p", "jc69", "k80", "f81", "f84", "tn93", "logdet", "paralinear"], "ACGT"),
    **dict.fromkeys(["poisson", "jtt", "wag", "lg"], "".join(AMINO_ACIDS)),
    **dict.fromkeys(["jaccard", "dice"], "01"),
}


def sequences(model="p", taxa=7, sites=240):
    rng = np.random.default_rng(0)
    return list(random_sequences(rng, taxa, sites, STATES[model], "-?").values())


def test_poisson():
    rows = ["LLEEF", "LLEEI"]
    assert observed(rows, model="poisson")[0, 1] == pytest.approx(-np.log(0.8))
    assert observed(rows, model="poisson", gamma=2)[0, 1] == pytest.approx(2 * (0.8**-0.5 - 1))


def test_protein_distances_maximise_the_likelihood():
    lower, pi = (np.array(text.split(), float) for text in RATES["lg"])
    Q = np.zeros((20, 20))
    Q[np.tril_indices(20, -1)] = lower
    Q = (Q + Q.T) * pi / pi.sum()
    Q -= np.diag(Q.sum(axis=1))
    Q /= -(pi * Q.diagonal()).sum() / pi.sum()
    rng = np.random.default_rng(0)
    for t in (0.01, 0.3, 1.5, 4):
        a = rng.choice(20, 500, p=pi / pi.sum())
        b = (expm(Q * t).cumsum(axis=1)[a] < rng.random((500, 1))).sum(axis=1)
        best = minimize_scalar(
            lambda t, a=a, b=b: -np.log(expm(Q * t)[a, b]).sum(),
            bounds=(1e-4, 10),
            options={"xatol": 1e-9},
        )
        rows = ["".join(AMINO_ACIDS[i] for i in row) for row in (a, b)]
        assert observed(rows, model="lg")[0, 1] == pytest.approx(best.x, rel=1e-6)


def test_genotypes_of_any_ploidy_follow_the_definition():
    rng = np.random.default_rng(0)
    calls = ((), *{tuple(sorted(rng.integers(4, size=rng.integers(1, 7)))) for _ in range(60)})
    patterns = rng.integers(len(calls), size=(50, 6)).astype(np.uint8)
    alignment = Alignment(
        tuple("abcdef"), "genotype", tuple("0123"), calls, patterns, np.arange(50)
    )
    d = Distances(alignment, Settings()).observed()[0]
    share = [np.bincount(call, minlength=4) / len(call) if call else None for call in calls]
    for i, j in combinations(range(6), 2):
        halves = [np.abs(share[a] - share[b]).sum() / 2 for a, b in patterns[:, [i, j]] if a and b]
        assert d[i, j] == pytest.approx(np.mean(halves), abs=1e-14)


@pytest.mark.parametrize("model", ["p", "jc69", "k80", "f81", "f84", "tn93"])
def test_a_heterozygous_site_is_two_half_sites(model):
    common = "ACGTTGCAAC" * 4
    heterozygous = [common + "RYMKAS", common + "ATMCGW"]
    written_out = [common * 2 + "AGCTACGTAACG", common * 2 + "AATTACCCGGTA"]
    d = observed(heterozygous, model=model, ambiguity="heterozygous")
    assert d == pytest.approx(observed(written_out, model=model), abs=1e-14)


@pytest.mark.parametrize("model", ["f81", "f84", "tn93"])
@pytest.mark.parametrize(
    "rows", [["AAAA", "AAAA"], ["AAGGAAGG", "AAGGAAGA"], ["AATTAATT", "AATTAATA"]]
)
def test_absent_bases_leave_a_distance(model, rows):
    d, undefined = prepared(rows, model=model).observed()
    assert undefined == 0
    assert d[0, 1] >= observed(rows)[0, 1]


@pytest.mark.parametrize("model", STATES)
@pytest.mark.parametrize(
    ("resample", "size"), [("sites", 1), ("codons", 3), ("blocks", 25), ("loci", 60)]
)
def test_a_replicate_is_the_distance_of_a_resampled_alignment(model, resample, size):
    if resample == "codons" and STATES[model] != "ACGT":
        resample = "blocks"
    rows, unit = sequences(model), np.arange(240) // size
    extra = {"block_size": size} if resample == "blocks" else {}
    distances = prepared(rows, unit, model=model, resample=resample, **extra)
    drawn = np.random.default_rng(5).integers(unit[-1] + 1, size=unit[-1] + 1)
    sites = np.concatenate([np.flatnonzero(unit == u) for u in drawn])
    expected = observed(["".join(row[i] for i in sites) for row in rows], model=model)
    assert distances.replicate(np.random.default_rng(5)) == pytest.approx(expected, abs=1e-13)


def test_complete_deletion_comes_before_resampling():
    rows = sequences()
    whole = [i for i in range(240) if all(row[i] in "ACGT" for row in rows)]
    trimmed = ["".join(row[i] for i in whole) for row in rows]
    first, second = prepared(rows, deletion="complete"), prepared(trimmed)
    rng = np.random.default_rng
    assert (first.replicate(rng(1)) == second.replicate(rng(1))).all()


@pytest.mark.parametrize("model", STATES)
def test_matrices_are_clean_even_for_hopeless_data(model):
    """Short, random and mostly missing, so that pairs are saturated or share nothing."""
    rng = np.random.default_rng(0)
    alphabet = {4: "dna", 20: "protein", 2: "standard"}[len(STATES[model])]
    symbols = list(STATES[model] + "-" * len(STATES[model]))
    for sites in (1, 4, 12, 60):
        rows = [
            "".join(row) + STATES[model][0] * (i < 2) + "-" * (i >= 2)
            for i, row in enumerate(rng.choice(symbols, (8, sites)))
        ]
        with collected_warnings():
            distances = prepared([*rows, rows[0]], model=model, alphabet=alphabet)
            matrices = [distances.observed()[0], *(distances.replicate(rng) for _ in range(5))]
        for d in matrices:
            assert np.isfinite(d).all() and not np.signbit(d).any() and not d.diagonal().any()
            assert (d == d.T).all()
            assert (d[0, 1:-1] == d[-1, 1:-1]).all()
            assert d[0, -1] == 0 or model == "logdet"


@pytest.mark.parametrize("model", ["p", "tn93", "paralinear", "wag", "dice"])
def test_chunks_and_tiles_change_no_bit(model, monkeypatch):
    rows = sequences(model)
    expected = observed(rows, model=model)
    for module in (counted, sample, tabled):
        whole = module.chunks
        monkeypatch.setattr(module, "chunks", lambda n, *_, whole=whole: whole(n, 1, 3))
    assert (observed(rows, model=model) == expected).all()


def test_counts_past_single_precision_stay_exact():
    three = sample.Sample(aligned(["AAC", "ACC", "CCC"]), np.arange(3))
    (same,) = Overlaps(three, [[[0], [1]]])(np.array([2**24 + 1, 2**30 + 3, 1]))
    assert (same[0, 1], same[1, 2]) == (2**24 + 2, 2**30 + 4)


def test_threads_change_no_bit():
    script = """
import hashlib, numpy as np
from distances.making import prepared
from read.dialects import random_sequences
for model, states, taxa in [("tn93", "ACGT", 200), ("logdet", "ACGT", 90), ("lg", "ARDEILFP", 40)]:
    rows = random_sequences(np.random.default_rng(0), taxa, 900, states, "-").values()
    d = prepared(list(rows), model=model).replicate(np.random.default_rng(0))
    print(hashlib.sha256(d).hexdigest())
"""
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    outputs = Counter(
        subprocess.check_output(
            [sys.executable, "-c", script], env={**environment, "OPENBLAS_NUM_THREADS": threads}
        )
        for threads in "12"
    )
    assert len(outputs) == 1


def test_undefined_pairs_are_filled_counted_and_named():
    rows = ["AAAAAAAA--------", "--------AAAAAAAA", "AAAAAAACAAAAAACC", "CCCCCCCCAAAAAAAA"]
    with collected_warnings() as warnings:
        d, undefined = prepared(rows, model="jc69").observed()
    largest = -0.75 * np.log(1 - 4 / 3 * 9 / 16)
    assert undefined == 2
    assert d[0, 3] == d[2, 3] == pytest.approx(largest)
    assert d[0, 1] == d[1, 2] == pytest.approx(-0.75 * np.log(1 - 4 / 3 * 2 / 8))
    assert warnings == [
        "1 pair of taxa is saturated under model jc69 (a and d), and given the largest defined "
        "distance",
        "1 pair of taxa is without a shared site (a and b), and given a distance by way of a "
        "third taxon",
    ]
    strict = prepared(rows, model="jc69", undefined="error")
    with pytest.raises(InputError, match=r"saturated under model jc69 \(a and d\)"):
        strict.observed()
    assert np.isfinite(strict.replicate(np.random.default_rng(0))).all()


def test_a_correction_on_variable_sites_alone_is_warned_of():
    rows = ["CAAAA", "ACAAA", "AACAA", "AAACA", "AAAAC"]
    for model, extra, expected in (("jc69", "", 1), ("p", "", 0), ("jc69", "A", 0)):
        with collected_warnings() as warnings:
            observed([row + extra for row in rows], model=model)
        assert sum("every site is variable" in warning for warning in warnings) == expected


@pytest.mark.parametrize(
    ("rows", "settings", "message"),
    [
        (
            ["ACGT"],
            {"model": "wag"},
            "the models that do: p, jc69, k80, f81, f84, tn93, logdet, par",
        ),
        (
            ["LEFT"],
            {"model": "k80"},
            "not suit protein; the models that do: p, poisson, jtt, wag, lg, nei,",
        ),
        (["012"], {"model": "dice"}, "states other than 0 and 1; the models that do: p, nei,"),
        (["ACGR"], {"model": "logdet", "ambiguity": "heterozygous"}, "heterozygous sites"),
        (["A-", "-A"], {"deletion": "complete"}, "deletion complete leaves no site"),
    ],
)
def test_what_does_not_suit_is_refused(rows, settings, message):
    with pytest.raises(InputError, match=message):
        prepared(rows, **settings)


@pytest.mark.parametrize(
    ("row", "settings", "message"),
    [
        ("ACGT", {"resample": "loci"}, "the file has no NEXUS CHARSETs or VCF contigs"),
        ("ACGT", {"resample": "codons"}, "a multiple of 3 sites, and there are 4"),
        ("LEFTIE", {"resample": "codons"}, "is for dna, and the alphabet is protein"),
        ("ACGT", {"resample": "blocks", "block_size": 4}, "use a smaller block_size"),
    ],
)
def test_resampling_that_cannot_be_done_is_refused(row, settings, message):
    with pytest.raises(InputError, match=message):
        check_resampling(aligned([row]), Settings.of(settings))


def test_few_loci_and_sites_outside_them_are_warned_of():
    with collected_warnings() as warnings:
        check_resampling(
            aligned(["ACGTA"], np.array([-1, -1, 0, -1, 1])), Settings(resample="loci")
        )
    assert warnings == [
        "the bootstrap draws from only 4 loci, so support values are coarse",
        "3 sites are in no CHARSET: each stretch of them is drawn as a locus",
    ]
