"""The log-logistic order statistics X_r = exp(t Z_r), where t = 1/shape.

With m = n - r + 1, the mean is Gamma(r + t) Gamma(m - t)/(Gamma(r) Gamma(m)). Each variance and
covariance is a product of means times expm1 of a small logarithm, which is found directly.
"""

import math
from fractions import Fraction
from functools import cache

import numpy as np

from exactwls._core.arrays import Floats, Integers
from exactwls._io import track
from exactwls.fast._polygamma import real_digamma_less_log, real_trigamma

_FAR = 48  # With |t| <= 5, Stirling's series holds from here to 2 |t| below.
_BLOCK = 2**11
_LEAST_N = 128
_LAST_DIRECT = 0.6
"""From _LEAST_N on, the series has converged within _TERMS terms for r/n up to this."""
_TERMS = 1000


@cache
def _gauss() -> tuple[Floats, Floats]:
    """Nodes and weights on (0, 1)."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    return (nodes + 1) / 2, weights / 2


def _shifted(k: Integers, t: Fraction) -> Floats:
    """k + t, with a small relative error however nearly they cancel."""
    return (k + round(t)).astype(np.float64) + float(t - round(t))


def _ratio_and_bend(k: Integers, t: Fraction) -> tuple[Floats, Floats]:
    """Gamma(k + t)/Gamma(k), and log Gamma(k + 2t) - 2 log Gamma(k + t) + log Gamma(k).

    They are integrals of psi and psi' at a large k, and the recurrence brings them down. Each is
    infinite from where an argument is not positive.
    """
    (nodes, weights), step = _gauss(), float(t)
    x = np.append(np.maximum(k, _FAR), _FAR).astype(np.float64)[:, None]
    logs = np.log1p(step * nodes / x) + real_digamma_less_log(x + step * nodes)
    ratio = x[:, 0] ** step * np.exp(step * np.vecdot(logs, weights))
    both = real_trigamma(x + step * nodes) + real_trigamma(x + step * (2 - nodes))
    bend = step * step * np.vecdot(both, weights * nodes)
    down = np.arange(_FAR - 1, 0, -1)
    once, twice = _shifted(down, t), _shifted(down, 2 * t)
    with np.errstate(divide="ignore"):
        ratios = ratio[-1] * np.cumprod(np.append(1, down / np.maximum(once, 0)))
        steps = np.log1p(step * step / (down * np.maximum(twice, 0)))
    bends = bend[-1] + np.cumsum(np.append(0, steps))
    place, near = np.maximum(_FAR - k, 0), k < _FAR
    return np.where(near, ratios[place], ratio[:-1]), np.where(near, bends[place], bend[:-1])


def moments(n: int, ranks: Integers, t: Fraction) -> tuple[Floats, Floats]:
    mean, variance = np.empty((2, len(ranks)))
    for at in track(range(0, len(ranks), _BLOCK), "moments"):
        part = slice(at, at + _BLOCK)
        below, above = _ratio_and_bend(ranks[part], t), _ratio_and_bend(n + 1 - ranks[part], -t)
        mean[part] = below[0] * above[0]
        variance[part] = mean[part] ** 2 * np.expm1(below[1] + above[1])
    return mean, variance


def covariance_product(n: int, ranks: Integers, t: Fraction) -> Floats:
    """A matrix that holds Cov(X_r, X_s) wherever r < s, for ranks whose means are finite."""
    if n < _LEAST_N:
        product = _by_dropping(n, t)[np.ix_(ranks - 1, ranks - 1)]
    else:
        product = _by_series(n, ranks, t)
    product[n + 1 - ranks <= math.floor(2 * t)] = np.inf
    return product


def _by_series(n: int, ranks: Integers, t: Fraction) -> Floats:
    """The covariances for r <= s, with 0 in the rows that are infinite."""
    product = np.zeros((len(ranks), len(ranks)))
    low = ranks <= _LAST_DIRECT * n
    high = ~low & (n + 1 - ranks > math.floor(2 * t))
    if low.any():
        product[low] = _weights(n, ranks[low], t) @ _excesses(ranks, t).T
    # Mirrored, the pair is (n + 1 - s, n + 1 - r) at -t, and the series is quick again.
    if high.any():
        mirrored = _excesses(n + 1 - ranks[high], -t) @ _weights(n, n + 1 - ranks[~low], -t).T
        product[np.ix_(high, ~low)] = mirrored
    mean = moments(n, ranks, t)[0]
    product *= mean
    product *= mean[:, None]
    return product


def _weights(n: int, r: Integers, t: Fraction) -> Floats:
    """(t)_l (r + t)_l/(l! (n + t + 1)_l), scaled to a sum of 1."""
    index = np.arange(_TERMS - 1)
    factors = _shifted(index, t) / ((index + 1) * _shifted(n + 1 + index, t))
    terms = np.ones((len(r), _TERMS))
    np.cumprod(factors * _shifted(r[:, None] + index, t), axis=1, out=terms[:, 1:])
    terms[np.abs(terms) < 1e-100] = 0  # Subnormal numbers would slow the matrix product.
    weights: Floats = terms / terms.sum(axis=1, keepdims=True)
    return weights


def _excesses(s: Integers, t: Fraction) -> Floats:
    """Gamma(s + 2t + l) Gamma(s)/(Gamma(s + t + l) Gamma(s + t)) - 1."""
    later = s[:, None] + np.arange(_TERMS - 1)
    steps = np.log1p(abs(float(t)) / _shifted(later, min(t, 2 * t)))
    logs = np.zeros((len(s), _TERMS))
    np.cumsum(steps if t > 0 else -steps, axis=1, out=logs[:, 1:])
    return np.expm1(logs + _ratio_and_bend(s, t)[1][:, None])


def _by_dropping(n: int, t: Fraction) -> Floats:
    """The upper triangle for a small n, from a larger sample that loses one value at a time.

    Of ``size`` values, the one dropped is among the first r with chance r/size, and then rank r
    becomes the next. The covariance is the mean of three, plus that of the means. Nothing cancels,
    and an entry that is finite draws only on such entries.
    """
    ranks = np.arange(1, _LEAST_N + 1 - math.floor(t))
    matrix, mean = np.triu(_by_series(_LEAST_N, ranks, t)), moments(_LEAST_N, ranks, t)[0]
    for size in range(_LEAST_N, n, -1):
        s = ranks[: len(mean) - 1]
        r, gaps = s[:, None], mean[:-1] * (float(t) * size) / (s * _shifted(size - s, -t))
        mixed = r * matrix[1:, 1:] + (s - r) * matrix[:-1, 1:] + (size - s) * matrix[:-1, :-1]
        matrix = (mixed + np.outer(s * gaps, (size - s) / size * gaps)) / size
        mean = mean[:-1] + gaps * s / size
    return matrix
