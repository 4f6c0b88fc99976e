"""Maximum-likelihood distances between two protein sequences, under an empirical rate matrix."""

import numpy as np

from nnet_core._distances.rates import RATES
from nnet_core._util.arrays import Floats

LONGEST = 10.0  # substitutions a site; a pair whose likelihood still rises there is saturated
_TOLERANCE = 1e-7  # on a Newton step, whose own error is about its square
_MOST_STEPS = 100


class Likelihood:
    """The t that maximises Σ F(a, b) ln P(a, b; t), for many tables F at once.

    Sums go through `einsum` and not BLAS, whose last digits may depend on its threads.
    """

    def __init__(self, model: str) -> None:
        lower, pi = (np.array(text.split(), float) for text in RATES[model])
        pi /= pi.sum()
        exchange = np.zeros((20, 20))
        exchange[np.tril_indices(20, -1)] = lower
        exchange += exchange.T
        leaving = (exchange * pi).sum(axis=1)
        symmetric = exchange * np.sqrt(np.outer(pi, pi)) - np.diag(leaving)
        self._rates, vectors = np.linalg.eigh(symmetric / (pi * leaving).sum())
        # But for a factor free of t, P(a, b; t) = Σ_k vectors[a, k] vectors[b, k] exp(rate_k t).
        self._a, self._b = np.triu_indices(20)
        self._terms = np.ascontiguousarray((vectors[self._a] * vectors[self._b]).T)
        self._last_slopes = self._derivatives(np.array([LONGEST]))[0][0]

    def __call__(self, tables: Floats) -> Floats:
        same = self._a == self._b
        F = tables[:, self._a, self._b] + tables[:, self._b, self._a] * ~same
        p = F[:, ~same].sum(axis=1) / np.maximum(F.sum(axis=1), 1)
        t = -np.log1p(-np.minimum(p + 0.2 * p * p, 0.95))  # Kimura's (1983) approximation
        t[(p > 0) & ((F * self._last_slopes).sum(axis=1) >= 0)] = np.inf
        low, high = np.zeros(len(t)), np.full(len(t), LONGEST)
        todo = np.flatnonzero((p > 0) & np.isfinite(t))
        for _ in range(_MOST_STEPS):
            if not len(todo):
                break
            now = t[todo]
            slope, curve = (np.einsum("pc,pc->p", F[todo], x) for x in self._derivatives(now))
            low[todo] = np.where(slope > 0, now, low[todo])
            high[todo] = np.where(slope > 0, high[todo], now)
            newton = now - now * slope / (slope + now * curve)  # on t · slope, which is near linear
            inside = (newton >= low[todo]) & (newton <= high[todo]) & (newton > 0)
            t[todo] = np.where(inside, newton, (low[todo] + high[todo]) / 2)
            todo = todo[np.abs(t[todo] - now) > _TOLERANCE * now]
        return t

    def _derivatives(self, t: Floats) -> tuple[Floats, Floats]:
        """The first and second of ln P(a, b; t), each pairs x cells of the upper triangle."""
        growth = np.exp(t[:, None] * self._rates)
        P, first, second = (
            np.einsum("pk,kc->pc", growth * self._rates**order, self._terms) for order in range(3)
        )
        slope = first / P
        return slope, second / P - slope * slope
