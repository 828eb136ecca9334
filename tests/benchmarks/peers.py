"""The same quantities as a competent user would get them from other libraries.

Each works at just enough precision, and computes what many sums share only once.
"""

import math
from functools import cache

import mpmath
import numpy as np
from flint import arb, ctx, fmpz
from scipy import stats

from oracles import lieblein_kernel


def _bits(digits):
    return math.ceil(digits * math.log2(10)) + 32


def _signed_binomials(size, integer):
    """Row d holds (-1)**j C(d, j)."""
    rows = [[integer(1)]]
    while len(rows) < size:
        rows.append([a - b for a, b in zip([*rows[-1], 0], [0, *rows[-1]], strict=True)])
    return rows


def _plain_sums(n, log, euler, pi, integer, dot):
    shifted = [euler + log(k) for k in range(1, n + 1)]
    first = [-g / k for k, g in enumerate(shifted, 1)]
    second = [(pi**2 / 6 + g * g) / k for k, g in enumerate(shifted, 1)]
    result = []
    for r, row in enumerate(_signed_binomials(n, integer), 1):
        constant = r * math.comb(n, r)
        mean = constant * dot(row, first[n - r :])
        result.append((mean, constant * dot(row, second[n - r :]) - mean * mean))
    return result


def _dot(a, b):
    return sum(x * y for x, y in zip(a, b, strict=False))


def flint_gumbel_moments(n, digits):
    with ctx.workprec(_bits(digits) + math.ceil(1.6 * n)):
        return _plain_sums(n, lambda k: arb(k).log(), arb.const_euler(), arb.pi(), fmpz, _dot)


def mpmath_gumbel_moments(n, digits):
    with mpmath.workprec(_bits(digits) + math.ceil(1.6 * n)):
        return _plain_sums(n, mpmath.log, +mpmath.euler, +mpmath.pi, mpmath.mpf, mpmath.fdot)


def scipy_gumbel_moments(n):
    law = stats.make_distribution(stats.gumbel_l)()
    ordered = stats.order_statistic(law, r=np.arange(1, n + 1), n=n)
    return ordered.mean(), ordered.variance()


def flint_gumbel_covariance(n, digits):
    """Each entry's double sum, by (r, s) with r <= s."""
    marginal, rows = flint_gumbel_moments(n, digits), _signed_binomials(n, fmpz)
    with ctx.workprec(_bits(digits) + math.ceil(2.4 * n)):
        # At index [b][a - 1].
        kernel = {b: [lieblein_kernel(a, b) for a in range(1, n - b + 1)] for b in range(1, n)}
        entries = {(r, r): variance for r, (_, variance) in enumerate(marginal, 1)}
        for s in range(2, n + 1):
            for r in range(1, s):
                inner = (
                    _dot(rows[r - 1], kernel[n - s + 1 + j][s - r - j - 1 :]) for j in range(s - r)
                )
                constant = r * math.comb(n, r) * (s - r) * math.comb(n - r, s - r)
                product = constant * _dot(rows[s - r - 1], inner)
                entries[r, s] = product - marginal[r - 1][0] * marginal[s - 1][0]
    return entries


def flint_logistic_covariance(n, digits):
    """Each entry's series, or that of its mirror image if it falls faster, summed once."""
    negligible = 10.0 ** -(digits + 5)

    @cache
    def trigamma(k):
        return arb(2).zeta(k)

    @cache
    def entry(r, s):
        total, ratio, harmonic, index = trigamma(s), arb(1), arb(0), 0
        while ratio > negligible:
            ratio = ratio * (r + index) / (n + 1 + index)
            harmonic += arb(1) / (s + index)
            index += 1
            total += ratio * harmonic / index
        return total

    with ctx.workprec(_bits(digits)):
        return {
            (r, s): entry(*min((r, s), (n + 1 - s, n + 1 - r)))
            for s in range(1, n + 1)
            for r in range(1, s + 1)
        }


def simulated_covariance(family, n, samples=5000):
    """The paper's recipe."""
    uniform = np.sort(np.random.default_rng(0).random((samples, n)), axis=1)
    odds = -np.log1p(-uniform) if family == "weibull" else uniform / (1 - uniform)
    return np.cov(np.log(odds), rowvar=False)
