"""The logistic law, F(z) = 1/(1 + exp(-z)): SciPy's ``logistic``.

An order statistic is given by r and m = n - r + 1, its ranks from below and from above.
"""

import numpy as np

from exactwls._core.arrays import Floats, Integers, log_ratio
from exactwls.fast._floats import exp_remainder, row_products
from exactwls.fast._polygamma import digamma_difference, trigamma

# Above this n, the covariance series' 400th term is below 1e-23 for every r <= (n + 1)/2.
_LAST_QUADRATURE_N = 40
_SERIES_TERMS = 400
_BLOCK = 2**13  # Keeps the temporaries in cache.


def quantile(p: Floats, q: Floats) -> Floats:
    """The z with F(z) = p, where q = 1 - p."""
    return log_ratio(p, q)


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


def moments(n: int, ranks: Integers) -> tuple[Floats, Floats]:
    """psi(r) - psi(m) and psi'(r) + psi'(m)."""
    mean, variance = np.empty(len(ranks)), np.empty(len(ranks))
    for at in range(0, len(ranks), _BLOCK):
        part = slice(at, at + _BLOCK)
        r, m = ranks[part], n + 1 - ranks[part]
        mean[part], variance[part] = digamma_difference(r, m), trigamma(r) + trigamma(m)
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
    product += trigamma(ranks)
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
    return product + trigamma(ranks)
