"""The p-distance for characters in which a taxon may have several states, as in a word list."""

import numpy as np

from nnet_core._distances.sample import Sample
from nnet_core._model.alignment import Alignment, chunks
from nnet_core._util.arrays import Floats, Ints


def has_state_sets(alignment: Alignment) -> bool:
    """Whether a taxon has several states of a standard character, such as two words for "hand"."""
    return alignment.alphabet == "standard" and any(len(call) > 1 for call in alignment.calls)


class Sharing:
    """The share of the characters that both taxa have, and in which they have no state in common.

    Each distinct call of a pattern gives two rows of bits: the taxa that have this call, and the
    taxa that share a state with it. The product of the two tables counts the agreements.
    """

    def __init__(self, sample: Sample, model: str, gamma: float | None) -> None:
        calls = sample.alignment.calls
        self._patterns = sample.alignment.patterns.take(sample.taxa, axis=1)
        holders, sharers = [], []
        for pattern in self._patterns:
            codes, kind = np.unique(pattern, return_inverse=True)
            with_state: dict[int, list[int]] = {}
            for i, code in enumerate(codes):
                for state in calls[code]:
                    with_state.setdefault(state, []).append(i)
            meet = np.zeros((len(codes), len(codes)), bool)
            for together in with_state.values():
                meet[np.ix_(together, together)] = True
            holders.append(np.packbits(pattern == codes[:, None], axis=1))
            sharers.append(np.packbits(meet[:, kind], axis=1))
        self._pattern = np.repeat(np.arange(len(holders)), [len(rows) for rows in holders])
        self._holders, self._sharers = np.concatenate(holders), np.concatenate(sharers)

    def __call__(self, counts: Ints) -> Floats:
        agree, sites = self.overlaps(counts)
        return np.divide(sites - agree, sites, out=np.full_like(sites, np.nan), where=sites > 0)

    def overlaps(self, counts: Ints, patterns: Ints | None = None) -> Floats:
        """The characters in which each pair agrees, and those that both have, as in `Overlaps`."""
        if patterns is not None:
            counts = np.bincount(patterns, counts, len(self._patterns)).astype(np.int64)
        taxa = self._patterns.shape[1]
        agree, sites = total = np.zeros((2, taxa, taxa))
        drawn = np.flatnonzero(counts[self._pattern])
        for part in chunks(len(drawn), taxa):
            rows = drawn[part]
            holders, sharers = (
                np.unpackbits(bits[rows], axis=1, count=taxa).astype(float)
                for bits in (self._holders, self._sharers)
            )
            agree += (holders * counts[self._pattern[rows], None]).T @ sharers
        drawn = np.flatnonzero(counts)
        for part in chunks(len(drawn), taxa):
            present = (self._patterns[drawn[part]] != 0).astype(float)
            sites += (present * counts[drawn[part], None]).T @ present
        return total
