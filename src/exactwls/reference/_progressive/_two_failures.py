"""E[Z_1 Z_2] for two failures, with g units at risk at the first and u < g at the second.

Values are integers in units of 2**-bits. These are tuned forms of the results of the notebook
``progressive_censoring``, and their error bounds need g <= 2000.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, combinations
from operator import mul
from typing import TypeAlias

from exactwls._balls import Functions
from exactwls._io import track
from exactwls.families import Family, Law
from exactwls.reference._gumbel import KERNEL_ERROR, ProductKernel

_Products: TypeAlias = dict[tuple[int, int], int]


def product_moments(
    family: Family, rates: Sequence[int], prec: int
) -> tuple[list[list[int]], int, int]:
    """For each u, its values with the rates before it; their error; and the bits used."""
    n = rates[0]
    if family.law is Law.LOGISTIC:
        route, error = _logistic, 64 * n * n
    elif family.mirrored:
        route, error = _maximum, KERNEL_ERROR * n * n << n  # the coefficients sum to 2**(g - 2)
    else:
        route, error = _minimum, KERNEL_ERROR * n * n
    bits = prec + error.bit_length()
    products = route(rates, bits)
    return [[products[g, u] for g in rates[:i]] for i, u in enumerate(rates)], error, bits


def _minimum(rates: Sequence[int], bits: int) -> _Products:
    kernel, pairs = ProductKernel(rates[0], bits), list(combinations(rates, 2))
    return {(g, u): g * u * kernel(g, u) for g, u in track(pairs, "covariance kernel")}


def _maximum(rates: Sequence[int], bits: int) -> _Products:
    """Both powers of 1 - F expand in powers of F, which are exponentials in exp(-z)."""
    n, kernel = rates[0], ProductKernel(rates[0], bits)
    signed = {u: _signed_binomials(u - 1) for u in rates[1:]}
    inner = defaultdict(list)
    for a in track(range(1, n - rates[-1] + 1), "covariance kernel"):
        row = [kernel(a + b, a) for b in range(1, min(n - a, rates[1]) + 1)]
        for u, coefficients in signed.items():
            if a <= n - u:
                inner[u].append(sum(map(mul, coefficients, row)))
    pairs = list(combinations(rates, 2))
    outer = {gap: _signed_binomials(gap - 1) for gap in {g - u for g, u in pairs}}
    return {(g, u): g * u * sum(map(mul, outer[g - u], inner[u])) for g, u in pairs}


def _signed_binomials(top: int) -> list[int]:
    return [(-1) ** j * math.comb(top, j) for j in range(top + 1)]


def _logistic(rates: Sequence[int], bits: int) -> _Products:
    """E[Z_1**2] less g times the sum over k >= u of H(a + k - 1)/(k (a + k)), with a = g - u.

    A harmonic number H is below 9 and within n units, so a product of two is within 19 n. The
    whole sum is within 19 n + 3 and its first terms within 2 n, and E[Z_1**2] within 20 n + 5.
    """
    n, one = rates[0], 1 << bits
    zeta2 = (Functions(bits + 16).pi ** 2 / 6).fixed(bits)[0]
    harmonic = list(accumulate((one // k for k in range(1, n + 1)), initial=0))
    squares = list(accumulate((one // (k * k) for k in range(1, n + 1)), initial=0))
    by_gap = defaultdict(list)
    for g, u in combinations(rates, 2):
        by_gap[g - u].append(u)
    products = {}
    for a, later in track(by_gap.items(), "covariance kernel"):
        whole = ((harmonic[a] * harmonic[a - 1] >> bits) + zeta2) // a
        terms = (-(harmonic[a + k - 1] // (k * (a + k))) for k in range(1, max(later)))
        tails = list(accumulate(terms, initial=whole))
        for u in later:
            g = a + u
            square = (harmonic[g - 1] ** 2 >> bits) + 2 * zeta2 - squares[g - 1]
            products[g, u] = square - g * tails[u - 1]
    return products
