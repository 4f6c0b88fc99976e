"""Several data sets together: the network of their mean distances, and who agrees with it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from nnet_core._distances.undefined import fill, name_pairs
from nnet_core._model.split_system import SplitSystem
from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._settings.limits import MAX_TAXA
from nnet_core._statistics.concordance import verdicts
from nnet_core._statistics.differences import LEAST_SHARED, network_differences
from nnet_core._util.arrays import Floats, Ints, Keys
from nnet_core._util.errors import InputError, warn


@dataclass(frozen=True, eq=False)
class Member:
    name: str
    labels: tuple[str, ...]
    distances: Floats
    splits: SplitSystem
    variable_sites: int | None  # None for a matrix
    support: Callable[[Keys], Floats] | None  # percentages, for keys on the member's own taxa


@dataclass(frozen=True, eq=False)
class Comparison:
    """With fewer than two data sets to compare, all but `left_out` is empty."""

    names: tuple[str, ...]
    left_out: dict[str, str]  # name: reason
    labels: tuple[str, ...]
    splits: SplitSystem  # heaviest first
    concordance: Floats  # percent of the decisive data sets; NaN where there is none
    conflict: Floats
    decisive: Ints
    support: Floats  # splits × data sets; NaN without replicates, or without a taxon on each side
    differences: Floats  # data sets × data sets
    presence: Ints  # the number of data sets that hold each taxon


def compare(members: Sequence[Member]) -> Comparison:
    members = sorted(members, key=lambda member: member.name)
    left_out = _left_out(members)
    members = [member for member in members if member.name not in left_out]
    if not members:
        ints, floats, table = np.zeros(0, np.int64), np.zeros(0), np.zeros((0, 0))
        empty = SplitSystem(ints, ints, ints, floats)
        return Comparison((), left_out, (), empty, floats, floats, ints, table, table, ints)

    labels = tuple(sorted({label for member in members for label in member.labels}))
    if len(labels) > MAX_TAXA:
        raise InputError(
            f"the data sets hold {len(labels):,} taxa between them, and the limit is "
            f"{MAX_TAXA:,}: set compare to none for some"
        )
    number = {label: i for i, label in enumerate(labels)}
    ids = [np.array([number[label] for label in member.labels]) for member in members]
    splits = compute_network(_mean_distances(members, ids, labels), Settings()).splits

    counts = np.zeros((3, len(splits)), np.int64)
    support = np.full((len(splits), len(members)), np.nan)
    for column, member, own in zip(support.T, members, ids, strict=True):
        says = verdicts(splits, member.splits, own)
        counts += [says.decisive, says.concordant, says.conflicting]
        if member.support:
            column[says.parted] = member.support(says.keys[says.parted])
    concordance, conflict = 100 * counts[1:] / np.where(counts[0], counts[0], np.nan)
    return Comparison(
        names=tuple(member.name for member in members),
        left_out=left_out,
        labels=labels,
        splits=splits,
        concordance=concordance,
        conflict=conflict,
        decisive=counts[0],
        support=support,
        differences=network_differences([member.splits for member in members], ids, len(labels)),
        presence=np.bincount(np.concatenate(ids)),
    )


def _left_out(members: Sequence[Member]) -> dict[str, str]:
    reasons = {m.name: "it has no variation" for m in members if not m.distances.any()}
    small = [m for m in members if m.name not in reasons and len(m.labels) < LEAST_SHARED]
    reasons |= {m.name: "it has fewer than four taxa" for m in small}
    if families := _families([m for m in members if m.name not in reasons]):
        chosen = max(families, key=len)
        others = set(members).difference(chosen)
        apart = f"it shares fewer than four taxa with {chosen[0].name}"
        reasons = {m.name: apart for m in others} | reasons
        if len(chosen) == 1:
            reasons[chosen[0].name] = "there is no other data set to compare it with"
    return dict(sorted(reasons.items()))


def _families(members: Sequence[Member]) -> list[list[Member]]:
    """Each data set that joins no larger one, with all that share four or more taxa with it."""
    by_size = sorted(members, key=lambda member: -len(member.labels))
    families, placed = [], set[str]()
    for head in by_size:
        if head.name not in placed:
            core = set(head.labels)
            related = [m for m in by_size if len(core.intersection(m.labels)) >= LEAST_SHARED]
            families.append([head, *(m for m in related if m is not head)])
            placed |= {m.name for m in related}
    return families


def _mean_distances(
    members: Sequence[Member], ids: Sequence[Ints], labels: Sequence[str]
) -> Floats:
    """Each data set is scaled to mean 1, and counts by its variable sites if all have them."""
    by_sites = all(member.variable_sites for member in members)
    sums, weights = np.zeros((2, len(labels), len(labels)))
    for member, own in zip(members, ids, strict=True):
        weight = (by_sites and member.variable_sites) or 1
        mean = member.distances.sum() / (len(own) * (len(own) - 1))
        pairs = np.ix_(own, own)
        sums[pairs] += member.distances / mean * weight
        weights[pairs] += weight
    apart = weights == 0
    distances = sums / np.where(apart, np.nan, weights)
    if apart.any():
        named = name_pairs(apart, labels, most=3)
        warn(f"some pairs of taxa share no data set, so their distances were filled in: {named}")
        fill(distances)
    return distances
