"""The Gumbel law of the minimum, F(z) = 1 - exp(-exp(z)): SciPy's ``gumbel_l``.

Each function picks the cheapest of the proved routes, and aims at ``bits`` correct bits.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from exactwls._balls import Ball, Functions, Number
from exactwls._io import track
from exactwls.reference import _kernels
from exactwls.reference._gumbel import _chain, _differences, _quadrature

MAX_RANKS = 5000
MAX_JOINT_T = 100
METHODS = {
    "moments": "alternating sums of log integrals, or the trapezoid rule",
    "mgf": "an alternating sum of powers, or the trapezoid rule",
    "covariance": "alternating sums of a dilogarithm kernel, or a series of positive terms",
    "joint_mgf": "a series of positive terms",
}

_LAST_MOMENT_TABLE = 5000
_LAST_COVARIANCE_TABLE = 400
_LAST_EXACT = 64  # Longer sums of fractions are left to balls.
_CANCELLATION_GUARD = 32  # A variance can be 1e-7 of the mean square that it is taken from.


def moments(n: int, ranks: Sequence[int], bits: int) -> Sequence[tuple[Number, Number]]:
    bits += _CANCELLATION_GUARD
    if n <= _LAST_MOMENT_TABLE and max(ranks) ** 2 <= 2 * bits**2 * len(ranks):
        return _differences.moments(n, ranks, bits)
    raw = (_raw_moments(n, r, (1, 2), bits) for r in track(ranks, "moments"))
    return [(mean, square - mean * mean) for mean, square in raw]


def raw_moment(n: int, r: int, order: int, bits: int) -> Number:
    return _raw_moments(n, r, (order,), bits + _CANCELLATION_GUARD)[0]


def _raw_moments(n: int, r: int, orders: Sequence[int], bits: int) -> list[Ball]:
    if not _is_short(r, bits):
        return _quadrature.raw_moments(n, r, orders, bits)
    return [_alternating_sum(n, r, _kernels.LOG_INTEGRALS[order], bits) for order in orders]


def mgf(n: int, r: int, t: Fraction, bits: int) -> Number:
    if _is_polynomial(r, t):
        return _power_means(n, r, int(t))[-1]
    if not _is_short(r, bits):
        return _quadrature.mgf(n, r, t, bits)
    bits += _CANCELLATION_GUARD
    if t < 0 and t.denominator == 1:
        # Gamma(1 + t) has a pole here and the sum a zero, so each term gives its finite part.
        j = -int(t)
        return _alternating_sum(n, r, lambda k, lib: _kernels.gumbel_mgf_pole_term(k, j, lib), bits)
    return _alternating_sum(n, r, lambda k, lib: _kernels.gumbel_mgf_term(k, t, lib), bits)


def covariances(n: int, ranks: Sequence[int], bits: int) -> dict[tuple[int, int], Ball]:
    dense = ranks[-1] <= min(_LAST_COVARIANCE_TABLE, 6 * len(ranks))
    route = _differences.covariances if dense else _chain.covariances
    return route(n, ranks, bits + _CANCELLATION_GUARD)


def joint_mgf(n: int, r: int, s: int, t1: Fraction, t2: Fraction, bits: int) -> Number:
    if not (_is_polynomial(s, t1) and _is_polynomial(s, t2)):
        return _chain.joint_mgf(n, r, s, t1, t2, bits)
    # exp(Z_s) is exp(Z_r) plus an independent order statistic of the other n - r.
    p, q = int(t1), int(t2)
    lower, gap = _power_means(n, r, p + q), _power_means(n - r, s - r, q)
    return sum(math.comb(q, j) * lower[p + j] * gap[q - j] for j in range(q + 1))


def _is_short(r: int, bits: int) -> bool:
    """Whether the r terms of the sum cost less than the trapezoid rule's nodes."""
    return r <= 50 + bits // 4


def _alternating_sum(n: int, r: int, term: Callable[[int, Functions], Number], bits: int) -> Ball:
    """The paper's sum: 1/B(r, m) times the sum over j of (-1)**j C(r-1, j) term(m + j)."""
    constant = int(_kernels.order_statistic_constant(n, r))
    lib = Functions(bits + constant.bit_length() + r + 16)
    total = lib.ball(0)
    for j in track(range(r), "alternating sum"):
        total += term(n - r + 1 + j, lib) * ((-1 if j % 2 else 1) * math.comb(r - 1, j))
    return total * constant


def _is_polynomial(r: int, t: Fraction) -> bool:
    return t.denominator == 1 and 0 <= t <= _LAST_EXACT and r <= _LAST_EXACT


def _power_means(n: int, r: int, top: int) -> list[Fraction]:
    """E[exp(Z_r)**p] for p = 0..top: p! times a complete symmetric polynomial in 1/rate."""
    complete = [Fraction(1)] + [Fraction(0)] * top
    for rate in range(n, n - r, -1):
        for p in range(1, top + 1):
            complete[p] += complete[p - 1] / rate
    return [math.factorial(p) * value for p, value in enumerate(complete)]
