"""reference.fit against Arb's linear algebra, and against the likelihood written from F alone."""

from decimal import Decimal
from fractions import Fraction
from functools import cache, partial

import mpmath
import pytest
from flint import arb, arb_mat, ctx
from hypothesis import example, given
from hypothesis import strategies as st

from exactwls import ArgumentError, DataError, LimitError, PrecisionError, reference
from exactwls.families import get_family
from exactwls.reference._fitting import _certificates

import oracles
from oracles import assert_digits, ball, settled
from strategies import FAMILY_NAMES, digit_counts, families

pytestmark = pytest.mark.filterwarnings(
    "ignore:gls underestimates", "ignore:.*after the last failure"
)

B = [12, 19, 27, 33, 41, 58, 64, 90]
REGRESSIONS = ["wls", "asymptotic", "ols", "gls", "blue"]
METHODS = [*REGRESSIONS, "ml"]
CDF = {
    "weibull": lambda z: -mpmath.expm1(-mpmath.exp(z)),
    "gumbel_min": lambda z: -mpmath.expm1(-mpmath.exp(z)),
    "gumbel_max": lambda z: mpmath.exp(-mpmath.exp(-z)),
    "loglogistic": lambda z: 1 / (1 + mpmath.exp(-z)),
    "logistic": lambda z: 1 / (1 + mpmath.exp(-z)),
}


def large_sample(family, n, r):
    """The quantile at r/(n + 1), and p (1 - p)/(n f**2) there."""
    p = arb(r) / (n + 1)
    if oracles.LAW[family] == "logistic":
        z, density = (p / (1 - p)).log(), p * (1 - p)
    elif family == "gumbel_max":
        z, density = -(-p.log()).log(), -p * p.log()
    else:
        z, density = (-(1 - p).log()).log(), -(1 - p) * (1 - p).log()
    return z, p * (1 - p) / (n * density**2)


@cache
def covariance(family, n, r, s, _precision):
    return oracles.covariance(family, n, r, s)


def regression_in_arb(failures, n, family, method):
    positive, ranks = get_family(family).logarithmic, range(1, len(failures) + 1)
    y = [ball(x).log() if positive else ball(x) for x in failures]
    moments = large_sample if method == "asymptotic" else oracles.mean_and_variance
    means, variances = zip(*(moments(family, n, r) for r in ranks), strict=True)

    def entry(r, s):
        if method in ("gls", "blue"):
            return covariance(family, n, min(r, s), max(r, s), ctx.prec)
        return 0 if r != s else 1 if method == "ols" else variances[r - 1]

    regressor, response = (means, y) if method == "blue" else (y, means)
    design = arb_mat([[1, value] for value in regressor])
    weighted = arb_mat([[entry(r, s) for s in ranks] for r in ranks]).solve(design).transpose()
    c, b = (weighted * design).solve(weighted * arb_mat([[value] for value in response])).entries()
    location, scale = (c, b) if method == "blue" else (-c / b, 1 / b)
    return [1 / scale, location.exp()] if positive else [location, scale]


@pytest.mark.parametrize("failures", [8, 5])
@pytest.mark.parametrize("method", REGRESSIONS)
@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_regressions_agree_with_arb(family, method, failures):
    censored = [index >= failures for index in range(8)]
    found = reference.fit(B, family, method, censored=censored, digits=60)
    expected = settled(lambda: regression_in_arb(B[:failures], 8, family, method), 60)
    for value, truth in zip(found.parameters.values(), expected, strict=True):
        assert_digits(value, truth, 60)


@given(families, st.sets(st.integers(1, 10**6), min_size=2, max_size=20), digit_counts)
@example("weibull", set(range(1, 19)), 1)
def test_wls_at_any_precision(family, data, digits):
    found = reference.fit(data, family, digits=digits)
    # With few digits, Arb cannot tell the weight matrix from a singular one.
    oracle = partial(regression_in_arb, sorted(data), len(data), family, "wls")
    expected = settled(oracle, max(digits, 20))
    for value, truth in zip(found.parameters.values(), expected, strict=True):
        assert_digits(value, truth, digits)


def newton_correction(result, data, censored):
    """The relative step to the likelihood's maximum, by numerical derivatives of F."""
    cdf = CDF[result.family]

    def log_likelihood(s, t):
        first, scale = result.parameters.values()
        first, scale = first * (1 + s), scale * (1 + t)

        def distribution(x):
            positive = "shape" in result.parameters
            return cdf(first * mpmath.log(x / scale) if positive else (x - first) / scale)

        return sum(
            mpmath.log(1 - distribution(x) if flag else mpmath.diff(distribution, x))
            for x, flag in zip(map(mpmath.mpf, data), censored, strict=True)
        )

    def derivative(*orders):
        return mpmath.diff(log_likelihood, (0, 0), orders)

    cross = derivative(1, 1)
    hessian = mpmath.matrix([[derivative(2, 0), cross], [cross, derivative(0, 2)]])
    return mpmath.norm(mpmath.lu_solve(hessian, [derivative(1, 0), derivative(0, 1)]))


@pytest.mark.parametrize("censored", [[0] * 8, [1, 0, 0, 1, 0, 1, 0, 1], [1, 1, 0, 1, 1, 1, 1, 1]])
@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_ml_is_the_maximum_to_the_digits_asked(family, censored):
    result = reference.fit(B, family, "ml", censored=censored, digits=40)
    with mpmath.workdps(60):
        assert newton_correction(result, B, censored) < mpmath.mpf(10) ** -40


def test_ml_to_a_thousand_digits():
    """With two values the Weibull shape is 2 t/log(x2/x1), where t tanh t = 1."""
    found = reference.fit([1, 2], "weibull", "ml", digits=1000)
    with mpmath.workdps(1020):
        t = mpmath.findroot(lambda t: t * mpmath.tanh(t) - 1, 1.2)
        assert_digits(found.shape, 2 * t / mpmath.log(2), 1000)


def test_the_certificate_rejects_a_search_that_stopped_short(monkeypatch):
    def idle(self, point, lib):
        return self._finish(point, -lib.prec // 2, lib)

    monkeypatch.setattr(_certificates.System, "zero", idle)
    monkeypatch.setattr("exactwls._balls._precision._MAX_GUARD", 400)
    with pytest.raises(PrecisionError):
        reference.fit(B, "weibull", "ml", digits=5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("data", [[-1, 1], [-3, 0, 3], ["-2.5", "-0.1", "0.1", "2.5"]])
def test_a_symmetric_sample_has_location_zero(data, method):
    assert reference.fit(data, "logistic", method).location == 0


@pytest.mark.parametrize(
    ("data", "method", "censored"),
    [
        ([-3, 1, 2], "ols", None),
        ([-7, 2, "13/3"], "asymptotic", None),  # the weights are as 3, 4, 3
        *(([-1, 0, 5], method, [0, 0, 1]) for method in REGRESSIONS),
        # These three are the first means at n = 4.
        *((["-11/6", "-1/2", "1/2", 5], method, [0, 0, 0, 1]) for method in ("wls", "gls", "blue")),
    ],
)
def test_other_exact_zeros(data, method, censored):
    assert reference.fit(data, "logistic", method, censored=censored).location == 0


def test_a_location_near_zero_keeps_its_digits():
    data = [-1, Fraction(1, 10**200), 1]
    expected = settled(lambda: regression_in_arb(data, 3, "logistic", "wls"), 30)
    assert_digits(reference.fit(data, "logistic", digits=30).location, expected[0], 30)


@pytest.mark.parametrize("method", METHODS)
def test_values_closer_than_the_precision(method):
    """log(1 + h x) is h x to 500 digits, so the shape is the Gumbel 1/(h scale)."""
    shape = reference.fit([1 + Fraction(x, 10**500) for x in B], "weibull", method).shape
    scale = reference.fit(B, "gumbel_min", method, digits=60).scale
    assert_digits(shape, 10**500 / oracles.exact(scale), 50)


@pytest.mark.parametrize("family", ["logistic", "gumbel_min", "gumbel_max"])
def test_a_value_censored_far_below_changes_nothing(family):
    plain = reference.fit(B, family, "ml")
    far = reference.fit([*B, "-1e3000"], family, "ml", censored=[0] * 8 + [1])
    assert far.parameters == plain.parameters


def test_data_are_taken_exactly_and_the_callers_precision_plays_no_part():
    expected = reference.fit(["0.1", "0.2", "0.7"], "weibull").shape
    with mpmath.workdps(3):
        assert reference.fit([Decimal("0.1"), Fraction(1, 5), "7e-1"], "weibull").shape == expected
        assert mpmath.mp.dps == 3
    assert 1e-18 < abs(reference.fit([0.1, 0.2, 0.7], "weibull").shape - expected) < 1e-15


def test_the_ball_bearings(shared_rows):
    data = [row["value"] for row in shared_rows("outside/ball_bearings.csv")]
    result = reference.fit(data, "weibull")
    assert (f"{float(result.shape):.5f}", f"{float(result.scale):.4f}") == ("1.98210", "80.9686")


@pytest.mark.parametrize(
    ("data", "options", "error", "message"),
    [
        ([1, 0, 2], {}, DataError, r"data\[1\] is 0, but weibull data must be positive"),
        ([1, 2, float("nan")], {}, DataError, r"data\[2\] is nan"),
        ([1, "x"], {}, ArgumentError, r"data\[1\] must be a finite real"),
        ([5, 5], {}, DataError, "no estimate exists"),
        (B, {"digits": 0}, ArgumentError, "digits"),
        (B, {"censored": [0] + [1] * 7}, DataError, "'ml'"),
        (range(1, 100_002), {}, LimitError, "at most 100000"),
        (range(1, 402), {"method": "blue"}, LimitError, "at most 400"),
    ],
)
def test_refusals(data, options, error, message):
    with pytest.raises(error, match=message):
        reference.fit(data, "weibull", **options)


def test_it_prints_just_the_digits_asked_for():
    """The two means are -1 and 1."""
    result = reference.fit([0, "4/3"], "logistic", digits=25)
    third = "0." + "6" * 24 + "7"
    assert str(result).split()[-4:] == ["location", third, "scale", third]
    assert str(reference.fit([0, 96], "logistic", digits=1)).endswith(" 5e+1")
