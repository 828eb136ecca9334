"""Moments of h(X) from h's Taylor series about the mean of X, where X is close to that mean."""

import math

import numpy as np
from numpy.typing import NDArray

from exactwls._core.arrays import Floats
from exactwls.fast._progressive._exponentials import Exponentials

ORDER = 24
# The k-th term is about (k - 1)!! (deviation/mean)**k from X's normal part, and (k - 1)!
# (wait/mean)**k from its longest wait. Within these limits the last is 1e-17 of the variance.
_MOST_DEVIATION = 1 / 22
_MOST_WAIT = 1 / 70


def converges(mean: Floats, variance: Floats, rate: Floats) -> NDArray[np.bool_]:
    """For a sum of exponentials with this mean and variance, and this least rate."""
    return (variance < (_MOST_DEVIATION * mean) ** 2) & (_MOST_WAIT * mean * rate > 1)


def shift_and_variance(
    rule: Exponentials, mean: Floats, power_sums: Floats
) -> tuple[Floats, Floats]:
    """E h(X) - h(E X) and Var h(X). Row k of ``power_sums`` is the sum of rate**-k."""
    cumulants = [math.factorial(max(k - 1, 0)) * power_sums[k] / mean**k for k in range(ORDER + 1)]
    central = [np.ones_like(mean), np.zeros_like(mean)]  # of X/mean
    for k in range(2, ORDER + 1):
        parts = (math.comb(k - 1, j - 1) * cumulants[j] * central[k - j] for j in range(2, k + 1))
        central.append(sum(parts, np.zeros_like(mean)))
    series = _coefficients(rule, mean)
    shift = sum((series[k] * central[k] for k in range(ORDER - 1, 1, -1)), np.zeros_like(mean))
    square = sum(
        central[k] * sum(series[j] * series[k - j] for j in range(1, k))
        for k in range(ORDER, 1, -1)
    )
    return shift, square - shift * shift


def _coefficients(rule: Exponentials, mean: Floats) -> list[Floats]:
    """At index k from 1, the coefficient of (x/mean - 1)**k in h(x)."""
    kept = rule.t * mean.min() < 120
    decay = -rule.t[kept] * mean[:, None]
    terms = rule.weights[kept] * mean[:, None] * np.exp(decay)
    series = [np.zeros_like(mean)]
    for k in range(1, ORDER):
        series.append(terms.sum(axis=1) / math.factorial(k))
        terms *= decay
    return series
