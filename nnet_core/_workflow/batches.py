"""Finished bootstrap batches.

A batch lies in a folder named after its recipe, and is named after the replicates that it holds.
Any batches that cover the wanted replicates will do, so none is lost to a change of `replicates`
or `batch_size`.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from nnet_core import __version__
from nnet_core._analysis.recipe import Recipe, digest
from nnet_core._bootstrap.support import Replicates
from nnet_core._model.split_system import SplitSystem
from nnet_core._store import archive
from nnet_core._store.records import load_record, save_record
from nnet_core._util.errors import InputError, warn
from nnet_core._workflow.result_paths import ResultPaths

Span = tuple[int, int]  # the first and the last replicate, counted from 1
_KEPT_SPLITS = 100_000  # replicates with about so many splits in all are read only once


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
    archive.save(
        unit.batch(digest(recipe), *span), "batch", meta | {"release": __version__}, arrays
    )


def load_batch(path: Path) -> list[SplitSystem]:
    arrays = archive.load(path, "batch")[1]
    cycles, start, stop = (arrays[name].astype(np.int64) for name in ("cycles", "start", "stop"))
    bounds = pairwise([0, *arrays["counts"].cumsum().tolist()])
    return [
        SplitSystem(cycle, start[a:b], stop[a:b], arrays["weight"][a:b])
        for cycle, (a, b) in zip(cycles, bounds, strict=True)
    ]


def spans_on_disk(unit: ResultPaths, key: str) -> list[Span]:
    names = (
        re.fullmatch(r"([1-9]\d*)-([1-9]\d*)", p.stem) for p in unit.batches(key).glob("*.npz")
    )
    return sorted((int(name[1]), int(name[2])) for name in names if name)


def check_batch(unit: ResultPaths, key: str, span: Span) -> dict[str, Any]:
    """The meta data of a batch that is whole, and is what its path says; else DamagedError."""
    path = unit.batch(key, *span)
    archive.verify(path)
    meta = archive.load_meta(path, "batch")
    if digest(meta.get("recipe")) != key or meta.get("span") != list(span):
        raise archive.DamagedError(f"{path} holds other replicates: run again to replace it")
    return meta


def confirmed_spans(unit: ResultPaths, key: str) -> set[Span]:
    """The batches of other releases that this release has found to be the same as its own."""
    record = load_record(unit.confirmed_batches(key), "checked batches")
    return set(map(tuple, record["spans"])) if record.get("release") == __version__ else set()


def confirm_spans(unit: ResultPaths, key: str, spans: Sequence[Span]) -> None:
    known = sorted(confirmed_spans(unit, key).union(spans))
    values = {"release": __version__, "spans": known}
    save_record(unit.confirmed_batches(key), "checked batches", values)


def unconfirmed(unit: ResultPaths, key: str, releases: dict[Span, str]) -> dict[Span, str]:
    """Those of the batches, each with its release, that may not be used without a check."""
    others = {span: release for span, release in releases.items() if release != __version__}
    confirmed = confirmed_spans(unit, key) if others else set()
    return {span: release for span, release in others.items() if span not in confirmed}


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


def finished_batches(unit: ResultPaths, key: str, count: int) -> dict[Span, dict[str, Any]]:
    """The batches that hold the first `count` replicates, each with its meta data."""
    finished = spans_on_disk(unit, key)
    spans = cover(finished, count, count)
    if absent := sorted(set(spans) - set(finished)):
        raise InputError("replicates {} to {} are not computed yet: run again".format(*absent[0]))
    return {span: check_batch(unit, key, span) for span in spans}


def replicates_in(
    unit: ResultPaths, key: str, batches: dict[Span, dict[str, Any]], count: int, taxa: int
) -> Replicates:
    warned = {n: text for meta in batches.values() for n, text in meta["warnings"] if n <= count}
    if warned:
        warn(f"{len(warned)} replicates gave a warning, the first: {warned[min(warned)]}")

    def read() -> Iterator[SplitSystem]:
        done = 0
        for first, last in batches:
            yield from load_batch(unit.batch(key, first, last))[
                done + 1 - first : count + 1 - first
            ]
            done = last

    if 4 * taxa * count > _KEPT_SPLITS:
        return Replicates(count, taxa, read)
    networks = list(read())
    return Replicates(count, taxa, lambda: networks)
