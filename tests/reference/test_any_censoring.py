"""All that a certified fit gives, against the definition of the likelihood in Arb."""

import math
import pickle
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

from exactwls import ArgumentError, DataError, LimitError, reference
from exactwls._balls import Ball, Functions
from exactwls._core.arrays import Observations
from exactwls.families import get_family
from exactwls.reference._fitting._likelihood import Likelihood
from exactwls.reference._fitting._normal import normal_quantile

from bounded_samples import (
    INF,
    POSITIVE,
    SAMPLES,
    cdf,
    highest,
    log_likelihood,
    sample,
    score_and_information,
    standard,
    taylor,
)
from oracles import assert_holds, ball, exact
from strategies import FAMILY_NAMES, families

DIGITS = 30
EACH_FAMILY = pytest.mark.parametrize("family", FAMILY_NAMES)
WEAK = sample((-INF, 10, 2), (10, INF, 4), (-INF, 20, 3), (20, INF, 3))


@pytest.fixture(autouse=True)
def _precision():
    with ctx.workprec(600):
        yield


def fitted(family, rows, **options):
    result = reference.fit(family=family, method="ml", **rows, **options, digits=DIGITS)
    return result, [ball(x) for x in result.parameters.values()]


def assert_close(found, expected, digits=DIGITS):
    assert abs(ball(found) - expected) <= abs(expected) * arb(10) ** -digits


def normal(level):
    return arb(2).sqrt() * ball(Fraction(level)).erfinv()


def z_of(family, p):
    p = ball(Fraction(p))
    if family in ("weibull", "gumbel_min"):
        return (-(1 - p).log()).log()
    return -(-p.log()).log() if family == "gumbel_max" else (p / (1 - p)).log()


def through(family, x, z, slope):
    """The parameters whose line has this slope parameter, and is z at x."""
    return (slope, x * (-z / slope).exp()) if family in POSITIVE else (x - z * slope, slope)


@EACH_FAMILY
@pytest.mark.parametrize("name", SAMPLES)
def test_the_maximum_and_its_statistics(family, name):
    result, point = fitted(family, rows := SAMPLES[name])
    score, information = score_and_information(family, rows, point)
    inverse = information.inv()
    for i, (key, step) in enumerate(
        zip(result.parameters, (inverse * score).entries(), strict=True)
    ):
        assert_close(result.parameters[key], point[i] + step)
        assert_close(result.standard_errors[key], inverse[i, i].sqrt())
    for i, j in (0, 0), (0, 1), (1, 0), (1, 1):
        assert_close(result.covariance[i, j], inverse[i, j])
    assert_close(result.log_likelihood, log_likelihood(family, rows, *point))
    other = Fraction(7, 2), 400
    assert_close(result.log_likelihood_at(*other), log_likelihood(family, rows, *map(ball, other)))


def test_the_independent_values(shared_rows):
    def of(row, digits):
        own = [
            each
            for each in shared_rows("values/fit_samples.csv")
            if each["sample"] == row["sample"]
        ]
        rows = sample(*((x["lower"] or "-inf", x["upper"] or "inf", int(x["count"])) for x in own))
        return reference.fit(family=row["family"], method="ml", **rows, digits=digits)

    for row in shared_rows("values/fits.csv"):
        result = of(row, 25)
        names = [*result.parameters, *(f"{x}_se" for x in result.parameters)]
        assert [*map(result.text, [*names, "covariance", "log_likelihood"])] == [*row.values()][2:]
    for row in shared_rows("values/fit_bounds.csv"):
        if row["kind"] == "likelihood":
            found = of(row, 15).intervals("B10", as_text=True)
            interval = found[0.1 if row["target"] == "B10" else "shape"]
            assert (interval.low, interval.high) == (row["low_95"], row["high_95"])


@EACH_FAMILY
@pytest.mark.parametrize("method", ["ml", "wls"])
def test_quantiles_tails_and_the_mean(family, method):
    rows = SAMPLES["right"]
    result = reference.fit(family=family, method=method, **rows, digits=DIGITS)
    first, second = point = [ball(x) for x in result.parameters.values()]
    for p in "1e-40", "0.5", "0." + "9" * 30:
        assert_close(Fraction(p), cdf(family, standard(family, result.quantile(p), *point)), 27)
    for x in 1, 1500:
        below = cdf(family, standard(family, x, *point))
        assert_close(result.cdf(x), below)
        assert_close(result.survival([x])[0], 1 - below)
    mean = {
        "weibull": lambda: second * (1 + 1 / first).gamma(),
        "loglogistic": lambda: second / (arb.pi() / first).sinc(),
        "logistic": lambda: first,
        "gumbel_min": lambda: first - arb.const_euler() * second,
        "gumbel_max": lambda: first + arb.const_euler() * second,
    }
    assert_close(result.mean, mean[family]())
    assert_close(result.log_likelihood, log_likelihood(family, rows, *point))


@EACH_FAMILY
@pytest.mark.parametrize("name", ["mixed", "pass or fail"])
def test_a_likelihood_bound_lies_on_the_profile(family, name):
    result, point = fitted(family, rows := SAMPLES[name])
    found, at = result.intervals("0.1", at=25, level="0.8"), int(family not in POSITIVE)
    floor = log_likelihood(family, rows, *point) - normal("0.8") ** 2 / 2
    slope, place = list(result.parameters)[at], list(result.parameters)[1 - at]
    lines = {
        slope: lambda end, free: through(family, free, 0, ball(end)),
        place: lambda end, free: through(family, ball(end), 0, free),
        0.1: lambda end, free: through(family, ball(end), z_of(family, "0.1"), free),
        ("cdf", 25): lambda end, free: through(family, 25, z_of(family, exact(end)), free),
    }
    for key, line in lines.items():
        assert found[key].low < found[key].high
        for end in found[key].low, found[key].high:

            def height(free, line=line, end=end):
                return log_likelihood(family, rows, *line(end, free))

            near = float(point[1 - at if key == slope else at])
            start = optimize.minimize_scalar(
                lambda x, height=height: -float(height(arb(x))), bounds=(near / 4, near * 4)
            )
            assert_close(highest(height, start.x), floor, DIGITS - 2)
    assert_close(found["survival", 25].low, 1 - ball(found["cdf", 25].high), DIGITS - 2)


@EACH_FAMILY
def test_wald_bounds_are_symmetric_on_their_scales(family):
    result, point = fitted(family, rows := SAMPLES["mixed"])
    inverse, positive = score_and_information(family, rows, point)[1].inv(), family in POSITIVE
    z = z_of(family, "0.1")
    exp, same = (lambda y: y.exp()), (lambda y: y)
    scales = {
        "scale": (lambda a, b: b.log(), exp),
        "shape" if positive else "location": (lambda a, b: a.log(), exp)
        if positive
        else (lambda a, b: a, same),
        0.1: (lambda a, b: b.log() + z / a, exp) if positive else (lambda a, b: a + z * b, same),
        ("cdf", 150): (lambda a, b: standard(family, 150, a, b), lambda y: cdf(family, y)),
    }
    found = result.intervals("B10", at=150, kind="wald")
    for key, (forth, back) in scales.items():
        (value, g, _), (_, h, _) = (taylor(forth, point, v) for v in ((1, 0), (0, 1)))
        variance = g * g * inverse[0, 0] + 2 * g * h * inverse[0, 1] + h * h * inverse[1, 1]
        assert_close(found[key].low, back(value - normal("0.95") * variance.sqrt()))
        assert_close(found[key].high, back(value + normal("0.95") * variance.sqrt()))


@EACH_FAMILY
@pytest.mark.parametrize("held", [0, 1])
def test_a_fixed_parameter(family, held):
    names, rows = get_family(family).parameters, SAMPLES["mixed"]
    value = "1.5" if names[held] == "shape" else "300"
    result, point = fitted(family, rows, fixed={names[held]: value})
    free, found = 1 - held, result.intervals("0.1")

    def height(x):
        return log_likelihood(family, rows, *((point[0], x) if free else (x, point[1])))

    top, slope, curvature = taylor(height, (point[free],))
    assert (result.parameters[names[held]], result.standard_errors[names[held]]) == (
        float(value),
        0,
    )
    assert found[names[held]].low == found[names[held]].high == float(value)
    assert_close(result.parameters[names[free]], point[free] - slope / curvature)
    assert_close(result.standard_errors[names[free]], (-1 / curvature).sqrt())
    quantiles = []
    for end in map(ball, (found[names[free]].low, found[names[free]].high)):
        assert_close(height(end), top - normal("0.95") ** 2 / 2, DIGITS - 2)
        a, b = (point[0], end) if free else (end, point[1])
        z = z_of(family, "0.1")
        quantiles.append(b * (z / a).exp() if family in POSITIVE else a + z * b)
    for end, expected in zip((found[0.1].low, found[0.1].high), sorted(quantiles), strict=True):
        assert_close(end, expected, DIGITS - 2)


def test_a_known_shape_has_a_closed_form():
    """The scale to the power of the shape is the sum of those powers, over the failures."""
    result = reference.fit([3, 4], "weibull", "ml", censored=[0, 1], fixed={"shape": 2}, digits=9)
    assert result.printed == {"shape": "2.00000000", "scale": "5.00000000"}


def test_data_that_hardly_show_a_slope_leave_some_bounds_open():
    found = fitted("logistic", WEAK)[0].intervals("0.1", at=1000, as_text=True)
    assert (found["scale"].high, found["location"].low, found[0.1].low) == ("inf", "-inf", "-inf")
    assert found["location"].high == "inf"
    # With no slope every unit has one chance p, and 5 of the 12 failed.
    p = ball(Fraction(found["cdf", 1000].low))
    top = ball(fitted("logistic", WEAK)[0].log_likelihood)
    assert_close(5 * p.log() + 7 * (1 - p).log(), top - normal("0.95") ** 2 / 2, DIGITS - 2)
    assert fitted("weibull", WEAK)[0].intervals()["shape"].low == 0


def test_one_side_of_a_wider_interval():
    result = fitted("gumbel_max", SAMPLES["right"])[0]
    both, lower = result.intervals("B1", level="0.9"), result.intervals("B1", side="lower")
    assert [(x.low, x.high) for x in lower.values()] == [(x.low, mpmath.inf) for x in both.values()]
    assert result.intervals(side="upper", as_text=True)["location"].low == "-inf"


@EACH_FAMILY
def test_intervals_one_spacing_wide(family):
    x = [12.0, 19.0, 27.0, 58.0]
    rows = sample(*((each, math.nextafter(each, INF), 1) for each in x))
    result, point = fitted(family, rows)
    score, information = score_and_information(family, rows, point)
    for value, step in zip(point, information.solve(score).entries(), strict=True):
        assert abs(step) < abs(value) * arb(10) ** -DIGITS
    assert_close(result.log_likelihood, log_likelihood(family, rows, *point))


@pytest.mark.parametrize(
    ("family", "rows"),
    [
        ("logistic", sample((-INF, -2, 3), (-1, 1, 4), (2, INF, 3))),
        ("loglogistic", sample((1, 1, 1), (2, 2, 1))),
        ("loglogistic", sample((0, 1, 2), (2, 3, 1), (6, INF, 2))),
    ],
)
def test_symmetry_gives_exact_zeros(family, rows):
    result = fitted(family, rows)[0]
    assert result.text("covariance") == "0"
    if family == "logistic":
        assert result.location == result.mean == result.quantile("0.5") == 0


@given(families, st.sampled_from(list(SAMPLES)), st.integers(12, 90), st.integers(-40, 40))
def test_the_sums_hold_the_truth_at_a_few_bits(family, name, bits, shift):
    """In a location family, since u is then x/256 and the line is z = b u + c."""
    family = {"weibull": "gumbel_min", "loglogistic": "logistic"}.get(family, family)
    rows, lib, b, c = SAMPLES[name], Functions(bits), Fraction(2, 3), Fraction(shift, 21)
    lower, upper = (
        [x if abs(x) == INF else Fraction(x, 256) for x in rows[k]] for k in ("data", "upper")
    )
    scaled = {"data": lower, "upper": upper, "counts": rows["counts"]}
    data = Observations.of(
        np.array(lower, object), np.array(upper, object), np.array(rows["counts"])
    )
    distance = np.frompyfunc(lambda x, origin: Ball.of(x - origin, bits), 2, 1)
    likelihood = Likelihood(get_family(family), data.scaled(distance, np.array([0], object)), bits)
    found = likelihood.sums(lib.ball(b), lib.ball(c), lib, valued=True)

    def height(slope, start):
        return log_likelihood(family, scaled, -start / slope, 1 / slope)

    along = (taylor(height, (ball(b), ball(c)), v) for v in ((1, 0), (0, 1), (1, 1)))
    (value, by_b, bb), (_, by_c, cc), (_, _, both) = along
    for each, truth in zip(found, (value, by_b, by_c, -bb, (bb + cc - both) / 2, -cc), strict=True):
        assert_holds(each, truth)


@pytest.mark.parametrize("level", ["1e-30", "0.5", "0.95", "0.99999999999999999"])
@pytest.mark.parametrize("bits", [8, 300])
def test_the_normal_quantile(level, bits):
    found = normal_quantile((1 - Fraction(level)) / 2, bits)
    assert_holds(found, normal(level))
    assert found.rad < 8


def test_a_pickle_keeps_the_data():
    result = fitted("weibull", SAMPLES["mixed"], fixed={"shape": 2})[0]
    assert pickle.loads(pickle.dumps(result)).quantile("B10") == result.quantile("B10")


def test_a_fit_that_would_take_minutes_is_refused():
    with pytest.raises(LimitError, match="minutes on 60000 distinct rows"):
        reference.fit(range(1, 60_001), "weibull", "ml", digits=2000)


def test_a_regression_goes_by_its_failures():
    rows = {"censored": [0, 0, 0, 1], "counts": [1, 1, 1, 199_997]}
    assert reference.fit([210, 480, 790, 790], "weibull", **rows, digits=10).n == 200_000


@pytest.mark.parametrize(
    ("ask", "error", "message"),
    [
        (lambda x: x.intervals(kind="modified"), ArgumentError, "float64 alone"),
        (lambda x: x.intervals(level=95), ArgumentError, "between 0 and 1"),
        (lambda x: x.intervals(level="0.4", side="lower"), ArgumentError, "between 0.5 and 1"),
        (lambda x: x.intervals([0.1, "0.1"]), ArgumentError, "share the key"),
        (lambda x: x.survival("1e30"), LimitError, "too small to be written"),
        (lambda x: x.log_likelihood_at(-1, 2), ArgumentError, "shape must be positive"),
        (lambda x: x.text("location"), ArgumentError, "name must be one of"),
        (lambda x: reference.fit([1, 2], "weibull").standard_errors, AttributeError, "'ml'"),
        (lambda x: reference.fit([1, 2], "weibull").intervals(), ArgumentError, "'ml'"),
        (lambda x: replace(x, _problem=None).mean, DataError, "fit them again"),
    ],
)
def test_refusals(ask, error, message):
    with pytest.raises(error, match=message):
        ask(fitted("weibull", SAMPLES["right"])[0])
