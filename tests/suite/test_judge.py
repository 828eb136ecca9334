"""Verdicts, digits, the log-likelihood lost, and the causes of planted faults."""

import json
import math
import warnings
from decimal import Decimal
from fractions import Fraction
from unittest import SkipTest

import mpmath
import numpy as np
import pytest
from flint import ctx
from scipy import optimize, stats

from exactwls import ArgumentError, ArgumentTypeError, DataError, suite

from certify import rows_of
from likelihoods import BITS, Likelihood
from oracles import ball

CASES = {case.name: case for case in suite.cases()}
PLAIN, NONE = "weibull-complete", "weibull-no-failures"


def true(name, *keys):
    values = CASES[name].certified
    keys = keys or ("shape" if "shape" in values else "location", "scale")
    return {key: float(values[key]) for key in keys}


def graded(name, values, digits=6):
    return suite.judge({name: values}, digits).grades[name]


def test_the_certified_values_are_right_as_text_and_as_doubles():
    card = suite.judge({name: case.certified for name, case in CASES.items()}, 24)
    assert card.counts == {"right": len(CASES), "failed": 0, "silently wrong": 0, "not run": 0}
    doubles = {name: true(name, *case.certified) for name, case in CASES.items() if case.certified}
    assert suite.judge(dict(list(doubles.items())[::4]), 17).passed
    assert graded(PLAIN, doubles[PLAIN], 18).status == "silently wrong"


@pytest.mark.parametrize("digits", range(1, 13))
def test_digits_decide(digits):
    for factor, status in (0.9, "right"), (1.1, "silently wrong"):
        values = true(PLAIN)
        values["scale"] *= 1 + factor * 10.0**-digits
        grade = graded(PLAIN, values, digits)
        assert grade.status == status
        assert grade.digits == pytest.approx(digits - math.log10(factor), abs=1e-3)
        assert grade.scores["shape"].right


def test_no_more_is_asked_than_float64_can_attain():
    name = "gumbel_min-far-location"
    within = CASES[name].attainable["scale"] - 2
    assert within < 9
    for error, status in (0.9, "right"), (1.1, "silently wrong"):
        values = true(name)
        values["scale"] *= 1 + error * 10.0**-within
        assert graded(name, values, 12).status == status


def test_a_zero_is_judged_against_the_scale():
    values = true("logistic-symmetric", "location", "scale", "covariance")
    assert values["location"] == values["covariance"] == 0
    grade = graded("logistic-symmetric", values | {"location": values["scale"] * 1e-9})
    assert (grade.status, round(grade.digits, 6)) == ("right", 9)


@pytest.mark.parametrize(
    ("name", "values", "status"),
    [
        (PLAIN, true(PLAIN) | {"warning": "slow"}, "right"),
        (PLAIN, true(PLAIN) | {"error": "no fit"}, "failed"),
        (PLAIN, {"shape": 1, "scale": 2, "warning": "no convergence"}, "failed"),
        (PLAIN, {"shape": 1, "scale": 2, "warning": False}, "silently wrong"),
        (PLAIN, {"shape": 1, "scale": 2, "warning": math.nan, "error": "NA"}, "silently wrong"),
        (PLAIN, ValueError("no"), "failed"),
        (PLAIN, {"warning": "gave up"}, "failed"),
        (PLAIN, {"shape": math.nan, "scale": math.nan}, "silently wrong"),
        (PLAIN, true(PLAIN) | {"scale": math.inf}, "silently wrong"),
        (PLAIN, true(PLAIN) | {"scale_se": np.float64("nan")}, "silently wrong"),
        (PLAIN, true(PLAIN) | {"scale": mpmath.inf}, "silently wrong"),
        (PLAIN, true(PLAIN) | {"scale": "1e99999"}, "silently wrong"),
        (PLAIN, true(PLAIN) | {"scale": None}, "silently wrong"),
        (PLAIN, true(PLAIN, "shape"), "silently wrong"),
        (PLAIN, true(PLAIN, "mu", "log_sigma"), "right"),
        (PLAIN, true(PLAIN) | {"scale_se": None}, "right"),
        (PLAIN, None, "not run"),
        (PLAIN, {"shape": None, "scale": ""}, "not run"),
        (NONE, ValueError("no failures"), "right"),
        (NONE, {"shape": 1, "scale": 1e9, "warning": "no maximum"}, "right"),
        (NONE, {}, "right"),
        (NONE, {"shape": 1, "scale": 1e9}, "silently wrong"),
        (NONE, {"shape": math.nan, "scale": math.inf}, "silently wrong"),
        (NONE, None, "not run"),
    ],
)
def test_statuses(name, values, status):
    card = suite.judge({name: values, "weibull-ties": true("weibull-ties")})
    assert card.grades[name].status == status
    assert card.passed == (status in ("right", "not run"))
    assert json.loads(card.to_json(), parse_constant=pytest.fail)["counts"] == card.counts
    assert str(card).startswith("PASS" if card.passed else "FAIL")


@pytest.mark.parametrize(
    "kind", [str, Decimal, Fraction, mpmath.mpf, lambda x: np.array([float(x)])]
)
def test_numbers_of_any_type(kind):
    values = {key: kind(CASES[PLAIN].certified[key]) for key in ("shape", "scale")}
    assert graded(PLAIN, values).digits > 15


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case.certified][::3])
def test_the_loss_is_that_of_the_definition(name):
    case, best = CASES[name], true(name)
    moved = {
        key: value + 0.01 * true(name, f"{key}_se")[f"{key}_se"] for key, value in best.items()
    }
    with ctx.workprec(BITS):
        likelihood = Likelihood(case.family, rows_of(case))
        top = likelihood(*(ball(case.certified[key]) for key in best))
        expected = float(top - likelihood(*(ball(repr(x)) for x in moved.values())))
    assert graded(name, moved).lost == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "keys",
    [("mu", "sigma"), ("log_shape", "log_scale"), ("shape", "power_rate"), ("log_sigma", "rate")],
)
def test_any_form_of_the_parameters_gives_the_loss(keys):
    assert graded(PLAIN, true(PLAIN, *keys)).lost < 1e-25


@pytest.mark.parametrize(
    "name", ["weibull-mixed", "loglogistic-mixed", "gumbel_max-historical-floods"]
)
@pytest.mark.parametrize("first", ["3.6e27", "1e-300", "1e9999", "-1e9999", "-2"])
@pytest.mark.parametrize("scale", ["1e-9999", "1e300", "0", "-5"])
def test_absurd_parameters_lose_a_lot(name, first, scale):
    grade = graded(name, dict(zip(true(name), (first, scale), strict=True)))
    assert grade.status == "silently wrong"
    assert grade.lost > 10


def test_a_right_location_that_is_many_scales_away_is_pointed_out():
    name = "gumbel_min-far-location"
    values = true(name)
    card = suite.judge({name: values | {"location": values["location"] + 600}})
    assert card.passed
    assert f"ask for more digits: {name}" in str(card)


def by_scipy(case, lower=None, upper=None, counts=None, law=stats.weibull_min):
    """Another program's fit of a sample that it may have misread."""
    given = zip((lower, upper, counts), (case.lower, case.upper, case.counts), strict=True)
    a, b, counts = (old if new is None else new for new, old in given)
    exact = a == b

    def loss(x):
        frozen = {"c": np.exp(x[0]), "scale": np.exp(x[1])}
        chances = law.cdf(b, **frozen) - law.cdf(a, **frozen)
        return -counts @ np.log(np.where(exact, law.pdf(np.where(exact, a, 1), **frozen), chances))

    start = [0.5, math.log(np.median(case.lower[case.lower > 0]))]
    found = optimize.minimize(loss, start, method="Nelder-Mead", options={"xatol": 1e-6}).x
    return dict(zip(("shape", "scale"), np.exp(found), strict=True))


def misreadings():
    case = CASES["weibull-counts"]
    running = case.upper == np.inf
    yield case, "counts are ignored", {"counts": np.ones_like(case.counts)}
    yield case, "taken for failures", {"upper": case.lower}
    yield case, "rows were dropped", {"counts": case.counts * ~running}
    yield case, "censoring is inverted", {"upper": np.where(running, case.lower, np.inf)}
    yield case, "fitted is loglogistic", {"law": stats.fisk}
    case = CASES["weibull-inspections"]
    middle = np.where(case.upper == np.inf, case.lower, (case.lower + case.upper) / 2)
    yield (
        case,
        "midpoint",
        {"lower": middle, "upper": np.where(case.upper == np.inf, np.inf, middle)},
    )
    case = CASES["weibull-detection-limit"]
    left = case.lower == 0
    swapped = {"lower": case.upper, "upper": np.where(left, np.inf, case.upper)}
    yield case, "left and right were exchanged", swapped


@pytest.mark.parametrize(("case", "cause", "misread"), list(misreadings()))
def test_a_misread_sample_is_named(case, cause, misread):
    (found,) = graded(case.name, by_scipy(case, **misread)).causes
    assert cause in found


def test_the_other_gumbel_law_and_a_regression_are_named():
    case = CASES["gumbel_max-complete"]
    values = dict(zip(("location", "scale"), stats.gumbel_l.fit(case.lower), strict=True))
    assert graded(case.name, values).causes == ("the family that was fitted is gumbel_min",)
    z = np.log(-np.log1p(-(np.arange(1, 21) - 0.3) / 20.4))
    line = stats.linregress(z, np.log(np.sort(CASES[PLAIN].lower)))
    (cause,) = graded(PLAIN, {"shape": 1 / line.slope, "scale": math.exp(line.intercept)}).causes
    assert cause == "the method is mrr, with positions benard and regress x"


def slips():
    v = true(PLAIN, *CASES[PLAIN].certified)
    b, s, z = v["shape"], v["scale"], stats.norm.ppf
    yield {"shape": 1 / b}, "shape is the reciprocal"
    yield {"scale": 1 / s}, "scale is the reciprocal"
    yield {"scale": math.log(s)}, "scale is the logarithm"
    yield {"shape": math.log(b)}, "shape is the logarithm"
    yield {"scale": s**-b}, "scale holds the value that we call power_rate"
    yield {"shape": s, "scale": b}, "shape holds the value that we call scale"
    yield {"scale": float(f"{s:.4g}") + 0, "shape": f"{b:.4g}"}, "too few digits"
    yield {"log_likelihood": -v["log_likelihood"]}, "wrong sign"
    log_x = stats.gumbel_l.logpdf(np.log(CASES[PLAIN].lower), math.log(s), 1 / b).sum()
    yield {"log_likelihood": log_x}, "that of log x"
    yield {"scale_se": v["scale_se"] ** 2}, "is the variance"
    yield {"scale_se": v["scale_se"] / s}, "scale_se holds the value that we call mu_se"
    yield {"covariance": v["covariance"] / v["shape_se"] / v["scale_se"]}, "is the correlation"
    yield {"shape_wald_lower": b - z(0.975) * v["shape_se"]}, "0.95, on the plain scale"
    yield {"shape_wald_upper": b * math.exp(z(0.95) * v["shape_se"] / b)}, "0.9, on the log scale"
    yield {"b10_wald_lower": v["b10_likelihood_lower"]}, "b10_likelihood_lower"
    yield {"scale_se": v["scale_se"] / 1000}, "the Hessian is inexact"
    hazen = {f"mrr_blom_x_{key}": v[f"mrr_hazen_y_{key}"] for key in ("shape", "scale")}
    yield hazen, "mrr_blom_x_shape holds the value that we call mrr_hazen_y_shape"
    yield {"shape": b * (1 + 1e-4)}, "its tolerance is loose"
    yield {"shape": b * 1.21}, "short of the maximum"
    yield {"shape": b * 7.3}, "far from the maximum"


@pytest.mark.parametrize(("changes", "cause"), list(slips()))
def test_a_slip_is_named(changes, cause):
    assert cause in graded(PLAIN, true(PLAIN) | changes).causes[0]


def test_a_loose_tolerance_is_never_taken_for_a_slip():
    draw = np.random.default_rng(0)
    for name, case in list(CASES.items())[::2]:
        if case.certified:
            errors = true(name, *(f"{key}_se" for key in true(name))).values()
            pairs = zip(true(name).items(), errors, strict=True)
            values = {key: x + 1e-3 * error * draw.choice([-1, 1]) for (key, x), error in pairs}
            (cause,) = graded(name, values, 12).causes
            assert "tolerance is loose" in cause, name


def test_a_regression_may_refuse_what_only_likelihood_fits():
    keys = "mrr_benard_x_shape", "mrr_benard_x_scale"
    card = suite.judge({PLAIN: true(PLAIN, *keys), "weibull-one-failure": ValueError("one point")})
    assert (card.passed, card.counts["right"]) == (True, 1)
    assert graded(PLAIN, true(PLAIN, keys[0])).scores[keys[1]].found == "missing"


def test_a_number_that_is_not_judged_is_named():
    card = suite.judge({PLAIN: true(PLAIN) | {"aic": 3.5, "location": 0}})
    assert "Not checked: 'aic', 'location'." in str(card)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (({},), DataError, "nothing to judge"),
        (({PLAIN: {"beta": 1.8}},), DataError, "we certify no 'beta'"),
        (({"weibull-compleet": {}},), DataError, "the nearest is 'weibull-complete'"),
        (({PLAIN: {}, CASES[PLAIN]: {}},), DataError, "a case twice"),
        (({PLAIN: {"shape": "big"}},), DataError, "shape is 'big', which is not a number"),
        (({PLAIN: {"shape": 1, "Shape": 2}},), DataError, "shape is given twice"),
        (({PLAIN: {"shape": [1, 2]}},), ArgumentTypeError, r"\['shape'\] must be a finite real"),
        (({PLAIN: (1.8, 1100)},), ArgumentTypeError, "must map names"),
        (([1],), ArgumentTypeError, "results must be a path"),
        (({PLAIN: {}}, 0), ArgumentError, "digits must be an integer from 1 to 24"),
        (({PLAIN: {}}, 25), ArgumentError, "digits must be an integer from 1 to 24"),
    ],
)
def test_bad_results(arguments, error, message):
    with pytest.raises(error, match=message):
        suite.judge(*arguments)


def moody(family, lower, upper, counts):
    """It answers by the size of the sample, and spoils its arguments."""
    lower[:] = 0
    if len(counts) == 2:
        warnings.warn("few rows", stacklevel=1)
    warnings.warn("old code", DeprecationWarning, stacklevel=1)
    if len(counts) == 3:
        raise ZeroDivisionError("three rows")
    if len(counts) == 4:
        raise NotImplementedError
    return true(PLAIN)


def test_a_run_records_warnings_and_errors():
    grades = suite.judge(suite.run(moody, "weibull")).grades
    names = "complete", "ties", "two-values", "three-values", "fleet-three-failures", "no-failures"
    assert [(grades[f"weibull-{x}"].status, grades[f"weibull-{x}"].message) for x in names] == [
        ("right", ""),
        ("silently wrong", ""),
        ("failed", "UserWarning: few rows"),
        ("failed", "ZeroDivisionError: three rows"),
        ("not run", ""),
        ("right", "UserWarning: few rows"),
    ]


def test_the_assertion():
    assert suite.assert_right(moody, CASES[PLAIN]).status == "right"
    assert CASES[PLAIN].lower.all()
    with pytest.raises(AssertionError, match=r"weibull-ties: silently wrong\. Wind speeds"):
        suite.assert_right(moody, CASES["weibull-ties"])
    with pytest.raises(AssertionError, match="It said: ZeroDivisionError") as caught:
        suite.assert_right(moody, CASES["weibull-three-values"])
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    with pytest.raises(SkipTest):
        suite.assert_right(moody, CASES["weibull-fleet-three-failures"])
    with pytest.raises(AssertionError, match=r"none of .* has a certified value"):
        suite.assert_right(lambda *sample: {"beta": 2}, CASES[PLAIN])
    with pytest.raises(ArgumentTypeError, match="fitter must be a function"):
        suite.assert_right(None, CASES[NONE])
