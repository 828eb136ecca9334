"""Rank regression with each kind of position and in each direction, as a handbook would do it."""

import json
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import stats

import exactwls
from exactwls import ArgumentError, LimitError, reference

from oracles import assert_digits

OFFSETS = {"benard": "0.3", "filliben": "0.3175", "blom": "0.375", "hazen": "0.5", "mean": "0"}
POSITIONS = [*OFFSETS, "median"]
LIVES = [12, 19, 27, 33, 41, 58, 64, 90]
CENSORING = {
    "complete": [False] * 8,
    "stopped": [False] * 5 + [True] * 3,
    "suspended": [False, True, False, False, True, True, False, False],
    "first suspended": [True, False, False, True, False, False, False, True],
}
QUANTILES = {
    "weibull": lambda p: mpmath.log(-mpmath.log(1 - p)),
    "logistic": lambda p: mpmath.log(p / (1 - p)),
    "gumbel_max": lambda p: -mpmath.log(-mpmath.log(p)),
}
each_variant = pytest.mark.parametrize(
    ("positions", "regress"), [(name, axis) for name in POSITIONS for axis in "xy"]
)


def position(name, n, r):
    if name == "median" or (name == "filliben" and r in (1, n)):
        start = stats.beta.median(float(r), float(n + 1 - r))
        return mpmath.findroot(
            lambda x: mpmath.betainc(r, n + 1 - r, 0, x, regularized=True) - 0.5,
            (start, start * (1 + 1e-12)),
        )
    return (r - mpmath.mpf(OFFSETS[name])) / (n + 1 - 2 * mpmath.mpf(OFFSETS[name]))


@mpmath.workdps(40)
def by_the_handbook(lives, censored, family, positions, regress):
    """Johnson's increments down the sorted list, and then the normal equations."""
    n, rank, x, y = len(lives), mpmath.mpf(0), [], []
    for place, (life, suspended) in enumerate(zip(lives, censored, strict=True)):
        if not suspended:
            rank += (n + 1 - rank) / (n + 1 - place)
            x.append(mpmath.log(life) if family == "weibull" else mpmath.mpf(life))
            y.append(QUANTILES[family](position(positions, n, rank)))
    middle_x, middle_y = sum(x) / len(x), sum(y) / len(y)
    x, y = [each - middle_x for each in x], [each - middle_y for each in y]
    dot = mpmath.fdot
    spread = dot(x, y) / dot(y, y) if regress == "x" else dot(x, x) / dot(x, y)
    location = middle_x - spread * middle_y
    return (1 / spread, mpmath.exp(location)) if family == "weibull" else (location, spread)


def assert_both_fits(lives, censored, family, **options):
    expected = by_the_handbook(lives, censored, family, **options)
    exact = reference.fit(lives, family, "mrr", censored=censored, **options, digits=30)
    quick = exactwls.fit(lives, family, "mrr", censored=censored, **options)
    for name, value in zip(exact.parameters, expected, strict=True):
        assert_digits(exact.parameters[name], value, 30)
        assert_digits(quick.parameters[name], value, 13)


@each_variant
@pytest.mark.parametrize("family", QUANTILES)
@pytest.mark.parametrize("censoring", CENSORING)
def test_both_fits_against_the_handbook(censoring, family, positions, regress):
    assert_both_fits(LIVES, CENSORING[censoring], family, positions=positions, regress=regress)


def test_adjusted_ranks_too_long_to_keep_exactly():
    censored = [place % 2 == 1 for place in range(290)]
    lives, options = range(1, 291), {"positions": "median", "regress": "y"}
    exact = reference.fit(lives, "weibull", "mrr", censored=censored, **options, digits=1)
    quick = exactwls.fit(lives, "weibull", "mrr", censored=censored, **options)
    assert_digits(exact.shape, quick.shape, 13)


def test_scipys_probability_plot_is_fillibens_positions_with_x_on_y():
    slope, intercept, _ = stats.probplot(LIVES, dist="gumbel_r")[1]
    found = exactwls.fit(LIVES, "gumbel_max", "mrr", positions="Filliben")
    assert (found.location, found.scale) == pytest.approx((intercept, slope), rel=1e-13)


@each_variant
def test_a_symmetric_sample_has_an_exact_location(positions, regress):
    found = reference.fit(
        [-3, -1, 0, 1, 3], "logistic", "mrr", positions=positions, regress=regress
    )
    assert found.location == 0


def test_the_options_reach_all_that_refits():
    options = {"positions": "hazen", "regress": "y"}
    samples = np.random.default_rng(5).weibull(1, (40_000, 8))
    shapes = exactwls.fit_many(samples, "weibull", "mrr", **options).shape
    fitted = pickle.loads(pickle.dumps(exactwls.fit(samples[0], "weibull", "mrr", **options)))
    assert (fitted.shape, fitted.positions, fitted.regress) == (shapes[0], "hazen", "y")
    assert "by mrr with hazen positions and y on x" in str(fitted)
    # Benard's positions with x on y would be 7% off in each of these.
    factor = exactwls.fit(samples[0], "weibull", "mrr", **options, unbiased=True).correction.factor
    assert factor * shapes.mean() == pytest.approx(1, abs=0.01)
    low = fitted.intervals(level=0.5)["shape"].low
    assert fitted.shape / low == pytest.approx(np.quantile(shapes, 0.75), rel=0.02)


def test_the_defaults_stay():
    plain = exactwls.fit(LIVES, "weibull", "mrr")
    assert (plain.positions, plain.regress) == ("benard", "x")
    assert str(plain).startswith("weibull fit by mrr, n = 8\n")
    assert exactwls.fit(LIVES, "weibull").positions is None


@pytest.mark.parametrize("fit", [exactwls.fit, reference.fit])
@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("mrr", {"positions": "bernard"}, "positions must be one of median, benard, filliben"),
        ("mrr", {"regress": "xy"}, "regress must be one of x, y"),
        ("wls", {"positions": "median"}, "are for the method 'mrr'; got 'wls'"),
        ("ml", {"regress": "y"}, "are for the method 'mrr'; got 'ml'"),
        ("mrr:median:y", {}, "method must be one of"),
    ],
)
def test_bad_options(fit, method, options, message):
    with pytest.raises(ArgumentError, match=message):
        fit(LIVES, "weibull", method, **options)


def test_too_many_exact_medians_are_refused_at_once():
    with pytest.raises(LimitError, match="exact median ranks for 20000 failures would take"):
        reference.fit(range(1, 20_001), "weibull", "mrr", positions="median", digits=2000)


def test_the_command_line(run_cli, tmp_path):
    (path := tmp_path / "lives.txt").write_text("\n".join(map(str, LIVES)))
    start = "fit", path, "--family", "weibull", "--positions", "median", "--regress", "y"
    expected = by_the_handbook(LIVES, CENSORING["complete"], "weibull", "median", "y")[0]
    for extra, digits in ((), 13), (("--digits", 25), 24):
        record = json.loads(run_cli(*start, *extra, "--format", "json").out)
        assert (record["method"], record["positions"], record["regress"]) == ("mrr", "median", "y")
        assert_digits(Fraction(record["shape"]), expected, digits)
    assert run_cli(*start, "--p", tmp_path / "plot.svg").code == 0
    refused = run_cli(*start, "--method", "ml")
    assert (refused.code, "--positions is for the method mrr" in refused.err) == (2, True)
