"""Moments of h(X) from the Laplace transform L of X, a sum of independent exponentials.

With h' a sum of exponentials, Cov(h(X), h(X + Y)) is the double sum of
a(t) a(u) L_Y(t) [L(t + u)/(L(t) L(u)) - 1], where a is weight * L/t. No term is negative.
"""

import numpy as np

from exactwls._core.arrays import Floats
from exactwls.fast._progressive._exponentials import Exponentials

_NEGLIGIBLE = 45.0  # A node is dropped once L is below exp(-45) there.
_CHEBYSHEV_NODES = 16  # Over an octave of rates, these leave an error below 1e-17.


class Transform:
    """L at the nodes of ``rule``, for a sum to which exponentials are added."""

    def __init__(self, rule: Exponentials) -> None:
        self._rule, self._t = rule, rule.t
        self._log, self._log_error = np.zeros((2, len(rule.t)))  # -log L, in Kahan's two parts
        self._bracket = np.zeros((len(rule.t), len(rule.t)))
        self._products, self._sums = np.outer(rule.t, rule.t), rule.t[:, None] + rule.t

    def add(self, rates: Floats) -> None:
        """Add an exponential with each of these rates, which descend."""
        rates, counts = _condensed(rates)
        step = (np.log1p(self._t[:, None] / rates) * counts).sum(axis=1) - self._log_error
        total = self._log + step
        self._log, self._log_error = total, (total - self._log) - step
        self._drop_negligible()
        if len(rates) == 1:
            growth = self._growth(rates[0])
        else:
            pairs = zip(rates, counts, strict=True)
            growth = np.expm1(sum(count * np.log1p(self._growth(rate)) for rate, count in pairs))
        growth *= 1 + self._bracket
        self._bracket += growth

    def _growth(self, rate: float) -> Floats:
        """The bracket of one exponential."""
        growth = self._sums + rate
        growth *= rate
        return np.divide(self._products, growth, out=growth)

    def _drop_negligible(self) -> None:
        kept = int(np.searchsorted(self._log, _NEGLIGIBLE))
        if kept < len(self._t):
            vectors = self._t, self._log, self._log_error
            self._t, self._log, self._log_error = (each[:kept] for each in vectors)
            squares = self._bracket, self._products, self._sums
            self._bracket, self._products, self._sums = (x[:kept, :kept].copy() for x in squares)

    def factors(self) -> tuple[Floats, Floats]:
        """Two vectors: a covariance is the first of an earlier sum times the second of a later."""
        later = self._rule.weights[: len(self._t)] / self._t * np.exp(-self._log)
        return np.einsum("tu,u->t", self._bracket, later), later

    def shift(self, mean: float) -> float:
        """E h(X) - h(E X)."""
        t, gap = self._t, np.maximum(self._t * mean - self._log, 0)
        terms = self._rule.weights[: len(t)] / t * np.exp(-self._log) * np.expm1(-gap)
        return float(terms.sum())


def _condensed(rates: Floats) -> tuple[Floats, Floats]:
    """Fewer rates, with counts that keep the sum of any function that is smooth in log rate."""
    if len(rates) <= _CHEBYSHEV_NODES:
        return rates, np.ones(len(rates))
    octaves = np.frexp(rates)[1]
    groups = np.split(rates, np.flatnonzero(np.diff(octaves)) + 1)
    nodes, counts = zip(*map(_interpolated, groups), strict=True)
    return np.concatenate(nodes), np.concatenate(counts)


def _interpolated(rates: Floats) -> tuple[Floats, Floats]:
    """For rates within an octave: Chebyshev nodes, and the sums of their Lagrange polynomials."""
    if len(rates) <= _CHEBYSHEV_NODES:
        return rates, np.ones(len(rates))
    centre, orders = 2.0 ** (np.frexp(rates[0])[1] - 0.5), np.arange(_CHEBYSHEV_NODES)
    angles = np.arccos(np.clip(2 * np.log2(rates / centre), -1, 1))
    sums = np.array([len(rates) / 2, *(np.cos(order * angles).sum() for order in orders[1:])])
    nodes = np.pi * (orders + 0.5) / _CHEBYSHEV_NODES
    counts = (np.cos(np.outer(nodes, orders)) * sums).sum(axis=1) * (2 / _CHEBYSHEV_NODES)
    return centre * 2.0 ** (np.cos(nodes) / 2), counts
