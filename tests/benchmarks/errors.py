"""The errors of each ``fast`` function against ``reference``: their spread and the worst input."""

import math
from functools import partial

import numpy as np
from hypothesis import strategies as st

from exactwls.testing import rank_cases, rank_pair_cases

import accuracy
from benchmarks.timing import verdict
from strategies import (
    drawn,
    families,
    joint_mgf_cases,
    mgf_cases,
    positive_families,
    rank_subsets,
    shapes,
    with_finite_means,
)

LAWS = ("weibull", "loglogistic")


def chosen_ranks(strategy, count):
    """(family, n, ranks) from a strategy for (n, r) or (n, r, s)."""
    return [(name, n, ranks) for name, (n, *ranks) in drawn(st.tuples(families, strategy), count)]


def subsets(max_n, count):
    pairs = drawn(st.tuples(families, rank_subsets(max_n, 8)), count)
    return [(family, *case) for family, case in pairs]


def all_ranks(sizes):
    return [(family, n) for family in LAWS for n in sizes]


def report(label, cases, errors, bound):
    """``errors`` holds those of each case."""
    errors = [np.ravel(of_case) for of_case in errors]
    worst = max(range(len(cases)), key=lambda index: errors[index].max())
    pooled = np.concatenate(errors)
    median, upper, largest = np.quantile(pooled, [0.5, 0.99, 1])
    print(
        f"{label}: {len(pooled)} values; median {median:.2g}, 99% {upper:.2g}, "
        f"worst {largest:.3g} at {', '.join(map(str, cases[worst]))} "
        f"(entry {errors[worst].argmax() + 1}); bound {bound:g}: {verdict(largest <= bound)}",
        flush=True,
    )


def sweep(label, cases, measure, bound):
    report(label, cases, [measure(*case) for case in cases], bound)


def moments(label, cases):
    means, variances = zip(*(accuracy.moment_errors(*case) for case in cases), strict=True)
    report(f"mean, in eps, {label}", cases, means, 4)
    report(f"variance, in eps, {label}", cases, variances, 4)


def blue_errors(family, n, ranks=None):
    """Over the growth that the bound allows past n = 100."""
    return np.concatenate(accuracy.blue_errors(family, n, ranks)) / max(1, n / 100) ** 2


def every_mean():
    moments("all ranks, n <= 300", all_ranks(range(1, 301)))
    moments("all ranks, n = 5000", all_ranks([5000]))
    moments("drawn, n <= 10^7", chosen_ranks(rank_cases(10**7), 3000))
    zeros = {"weibull": 1 - math.exp(-1), "loglogistic": 0.5}
    crossings = [
        (family, n, range(int(level * n) - 500 * step, int(level * n) + 500 * step, step))
        for family, level in zeros.items()
        for n in (10**5, 10**6, 10**7)
        for step in (1, n // 50_000)
    ]
    moments("where the mean crosses zero, n <= 10^7", crossings)


def of_x():
    def cases(ranks, count):
        found = drawn(st.tuples(positive_families, shapes("0.2", 1000), ranks), count)
        return [(*pair, *with_finite_means(*pair, n, chosen)) for *pair, (n, *chosen) in found]

    grid = [
        (family, shape) for family in LAWS for shape in ("0.2", "0.25", "0.7", "2", "50", "1000")
    ]
    marginal = partial(sweep, measure=accuracy.x_moment_errors, bound=1e-12)
    marginal("moments of x, all ranks", [(*pair, n) for pair in grid for n in (1, 35, 10**4)])
    marginal("moments of x, drawn, n <= 10^7", cases(rank_cases(10**7), 2000))
    joint = partial(sweep, measure=accuracy.x_covariance_errors, bound=1e-12)
    joint(
        "covariance of x, n = 20, 140", [(*x, n, range(1, n - 4)) for x in grid for n in (20, 140)]
    )
    pairs = rank_pair_cases(10**7) | rank_pair_cases(300)
    joint("covariance of x, drawn, n <= 10^7", cases(pairs, 600))


def run():
    every_mean()
    of_x()
    covariance = partial(sweep, measure=accuracy.covariance_errors, bound=1e-14)
    covariance("covariance, all entries, n <= 300", all_ranks(range(1, 301)))
    covariance("covariance, drawn, n <= 2000", chosen_ranks(rank_pair_cases(2000), 300))
    blue = partial(sweep, measure=blue_errors, bound=1e-12)
    blue("blue, all ranks, n <= 300", all_ranks(range(2, 301)))
    blue("blue, drawn ranks, n <= 100", subsets(100, 1000))
    triples = [(family, 99, [r, r + 1, r + 2]) for family in LAWS for r in range(1, 98)]
    blue("blue, three adjacent ranks, n = 99", triples)
    blue("blue, drawn ranks, n <= 2000", subsets(2000, 200))
    sweep("mgf, drawn", drawn(mgf_cases(10**7, 25, ["1/2"]), 2000), accuracy.mgf_error, 1e-12)
    joint = partial(sweep, measure=accuracy.joint_mgf_error, bound=1e-12)
    joint("joint_mgf, drawn, n <= 2000", drawn(joint_mgf_cases(2000, 25, ["1/2"]), 500))
    spread = [(family, 5000, [1, 2, 50, 2500, 2501, 4950, 4999, 5000]) for family in LAWS]
    covariance("covariance, eight ranks, n = 5000", spread)
    adjacent = [(family, 5000, [2500, 2501, 2502]) for family in LAWS]
    blue("blue, eight ranks and three adjacent ones, n = 5000", spread + adjacent)
    pairs = [(1, 2), (1, 10**4), (5000, 5001), (10**4 - 1, 10**4)]
    far = [(family, 10**4, *pair, 0.75, -0.5) for family in LAWS for pair in pairs]
    joint("joint_mgf, n = 10^4", far)
