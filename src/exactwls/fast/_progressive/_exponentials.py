"""Z as a function h of the cumulative hazard x = -log(1 - F), and h' as a sum of exponentials.

For the Gumbel law of the minimum, h'(x) = 1/x is the integral of exp(-t x) over t > 0. For the
logistic law it is the sum of exp(-k x) over k >= 0, and for the Gumbel law of the maximum that sum
with positive coefficients. So one rule with positive weights serves all three.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from exactwls._core.arrays import Floats
from exactwls.families import Family, Law

_STEP = 0.1875
_ALMOST_ZERO = 1e-30  # The node at 0, where (1 - exp(-t x))/t is x.


@dataclass(frozen=True, eq=False)
class Exponentials:
    """h'(x) is the sum of ``weights * exp(-t x)``, with t ascending."""

    family: Family
    t: Floats
    weights: Floats

    def value(self, x: Floats) -> Floats:
        """h(x)."""
        if self.family.law is Law.LOGISTIC:
            return np.log(np.expm1(x))
        return -np.log(np.log1p(1 / np.expm1(x))) if self.family.mirrored else np.log(x)


def exponentials(family: Family, n: int) -> Exponentials:
    """For the hazards that a sample of n can reach."""
    return _exponentials(family, n.bit_length())


@lru_cache(32)
def _exponentials(family: Family, octaves: int) -> Exponentials:
    # At the first failure the terms fall only like n/(t + u), so the nodes stay dense far past n.
    high = octaves * math.log(2) + 18
    if family.law is Law.GUMBEL and not family.mirrored:
        return Exponentials(family, *_log_spaced(-math.log(high) - 4, high))
    # A sum over the integers is itself a trapezoid rule. Its nodes stay where they are near 0,
    # and spread out where the terms are so smooth that only their integral matters.
    spread, weights = _log_spaced(0, high, lead=4.5)
    t, weights = np.arange(len(spread)) + spread, 1 + weights
    t[0] = _ALMOST_ZERO
    if family.mirrored:
        weights[1:] *= _cauchy_coefficients(t[1:])
    return Exponentials(family, t, weights)


def _log_spaced(low: float, high: float, lead: float = 3.7) -> tuple[Floats, Floats]:
    """Trapezoid nodes and weights for dt: even in log t from ``low`` to ``high``, sparse beyond."""
    v = _STEP * np.arange((low - lead) // _STEP, (high + 3.3) // _STEP)
    left, right = np.exp(low - v), np.exp(v - high)
    t = np.exp(v - left + right)
    return t, _STEP * (1 + left + right) * t


def _cauchy_coefficients(t: Floats) -> Floats:
    """The coefficient of w**t in -w/((1 - w) log(1 - w)), continued to any t >= 1.

    By Schroeder's integral it is the mean of atan2(pi, -y)/pi under (1 + exp(y))**-t.
    """
    y = _STEP * np.arange(-240, 241) - np.log(t)[:, None]
    density = np.exp(y + np.log(t)[:, None] - (t[:, None] + 1) * np.logaddexp(0, y))
    coefficients: Floats = (density * np.arctan2(np.pi, -y)).sum(axis=1) / density.sum(axis=1)
    return coefficients / np.pi
