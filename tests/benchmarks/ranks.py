"""The law of an order statistic: speed and accuracy beside SciPy and mpmath, and our own errors."""

import time
import warnings
from fractions import Fraction
from functools import partial

import mpmath
import numpy as np
from hypothesis import strategies as st
from scipy import stats

from exactwls import fast, reference
from exactwls.testing import rank_cases

import accuracy
from benchmarks.errors import sweep
from benchmarks.timing import report_ratio, verdict
from strategies import drawn, families, levels, positive_families, shapes

N = 1000
RANKS = np.arange(1, N + 1)
PARENTS = {"gumbel_min": stats.gumbel_l, "gumbel_max": stats.gumbel_r, "logistic": stats.logistic}


def cpu_time(function, repeats=1):
    start = time.process_time()
    for _ in range(repeats):
        function()
    return (time.process_time() - start) / repeats


def mpmath_median(r, solver):
    """From Benard's position. Newton's method is given the density."""
    with mpmath.workdps(50):
        a, b, start = r, N + 1 - r, mpmath.mpf(10 * r - 3) / (10 * N + 4)
        scale = mpmath.beta(a, b)

        def miss(x):
            return mpmath.betainc(a, b, 0, x, regularized=True) - 0.5

        def density(x):
            return x ** (a - 1) * (1 - x) ** (b - 1) / scale

        if solver == "newton":
            return mpmath.findroot(miss, start, solver=solver, df=density)
        return mpmath.findroot(miss, (start, start * (1 - 1e-6)))


def in_ulps(found, expected):
    return np.abs(
        [float(b - a) for a, b in zip(found.tolist(), expected, strict=True)]
    ) / np.spacing(found)


def float64_ranks():
    for p in 0.5, 0.05:
        expected = [reference.position(N, r, p) for r in range(1, N + 1)]
        ours, theirs = (
            partial(fast.position, N, RANKS, p),
            partial(stats.beta.ppf, p, RANKS, N + 1 - RANKS),
        )
        mine, scipys = (in_ulps(function(), expected) for function in (ours, theirs))
        print(
            f"All ranks of n = {N} at p = {p}, in ULPs: mean {mine.mean():.2f}, worst "
            f"{mine.max():.2f}; beta.ppf: mean {scipys.mean():.2f}, worst {scipys.max():.2f}: "
            + verdict(mine.mean() <= scipys.mean() and mine.max() <= scipys.max())
        )
        timers = (partial(cpu_time, function, 50) for function in (ours, theirs))
        report_ratio("  fast.position", next(timers), "beta.ppf", next(timers), rounds=21)
    for n, p in (10**6, 0.5), (10**5, 0.05):
        ranks = np.arange(1, n + 1)
        ours = partial(cpu_time, partial(fast.position, n, ranks, p))
        theirs = partial(cpu_time, partial(stats.beta.ppf, p, ranks, n + 1 - ranks))
        report_ratio(f"All ranks of n = {n} at p = {p}", ours, "beta.ppf", theirs, rounds=3)


def fifty_digits():
    def every(function):
        return partial(cpu_time, lambda: [function(r) for r in range(1, N + 1)])

    def ours(r):
        return reference.position(N, r, "0.5", digits=50)

    for solver in "secant", "newton":
        theirs = partial(mpmath_median, solver=solver)
        assert all(abs(ours(r) - theirs(r)) < 1e-48 for r in range(1, N + 1, 37))
        label = f"reference.position, all median ranks of n = {N}, 50 digits"
        report_ratio(label, every(ours), f"findroot by {solver}", every(theirs), 10, rounds=3)


def tails():
    """At the quantiles of each depth, so that every tail can be held by a double."""
    depths = 10.0 ** -np.array([1, 3, 10, 30, 100, 300])
    for (family, parent), upper in ((each, side) for each in PARENTS.items() for side in (0, 1)):
        errors = []
        for n in 10, N, 10**6:
            for r in sorted({1, 2, n // 3, n - 1, n}):
                p = [1 - Fraction(x) if upper else x for x in depths]
                z = fast.quantile(family, n, r, p)
                name, law = "survival" if upper else "cdf", stats.make_distribution(parent)()
                true = [getattr(reference, name)(family, n, r, x, digits=20) for x in z.tolist()]
                ordered = stats.order_statistic(law, r=r, n=n)
                with warnings.catch_warnings(action="ignore"):
                    theirs = (ordered.ccdf if upper else ordered.cdf)(z)
                both = getattr(fast, name)(family, n, r, z), theirs
                errors.append([accuracy.relative(found, true) for found in both])
        mine, scipys = np.concatenate(errors, axis=1)
        print(
            f"{family} {name}, {len(mine)} points: median {np.median(mine):.2g}, worst "
            f"{mine.max():.2g}; order_statistic: median {np.median(scipys):.2g}, worst "
            f"{scipys.max():.2g}, and {(scipys > 0.1).sum()} with no right digit",
            flush=True,
        )
    z, law = np.linspace(-3, 1, N), stats.make_distribution(stats.gumbel_l)()
    ours = partial(cpu_time, lambda: fast.cdf("gumbel_min", N, RANKS, z), 20)
    theirs = partial(cpu_time, lambda: stats.order_statistic(law, r=RANKS, n=N).cdf(z), 20)
    report_ratio(f"fast.cdf, {N} ranks", ours, "order_statistic", theirs)


def own_errors():
    doubles, cases = levels(300).map(float).filter(lambda p: p < 1), rank_cases(10**7)
    positions = drawn(st.tuples(cases, st.just(0) | st.floats(0, 1), doubles), 4000)
    positions = [(n, min(n, r + part), p) for (n, r), part, p in positions]
    sweep("position, in eps", positions, accuracy.position_errors, 8)
    of_z = [(name, *case, p) for name, case, p in drawn(st.tuples(families, cases, doubles), 2000)]
    moderate = levels(15).map(float)
    of_x = drawn(st.tuples(positive_families, cases, moderate, shapes("0.2", 1000)), 1000)
    points = of_z + [(name, *case, p, shape) for name, case, p, shape in of_x]
    sweep("quantile, in eps", points, accuracy.quantile_error, 8)

    def at_the_quantile(family, n, r, p, shape=None):
        return accuracy.law_errors(family, n, r, fast.quantile(family, n, r, p, shape=shape), shape)

    sweep("pdf, cdf and survival", points, at_the_quantile, 1e-12)


def slowest():
    for r, p, digits in (
        (5 * 10**6, "0.05", 50),
        (5 * 10**6, "0.05", 2000),
        ("6000000.5", "1e-300", 50),
    ):
        seconds = cpu_time(partial(reference.position, 10**7, r, p, digits=digits))
        print(f"reference.position(10**7, {r}, {p}), {digits} digits: {seconds:.2g} s", flush=True)


def run():
    print("Times are CPU times.")
    for part in float64_ranks, fifty_digits, tails, own_errors, slowest:
        part()
