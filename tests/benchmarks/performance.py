"""The computed bias and MSE: cost, honesty of the error estimates, and older formulas' errors."""

import time
from dataclasses import replace
from itertools import groupby, product

import numpy as np

import exactwls
from exactwls.audit._checks import _printed_tables
from exactwls.audit._lab import Lab
from exactwls.estimation import _paper, unbiasing_factor
from exactwls.estimation._intervals import simulate_pivots
from exactwls.estimation._sampling import _error_moments

from cubature import by_cubature

METHODS = ("wls", "asymptotic", "ols", "ml", "blue", "mrr")
SAMPLES = 2 * 10**6
YEAR = 365.25 * 86400
DIVISORS = {
    "Ross": lambda n: 1 + 1.37 / (n - 1.92),
    "Hirose": lambda n: 1.0115 + 1.278 / n + 2.001 / n**2 + 20.35 / n**3 - 46.98 / n**4,
}
"""What the maximum likelihood shape of a complete Weibull sample is divided by."""


def timed(function, *arguments, **options):
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def afresh(family, n, method):
    for name in ("shape_errors", "scale_errors", "location_and_scale_errors"):
        getattr(_error_moments, name).cache_clear()
    return timed(exactwls.performance, family, n, method)


def cost():
    print("processor seconds, and the estimated errors of both parameters:")
    for method, n in product(METHODS[:4], (3, 6, 10, 15, 50, 200)):
        cells = []
        for family in ("weibull", "loglogistic", "gumbel_max", "logistic"):
            result, seconds = afresh(family, n, method)
            errors = " ".join(f"{each.error:.0e}" for each in result.values())
            cells.append(f"{family} {seconds:.2f} s {errors}")
        print(f"  {method}, n = {n}: {'; '.join(cells)}", flush=True)


def beside_simulation():
    print("processor time for the same error in the Weibull shape's bias, at n = 15:")
    for method in ("wls", "ml"):
        result, ours = afresh("weibull", 15, method)
        study, theirs = timed(exactwls.simulate, "weibull", 15, methods=method, samples=SAMPLES)
        aim = 1e-6 if method == "ml" else 1e-9
        needs = [theirs * (study.rows[0].bias_error / x) ** 2 for x in (aim, result.shape.error)]
        print(
            f"  {method}: {ours:.2f} s for {result.shape.error:.0e}; simulate takes {theirs:.2f} s "
            f"for {study.rows[0].bias_error:.0e}, so {needs[0] / YEAR:.2g} years for {aim:.0e} "
            f"and {needs[1] / YEAR:.2g} for ours"
        )


def against_simulation():
    scores = []
    for family, n in [
        ("weibull", 10),
        ("loglogistic", 12),
        ("gumbel_max", 6),
        ("logistic", 8),
        ("gumbel_min", 25),
        ("weibull", 50),
    ]:
        for row in exactwls.simulate(family, n, methods=METHODS, samples=SAMPLES, seed=1):
            found = exactwls.performance(family, n, row.method)[row.parameter]
            scores += [
                (row.bias - found.bias) / row.bias_error,
                (row.mse - found.mse) / row.mse_error,
            ]
    print(
        f"{len(scores)} figures against {SAMPLES} samples, in standard errors: root mean square "
        f"{np.sqrt(np.mean(np.square(scores))):.2f}, largest {np.max(np.abs(scores)):.2f}"
    )


def against_cubature():
    """The cubature is itself good to about 1e-10."""
    ratios = []
    for family, method in product(("weibull", "loglogistic", "gumbel_max"), METHODS):
        result = exactwls.performance(family, 4, method)
        for name, true in by_cubature(family, 4, method, points=28).items():
            gap = np.abs(np.subtract((result[name].bias, result[name].mse), true)).max()
            ratios.append((gap / max(result[name].error, 1e-9), gap, family, method, name))
    print(f"{len(ratios)} pairs against cubature at n = 4, error over its estimate: {max(ratios)}")


def older_formulas():
    print("the bias that is left in the Weibull shape by ml, in per cent:")
    for n in (3, 4, 5, 6, 8, 10, 15, 20, 30, 50, 100, 1000):
        factor = unbiasing_factor("weibull", n, "ml").factor
        left = (f"{name} {100 / (factor * each(n)) - 100:+.2f}" for name, each in DIVISORS.items())
        print(f"  n = {n}: factor {factor:.6f}, none {100 / factor - 100:+.2f}, {', '.join(left)}")


def false_alarms(papers=500):
    """Honest tables, in which each shape has its own samples, as the audit would score them."""
    lab, worst, plain = Lab(0), np.zeros(papers), np.zeros(papers)
    cells = [cell for table in _paper.TABLES.values() for cell in table]
    rows = groupby(cells, lambda x: (x.family, x.n, float(x.shape)))
    for seed, ((family, n, shape), row) in enumerate(rows, 1):
        fits = simulate_pivots(
            family, n, _paper.METHODS, samples=papers * _paper.SAMPLES, seed=seed
        )
        for cell in row:
            location, scale = fits[cell.method]
            errors = (
                shape / scale - shape if cell.parameter == "shape" else np.expm1(location / shape)
            )
            for statistic, values in (("bias", errors), ("mse", errors**2)):
                for i, mean in enumerate(values.reshape(papers, -1).mean(axis=1)):
                    found = lab.once(
                        _printed_tables._judge,
                        replace(cell, **{statistic: f"{mean:.4f}"}),
                        statistic,
                    )
                    worst[i] = max(worst[i], abs(found.score))
                plain = np.maximum(
                    plain,
                    abs(values.reshape(papers, -1).mean(axis=1) - found.expected.value)
                    / found.standard_error,
                )
    alarms = (int(sum(each > _printed_tables.THRESHOLD)) for each in (worst, plain))
    print(
        "false alarms in {} honest papers: {} by the score, {} by plain z".format(papers, *alarms)
    )


def run():
    false_alarms()
    beside_simulation()
    older_formulas()
    against_simulation()
    against_cubature()
    cost()
