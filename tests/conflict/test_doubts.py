"""Conflicts that have an innocent cause which the sites show get a warning, and others get none."""

from functools import partial

import numpy as np
import pytest
from simulations import Sequences

import nnet_core
from nnet_core._conflict import run_tests
from nnet_core._kinds import kind_of
from nnet_core._model.groups import Groups
from nnet_core._settings import Settings
from nnet_core._util.errors import collected_warnings


def warnings_of(data, groups=None):
    """All as one text, or None without a conflict."""
    settings = Settings(tests=("tree",), model="k80", level="groups" if groups else "taxa")
    with collected_warnings() as warnings:
        conflicts = run_tests(kind_of(data, settings, groups), None, settings).conflicts
    return " ".join(warnings) if conflicts else None


def of_rejected(case, count, hybrid, groups=None):
    texts = (warnings_of(case(np.random.default_rng(i), hybrid), groups) for i in range(count))
    return [text for text in texts if text is not None]


@pytest.mark.parametrize("grouped", [False, True])
def test_false_alarms_from_base_composition_get_a_warning(grouped):
    case = Sequences(10, 10_000, 0.15, 0.5, "hky", gc_spread=2, copies=2, private=0.01)
    groups = Groups(tuple("jihgfedcba") * 2, (None,) * 20, {}) if grouped else None
    texts = of_rejected(case, 15, False, groups)
    assert len(texts) >= 6
    assert np.mean(["shares of the bases" in text for text in texts]) >= 0.8


def test_an_alignment_without_singletons_gets_a_warning():
    texts = of_rejected(Sequences(10, 10_000, 0.15, singletons=False), 5, True)
    assert texts and all("no singletons" in text for text in texts)


def test_twins_are_no_sign_that_singletons_were_removed():
    texts = of_rejected(Sequences(8, 10_000, 0.1, copies=3, missing=0.002), 5, True)
    assert texts and not any(texts)


@pytest.mark.parametrize("model", ["hky", "lg", "binary"])
def test_hybrids_get_none(model):
    texts = of_rejected(Sequences(10, 3000, 0.1, 1, model, missing=0.1, distant=True), 12, True)
    assert len(texts) >= 5 and not any(texts)


def test_the_conflict_of_the_algae_is_put_down_to_composition(shared):
    algae = nnet_core.read_alignment(shared / "data/alignments/algae.nex")
    assert "conflict 1 differ in their shares of the bases" in warnings_of(algae)


def test_false_alarms_from_rates_that_differ_among_genes_often_get_a_warning():
    texts = of_rejected(Sequences(12, 10_000, 0.15, 0.5, "hky", 4, gene_spread=1), 30, False)
    assert len(texts) >= 10
    assert np.mean(["fast in some regions" in text for text in texts]) >= 1 / 3


def test_recombinants_get_none():
    case = Sequences(12, 10_000, 0.3, 0.5, "hky", distant=True)
    texts = of_rejected(partial(case, mosaic=True), 12, True)
    assert len(texts) >= 10 and not any(texts)
