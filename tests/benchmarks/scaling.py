"""Time and peak memory at a usual size and at ten times that size, or at the limit."""

from functools import partial

import numpy as np

import exactwls
from exactwls import fast, reference

from benchmarks.cold import cold_cost


def one_rank(family, n):
    reference.moments(family, n, [n // 3], digits=30)


def many_digits(family, digits):
    reference.moments(family, 100, digits=digits)


def matrix(family, n):
    reference.covariance(family, n, digits=30)


def ten_ranks(family, n):
    reference.covariance(family, n, range(n // 10, n + 1, n // 10), digits=30)


def of_x(function, family, n):
    function(family, n, shape=3)


def coefficients(family, n):
    reference.blue(family, n, digits=30)


def joint_mgf(family, n):
    """Near the edge of the logistic domain, where the series is slowest."""
    reference.joint_mgf(family, n, n - 1, n, "1.1", "0.89")


def fit(family, n):
    exactwls.fit(np.random.default_rng(0).weibull(2, n), family)


CASES = {
    "reference.moments, all ranks, 50 digits, n": (reference.moments, 500, 5000),
    "reference.moments, one rank, 30 digits, n": (one_rank, 10**6, 10**7),
    "reference.moments, n = 100, digits": (many_digits, 200, 2000),
    "reference.covariance, 30 digits, n": (matrix, 40, 400),
    "reference.covariance, ten ranks, 30 digits, n": (ten_ranks, 200, 2000),
    "reference.blue, 30 digits, n": (coefficients, 40, 400),
    "reference.joint_mgf, 50 digits, n": (joint_mgf, 200, 2000),
    "reference.moments of x, 50 digits, n": (partial(of_x, reference.moments), 1000, 10**4),
    "reference.covariance of x, 50 digits, n": (partial(of_x, reference.covariance), 20, 200),
    "fast.moments of x, n": (partial(of_x, fast.moments), 10**5, 10**6),
    "fast.covariance of x, n": (partial(of_x, fast.covariance), 500, 5000),
    "fast.moments, n": (fast.moments, 10**6, 10**7),
    "fast.covariance, n": (fast.covariance, 500, 5000),
    "fast.blue, n": (fast.blue, 500, 5000),
    "fit, wls, n": (fit, 10**5, 10**6),
}


def run():
    for label, (function, *sizes) in CASES.items():
        for family in ("weibull", "loglogistic"):
            costs = {size: cold_cost(function, family, size) for size in sizes}
            report = (
                f"{k}: {c.processor_seconds:.2g} s, {c.megabytes:.0f} MB" for k, c in costs.items()
            )
            print(f"{family}, {label} = {'; '.join(report)}", flush=True)
