"""Closed forms printed from the derivations. Do not edit; change a notebook, then run

    python -m exactwls.derivations.tools._generate --accept

Arguments are int, Fraction or Ball, and no float ever arises. ``lib`` has the special functions.
Each docstring names the step that the function is printed from.
"""

# fmt: off

import math
from fractions import Fraction
from typing import Any


def _ratio(top: Any, bottom: Any) -> Any:
    if isinstance(top, int) and isinstance(bottom, int):
        return Fraction(top, bottom)
    return top / bottom


def logistic_quantile(p: Any, lib: Any) -> Any:
    """From distributions.logistic-cdf."""
    return lib.log(_ratio(p, 1 - p))


def gumbel_quantile(p: Any, lib: Any) -> Any:
    """From distributions.gumbel-cdf."""
    return lib.log(-lib.log(1 - p))


def order_statistic_constant(n: Any, r: Any, lib: Any = None) -> Any:
    """From order_statistics.constant."""
    return r * math.comb(n, r)


def logistic_mgf(n: Any, r: Any, t: Any, lib: Any) -> Any:
    """From logistic_moments.mgf."""
    return _ratio(lib.gamma(r + t) * lib.gamma(n + 1 - r - t), lib.gamma(r) * lib.gamma(n + 1 - r))


def logistic_cumulant(n: Any, r: Any, order: Any, lib: Any) -> Any:
    """From logistic_moments.cumulants."""
    return (-1) ** order * lib.polygamma(order - 1, n + 1 - r) + lib.polygamma(order - 1, r)


def gumbel_term(n: Any, r: Any, j: Any, lib: Any = None) -> Any:
    """From gumbel_moments.expansion."""
    return (-1) ** j * r * math.comb(n, r) * math.comb(r - 1, j), j + n + 1 - r


def gumbel_log_integral_1(k: Any, lib: Any) -> Any:
    """From gumbel_moments.log-integral-1."""
    return _ratio(-lib.log(k) - lib.euler, k)


def gumbel_log_integral_2(k: Any, lib: Any) -> Any:
    """From gumbel_moments.log-integral-2."""
    return _ratio((lib.log(k) + lib.euler) ** 2 + _ratio(lib.pi ** 2, 6), k)


def gumbel_log_integral_3(k: Any, lib: Any) -> Any:
    """From gumbel_moments.log-integral-3."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    return _ratio(-x1 ** 3 - _ratio(lib.pi ** 2 * x1, 2) - 2 * lib.zeta(3), k)


def gumbel_log_integral_4(k: Any, lib: Any) -> Any:
    """From gumbel_moments.log-integral-4."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    return (
        _ratio(x1 ** 4 + lib.pi ** 2 * x1 ** 2 + 8 * x1 * lib.zeta(3) + _ratio(3 * lib.pi ** 4, 20),
        k)
    )


def gumbel_log_integral_5(k: Any, lib: Any) -> Any:
    """From gumbel_moments.log-integral-5."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    x2 = lib.zeta(3)
    return (
        _ratio(-x1 ** 5 - _ratio(5 * lib.pi ** 2 * x1 ** 3, 3) - 20 * x1 ** 2 * x2 - _ratio(3 *
        lib.pi ** 4 * x1, 4) - _ratio(10 * lib.pi ** 2 * x2, 3) - 24 * lib.zeta(5), k)
    )


def gumbel_log_integral_6(k: Any, lib: Any) -> Any:
    """From gumbel_moments.log-integral-6."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    x2 = lib.zeta(3)
    return (
        _ratio(x1 ** 6 + _ratio(5 * lib.pi ** 2 * x1 ** 4, 2) + 40 * x1 ** 3 * x2 + _ratio(9 *
        lib.pi ** 4 * x1 ** 2, 4) + 20 * lib.pi ** 2 * x1 * x2 + 144 * x1 * lib.zeta(5) + 40 * x2 **
        2 + _ratio(61 * lib.pi ** 6, 168), k)
    )


def gumbel_log_integral_7(k: Any, lib: Any) -> Any:
    """From gumbel_moments.log-integral-7."""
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


def gumbel_log_integral_8(k: Any, lib: Any) -> Any:
    """From gumbel_moments.log-integral-8."""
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
    """From gumbel_moments.continuation."""
    return lib.power(k, -t - 1) * lib.gamma(t + 1)


def gumbel_mgf_pole_term(k: Any, order: Any, lib: Any) -> Any:
    """From gumbel_moments.pole."""
    return _ratio((-1) ** order * k ** (order - 1) * lib.log(k), lib.gamma(order))


def logistic_asymptotic_variance(n: Any, p: Any, lib: Any = None) -> Any:
    """From large_sample.7."""
    return _ratio(1, n * p * (1 - p))


def gumbel_asymptotic_variance(n: Any, p: Any, lib: Any) -> Any:
    """From large_sample.8."""
    return _ratio(p, n * (1 - p) * lib.log(1 - p) ** 2)


def wls_line(sw: Any, sx: Any, sy: Any, sxx: Any, sxy: Any, lib: Any = None) -> Any:
    """From least_squares.minimum."""
    x0 = sw * sxx - sx ** 2
    return _ratio(sxx * sy - sx * sxy, x0), _ratio(sw * sxy - sx * sy, x0)


def blue_covariance(s11: Any, s1m: Any, smm: Any, lib: Any = None) -> Any:
    """From least_squares.21."""
    x0 = s11 * smm - s1m ** 2
    return _ratio(smm, x0), -_ratio(s1m, x0), _ratio(s11, x0)


def logistic_joint_mgf_first_term(n: Any, r: Any, s: Any, t1: Any, t2: Any, lib: Any) -> Any:
    """From logistic_joint_mgf.hypergeometric."""
    return (
        _ratio(lib.gamma(n + 1) * lib.gamma(r + t1) * lib.gamma(s + t1 + t2) * lib.gamma(n + 1 - s -
        t2), lib.gamma(r) * lib.gamma(s + t1) * lib.gamma(n + 1 - s) * lib.gamma(n + t1 + 1))
    )


def logistic_joint_mgf_parameters(n: Any, r: Any, s: Any, t1: Any, t2: Any, lib: Any = None) -> Any:
    """From logistic_joint_mgf.hypergeometric."""
    return t1, r + t1, s + t1 + t2, s + t1, n + t1 + 1


def series_tail_relation(a: Any, b: Any, c: Any, d: Any, e: Any, j: Any, lib: Any = None) -> Any:
    """From series_tail.sums."""
    return (
        d + e + j - a - b - c,
        _ratio(j * (a - j - 1) * (b - j - 1) * (c - j - 1), 2) + (-j - 1) * (a - j - 2) * (b - j -
        2) * (c - j - 2) + (-j - 1) * (d - j - 2) * (e - j - 2) - _ratio((-j - 2) * (a - j - 3) * (b
        - j - 3) * (c - j - 3), 2) - (-j - 2) * (d - j - 3) * (e - j - 3),
        (-j - 2) * (a - j - 3) * (b - j - 3) * (c - j - 3) + (-j - 2) * (d - j - 3) * (e - j - 3) -
        (-j - 1) * (a - j - 2) * (b - j - 2) * (c - j - 2),
        -(-j - 2) * (a - j - 3) * (b - j - 3) * (c - j - 3),
    )


def thomae_step(a: Any, b: Any, c: Any, d: Any, e: Any, lib: Any = None) -> Any:
    """From series_forms.thomae."""
    return d - a, b, d - c, d, d + e - a - c


def logistic_overlap_increment(n: Any, r: Any, s: Any, lib: Any = None) -> Any:
    """From logistic_covariance.increment."""
    return _ratio(r, s * (s + 1) * (n + 1 - r))


def logistic_row_step(n: Any, r: Any, s: Any, lib: Any = None) -> Any:
    """From logistic_recurrences.row-step."""
    return (
        _ratio((s + 2) * (r - n - 1), (s + 1) * (r - s - 1)),
        -_ratio((s - n) * (s + 2), (s + 1) * (r - s - 1)),
    )


def logistic_diagonal_step(n: Any, r: Any, lib: Any = None) -> Any:
    """From logistic_recurrences.diagonal-step."""
    return (
        _ratio((r + 1) * (2 * r - n - 1), r ** 2),
        -_ratio((r + 1) * (r - n - 1) ** 2, r ** 2 * (r - n - 2)),
    )


def logistic_diagonal_start(n: Any, lib: Any) -> Any:
    """From logistic_recurrences.start."""
    return (n + 1) * lib.polygamma(1, n + 1)


def gumbel_pair_term(n: Any, r: Any, s: Any, i: Any, j: Any, lib: Any) -> Any:
    """From gumbel_products.expansion."""
    return (
        _ratio((-1) ** i * (-1) ** j * math.comb(r - 1, i) * math.comb(s - r - 1, j) * lib.gamma(n +
        1), lib.gamma(r) * lib.gamma(s - r) * lib.gamma(n + 1 - s)),
        i + n + 1 - r,
        j + n + 1 - s,
    )


def gumbel_product_kernel(k: Any, upper: Any, lib: Any) -> Any:
    """From gumbel_products.kernel."""
    x0 = lib.log(k)
    x1 = x0 + lib.euler
    return (
        _ratio(x1 * (k * (lib.log(upper) + lib.euler) - upper * x1) + _ratio(lib.pi ** 2 * (k -
        upper), 6) - k * lib.dilog(1 - _ratio(upper, k)), k * upper * (k - upper))
    )


def weibull_series_ratio(t: Any, j: Any, lib: Any = None) -> Any:
    """From weibull_moments.series."""
    return _ratio(t, j + t + 2) + 1


def logistic_mgf_step(n: Any, r: Any, t: Any, lib: Any = None) -> Any:
    """From loglogistic_moments.step."""
    return _ratio((n - r) * (r + t), r * (n - r - t))


def logistic_product_drift(n: Any, s: Any, t: Any, lib: Any = None) -> Any:
    """From loglogistic_moments.recurrence."""
    return _ratio(n - s, n - s - t)


def logistic_product_step(n: Any, r: Any, s: Any, t: Any, lib: Any = None) -> Any:
    """From loglogistic_moments.recurrence."""
    return (
        -_ratio((n - s) * (s + 2 * t - 1) * (n + 1 - s - t), s * (s - r) * (n - s - t)),
        _ratio(t * (n - s) * (n + 1 - r - 2 * t), s * (s - r) * (n - s - t)),
    )


def gumbel_log_density(y: Any, z: Any, lib: Any = None) -> Any:
    """From any_censoring.gumbel-log-density."""
    return z - y


def gumbel_log_density_slopes(y: Any, lib: Any = None) -> Any:
    """From any_censoring.gumbel-log-density."""
    return 1 - y, y


def gumbel_log_survival(y: Any, lib: Any = None) -> Any:
    """From any_censoring.gumbel-log-survival."""
    return -y


def gumbel_log_survival_slopes(y: Any, lib: Any = None) -> Any:
    """From any_censoring.gumbel-log-survival."""
    return -y, y


def gumbel_log_cdf(m: Any, lib: Any) -> Any:
    """From any_censoring.gumbel-log-cdf."""
    return -lib.log(1 + _ratio(1, m))


def gumbel_log_cdf_slopes(m: Any, y: Any, lib: Any = None) -> Any:
    """From any_censoring.gumbel-log-cdf."""
    return _ratio(y, m), _ratio(y * (y + _ratio(y, m) - 1), m)


def logistic_log_density(q: Any, z: Any, lib: Any) -> Any:
    """From any_censoring.logistic-log-density."""
    return z + 2 * lib.log(q)


def logistic_log_density_slopes(p: Any, q: Any, lib: Any = None) -> Any:
    """From any_censoring.logistic-log-density."""
    return q - p, 2 * p * q


def logistic_log_survival(q: Any, lib: Any) -> Any:
    """From any_censoring.logistic-log-survival."""
    return lib.log(q)


def logistic_log_survival_slopes(p: Any, q: Any, lib: Any = None) -> Any:
    """From any_censoring.logistic-log-survival."""
    return -p, p * q


def gap(m: Any, lib: Any) -> Any:
    """From any_censoring.gap."""
    return -lib.log(1 + _ratio(1, m))


def gap_slopes(m: Any, lib: Any = None) -> Any:
    """From any_censoring.gap."""
    return _ratio(1, m), _ratio(m + 1, m ** 2)


def beta_constant(a: Any, b: Any, lib: Any) -> Any:
    """From rank_distribution.constant."""
    return _ratio(lib.gamma(a + b), lib.gamma(a) * lib.gamma(b))


def beta_series_ratio(a: Any, b: Any, i: Any, lib: Any = None) -> Any:
    """From rank_distribution.series-ratio."""
    return a + b + i, a + i + 1


def binomial_ratio(a: Any, b: Any, i: Any, lib: Any = None) -> Any:
    """From rank_distribution.binomial-ratio."""
    return b - i - 1, a + i + 1


def gumbel_odds(x: Any, lib: Any) -> Any:
    """From rank_distribution.gumbel-odds."""
    return lib.exp(x) - 1


def gumbel_logit_slope(x: Any, y: Any, lib: Any = None) -> Any:
    """From rank_distribution.gumbel-slope-form."""
    return _ratio(x * (y + 1), y)


def gumbel_hazard(y: Any, lib: Any) -> Any:
    """From rank_distribution.gumbel-hazard."""
    return lib.log(y + 1)
