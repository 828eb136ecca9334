"""An estimator's bias and MSE in a tiny sample, by integrating over the whole sample.

An ordered sample is a + d c, where c runs from 0 to 1. Each c is fitted once, by ``fit_many``, and
SciPy gives the density. So nothing is shared with the running integrals or the Fourier transforms.
"""

import math
from itertools import product

import numpy as np
from scipy import stats

import exactwls

LAWS = {
    "weibull": ("gumbel_min", stats.gumbel_l),
    "loglogistic": ("logistic", stats.logistic),
    "logistic": ("logistic", stats.logistic),
    "gumbel_min": ("gumbel_min", stats.gumbel_l),
    "gumbel_max": ("gumbel_max", stats.gumbel_r),
}


def configurations(n, points):
    """Gauss's rule on the simplex, with each inner value as a fraction of the next."""
    x, w = np.polynomial.legendre.leggauss(points)
    rows, weights = [], []
    for chosen in product(zip((x + 1) / 2, w / 2, strict=True), repeat=n - 2):
        row, weight = [1.0], 1.0
        for fraction, share in chosen:
            weight *= share * row[0]
            row.insert(0, row[0] * fraction)
        rows.append([0.0, *row])
        weights.append(weight)
    return np.array(rows), weights


def by_cubature(family, n, method, shape=1, points=40):
    """The bias and MSE by parameter. A figure that is infinite comes out as some large number."""
    linear, law = LAWS[family]
    rows, weights = configurations(n, points)
    fitted = exactwls.fit_many(rows, linear, method)
    x, step = np.arange(-28, 48) / 8, 1 / 8
    d = np.exp(x - 1 - np.exp(-x))[:, None]
    steps = math.factorial(n) * d ** (n - 1) * (1 + np.exp(-x))[:, None] * step
    totals = np.zeros((2, 2))
    for row, weight, m, s in zip(rows, weights, fitted.location, fitted.scale, strict=True):
        # The lowest value, the highest or the middle of the two is the one that stays near 0.
        anchor = {"gumbel_min": 1, "gumbel_max": 0, "logistic": 0.5}[linear]
        width = 1 + d / 24 * (linear == "logistic")
        a = np.arange(-120, 121) / 5 * width - anchor * d
        with np.errstate(all="ignore"):
            mass = np.exp(sum(law.logpdf(a + d * c) for c in row)) * steps * width / 5 * weight
        location, scale = a + d * m, d * s
        if family == linear:
            errors = location, scale - 1
        else:
            errors = shape * (1 / scale - 1), np.expm1(np.minimum(location / shape, 300))
        totals += [[(mass * error**k).sum() for k in (1, 2)] for error in errors]
    names = ("location", "scale") if family == linear else ("shape", "scale")
    return dict(zip(names, totals.tolist(), strict=True))
