"""A data set whose tips are its groups, at the mean distances between their members."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from nnet_core._filters.subset import with_only
from nnet_core._kinds.kind import Kind, Packed
from nnet_core._model.alignment import Alignment, chunks
from nnet_core._model.groups import Groups
from nnet_core._model.runs import Runs
from nnet_core._settings import Settings
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError, short_list, warn


class GroupKind(Kind):
    """It wraps the kind of the members, `member_type`. `data` and `groups` are the members' too."""

    def __init__(
        self, member_type: type[Kind], data: Any, settings: Settings, groups: Groups | None
    ) -> None:
        super().__init__(data, settings, groups)
        if groups is None:
            raise InputError("level groups needs groups: set groups to a table of taxon and group")
        self._member_type = member_type
        self._labels = tuple(sorted({name for name in groups.group if name}))
        if len(self._labels) < 2:
            found = f"the only one is {self._labels[0]}" if self._labels else "no taxon has one"
            raise InputError(f"level groups needs two or more groups, and {found}")
        number = {name: i for i, name in enumerate(self._labels)}
        self._has_group = np.array([bool(name) for name in groups.group])
        self._group = np.array([number[name] for name in groups.group if name])
        self._sizes = np.bincount(self._group)

    @property
    def labels(self) -> tuple[str, ...]:
        return self._labels

    @property
    def no_bootstrap(self) -> str:  # type: ignore[override]
        return self._member_type.no_bootstrap

    @cached_property
    def _member_data(self) -> Any:
        return with_only(self.data, self._has_group)

    @cached_property
    def _members(self) -> Kind:
        return self._member_type(self._member_data, replace(self.settings, level="taxa"))

    def distances(self) -> tuple[Floats, int]:
        self._warn_of_ungrouped()
        d, undefined = self._members.distances()
        return self._between_groups(d), undefined

    def check_resampling(self) -> None:
        self._members.check_resampling()

    def replicate(self, rng: np.random.Generator) -> Floats:
        return self._between_groups(self._members.replicate(rng))

    def _warn_of_ungrouped(self) -> None:
        if not self._has_group.all():
            names = short_list(compress(self.data.labels, ~self._has_group))
            warn(f"left out for having no group, as level is groups: {names}")

    def _between_groups(self, d: Floats) -> Floats:
        """From the matrix that the members' kind gives."""
        means = self._means(d)
        np.fill_diagonal(means, 0.0)
        return means

    def _means(self, pairs: np.ndarray) -> Floats:
        """From members × members to groups × groups, in the last two axes."""
        order, first = self._group.argsort(kind="stable"), self._sizes.cumsum() - self._sizes
        for axis in (-2, -1):
            pairs = np.add.reduceat(pairs.take(order, axis), first, axis, np.float64)
        return (pairs + pairs.swapaxes(-1, -2)) / (2 * np.outer(self._sizes, self._sizes))

    def runs(self) -> Runs:
        members = self._members.runs()

        def counts(part: slice) -> tuple[Floats, Floats]:
            first, stop, _ = part.indices(members.count)
            means = [
                [self._means(x) for x in members.counts(slice(first + s.start, first + s.stop))]
                for s in chunks(stop - first, members.tips**2)
            ]
            differing, shared = np.concatenate(means, axis=1)
            return differing, shared

        return Runs(len(self.labels), members.count, counts, members.sites, members.site)

    def sequences(self) -> Alignment:
        return self._members.sequences()

    def sequences_of(self, tips: Sequence[int]) -> list[int]:
        return np.flatnonzero(np.isin(self._group, tips)).tolist()

    def numbers(self) -> dict[str, Any]:
        return self._members.numbers()

    def missing(self) -> Floats:
        return np.bincount(self._group, self._members.missing()) / self._sizes

    def facts(self) -> Iterator[tuple[str, object]]:
        self._warn_of_ungrouped()
        yield from self._members.facts()
        sizes = (f"{name} ({size})" for name, size in zip(self.labels, self._sizes, strict=True))
        yield "tips", f"{len(self.labels):,} groups: {short_list(sizes)}"

    @staticmethod
    def pack(data: Any) -> Packed:
        raise TypeError("the kind of the members stores the data")

    @staticmethod
    def unpack(values: dict[str, Any], arrays: dict[str, np.ndarray]) -> Any:
        raise TypeError("the kind of the members stores the data")
