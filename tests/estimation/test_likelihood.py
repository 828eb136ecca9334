"""Float64 fits under any censoring: against the certified fit, SciPy, and plain formulas."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from exactwls import (
    ArgumentError,
    ArgumentTypeError,
    DataError,
    LimitError,
    PrecisionError,
    fit,
    fit_many,
    reference,
)
from exactwls._balls import Ball, Functions
from exactwls._likelihood import standard_law
from exactwls._likelihood._standard_laws import gap
from exactwls.families import get_family
from exactwls.reference._fitting import _unit_terms
from exactwls.reference._fitting._likelihood import double

import life_tests
from bounded_samples import INF, POSITIVE, SAMPLES, sample
from strategies import FAMILY_NAMES, families

BOTH = pytest.mark.parametrize("fitter", [fit, reference.fit], ids=["float64", "reference"])
EACH_FAMILY = pytest.mark.parametrize("family", FAMILY_NAMES)


def ml(family, rows, **options):
    return fit(family=family, method="ml", **rows, **options)


def close(expected, rel=1e-12):
    return pytest.approx(float(expected), rel=rel, abs=0)


def ends(interval):
    return interval.low, interval.high


def assert_as_certified(family, rows, rel=1e-12, **options):
    found = ml(family, rows, **options)
    exact = reference.fit(family=family, method="ml", **rows, **options, digits=17)
    room = 0 if family in POSITIVE else rel * found.scale
    for name, value in found.parameters.items():
        spread = max(1, 1 / found.shape) if family in POSITIVE else 1
        assert value == pytest.approx(float(exact.parameters[name]), rel=rel * spread, abs=room)
        assert found.standard_errors[name] == close(exact.standard_errors[name], 10 * rel * spread)
    assert found.log_likelihood == pytest.approx(float(exact.log_likelihood), rel=rel, abs=rel)
    return found, exact


def scaled_gap(w, lib, valued):
    return [term * w**power for power, term in enumerate(_unit_terms.gap(w, lib, valued))]


@EACH_FAMILY
def test_the_float64_terms_against_the_derived_ones(family):
    law, derived = standard_law(get_family(family)), _unit_terms.law_terms(get_family(family))
    pairs = (law.failed, derived.density), (law.failed_before, derived.cdf)
    z = np.array(
        [-600, -41, -6.5, -2.31, -2.29, -0.36, -0.35, 0.35, 0.36, 2.29, 2.31, 6.5, 41, 600]
    )
    for quick, precise, places in (
        *((*pair, z) for pair in (*pairs, (law.survived, derived.survival))),
        (gap, scaled_gap, np.array([1e-150, 1e-9, 0.69, 0.71, 30, 600])),
    ):
        for place, *found in zip(places.tolist(), *quick(places), strict=True):
            balls = precise(Ball.of(Fraction(place), 2000), Functions(2000), True)
            # Rounding exp(z) moves a doubly exponential tail by exp(z) times as much.
            rel = 1e-15 * (4 + math.exp(min(abs(place), 6.5)))
            assert found == pytest.approx([*map(double, balls)], rel=rel, abs=1e-300)


@EACH_FAMILY
@pytest.mark.parametrize("name", SAMPLES)
def test_all_that_is_printed_agrees_with_the_certified_fit(family, name):
    found, exact = assert_as_certified(family, SAMPLES[name])
    assert found.covariance.tolist() == [[*map(close, row)] for row in exact.covariance.tolist()]
    assert found.mean == close(exact.mean)
    for kind in "wald", "likelihood":
        quick, precise = (x.intervals(0.1, at=150, kind=kind, level=0.75) for x in (found, exact))
        for key, interval in quick.items():
            assert ends(interval) == tuple(close(x, 1e-11) for x in ends(precise[key]))


@EACH_FAMILY
@pytest.mark.parametrize("held", [0, 1])
def test_so_does_a_fit_with_a_fixed_parameter(family, held):
    name = get_family(family).parameters[held]
    fixed = {name: 1.7 if name == "shape" else 30.1}
    found, exact = assert_as_certified(family, SAMPLES["pass or fail"], fixed=fixed)
    assert found.parameters[name] == fixed[name]
    for kind in "wald", "likelihood":
        quick, precise = (x.intervals(0.1, at=15, kind=kind, level=0.75) for x in (found, exact))
        for key, interval in quick.items():
            assert ends(interval) == tuple(close(x, 1e-11) for x in ends(precise[key]))


@st.composite
def any_censoring(draw):
    """Two exact or narrow rows at 1 and 100 keep the likelihood from being flat."""
    rows = [(x, draw(st.sampled_from([x, math.nextafter(x, INF), 1.5 * x])), 1) for x in (1, 100)]
    for x in draw(st.lists(st.floats(0.01, 1000), max_size=5)):
        wide = x * (1 + 10 ** draw(st.floats(-15, 3)))
        bounds = draw(st.sampled_from([(x, x), (-INF, x), (x, INF), (x, wide)]))
        rows.append((*bounds, draw(st.integers(1, 50))))
    return sample(*rows)


@given(families, any_censoring())
def test_agrees_with_reference(family, rows):
    assert_as_certified(family, rows)


@pytest.mark.parametrize(
    ("family", "rows"),
    [
        ("gumbel_min", sample((0, 5e-324, 1), (1, 1, 1), (3, INF, 1))),
        ("logistic", sample((-1e300, 1, 1), (2, 3, 1), (4, 1e300, 2))),
        ("gumbel_max", sample((-1.7e308, -1e308, 2), (0, 1e307, 3), (1e308, 1.7e308, 1))),
        ("weibull", sample((0, 1e-200, 1), (1, 1e100, 1), (1e200, INF, 1))),
        ("weibull", sample((0, 1, 10**9), (2, 3, 1), (4, INF, 2))),
        ("loglogistic", sample((1, 1, 10**11), (2, 2, 1), (3, INF, 5))),
    ],
)
def test_hard_samples(family, rows):
    assert_as_certified(family, rows)


@EACH_FAMILY
def test_against_scipys_censored_data(family):
    rows = SAMPLES["mixed"]
    found = ml(family, rows)
    bounds = (np.repeat(rows[key], rows["counts"]) for key in ("data", "upper"))
    first, scale = found.parameters.values()
    start = ((1.2 * first,), {"floc": 0}) if family in POSITIVE else ((), {"loc": 1.2 * first})
    theirs = found.distribution().dist.fit(
        stats.CensoredData.interval_censored(*bounds), *start[0], **start[1], scale=0.8 * scale
    )
    assert (first, scale) == pytest.approx((theirs[0], theirs[-1]), rel=1e-4)


def test_fit_many_gives_what_fit_gives_where_values_are_tied():
    data = np.round(np.random.default_rng(3).weibull(2, (40, 12)) * 9) + 1
    alone = [tuple(fit(row, "weibull", "ml").parameters.values()) for row in data]
    assert alone == list(zip(*fit_many(data, "weibull", "ml").parameters.values(), strict=True))


@BOTH
@pytest.mark.parametrize("method", ["ml", "wls"])
def test_bounds_may_spell_right_censoring(fitter, method):
    x = [0, 110, 240, 310, 320]
    flagged = fitter(x, "weibull", method, censored=[1, 0, 0, 0, 1])
    found = fitter(x, "weibull", method, upper=["inf", 110, 240, 310, INF])
    assert (found.n, found.parameters) == (4, flagged.parameters)


@BOTH
@pytest.mark.parametrize(
    ("rows", "fixed", "message"),
    [
        (sample((1, 3, 2), (2, 4, 1), (0, 2.5, 1)), None, "every value could equal 2,"),
        (sample((0, 1, 5), (1, 2, 5)), None, "every value could equal 1,"),
        (sample((0, 5, 3), (5, INF, 7)), None, "every value could equal 5,"),
        (sample((0, 5, 3), (0, 9, 7)), {"shape": 2}, "every value is left-censored"),
        (sample((5, INF, 3)), {"shape": 2}, "at least one failure"),
        (sample((0, 1, 6), (1, INF, 4), (0, 2, 3), (2, INF, 7)), None, "not failed more often"),
        (sample((0, 1, 3), (1, INF, 7), (0, 3, 6), (3, INF, 14)), None, "not failed more often"),
        (sample((0, 2, 1), (0, 8, 1), (4, INF, 5)), None, "not failed more often"),
        (sample((4, 4, 2), (1, 9, 1)), {"scale": 4}, "could equal the fixed scale"),
        (sample((0, 1, 5), (1, INF, 1)), {"scale": 4}, "judged from the fixed scale"),
    ],
)
def test_a_sample_with_no_maximum(fitter, rows, fixed, message):
    with pytest.raises(DataError, match=f"no estimate exists: .*{message}"):
        fitter(family="weibull", method="ml", **rows, fixed=fixed)


@EACH_FAMILY
def test_the_edge_of_existence_under_a_fixed_location(family):
    """At one checking time, the fitted F there is the fraction that failed, if a slope gives it."""
    name = "scale" if family in POSITIVE else "location"
    above = math.ceil(1000 * ml(family, SAMPLES["right"], fixed={name: 4}).cdf(4) + 0.001)
    found = ml(family, sample((-INF, 9, above), (9, INF, 1000 - above)), fixed={name: 4})
    assert found.cdf(9) == close(above / 1000)
    with pytest.raises(DataError, match="not failed more often"):
        ml(family, sample((-INF, 9, above - 1), (9, INF, 1001 - above)), fixed={name: 4})


def test_what_float64_cannot_place_goes_to_reference():
    barely = sample((-INF, 2, 1), (-INF, 6 + 1e-12, 1), (4, INF, 5))
    decimals = sample(("0.1", "0.10000000000000000001", 1), (2, 2, 1))
    for rows in barely, decimals:
        with pytest.raises(PrecisionError, match=r"reference\.fit"):
            ml("logistic", rows)
        assert reference.fit(family="logistic", method="ml", **rows).scale > 0


@BOTH
@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"upper": [2, 1, 9]}, DataError, r"data\[1\] is 2.* upper\[1\] is 1.*lower one first"),
        ({"upper": [2, math.nan, 9]}, DataError, r"upper\[1\] is nan.*open end"),
        ({"upper": [2, None, 9]}, ArgumentTypeError, r"upper\[1\]"),
        ({"upper": [2, 3]}, ArgumentError, "each of the 3 values"),
        ({"upper": [2, 3, 9], "censored": [0, 0, 1]}, ArgumentError, "not both"),
        ({"upper": [1.5, 3, 9], "method": "wls"}, DataError, "The method 'ml' can"),
        ({"fixed": {"shape": 2}, "method": "mrr"}, ArgumentError, "needs the method 'ml'"),
        ({"fixed": {"location": 2}}, ArgumentError, "shape or scale"),
        ({"fixed": {"shape": 2, "scale": 1}}, ArgumentError, "one parameter"),
        ({"fixed": {"shape": 0}}, ArgumentError, "must be positive"),
        ({"fixed": {"shape": math.nan}}, ArgumentError, "finite"),
        ({"fixed": 2}, ArgumentTypeError, "mapping"),
        ({"counts": [1, 1, 10**8], "method": "wls"}, LimitError, "The method 'ml' can"),
    ],
)
def test_bad_arguments(fitter, options, error, message):
    with pytest.raises(error, match=message):
        fitter([1, 2, 8], "weibull", **{"method": "ml"} | options)


def by_unit(rows, law):
    lower, upper = (np.repeat(np.array(rows[k], float), rows["counts"]) for k in ("data", "upper"))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(lower == upper, law.logpdf(lower), np.log(law.cdf(upper) - law.cdf(lower)))


def r_star(units, top, psi):
    """Severini's formula as it stands, by differences, for ``units(psi, *other parameter)``."""

    def slopes(function, point):
        steps = 1e-4 * np.diag(np.abs(point))
        return np.array(
            [(function(point + h) - function(point - h)) / (2 * h.sum()) for h in steps]
        )

    def scores(point):
        return slopes(lambda x: units(*x), point)

    def information(point):
        return -slopes(lambda x: scores(x).sum(axis=1), point)

    held = np.array([psi, *top[1:]])
    if len(top) == 2:
        bracket = top[1] / 3, top[1] * 3
        held[1] = optimize.brentq(lambda x: scores(np.array([psi, x]))[1].sum(), *bracket)
    fall, at_top = units(*top) - units(*held), scores(top)
    r = math.copysign(math.sqrt(2 * fall.sum()), psi - top[0])
    u = np.linalg.det(at_top @ np.array([fall, *scores(held)[1:]]).T) / np.linalg.det(
        at_top @ at_top.T
    )
    u *= math.sqrt(np.linalg.det(information(top)) / np.linalg.det(information(held)[1:, 1:]))
    return r + math.log(abs(u / r)) / r


@pytest.mark.parametrize("level", [0.1, 0.9])
@pytest.mark.parametrize("name", ["mixed", "inspections"])
def test_modified_bounds_against_the_formula(name, level):
    rows, q = SAMPLES[name], stats.norm.ppf([(1 - level) / 2, (1 + level) / 2])
    free, held = ml("gumbel_max", rows), ml("weibull", rows, fixed={"shape": 1.5})
    cases = [
        (
            free.intervals(at=120, level=level)["cdf", 120],
            lambda p, s: by_unit(rows, stats.gumbel_r(120 - s * stats.gumbel_r.ppf(p), s)),
            [free.cdf(120), free.scale],
        ),
        (
            held.intervals(level=level)["scale"],
            lambda scale: by_unit(rows, stats.weibull_min(1.5, scale=scale)),
            [held.scale],
        ),
    ]
    for interval, units, top in cases:
        assert interval.kind == "modified"
        found = [r_star(units, np.array(top), end) for end in ends(interval)]
        assert found == pytest.approx(q, abs=2e-4)


def test_the_independent_bounds(shared_rows):
    for row in shared_rows("values/fit_bounds.csv"):
        own = [
            each
            for each in shared_rows("values/fit_samples.csv")
            if each["sample"] == row["sample"]
        ]
        rows = sample(*((x["lower"] or "-inf", x["upper"] or "inf", int(x["count"])) for x in own))
        found = ml(row["family"], rows).intervals("B10", kind=row["kind"])
        interval = found[0.1 if row["target"] == "B10" else "shape"]
        assert ends(interval) == (close(row["low_95"], 1e-9), close(row["high_95"], 1e-9))


def test_the_modified_bound_is_smooth_as_it_passes_the_estimate():
    """With few failures, r* at the estimate is far from 0, and there its formula is 0/0."""
    result, q = ml("weibull", SAMPLES["right"]), np.linspace(0.05, 0.8, 26)
    highs = np.array([result.intervals(level=x)["shape"].high for x in 2 * stats.norm.cdf(q) - 1])
    assert highs[0] < result.shape < highs[-1]
    crossing = np.interp(result.shape, highs, q)
    near = [2 * stats.norm.cdf(crossing + step) - 1 for step in (-2e-3, -1e-5, 0, 1e-5, 2e-3)]
    found = [result.intervals(level=float(x))["shape"] for x in near]
    assert {each.kind for each in found} == {"modified"}
    room = result.standard_errors["shape"] / 5000
    between = (found[0].high + found[-1].high) / 2
    assert [each.high for each in found[1:4]] == pytest.approx([between] * 3, abs=room)


def test_each_tail_holds_in_a_fleet_with_few_failures():
    law, random, trials = life_tests.LAWS["weibull"], np.random.default_rng(1), 400
    samples = (life_tests.fleet(random, law, 6) for _ in range(trials))
    found = [
        life_tests.misses(ml("weibull", x), law) for x in samples if (~x["censored"]).sum() > 1
    ]
    assert np.abs(np.mean(found, axis=0) - 0.05).max() < 3 * math.sqrt(0.05 * 0.95 / trials)


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ({}, "pivotal"),
        ({"censored": [0, 0, 0, 1, 0]}, "pivotal"),
        ({"censored": [0, 1, 0, 0, 0], "data": [1, 1, 4, 7, 9]}, "pivotal"),
        ({"censored": [0, 1, 0, 0, 0], "data": [1, 1, 4, 4, 9]}, "modified"),
        ({"censored": [0, 0, 0, 1, 1]}, "modified"),
        ({"fixed": {"shape": 1}}, "modified"),
        ({"counts": [10**8] * 5}, "modified"),
    ],
)
def test_the_default_is_pivotal_only_where_that_is_exact(options, kind):
    result = ml("weibull", {"data": [1, 2, 4, 7, 7]} | options)
    assert result.intervals(samples=99, seed=4)["scale"].kind == kind


def test_where_the_modified_bound_has_no_value():
    result = ml("weibull", sample((200, 200, 1), (1000, INF, 50)))
    found, plain = (result.intervals(0.1, kind=kind) for kind in (None, "likelihood"))
    assert [*map(ends, found.values())] == [*map(ends, plain.values())]
    assert (found[0.1].kind, found[0.1].unmodified) == ("likelihood", ("low", "high"))
    assert "* Here the modified bound has no value" in result.summary(intervals=found)


@EACH_FAMILY
def test_a_slope_that_is_far_below_its_standard_error(family):
    failed, passed = (1370, 938, 4879, 482, 1310, 1508), (5944, 1867, 969, 805, 693, 791)
    rows = sample(*((-INF, x, 1) for x in failed), *((x, INF, 1) for x in passed))
    if family not in POSITIVE:
        rows |= {key: np.log(np.abs(rows[key])) * np.sign(rows[key]) for key in ("data", "upper")}
    found, exact = assert_as_certified(family, rows, rel=1e-11)
    quick, precise = (x.intervals(at=7, kind="likelihood", level=0.75) for x in (found, exact))
    for key, interval in quick.items():
        assert ends(interval) == tuple(close(x, 1e-9) for x in ends(precise[key]))


def test_bounds_that_the_data_do_not_give():
    weak = sample((-INF, 10, 2), (10, INF, 4), (-INF, 20, 3), (20, INF, 3))
    for fixed in None, {"location": 25}:
        found, exact = assert_as_certified("logistic", weak, fixed=fixed)
        quick, precise = (x.intervals(0.1, at=99, kind="likelihood") for x in (found, exact))
        assert quick[0.1].low == -INF
        for key, interval in quick.items():
            assert ends(interval) == tuple(close(x, 1e-9) for x in ends(precise[key]))


@pytest.mark.parametrize("kind", ["pivotal", "bootstrap", "wald", "likelihood", "modified"])
@pytest.mark.parametrize("family", ["weibull", "logistic"])
def test_a_side_is_one_end_of_a_wider_interval(family, kind):
    result = fit([12, 19, 27, 33, 41, 58, 64, 90], family, "ml")
    options = {"at": [-3, 40], "kind": kind, "samples": 199}
    both = result.intervals(0.1, level=0.9, **options)
    lower, upper = (result.intervals(0.1, side=side, **options) for side in ("lower", "upper"))
    for key, interval in both.items():
        assert (lower[key].low, upper[key].high) == ends(interval)
        least = -INF if family == "logistic" and key in ("location", 0.1) else 0
        assert (upper[key].low, lower[key].high) == (least, 1 if isinstance(key, tuple) else INF)
    text = result.summary(0.1, lower)
    assert "95% one-sided lower bounds" in text
    assert float(text.splitlines()[3].split("at least ")[1]) == close(lower[0.1].low, 0.5)


@pytest.mark.parametrize(
    ("ask", "error", "message"),
    [
        (lambda x: x.intervals(kind="pivotal"), ArgumentError, "wald, likelihood, modified"),
        (lambda x: x.intervals(side="left"), ArgumentError, "both, lower, upper"),
        (lambda x: x.intervals(side="lower", level=0.05), ArgumentError, "between 0.5 and 1"),
        (lambda x: x.intervals(samples=-1), ArgumentError, "samples"),
        (lambda x: ml("weibull", SAMPLES["mixed"], unbiased=True), ArgumentError, "no unbiased"),
        (lambda x: fit([1, 2], "weibull").covariance, AttributeError, "'ml'"),
        (lambda x: fit([1e300, 3e300], "weibull", "ml").covariance, PrecisionError, "range"),
    ],
)
def test_bad_questions(ask, error, message):
    with pytest.raises(error, match=message):
        ask(pickle.loads(pickle.dumps(ml("weibull", SAMPLES["mixed"]))))


def test_bounds_from_very_few_failures_come_with_advice():
    for rows, warned in (SAMPLES["right"], True), (SAMPLES["mixed"], False):
        result = ml("weibull", rows)
        assert (
            "fix the shape if it is known" in result.summary(intervals=result.intervals())
        ) == warned


def test_a_regressions_bounds_on_field_data_name_what_to_use():
    result = fit(family="weibull", **SAMPLES["right"])
    assert "use the method 'ml'" in result.summary(intervals=result.intervals(samples=99))
    complete = fit([1, 2, 4], "weibull")
    assert "use the" not in complete.summary(intervals=complete.intervals(samples=99))
