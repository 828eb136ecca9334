"""Closed forms printed from the derivations. Do not edit; change a notebook, then run

    python -m exactwls.derivations.tools._generate --accept

Arguments are int, Fraction or Ball, and no float ever arises. ``lib`` has the special functions.
"""

# fmt: off

import math
from fractions import Fraction
from typing import Any


def _ratio(top: Any, bottom: Any) -> Any:
    if isinstance(top, int) and isinstance(bottom, int):
        return Fraction(top, bottom)
    return top / bottom


def order_statistic_constant(n: Any, r: Any) -> Any:
    """1/B(r, n - r + 1)."""
    return r * math.comb(n, r)


def logistic_cumulant(n: Any, r: Any, order: Any, lib: Any) -> Any:
    """A cumulant of Z_r."""
    return (-1) ** order * lib.polygamma(order - 1, n + 1 - r) + lib.polygamma(order - 1, r)


def logistic_mgf(n: Any, r: Any, t: Any, lib: Any) -> Any:
    """E exp(t Z_r)."""
    return _ratio(lib.gamma(r + t) * lib.gamma(n + 1 - r - t), lib.gamma(r) * lib.gamma(n + 1 - r))


def _log_integral_1(k: Any, lib: Any) -> Any:
    """The integral of log(y)**1 exp(-k y) over y > 0."""
    return _ratio(-lib.log(k) - lib.euler, k)


def _log_integral_2(k: Any, lib: Any) -> Any:
    """The integral of log(y)**2 exp(-k y) over y > 0."""
    return _ratio((lib.log(k) + lib.euler) ** 2 + _ratio(lib.pi ** 2, 6), k)


def _log_integral_3(k: Any, lib: Any) -> Any:
    """The integral of log(y)**3 exp(-k y) over y > 0."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    return _ratio(-x1 ** 3 - _ratio(lib.pi ** 2 * x1, 2) - 2 * lib.zeta(3), k)


def _log_integral_4(k: Any, lib: Any) -> Any:
    """The integral of log(y)**4 exp(-k y) over y > 0."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    return (
        _ratio(x1 ** 4 + lib.pi ** 2 * x1 ** 2 + 8 * x1 * lib.zeta(3) + _ratio(3 * lib.pi ** 4, 20),
        k)
    )


def _log_integral_5(k: Any, lib: Any) -> Any:
    """The integral of log(y)**5 exp(-k y) over y > 0."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    x2 = lib.zeta(3)
    return (
        _ratio(-x1 ** 5 - _ratio(5 * lib.pi ** 2 * x1 ** 3, 3) - 20 * x1 ** 2 * x2 - _ratio(3 *
        lib.pi ** 4 * x1, 4) - _ratio(10 * lib.pi ** 2 * x2, 3) - 24 * lib.zeta(5), k)
    )


def _log_integral_6(k: Any, lib: Any) -> Any:
    """The integral of log(y)**6 exp(-k y) over y > 0."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    x2 = lib.zeta(3)
    return (
        _ratio(x1 ** 6 + _ratio(5 * lib.pi ** 2 * x1 ** 4, 2) + 40 * x1 ** 3 * x2 + _ratio(9 *
        lib.pi ** 4 * x1 ** 2, 4) + 20 * lib.pi ** 2 * x1 * x2 + 144 * x1 * lib.zeta(5) + 40 * x2 **
        2 + _ratio(61 * lib.pi ** 6, 168), k)
    )


def _log_integral_7(k: Any, lib: Any) -> Any:
    """The integral of log(y)**7 exp(-k y) over y > 0."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    x2 = lib.zeta(5)
    x3 = lib.zeta(3)
    return (
        _ratio(-x1 ** 7 - _ratio(7 * lib.pi ** 2 * x1 ** 5, 2) - 70 * x1 ** 4 * x3 - _ratio(21 *
        lib.pi ** 4 * x1 ** 3, 4) - 504 * x1 ** 2 * x2 - 70 * lib.pi ** 2 * x1 ** 2 * x3 - 280 * x1
        * x3 ** 2 - _ratio(61 * lib.pi ** 6 * x1, 24) - 84 * lib.pi ** 2 * x2 - _ratio(21 * lib.pi
        ** 4 * x3, 2) - 720 * lib.zeta(7), k)
    )


def _log_integral_8(k: Any, lib: Any) -> Any:
    """The integral of log(y)**8 exp(-k y) over y > 0."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    x2 = lib.zeta(3)
    x3 = lib.zeta(5)
    return (
        _ratio(x1 ** 8 + _ratio(14 * lib.pi ** 2 * x1 ** 6, 3) + 112 * x1 ** 5 * x2 + _ratio(21 *
        lib.pi ** 4 * x1 ** 4, 2) + _ratio(560 * lib.pi ** 2 * x1 ** 3 * x2, 3) + 1344 * x1 ** 3 *
        x3 + 1120 * x1 ** 2 * x2 ** 2 + _ratio(61 * lib.pi ** 6 * x1 ** 2, 6) + 84 * lib.pi ** 4 *
        x1 * x2 + 672 * lib.pi ** 2 * x1 * x3 + 5760 * x1 * lib.zeta(7) + _ratio(560 * lib.pi ** 2 *
        x2 ** 2, 3) + 2688 * x2 * x3 + _ratio(1261 * lib.pi ** 8, 720), k)
    )


def gumbel_mgf_term(k: Any, t: Any, lib: Any) -> Any:
    """The integral of y**t exp(-k y) over y > 0, continued in t."""
    return lib.power(k, -t - 1) * lib.gamma(t + 1)


def gumbel_mgf_pole_term(k: Any, j: Any, lib: Any) -> Any:
    """What that term adds to the alternating sum at t = -j."""
    return _ratio((-1) ** j * k ** (j - 1) * lib.log(k), lib.gamma(j))


def gumbel_product_kernel(k: Any, u: Any, lib: Any) -> Any:
    """The integral of log(x) log(y) exp(-(k - u) x - u y) over 0 < x < y."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    return (
        _ratio(x1 * (k * (lib.log(u) + lib.euler) - u * x1) + _ratio(lib.pi ** 2 * (k - u), 6) - k *
        lib.dilog(1 - _ratio(u, k)), k * u * (k - u))
    )


def gumbel_quantile(p: Any, lib: Any) -> Any:
    """The z with F(z) = p."""
    return lib.log(-lib.log(1 - p))


def logistic_quantile(p: Any, lib: Any) -> Any:
    """The z with F(z) = p."""
    return lib.log(_ratio(p, 1 - p))


def gumbel_asymptotic_variance(n: Any, p: Any, lib: Any) -> Any:
    """The large-sample variance at the level p."""
    return _ratio(p, n * (1 - p) * lib.log(1 - p) ** 2)


def logistic_asymptotic_variance(n: Any, p: Any, lib: Any) -> Any:
    """The large-sample variance at the level p."""
    return _ratio(1, n * p * (1 - p))


def wls_line(sw: Any, sx: Any, sy: Any, sxx: Any, sxy: Any) -> Any:
    """The intercept and slope, from the weighted sums of 1, x, y, x**2 and x y."""
    x0 = sw * sxx - sx ** 2
    return _ratio(sxx * sy - sx * sxy, x0), _ratio(sw * sxy - sx * sy, x0)


def blue_covariance(s11: Any, s1m: Any, smm: Any) -> Any:
    """Var(location), the covariance and Var(scale), from the entries of X' S^-1 X."""
    x0 = s11 * smm - s1m ** 2
    return _ratio(smm, x0), -_ratio(s1m, x0), _ratio(s11, x0)


def logistic_joint_mgf_first_term(n: Any, r: Any, s: Any, t1: Any, t2: Any, lib: Any) -> Any:
    """The factor in front of the 3F2."""
    return (
        _ratio(lib.gamma(n + 1) * lib.gamma(r + t1) * lib.gamma(s + t1 + t2) * lib.gamma(n + 1 - s -
        t2), lib.gamma(r) * lib.gamma(s + t1) * lib.gamma(n + 1 - s) * lib.gamma(n + t1 + 1))
    )


def logistic_joint_mgf_parameters(n: Any, r: Any, s: Any, t1: Any, t2: Any) -> Any:
    """a, b, c, d and e of 3F2(a, b, c; d, e; 1)."""
    return t1, r + t1, s + t1 + t2, s + t1, n + t1 + 1


def series_tail_relation(a: Any, b: Any, c: Any, d: Any, e: Any, j: Any) -> Any:
    """The weights of S_j to S_(j+3) in the telescoped tail."""
    p1 = j * (a - j - 1) * (b - j - 1) * (c - j - 1) + 2 * (-j - 1) * (d - j - 2) * (e - j - 2)
    p2 = (-j - 2) * (d - j - 3) * (e - j - 3) - (-j - 1) * (a - j - 2) * (b - j - 2) * (c - j - 2)
    p3 = -(-j - 2) * (a - j - 3) * (b - j - 3) * (c - j - 3)
    return d + e + j - a - b - c, _ratio(p1, 2) + _ratio(p3, 2) - p2, p2 - p3, p3


def logistic_overlap_increment(n: Any, r: Any, s: Any) -> Any:
    """(J(r, s + 1) - J(r, s))/S(r, s)."""
    return _ratio(r, s * (s + 1) * (n + 1 - r))


def logistic_row_step(n: Any, r: Any, s: Any) -> Any:
    """S(r, s + 1) = first + second * S(r, s)."""
    return (
        _ratio((s + 2) * (r - n - 1), (s + 1) * (r - s - 1)),
        -_ratio((s - n) * (s + 2), (s + 1) * (r - s - 1)),
    )


def logistic_diagonal_step(n: Any, r: Any) -> Any:
    """S(r + 1, r + 1) = first + second * S(r, r)."""
    return (
        _ratio((r + 2) * (2 * r + 1 - n), (r + 1) ** 2),
        -_ratio((r - n) ** 2 * (r + 2), (r + 1) ** 2 * (r - n - 1)),
    )


def logistic_diagonal_start(n: Any, lib: Any) -> Any:
    """S(0, 0)."""
    return (n + 1) * lib.polygamma(1, n + 1)


def thomae_step(a: Any, b: Any, c: Any, d: Any, e: Any) -> Any:
    """The parameters of another form of 3F2(a, b, c; d, e; 1)."""
    return d - a, b, d - c, d, d + e - a - c


def logistic_mgf_step(n: Any, r: Any, t: Any) -> Any:
    """E exp(t Z_(r+1))/E exp(t Z_r)."""
    return _ratio((n - r) * (r + t), r * (n - r - t))


def logistic_product_drift(n: Any, s: Any, t: Any) -> Any:
    """g(s), where P(s + 1) = g(s) P(s) + E(s) and P(s) = E exp(t Z_r + t Z_s)."""
    return _ratio(n - s, n - s - t)


def logistic_product_step(n: Any, r: Any, s: Any, t: Any) -> Any:
    """E(s) = first * E(s - 1) + second * P(s)."""
    return (
        -_ratio((n - s) * (s + 2 * t - 1) * (n + 1 - s - t), s * (s - r) * (n - s - t)),
        _ratio(t * (n - s) * (n + 1 - r - 2 * t), s * (s - r) * (n - s - t)),
    )


LOG_INTEGRALS = {
    1: _log_integral_1,
    2: _log_integral_2,
    3: _log_integral_3,
    4: _log_integral_4,
    5: _log_integral_5,
    6: _log_integral_6,
    7: _log_integral_7,
    8: _log_integral_8,
}
