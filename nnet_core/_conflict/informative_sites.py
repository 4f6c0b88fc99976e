"""The sites that PHI uses, and how incompatible two of them are."""

from dataclasses import dataclass

import numpy as np

from nnet_core._distances.resample import used_sites
from nnet_core._model.alignment import AMINO_ACIDS, NUCLEOTIDES, Alignment, chunks, distinct_rows
from nnet_core._model.runs import NotTestable
from nnet_core._settings import Settings
from nnet_core._util.arrays import Ints, Keys
from nnet_core._util.compiling import kernel


@dataclass(frozen=True, eq=False)
class InformativeSites:
    """The sites at which two states each occur at least twice. Gaps and ambiguities are missing."""

    columns: int  # of the whole alignment
    pattern: Ints  # of each informative site, in order
    # Patterns x states x words: a bit for each taxon with the state. The commonest state is first.
    # A state that only one taxon has adds no incompatibility, and is left out.
    taxa: Keys

    @classmethod
    def of(cls, alignment: Alignment, settings: Settings) -> "InformativeSites":
        letters = {"dna": NUCLEOTIDES, "protein": AMINO_ACIDS}.get(alignment.alphabet)
        if letters is None:
            raise NotTestable("it is for alignments of DNA or protein")
        codes = [
            code
            for code, call in enumerate(alignment.calls)
            if len(call) == 1 and alignment.states[call[0]] in letters
        ]
        blocks, kept = [], []
        for part in chunks(len(alignment.patterns), len(alignment.labels), 2**20):
            taxa = _taxa_by_state(alignment.patterns[part], codes)
            kept.append(taxa[:, 1].any(axis=1))
            blocks.append(taxa[kept[-1]])
        informative, taxa = np.concatenate(kept), np.concatenate(blocks)
        del blocks
        patterns = alignment.site_pattern[used_sites(alignment, settings)]
        rows = (informative.cumsum() - 1)[patterns[informative[patterns]]]
        if not len(rows):
            return cls(alignment.sites, rows, taxa[:0])
        first, kind = distinct_rows(taxa.reshape(len(taxa), -1))
        present, pattern = np.unique(kind[rows], return_inverse=True)
        return cls(alignment.sites, pattern, taxa[first[present]])

    def incompatibility(
        self, patterns: Ints, reach: int, times: Ints | None = None, circle: bool = False
    ) -> tuple[Ints, Ints]:
        """For each entry of `patterns`: Σ I over the entries within `reach` on both sides, and Σ I²
        over those that follow. `times` says how often each entry counts as a partner.
        """
        sums, squares = np.zeros((2, len(patterns)), np.int64)
        taxa = self.taxa[patterns]
        states = taxa.any(axis=2).sum(axis=1)
        times = np.ones(len(patterns), np.int64) if times is None else times
        _compare(taxa, states, times, reach, circle, sums, squares)
        return sums, squares


def _taxa_by_state(patterns: Ints, codes: list[int]) -> Keys:
    count, n = patterns.shape
    packed = np.zeros((count, max(2, len(codes)), -(-n // 64) * 8), np.uint8)
    for state, code in enumerate(codes):
        packed[:, state, : -(-n // 8)] = np.packbits(patterns == code, axis=1)
    taxa = packed.view(np.uint64)
    holders = np.bitwise_count(taxa).sum(axis=2, dtype=np.int64)
    taxa[holders < 2] = 0
    return taxa[np.arange(count)[:, None], np.argsort(-holders, axis=1, kind="stable")]


@kernel
def _compare(
    taxa: Keys, states: Ints, times: Ints, reach: int, circle: bool, sums: Ints, squares: Ints
) -> None:
    """I is the number of independent cycles in the graph that joins the states that a taxon has."""
    n, most, words = taxa.shape
    component = np.empty(most, np.int64)  # of each state of the second site
    for i in range(n):
        for following in range(i + 1, i + reach + 1 if circle else min(i + reach + 1, n)):
            j = following - n if following >= n else following
            cycles = 0
            for b in range(states[j]):
                component[b] = b
            for a in range(states[i]):
                joined = -1
                for b in range(states[j]):
                    both = np.uint64(0)
                    for word in range(words):
                        both |= taxa[i, a, word] & taxa[j, b, word]
                    if both:
                        other = component[b]
                        if joined < 0:
                            joined = other
                        elif other == joined:
                            cycles += 1
                        else:
                            for c in range(states[j]):
                                if component[c] == other:
                                    component[c] = joined
            sums[i] += times[j] * cycles
            sums[j] += times[i] * cycles
            squares[i] += times[j] * cycles * cycles
