"""How often each one-sided 95% bound misses, and the size and the power of the test of fit."""

import contextlib
import math
import time
import warnings

import numpy as np
from scipy import stats

from exactwls import DataError, fit, reference
from exactwls.estimation import METHODS

import life_tests
from life_tests import LAWS, misses

FAILURES = (3, 6, 20, 50)
RIGHT_CENSORED = (
    life_tests.complete,
    life_tests.type_ii,
    life_tests.small_type_i,
    life_tests.large_type_i,
    life_tests.at_random,
    life_tests.fleet,
)
DESIGNS = (*RIGHT_CENSORED, life_tests.inspections, life_tests.pass_or_fail)


def tails(design, family, failures, method, trials, kind=None, fixed=None):
    """Each line gives lower/upper in per cent, among the samples that had bounds."""
    law, found = LAWS[family], []
    random = np.random.default_rng([failures, len(family), DESIGNS.index(design)])
    for seed in range(trials):
        sample = design(random, law, failures)
        with contextlib.suppress(DataError):
            result = fit(family=family, method=method, **sample, fixed=fixed)
            found.append(misses(result, law, kind=kind, samples=199, seed=seed))
    rates = zip(("shape", "scale", "B10"), 100 * np.mean(found, axis=0), strict=True)
    bounds = kind or ("fixed" if fixed else "default")
    print(
        f"  {method} {bounds} {design.__name__} {family} {failures}: "
        + ", ".join(f"{name} {low:.1f}/{high:.1f}" for name, (low, high) in rates)
        + f"; {trials - len(found)} refused",
        flush=True,
    )


def _heading(what, trials):
    print(f"{what}, {trials} trials (standard error {100 * math.sqrt(0.0475 / trials):.1f}):")


def of_likelihood(failures):
    trials = 2500 if failures <= 6 else 1500
    _heading("misses of the default bounds of ml", trials)
    for design in DESIGNS:
        for family in LAWS:
            tails(design, family, failures, "ml", trials)


def of_other_kinds(trials=1500):
    _heading("misses of the other kinds", trials)
    for design in life_tests.complete, life_tests.fleet:
        for kind in "wald", "likelihood", "modified", "pivotal":
            tails(design, "weibull", 6, "ml", trials, kind)


def with_a_known_shape(trials=1500):
    _heading("misses of the default bounds of ml with the shape fixed", trials)
    for design in life_tests.large_type_i, life_tests.at_random, life_tests.fleet:
        for family, law in LAWS.items():
            tails(design, family, 3, "ml", trials, fixed={"shape": law.args[0]})


def of_regression(method):
    trials = 1000 if method == "wls" else 300
    _heading(f"misses of the default bounds of {method}", trials)
    for failures in FAILURES:
        for design in RIGHT_CENSORED:
            for family in LAWS:
                tails(design, family, failures, method, trials)


def size_of_the_test(trials=1000):
    _heading("rejections of a true family at the 5% level", trials)
    for design in RIGHT_CENSORED:
        for family, law in LAWS.items():
            rates = []
            for failures in 6, 20:
                random, p = np.random.default_rng(failures), []
                for seed in range(trials):
                    with contextlib.suppress(DataError):
                        result = fit(family=family, **design(random, law, failures))
                        p.append(result.goodness_of_fit(199, seed).p_value)
                rates.append(f"{100 * np.mean(np.array(p) <= 0.05):.1f} at {failures} failures")
            print(f"  {design.__name__} {family}: {', '.join(rates)}", flush=True)


def anderson_darling(x):
    """Of a Weibull fit by SciPy's own maximum likelihood, on the scale of log x."""
    y = np.sort(np.log(x))
    law, ranks = stats.gumbel_l(*stats.gumbel_l.fit(y)), np.arange(1, len(y) + 1)
    return -len(y) - np.mean((2 * ranks - 1) * (law.logcdf(y) + law.logsf(y[::-1])))


def power_of_the_test(trials=1000):
    print(
        f"rejections of a Weibull fit at the 5% level, {trials} trials, against Anderson-Darling:"
    )
    random = np.random.default_rng(0)
    others = {
        "lognormal": lambda n: random.lognormal(size=n),
        "log-logistic": lambda n: np.exp(random.logistic(size=n)),
        "gamma of shape 5": lambda n: random.gamma(5, size=n),
        "a mixture": lambda n: random.weibull(3, n) * np.where(random.random(n) < 0.5, 1, 3),
    }
    for n in 20, 50:
        limit = np.quantile([anderson_darling(random.weibull(1, n)) for _ in range(5000)], 0.95)
        for name, draw in others.items():
            samples = [draw(n) for _ in range(trials)]
            tests = (fit(x, "weibull").goodness_of_fit(999, seed) for seed, x in enumerate(samples))
            ours = np.mean([each.p_value <= 0.05 for each in tests])
            theirs = np.mean([anderson_darling(x) > limit for x in samples])
            print(f"  {name}, n = {n}: {100 * ours:.0f} against {100 * theirs:.0f}", flush=True)


def cpu_seconds(call, repeats=1):
    def once():
        start = time.process_time()
        call()
        return time.process_time() - start

    return min(once() for _ in range(repeats))


def speed():
    print("CPU time:")
    random, law = np.random.default_rng(0), LAWS["weibull"]
    for design in life_tests.at_random, life_tests.fleet, life_tests.inspections:
        result = fit(family="weibull", method="ml", **design(random, law, 20))
        seconds = cpu_seconds(lambda result=result: result.intervals(0.1, kind="modified"), 20)
        print(f"  three modified intervals, {design.__name__}: {1e3 * seconds:.1f} ms")
    rows = {"data": [210, 480, 1000], "censored": [0, 0, 1], "counts": [1, 2, 10**9]}
    seconds = cpu_seconds(
        lambda: reference.fit(family="weibull", method="ml", **rows).covariance, 3
    )
    print(f"  certified, three rows of 10**9 units, with the covariance: {seconds:.3f} s")
    x = random.weibull(2, 100_000)
    for family in LAWS:
        seconds = cpu_seconds(lambda family=family: reference.fit(x, family, "ml"))
        print(f"  certified, 100,000 distinct values, {family}: {seconds:.1f} s; target 15")


def run():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "gls underestimates|.*after the last failure")
        speed()
        for failures in FAILURES:
            of_likelihood(failures)
        of_other_kinds()
        with_a_known_shape()
        for method in METHODS:
            if method != "ml":
                of_regression(method)
        size_of_the_test()
        power_of_the_test()
