"""Finished bootstrap batches.

A batch lies in a folder named after its recipe, and is named after the replicates that it holds.
Any batches that cover the wanted replicates will do, so none is lost to a change of `replicates`
or `batch_size`.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from nnet_core._analysis.network_result import NetworkResult
from nnet_core._bootstrap.support import Replicates
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings import Settings
from nnet_core._store import archive
from nnet_core._util.errors import InputError, warn
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stamps import Recipe, digest, ingredients

Span = tuple[int, int]  # the first and the last replicate, counted from 1


def save_batch(
    unit: ResultPaths,
    recipe: Recipe,
    span: Span,
    networks: Sequence[SplitSystem],
    warned: dict[int, str],
) -> None:
    arrays = {
        "cycles": np.array([splits.cycle for splits in networks], np.int16),
        "counts": np.array([len(splits) for splits in networks]),
    }
    for name, kind in (("start", np.int16), ("stop", np.int16), ("weight", np.float64)):
        arrays[name] = np.concatenate([[], *(vars(one)[name] for one in networks)]).astype(kind)
    meta = {"recipe": recipe, "span": span, "warnings": list(warned.items())}
    archive.save(unit.batch(digest(recipe), *span), meta, arrays)


def spans_on_disk(unit: ResultPaths, key: str) -> list[Span]:
    names = (
        re.fullmatch(r"([1-9]\d*)-([1-9]\d*)", p.stem) for p in unit.batches(key).glob("*.npz")
    )
    return sorted((int(name[1]), int(name[2])) for name in names if name)


def check_batch(unit: ResultPaths, key: str, span: Span) -> list[tuple[int, str]]:
    """The warnings of a batch that is whole, and is what its place says; else DamagedError."""
    path = unit.batch(key, *span)
    meta = archive.verify(path)
    if digest(meta.get("recipe")) != key or meta.get("span") != list(span):
        raise archive.DamagedError(f"{path} holds other replicates: run again to replace it")
    return meta["warnings"]


def cover(finished: Sequence[Span], replicates: int, size: int) -> list[Span]:
    """Batches for the replicates 1 to `replicates`: finished ones, and new ones in the gaps.

    >>> cover([(1, 30), (61, 70)], 120, 50)
    [(1, 30), (31, 50), (51, 60), (61, 70), (71, 100), (101, 120)]
    """
    spans, waiting, first = [], sorted(finished, reverse=True), 1
    while first <= replicates:
        best = (first, 0)
        while waiting and waiting[-1][0] <= first:
            best = max(best, waiting.pop(), key=lambda span: span[1])
        if best[1] < first:
            gap_ends = waiting[-1][0] - 1 if waiting else replicates
            best = first, min(-(-first // size) * size, gap_ends, replicates)
        spans.append(best)
        first = best[1] + 1
    return spans


def stored_replicates(unit: ResultPaths, observed: NetworkResult, settings: Settings) -> Replicates:
    count = settings.replicates
    key = digest(observed.provenance.recipe | ingredients(settings, "bootstrap"))
    finished = spans_on_disk(unit, key)
    spans = cover(finished, count, count)
    if absent := sorted(set(spans) - set(finished)):
        raise InputError("replicates {} to {} are not computed yet: run again".format(*absent[0]))
    warned = {n: text for s in spans for n, text in check_batch(unit, key, s) if n <= count}
    if warned:
        warn(f"{len(warned)} replicates gave a warning, the first: {warned[min(warned)]}")

    def read() -> Iterator[SplitSystem]:
        done = 0
        for first, last in spans:
            yield from _load_batch(unit.batch(key, first, last))[
                done + 1 - first : count + 1 - first
            ]
            done = last

    return Replicates(count, len(observed.labels), read)


def _load_batch(path: Path) -> list[SplitSystem]:
    arrays = archive.load(path)[1]
    bounds = arrays["counts"].cumsum()[:-1]
    start, stop = (np.split(arrays[name].astype(np.int64), bounds) for name in ("start", "stop"))
    cycles, weights = arrays["cycles"].astype(np.int64), np.split(arrays["weight"], bounds)
    return list(map(SplitSystem, cycles, start, stop, weights))
