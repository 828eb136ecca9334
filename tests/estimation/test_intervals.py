"""Intervals and bias factors, judged on samples that SciPy draws."""

import math

import numpy as np
import pytest
from scipy import stats

from exactwls import ArgumentError, DataError, fit, fit_many

B = [12, 19, 27, 33, 41, 58, 64, 90]
TRUTH = {
    "weibull": (stats.weibull_min(1.7, scale=30), {"shape": 1.7, "scale": 30}),
    "loglogistic": (stats.fisk(0.8, scale=2), {"shape": 0.8, "scale": 2}),
    "gumbel_max": (stats.gumbel_r(-4, 3), {"location": -4, "scale": 3}),
}


def type_ii(family, count, n, failures):
    data = np.sort(TRUTH[family][0].rvs((count, n), random_state=5))
    return np.minimum(data, data[:, [failures - 1]]), np.arange(n) >= failures


@pytest.mark.parametrize(
    ("family", "method", "failures"),
    [("weibull", "wls", 8), ("loglogistic", "blue", 4), ("gumbel_max", "ml", 4)],
)
def test_each_tail_of_a_pivotal_interval_is_exact(family, method, failures):
    law, parameters = TRUTH[family]
    truth, count = parameters | {0.1: law.ppf(0.1)}, 800
    data, censored = type_ii(family, count, 8, failures)
    misses = np.zeros((3, 2))
    for seed, row in enumerate(data):
        result = fit(row, family, method, censored=censored)
        found = result.intervals(0.1, level=0.7, samples=19, seed=seed)
        misses += [(x < found[key].low, x > found[key].high) for key, x in truth.items()]
    assert np.abs(misses / count - 0.15).max() < 3.5 * math.sqrt(0.15 * 0.85 / count)


def test_a_pivotal_interval_against_its_closed_form():
    """Two Gumbel values differ by the scale times the size of a logistic variable."""
    found = fit([0, 1], "gumbel_min").intervals(level=0.9, samples=199_999)["scale"]
    assert abs(found.low - 1 / stats.halflogistic.ppf(0.95)) < 4 * found.low_error < 0.005
    assert abs(found.high - 1 / stats.halflogistic.ppf(0.05)) < 4 * found.high_error < 0.5


def test_the_stated_error_is_how_far_a_seed_moves_an_end():
    found = [fit(B, "weibull").intervals(samples=1999, seed=seed)["shape"] for seed in range(100)]
    moved = np.std([each.high for each in found])
    assert np.mean([each.high_error for each in found]) == pytest.approx(moved, rel=0.25)


@pytest.mark.filterwarnings("ignore:.*after the last failure")
@pytest.mark.parametrize(
    ("method", "failures", "early"),
    [("wls", 30, 0), ("wls", 20, 0), ("ml", 20, 0), ("wls", 30, 8), ("mrr", 30, 8)],
)
def test_the_bootstrap_against_a_plain_loop(method, failures, early):
    (data,), censored = type_ii("weibull", 1, 30, failures)
    censored[1 : 3 * early : 3] = True
    result = fit(data, "weibull", method, censored=censored)
    draws = np.random.default_rng(2).integers(30, size=(1500, 30))
    shapes = [fit(data[i], "weibull", method, censored=censored[i]).shape for i in draws]
    expected = result.shape**2 / np.quantile(shapes, [0.9, 0.1])
    found = result.intervals(kind="bootstrap", level=0.8)["shape"]
    assert (found.low, found.high) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("kind", ["pivotal", "bootstrap"])
def test_intervals_are_seeded_and_equivariant(kind):
    def interval(data, seed):
        return fit(data, "weibull").intervals(0.1, kind=kind, samples=199, seed=seed)[0.1]

    assert interval(B, 1) == interval(B, 1)
    assert interval(B, 1).low != interval(B, 2).low
    assert interval(np.multiply(B, 1e300), 1).low == pytest.approx(1e300 * interval(B, 1).low)


def test_the_bootstrap_is_an_option_under_any_censoring():
    result = fit(B, "weibull", "ml", censored=[0, 1, 0, 0, 1, 0, 0, 1])
    assert result.intervals(samples=199)["shape"].kind == "modified"
    interval = result.intervals(kind="bootstrap")["shape"]
    summary = result.summary(intervals={"shape": interval})
    assert f"{interval.failed} had no estimate" in summary
    assert "covers less often" in summary


def test_a_bootstrap_with_many_failed_fits_is_refused():
    with pytest.raises(DataError, match="too few distinct failures"):
        fit([1, 2, 3], "weibull").intervals(kind="bootstrap")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"level": 95}, "between 0 and 1"),
        ({"level": 10**400}, "between 0 and 1"),
        ({"level": math.nan}, "between 0 and 1"),
        ({"level": 0.999, "samples": 99}, "at least 1999"),
        ({"kind": "wald"}, "pivotal, bootstrap"),
        ({"samples": 10**9}, "samples must be"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ArgumentError, match=message):
        fit(B, "weibull").intervals(**options)


@pytest.mark.parametrize(
    ("family", "method"),
    [("weibull", "ml"), ("weibull", "blue"), ("loglogistic", "wls"), ("gumbel_max", "wls")],
)
def test_unbiased_removes_the_mean_bias(family, method):
    data, _ = type_ii(family, 100_000, 10, 10)
    result = fit(data[0], family, method, unbiased=True)
    name, factor = result.correction.parameter, result.correction.factor
    plain = fit_many(data, family, method).parameters[name]
    assert result.parameters[name] == pytest.approx(factor * plain[0])
    ratios = plain / TRUTH[family][1][name]
    assert abs(factor * ratios.mean() - 1) < 4 * stats.sem(ratios) < abs(ratios.mean() - 1)


def test_unbiased_under_type_ii_censoring():
    data, censored = type_ii("weibull", 4000, 12, 6)
    shapes = [fit(row, "weibull", "ml", censored=censored, unbiased=True).shape for row in data]
    assert abs(np.mean(shapes) - 1.7) < 4 * stats.sem(shapes)


def test_the_factor_against_its_closed_form():
    """A line through two points is the BLUE, whose scale has no bias."""
    made = fit([0, 1], "logistic", unbiased=True).correction
    assert abs(made.factor - 1) < 4 * made.standard_error < 0.005
    assert fit(B, "logistic", "blue", unbiased=True).scale == fit(B, "logistic", "blue").scale


def test_unbiased_leaves_the_intervals_and_the_scale():
    plain, unbiased = fit(B, "weibull", "ml"), fit(B, "weibull", "ml", unbiased=True)
    assert (unbiased.scale, unbiased.intervals()) == (plain.scale, plain.intervals())
    assert unbiased.quantile(0.1) == pytest.approx(unbiased.distribution().ppf(0.1))


def test_where_no_factor_is_exact():
    with pytest.raises(DataError, match="mean is infinite"):
        fit([1, 2], "weibull", unbiased=True)
    with pytest.raises(DataError, match="only one failure"):
        fit(B, "logistic", "ml", censored=[0] + [1] * 7, unbiased=True)
    assert "only roughly" in str(fit(B, "weibull", censored=[0] * 7 + [1], unbiased=True))


def test_a_censored_fit_says_that_its_quantiles_are_not_corrected():
    caveat = "It corrects the shape alone"
    censored = fit(B, "weibull", censored=[0] * 7 + [1], unbiased=True)
    assert caveat in censored.summary(0.1)
    assert caveat not in censored.summary()
    assert caveat not in fit(B, "weibull", unbiased=True).summary(0.1)
