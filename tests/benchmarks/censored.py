"""Fits of censored samples: their cost, their accuracy and their false warnings."""

import warnings

import numpy as np

from exactwls import fast, fit, reference

from benchmarks.cold import cold_cost

TRIALS = 2000


def large_sample(n):
    random = np.random.default_rng(0)
    lives, limits = random.weibull(1.5, n), random.uniform(0, 0.69, n)
    return np.minimum(lives, limits), lives > limits


def cost():
    print("one fit under random censoring, with the peak memory of its process:", flush=True)
    for n in 23_000, 230_000, 2_300_000:
        values, censored = large_sample(n)
        spent = cold_cost(fit, values, "weibull", censored=censored)
        print(
            f"  wls, {n} units, {n - censored.sum()} failures: "
            f"{spent.processor_seconds:.2f} s, {spent.megabytes:.0f} MB"
        )


def float_errors():
    """Schemes that withdraw at random, all at the first failure, and all at the last but one."""
    random, worst = np.random.default_rng(0), {"mean": 0, "variance": 0, "covariance": 0}
    for family in "weibull", "loglogistic", "gumbel_max":
        for n, k in (30, 10), (500, 100), (2000, 300), (10_000, 300), (10_000, 4000):
            ends = [np.eye(k, dtype=int)[place] * (n - k) for place in (0, -2)]
            for removals in random.multinomial(n - k, np.ones(k) / k), *ends:
                quick = fast.moments(family, n, removals=removals)
                precise = reference.moments(family, n, removals=removals, digits=17)
                mean = np.array(precise.mean, float)
                errors = {
                    "mean": (quick.mean - mean) / np.maximum(1, abs(mean)),
                    "variance": quick.variance / np.array(precise.variance, float) - 1,
                }
                if n <= 500 or (n == 2000 and family != "gumbel_max" and removals[0] == n - k):
                    matrix = reference.covariance(family, n, removals=removals, digits=17).tolist()
                    errors["covariance"] = (
                        fast.covariance(family, n, removals=removals) / np.array(matrix, float) - 1
                    )
                worst |= {key: max(worst[key], abs(x).max()) for key, x in errors.items()}
    print(
        "worst float64 errors with removals:", ", ".join(f"{k} {x:.1e}" for k, x in worst.items())
    )


def samples(n, shape, limit):
    """Weibull samples of scale 1 with at least three failures, censored at ``limit(random)``."""
    random, found = np.random.default_rng(1), 0
    while found < TRIALS:
        lives, limits = random.weibull(shape, n), limit(random)
        if (lives <= limits).sum() >= 3:
            found += 1
            yield np.minimum(lives, limits), lives > limits


def shape_errors():
    print("MSE of shape/true shape (standard error), censored by an independent Weibull time:")
    for n, share in (20, 0.5), (40, 0.75), (100, 0.5):
        scale = (1 - share) / share
        drawn = list(samples(n, 1, lambda random, n=n, scale=scale: scale * random.weibull(1, n)))
        figures = []
        for method in "wls", "mrr", "ml":
            shapes = np.array(
                [fit(x, "weibull", method, censored=flags).shape for x, flags in drawn]
            )
            squares = (shapes - 1) ** 2
            figures.append(f"{method} {squares.mean():.4f} ({squares.std() / TRIALS**0.5:.4f})")
        print(f"  n = {n}, {share:.0%} censored: {', '.join(figures)}", flush=True)


def false_warnings():
    print("samples of a true model in which a regression warns of late survivors:")
    designs = {
        "n = 70, uniform on (0, 0.63)": (70, 1.5, lambda random: random.uniform(0, 0.63, 70)),
        "n = 200, uniform on (0, 0.18)": (200, 1.5, lambda random: random.uniform(0, 0.18, 200)),
        "n = 100, type I at 0.223": (100, 1.5, lambda random: 0.223),
    }
    for name, design in designs.items():
        for method in "wls", "mrr":
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                for x, flags in samples(*design):
                    fit(x, "weibull", method, censored=flags)
            print(f"  {name}, {method}: {len(caught) / TRIALS:.1%}", flush=True)


def run():
    cost()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*after the last failure")
        shape_errors()
    false_warnings()
    float_errors()
