"""Interim kernels with the final interface; the generated module replaces this file."""

import math
from fractions import Fraction as F

def logistic_cumulant(n, r, order, lib):
    return lib.polygamma(order - 1, r) + (-1) ** order * lib.polygamma(order - 1, n - r + 1)
def logistic_mgf(n, r, t, lib):
    return F(1) * lib.gamma(r + t) * lib.gamma(n - r + 1 - t) / (lib.gamma(r) * lib.gamma(n - r + 1))
def order_statistic_constant(n, r):
    return r * math.comb(n, r)
def _log_integral(order):
    def integral(k, lib):
        c = [-(lib.euler + lib.log(k))] + [(-1) ** i * math.factorial(i - 1) * lib.zeta(i) for i in range(2, order + 1)]
        m = [1]
        for i in range(order):
            m.append(sum(math.comb(i, j) * c[j] * m[i - j] for j in range(i + 1)))
        return F(1) * m[order] / k
    return integral
LOG_INTEGRALS = {order: _log_integral(order) for order in range(1, 9)}
def gumbel_mgf_term(k, t, lib):
    return lib.gamma(t + 1) * lib.power(k, -t - 1)
def gumbel_mgf_pole_term(k, j, lib):
    return F((-1) ** j * k ** (j - 1), math.factorial(j - 1)) * lib.log(k)
def gumbel_quantile(p, lib):
    return lib.log(-lib.log(1 - p))
def logistic_quantile(p, lib):
    return lib.log(F(1) * p / (1 - p))
def gumbel_asymptotic_variance(n, p, lib):
    return F(1) * p / (n * (1 - p) * lib.log(1 - p) ** 2)
def logistic_asymptotic_variance(n, p, lib):
    return F(1) / (n * p * (1 - p))
def wls_line(sw, sx, sy, sxx, sxy):
    d = sw * sxx - sx**2
    return F(1) * (sxx * sy - sx * sxy) / d, F(1) * (sw * sxy - sx * sy) / d
def blue_covariance(s11, s1m, smm):
    d = F(1) / (s11 * smm - s1m**2)
    return smm * d, -s1m * d, s11 * d
def logistic_joint_mgf_first_term(n, r, s, t1, t2, lib):
    g = lib.gamma
    return F(1) * g(n + 1) * g(r + t1) * g(s + t1 + t2) * g(n - s + 1 - t2) / (g(r) * g(n - s + 1) * g(s + t1) * g(n + t1 + 1))
def logistic_joint_mgf_parameters(n, r, s, t1, t2):
    return t1, t1 + r, t1 + t2 + s, t1 + s, n + t1 + 1
def series_tail_relation(a, b, c, d, e, j):
    p3, p2, p1 = (x * (x + d - 1) * (x + e - 1) * (x + j + 3) - (x + 1) * (x + a) * (x + b) * (x + c) for x in (-j - 3, -j - 2, -j - 1))
    return d + e - a - b - c + j, F(1, 2) * (p1 - 2 * p2 + p3), p2 - p3, p3
def gumbel_product_kernel(k, u, lib):
    gk, gu = lib.euler + lib.log(k), lib.euler + lib.log(u)
    return (lib.zeta(2) * (k - u) - k * lib.dilog(1 - F(1) * u / k) + k * gk * gu - u * gk**2) / (k * u * (k - u))
def logistic_overlap_increment(n, r, s):
    return F(r, s * (s + 1) * (n - r + 1))
def logistic_row_step(n, r, s):
    x = F(s + 2, (s + 1) * (s - r + 1))
    return (n - r + 1) * x, (s - n) * x
def logistic_diagonal_step(n, r):
    p, q = r + 2, n - r + 2
    return F(-p * (q - 1 - p), (p - 1) ** 2), F(p * (q - 2) ** 2, (p - 1) ** 2 * (q - 1))
def logistic_diagonal_start(n, lib):
    return (n + 1) * lib.polygamma(1, n + 1)
