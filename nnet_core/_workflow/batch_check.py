"""Whether the batches of another release are what this release would compute.

A release may correct how a file is read, or how a network is computed. No list of corrections is
kept, since one could be forgotten. Instead some of the stored replicates are computed again, once.
"""

from collections.abc import Mapping

import numpy as np

from nnet_core._kinds import Kind
from nnet_core._model.split_system import SplitSystem
from nnet_core._model.tree import Guide
from nnet_core._settings import Settings
from nnet_core._util.errors import collected_warnings
from nnet_core._workflow.batches import Span, load_batch
from nnet_core._workflow.result_paths import ResultPaths

# A replicate leaves out a given site with a chance of 0.37, so all of these do with one of 1e-7.
_SAMPLE = 16
_ROUNDING = 1e-9  # times the largest weight


def outdated_spans(
    unit: ResultPaths,
    key: str,
    releases: Mapping[Span, str],
    kind: Kind,
    settings: Settings,
    guide: Guide,
) -> list[Span]:
    """The batches of each release that computed any of the sampled replicates differently."""
    outdated = []
    for release in sorted(set(releases.values())):
        spans = [span for span, own in releases.items() if own == release]
        with collected_warnings():  # the jobs will give them
            if not _agrees(unit, key, spans, kind, settings, guide):
                outdated += spans
    return outdated


def _agrees(
    unit: ResultPaths, key: str, spans: list[Span], kind: Kind, settings: Settings, guide: Guide
) -> bool:
    from nnet_core._bootstrap.replicates import run_replicates

    if kind.no_bootstrap:
        return True  # no batch will be used
    stored = [(number, span) for span in spans for number in range(span[0], span[1] + 1)]
    sample = [stored[i] for i in np.unique(np.linspace(0, len(stored) - 1, _SAMPLE).astype(int))]
    fresh = run_replicates(kind, settings, guide, [number for number, _ in sample])
    for (number, span), network in zip(sample, fresh, strict=True):
        batch = load_batch(unit.batch(key, *span))
        if len(batch) <= number - span[0] or not _is_same(batch[number - span[0]], network):
            return False
    return True


def _is_same(one: SplitSystem, other: SplitSystem) -> bool:
    if (len(one), len(one.cycle)) != (len(other), len(other.cycle)):
        return False
    first, second = one.keys().argsort(), other.keys().argsort()
    gap = np.abs(one.weight[first] - other.weight[second])
    same_splits = (one.keys()[first] == other.keys()[second]).all()
    return bool(same_splits and (gap <= _ROUNDING * one.weight.max(initial=0)).all())
