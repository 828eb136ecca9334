"""Fits under any right-censoring, by plain routes in NumPy, SciPy and Arb."""

from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from exactwls import ArgumentError, DataError, LimitError, fit, reference, simulate
from exactwls.estimation import METHODS
from exactwls.families import get_family

from censoring import by_enumeration
from oracles import settled
from strategies import FAMILY_NAMES

pytestmark = pytest.mark.filterwarnings("ignore:gls underestimates")

X = np.array([5, 12, 19, 19, 27, 33, 41, 58.0])
CENSORED = np.array([1, 0, 1, 0, 0, 1, 0, 0], bool)
REMOVALS = [0, 1, 1, 0, 0]  # The unit censored at 19 is still running at that failure.
LAWS = {
    "weibull": stats.gumbel_l,
    "loglogistic": stats.logistic,
    "logistic": stats.logistic,
    "gumbel_min": stats.gumbel_l,
    "gumbel_max": stats.gumbel_r,
}
BOTH = pytest.mark.parametrize("fitter", [fit, reference.fit], ids=["float64", "reference"])
EACH_FAMILY = pytest.mark.parametrize("family", FAMILY_NAMES)


def line_of(result):
    """The location and scale of y."""
    first, scale = map(float, result.parameters.values())
    return (np.log(scale), 1 / first) if get_family(result.family).logarithmic else (first, scale)


def failures(family):
    return np.log(X[~CENSORED]) if get_family(family).logarithmic else X[~CENSORED]


@BOTH
@EACH_FAMILY
@pytest.mark.parametrize("method", ["wls", "ols", "gls", "blue"])
def test_a_regression_takes_the_pattern_for_a_scheme(fitter, family, method):
    means = np.array(settled(lambda: by_enumeration(family, REMOVALS)[0], 15), float)
    matrix = np.array(
        settled(lambda: by_enumeration(family, REMOVALS)[1].entries(), 15), float
    ).reshape(5, 5)
    weights = np.linalg.inv({"wls": np.diag(np.diag(matrix)), "ols": np.eye(5)}.get(method, matrix))
    given, found = (means, failures(family)) if method == "blue" else (failures(family), means)
    design = np.column_stack([np.ones(5), given])
    a, b = np.linalg.solve(design.T @ weights @ design, design.T @ weights @ found)
    expected = (a, b) if method == "blue" else (-a / b, 1 / b)
    assert line_of(fitter(X, family, method, censored=CENSORED)) == pytest.approx(
        expected, rel=1e-10
    )


@BOTH
@EACH_FAMILY
def test_median_rank_regression_as_the_handbooks_give_it(fitter, family):
    ranks = [0]
    for reverse in 7, 6, 4, 2, 1:
        ranks.append((reverse * ranks[-1] + 9) / (reverse + 1))
    slope, intercept = np.polyfit(
        LAWS[family].ppf((np.array(ranks[1:]) - 0.3) / 8.4), failures(family), 1
    )
    assert line_of(fitter(X, family, "mrr", censored=CENSORED)) == pytest.approx(
        (intercept, slope), rel=1e-12
    )


@BOTH
@EACH_FAMILY
def test_large_sample_weights_follow_greenwoods_sum(fitter, family):
    at_risk, law = np.array([7, 6, 4, 2, 1.0]), LAWS[family]
    survival = np.cumprod(at_risk / (at_risk + 1))
    z = law.isf(survival)
    deviation = survival * np.sqrt(np.cumsum(1 / (at_risk * (at_risk + 1)))) / law.pdf(z)
    b, a = np.polyfit(failures(family), z, 1, w=1 / deviation)
    found = line_of(fitter(X, family, "asymptotic", censored=CENSORED))
    assert found == pytest.approx((-a / b, 1 / b), rel=1e-12)


@BOTH
@given(st.sampled_from(METHODS), st.lists(st.integers(0, 3), min_size=6, max_size=6))
def test_counts_repeat_their_values(fitter, method, some):
    counts = [some[0], 1, *some[1:], 2]
    grouped = fitter(X, "weibull", method, censored=CENSORED, counts=counts)
    plain = fitter(np.repeat(X, counts), "weibull", method, censored=np.repeat(CENSORED, counts))
    assert (grouped.n, grouped.parameters) == (sum(counts), plain.parameters)


@BOTH
@pytest.mark.parametrize("bad", [-1, 1.5, np.nan, np.inf, True, "2", None, Decimal("NaN")])
def test_a_count_is_a_whole_number(fitter, bad):
    with pytest.raises(ArgumentError, match=r"counts\[1\] must be a whole number"):
        fitter([1, 2, 3], "weibull", counts=[1, bad, 2.0])


@BOTH
def test_counts_are_checked_before_they_are_expanded(fitter):
    for counts in [1, 1, 10**30], np.full(3, 2**62), [1, 1, 1e300]:
        with pytest.raises(LimitError, match="counts add up"):
            fitter([1, 2, 3], "weibull", counts=counts)
    with pytest.raises(ArgumentError, match="each of the 3 values; got 2"):
        fitter([1, 2, 3], "weibull", counts=[1, 1])
    with pytest.raises(DataError, match="at least two values"):
        fitter([1, 2, 3], "weibull", counts=[0, 0, 0])


@BOTH
@pytest.mark.parametrize("method", ["wls", "mrr", "ml"])
def test_a_unit_censored_at_zero_is_left_out(fitter, method):
    found = fitter([0, *X], "weibull", method, censored=[True, *CENSORED])
    assert (found.n, found.parameters) == (
        8,
        fitter(X, "weibull", method, censored=CENSORED).parameters,
    )
    assert fitter([0, *X], "logistic", method, censored=[True, *CENSORED]).n == 9
    with pytest.raises(DataError, match=r"data\[0\] is -1"):
        fitter([-1, *X], "weibull", method, censored=[True, *CENSORED])


@BOTH
@EACH_FAMILY
def test_late_survivors_draw_a_warning(fitter, family):
    options = {"censored": [0, 0, 0, 1], "counts": [1, 1, 1, 5]}
    with pytest.warns(UserWarning, match="5 units ran on.*'ml'"):
        fitter([100, 110, 120, 1000], family, **options)
    # Warnings are errors in these tests.
    fitter([100, 110, 120, 1000], family, "ml", **options)
    fitter([100, 110, 120, 125], family, **options)


def withdrawing(random, law, removals):
    """One life test, run unit by unit."""
    running, values, censored = (
        list(law.rvs(len(removals) + sum(removals), random_state=random)),
        [],
        [],
    )
    for count in removals:
        running.remove(time := min(running))
        running = running[count:]
        values, censored = [*values, *[time] * (count + 1)], [*censored, False, *[True] * count]
    return values, censored


@pytest.fixture(scope="module")
def tests_by_plan():
    random = np.random.default_rng(4)
    return [
        withdrawing(random, stats.fisk(2, scale=50), [4, 0, 3, 0, 0, 2, 3]) for _ in range(1000)
    ]


@pytest.mark.parametrize("method", ["wls", "ml", "mrr"])
def test_pivotal_intervals_cover_under_planned_withdrawals(tests_by_plan, method):
    truth = {"shape": 2, "scale": 50, 0.1: 50 / 3, ("cdf", 25): 0.2, ("survival", 25): 0.8}
    covered = []
    for seed, (values, censored) in enumerate(tests_by_plan[:600]):
        result = fit(values, "loglogistic", method, censored=censored)
        found = result.intervals(0.1, at=25, level=0.8, samples=99, seed=seed)
        covered.append([found[key].low <= x <= found[key].high for key, x in truth.items()])
    assert np.mean(covered, axis=0) == pytest.approx([0.8] * 5, abs=3.5 * np.sqrt(0.16 / 600))


@pytest.mark.parametrize("method", ["wls", "ml"])
def test_simulate_and_unbiased_follow_the_scheme(tests_by_plan, method):
    fits = [
        fit(x, "loglogistic", method, censored=flags, unbiased=True) for x, flags in tests_by_plan
    ]
    shapes = np.array([each.shape for each in fits])
    error = 3.5 * shapes.std() / np.sqrt(len(shapes))
    assert shapes.mean() == pytest.approx(2, abs=error)
    study = simulate("loglogistic", 19, 2, method, removals=[4, 0, 3, 0, 0, 2, 3])
    plain = shapes.mean() / fits[0].correction.factor
    assert study.rows[0].bias == pytest.approx(plain - 2, abs=1.4 * error)
    assert "removals 4,0,3,0,0,2,3" in str(study)


@pytest.mark.parametrize("family", ["weibull", "logistic", "gumbel_max"])
def test_maximum_likelihood_is_efficient_under_a_long_scheme(family):
    for row in simulate(family, 1600, methods="ml", removals=[3] * 400, samples=3000):
        assert row.efficiency == pytest.approx(1, abs=3.5 * row.efficiency_error + 0.02)


def test_a_scheme_with_few_failures_has_infinite_moments():
    assert simulate("weibull", 50, removals=[20, 0, 27], samples=200).rows[0].mse == np.inf


@pytest.mark.parametrize(
    ("n", "removals", "message"),
    [([5, 6], [3, 0], "one n"), (6, [3, 0], "got n=6"), (5, [4], "two failures")],
)
def test_simulate_refuses_a_bad_scheme(n, removals, message):
    with pytest.raises(ArgumentError, match=message):
        simulate("weibull", n, removals=removals)
