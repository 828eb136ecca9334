"""The logistic law, F(z) = 1/(1 + exp(-z)): SciPy's ``logistic``.

An order statistic is given by r and m = n - r + 1, its ranks from below and from above.
"""

from fractions import Fraction
from itertools import accumulate

import numpy as np

from exactwls.fast._floats import Floats, Integers, exp_remainder, horner, row_products

# From here on, Stirling's series to B_10 is within 1e-18 of psi and psi', relatively.
_STIRLING_FROM = 32
_BERNOULLI = {10: 5 / 66, 8: -1 / 30, 6: 1 / 42, 4: -1 / 30, 2: 1 / 6}
# Above this n, the covariance series' 400th term is below 1e-23 for every r <= (n + 1)/2.
_LAST_QUADRATURE_N = 40
_SERIES_TERMS = 400
_BLOCK = 2**13  # Keeps the temporaries in cache.


def quantile(p: Floats, q: Floats) -> Floats:
    """The z with F(z) = p, where q = 1 - p."""
    return np.sign(p - q) * np.log1p(np.abs(p - q) / np.minimum(p, q))


def asymptotic_factors(p: Floats, q: Floats) -> tuple[Floats, Floats]:
    """p/f and q/f, where f is the density at the p-quantile."""
    return 1 / q, 1 / p


def spread(r: Floats, m: Floats) -> Floats:
    """Roughly the standard deviation."""
    return np.sqrt(1 / r + 1 / m)


def log_density(r: Floats, m: Floats, offset: Floats) -> Floats:
    """The log density at ``offset`` from ``quantile(r, m)``, less its value there."""
    p, q = r / (r + m), m / (r + m)
    return -(r + m) * np.log1p(p * exp_remainder(q * offset) + q * exp_remainder(-p * offset))


def pair_parts(n: int, r: int, s: int) -> tuple[tuple[int, int], tuple[int, int]]:
    """The (r, m) of two independent order statistics that ``pair`` turns into Z_r and Z_s."""
    return (r, s - r), (s, n + 1 - s)


def pair(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """F(Z_r)/F(Z_s) is independent of Z_s, so F(Z_r) = F(first) F(second)."""
    return -np.logaddexp(-first + np.logaddexp(0, -second), -second), second


def _steps_to_stirling(power: int) -> Floats:
    """At index k, the sum of j**-power over k <= j < _STIRLING_FROM, rounded once."""
    terms = (Fraction(1, j**power) for j in range(_STIRLING_FROM - 1, 0, -1))
    return np.array([np.nan, *reversed(list(accumulate(terms))), 0], dtype=np.float64)


_HARMONIC_STEPS, _SQUARE_STEPS = _steps_to_stirling(1), _steps_to_stirling(2)


def _trigamma(k: Integers) -> Floats:
    x = np.maximum(k, _STIRLING_FROM).astype(np.float64)
    series = horner(list(_BERNOULLI.values()), 1 / (x * x))
    return _SQUARE_STEPS[np.minimum(k, _STIRLING_FROM)] + (1 / x + (0.5 + series / x) / (x * x))


def _digamma_difference(a: Integers, b: Integers) -> Floats:
    """psi(a) - psi(b), which is exactly odd under a swap."""
    x, y = (np.maximum(k, _STIRLING_FROM).astype(np.float64) for k in (a, b))
    coefficients = [value / index for index, value in _BERNOULLI.items()]
    rest_x, rest_y = (0.5 / v + horner(coefficients, 1 / (v * v)) / (v * v) for v in (x, y))
    steps_a, steps_b = (_HARMONIC_STEPS[np.minimum(k, _STIRLING_FROM)] for k in (a, b))
    difference: Floats = (quantile(x, y) + (rest_y - rest_x)) + (steps_b - steps_a)
    return difference


def moments(n: int, ranks: Integers) -> tuple[Floats, Floats]:
    """psi(r) - psi(m) and psi'(r) + psi'(m), by Stirling's series."""
    mean, variance = np.empty(len(ranks)), np.empty(len(ranks))
    for at in range(0, len(ranks), _BLOCK):
        part = slice(at, at + _BLOCK)
        r, m = ranks[part], n + 1 - ranks[part]
        mean[part], variance[part] = _digamma_difference(r, m), _trigamma(r) + _trigamma(m)
    return mean, variance


def covariance_product(n: int, ranks: Integers) -> Floats:
    """A matrix that holds Cov(Z_r, Z_s) wherever r < s."""
    if n <= _LAST_QUADRATURE_N:
        return _covariance_by_quadrature(n, ranks)
    # The series converges quickly for low r, and (r, s) -> (n+1-s, n+1-r) changes nothing.
    product = _covariance_by_series(n, ranks)
    mirrored = _covariance_by_series(n, n + 1 - ranks).T
    np.copyto(product, mirrored, where=ranks[:, None] > n + 1 - ranks)
    return product


def _covariance_by_series(n: int, ranks: Integers) -> Floats:
    """psi'(s) + the sum over l >= 1 of (r)_l/(l (n+1)_l) [psi(s+l) - psi(s)]."""
    index = np.arange(_SERIES_TERMS)
    index = index[np.cumprod(((n + 1) / 2 + index) / (n + 1 + index)) > 1e-23]
    terms = np.cumprod((ranks[:, None] + index) / (n + 1 + index), axis=1) / (index + 1)
    product = row_products(terms, np.cumsum(1 / (ranks[:, None] + index), axis=1))
    product += _trigamma(ranks)
    return product


def _covariance_by_quadrature(n: int, ranks: Integers) -> Floats:
    """psi'(s) + the integral over (0, 1) of y**(s-1)/(1-y) E log1p((1-y) exp(Z_r)) dy."""
    step = 0.125
    z = step * np.arange(-360, 361)
    r = ranks[:, None].astype(np.float64)
    density = np.exp(log_density(r, n + 1 - r, z - quantile(r, n + 1 - r)))
    density /= density.sum(axis=1, keepdims=True)
    powers = step * np.exp(-r * np.logaddexp(0, -z))  # y = F(z), so dy = y (1-y) dz
    product: Floats = density @ np.log1p(np.exp(z)[:, None] / (1 + np.exp(z))) @ powers.T
    return product + _trigamma(ranks)
