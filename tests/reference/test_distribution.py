"""The law of an order statistic against Arb, in the middle, in far tails and at exact values."""

import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx
from hypothesis import example, given
from hypothesis import strategies as st

from exactwls import reference
from exactwls._balls import Ball, Functions, TooWideError, exact_root
from exactwls.reference import _kernels
from exactwls.reference._beta import Beta
from exactwls.testing import rank_cases

from oracles import assert_digits, assert_holds, ball, beta_below, exact, rank_law, settled
from strategies import digit_counts, families, levels, positive_families, shapes

NAMES = ("pdf", "cdf", "survival")
N = 10**7
points = st.integers(-4000, 4000).map(lambda k: Fraction(k, 100)) | st.floats(-2, 2).map(Fraction)


def assert_law(family, n, r, z, shape, digits):
    expected = settled(lambda: rank_law(family, n, r, z, shape), digits)
    for name, value in zip(NAMES, expected, strict=True):
        found = getattr(reference, name)(family, n, r, z, shape=shape, digits=digits)
        assert_digits(found, value, digits)


@given(families, rank_cases(300), points, digit_counts)
@example("weibull", (100, 100), -10, 30)
@example("weibull", (5, 2), 1000, 30)
@example("gumbel_max", (5, 2), 1000, 30)
@example("logistic", (7, 3), -5000, 30)
@example("logistic", (40, 13), Fraction(-3, 4), 1000)
def test_the_density_and_both_tails(family, case, z, digits):
    assert_law(family, *case, z, None, digits)


@given(positive_families, rank_cases(100), st.floats(-6, 3), shapes("0.01", 10**6), digit_counts)
def test_those_of_x(family, case, z, shape, digits):
    assert_law(family, *case, Fraction(math.exp(z / shape)), shape, digits)


@pytest.mark.parametrize(
    ("family", "r", "z"),
    [
        ("weibull", N // 2, "-0.3666"),
        ("weibull", 3, -15),
        ("weibull", N - 1, "2.8"),
        ("logistic", N // 3, -1),
        ("gumbel_max", 2500, "-2.12"),
    ],
)
def test_the_largest_sample(family, r, z):
    assert_law(family, N, r, z, None, 25)


def assert_brackets(value, below, p, digits):
    """The p-quantile of the increasing function ``below`` lies within the digits of ``value``."""
    margin = abs(value) / 10**digits
    assert settled(lambda: below(value - margin) - ball(p), 1) < 0
    assert settled(lambda: below(value + margin) - ball(p), 1) > 0


@given(families, rank_cases(200), levels(300), digit_counts)
@example("weibull", (N, N // 500), Fraction(1, 20), 20)
@example("gumbel_max", (N, N), Fraction(1, 10**1000), 20)
@example("logistic", (5, 2), Fraction(13, 16) + Fraction(1, 10**200), 30)  # just above z = 0
def test_quantiles(family, case, p, digits):
    if z := exact(reference.quantile(family, *case, p, digits=digits)):
        assert_brackets(z, lambda at: rank_law(family, *case, at)[1], p, digits)
    else:
        assert_digits(p, settled(lambda: rank_law(family, *case, 0)[1], 400), 400)


@given(positive_families, rank_cases(50), levels(5), shapes("0.2", 1000))
def test_quantiles_of_x(family, case, p, shape):
    x = exact(reference.quantile(family, *case, p, shape=shape, digits=30))
    assert_brackets(x, lambda at: rank_law(family, *case, at, shape)[1], p, 30)


@given(rank_cases(300), st.integers(0, 999), levels(60), digit_counts)
@example((2, 1), 500, Fraction(1, 10**30), 500)
@example((N, N - 3), 250, Fraction(1, 10**100), 30)  # the tail is taken from 1, and cancels
@example((N, 2), 250, Fraction(1, 2), 30)
def test_positions_at_any_rank(case, part, p, digits):
    n, r = case[0], min(case[0], case[1] + Fraction(part, 1000))

    def below(x):
        return beta_below(r, n + 1 - r, ball(x), ball(1 - x)) if x < 1 else arb(1)

    assert_brackets(exact(reference.position(n, r, p, digits=digits)), below, p, digits)


def test_independent_positions(shared_rows):
    for row in shared_rows("values/positions.csv"):
        found = reference.position(int(row["n"]), row["r"], row["p"], digits=35, as_text=True)
        assert Decimal(found) == Decimal(row["position"])


@pytest.mark.parametrize(
    ("name", "arguments", "shape", "expected"),
    [
        ("position", (N - 1, N // 2, "0.5"), None, "0.5"),
        ("position", (N, Fraction(N + 1, 2), "0.5"), None, "0.5"),
        ("quantile", ("logistic", N - 1, N // 2, "0.5"), None, "0"),
        ("quantile", ("logistic", 5, 2, "13/16"), None, "0"),
        ("quantile", ("logistic", 3000, 3000, Fraction(1, 2**3000)), None, "0"),
        ("cdf", ("logistic", N - 1, N // 2, 0), None, "0.5"),
        # Ties, which go to the even digit
        ("position", (1, 1, "0.35"), None, "0.4"),
        ("position", (2, 2, "0.0625"), None, "0.2"),
        ("position", (3, 2, "0.84375"), None, "0.8"),
        ("cdf", ("logistic", 2, 2, 0), None, "0.2"),
        ("survival", ("loglogistic", 2, 2, 1), 7, "0.8"),
        ("survival", ("loglogistic", 1, 1, 9), "0.5", "0.2"),
        ("pdf", ("loglogistic", 1, 1, 1), 3, "0.8"),
        ("quantile", ("loglogistic", 1, 1, "1/17"), 2, "0.2"),
        # 35 * 1e-1000 is a tie, and the next term of the series takes it down
        ("cdf", ("weibull", 35, 1, "0.1"), 1000, "3e-999"),
        ("cdf", ("loglogistic", 35, 1, "0.1"), 2000, "3e-1999"),
        # At x = 0
        ("cdf", ("weibull", 3, 2, 0), 2, "0"),
        ("survival", ("weibull", 3, 2, 0), 2, "1"),
        ("pdf", ("weibull", 3, 2, 0), 1, "0"),
        ("pdf", ("weibull", 3, 2, 0), "0.5", "3"),
        ("pdf", ("loglogistic", 3, 2, 0), "0.4", "inf"),
    ],
)
def test_exact_values_and_ties(name, arguments, shape, expected):
    options = {} if shape is None else {"shape": shape}
    assert getattr(reference, name)(*arguments, **options, digits=1, as_text=True) == expected


@pytest.mark.parametrize("z", [12, 60, 5000])
def test_text_in_a_doubly_exponential_tail(z):
    leading, exponent = reference.survival("weibull", 3, 1, z, digits=12, as_text=True).split("e")
    with ctx.workprec(8000):
        expected = (-3 * arb(z).exp() - int(exponent) * arb(10).log()).exp()
    assert leading == f"{float(expected):.11f}"


def test_the_callers_precision_plays_no_part():
    usual = reference.position(38, "6.25", "0.05")
    with mpmath.workdps(3):
        assert reference.position(38, "6.25", "0.05")._mpf_ == usual._mpf_


@pytest.mark.parametrize("bits", [24, 30, 40])
@pytest.mark.parametrize(
    ("a", "b", "x"),
    [
        (50, 51, "0.49"),
        (3, 200, "0.01"),
        (200, 3, "0.98"),
        ("2.5", "60.5", "0.4"),
        ("1.5", "1.5", "0.5"),
    ],
)
@pytest.mark.parametrize("blur", [0, 200])
def test_the_bound_on_a_series_holds_at_a_few_bits(a, b, x, bits, blur):
    law, x = Beta(Fraction(a), Fraction(b)), Fraction(x)
    ratio = _kernels.binomial_ratio if law.is_whole else _kernels.beta_series_ratio
    v = x / (1 - x) if law.is_whole else x
    lead = (law.a, law.b - 1) if law.is_whole else (law.a, law.b)

    def series():
        p, q, first, second = map(ball, (x, 1 - x, law.a, law.b))
        constant = (first + second).gamma() / first.gamma() / second.gamma() / first
        return beta_below(law.a, law.b, p, q) / (constant * p ** ball(lead[0]) * q ** ball(lead[1]))

    centre = Ball.of(v, bits)
    try:
        found = law._series(ratio, Ball(centre.mid - blur, centre.rad + blur, centre.exp, bits))
    except TooWideError:
        assert blur or bits < 40
    else:
        assert_holds(found, series)


@pytest.mark.parametrize("bits", [1, 20, 70, 130])
@pytest.mark.parametrize(
    ("a", "b", "p"), [(3, 8, "0.05"), (900, 2, "1e-40"), ("1.5", "99.5", "0.5")]
)
def test_the_bound_on_a_quantile_holds_with_no_bits_to_spare(a, b, p, bits):
    law = Beta(Fraction(a), Fraction(b))
    odds = law._root(Fraction(p), bits)

    def miss(w):
        return settled(
            lambda: beta_below(law.a, law.b, ball(w / (1 + w)), ball(1 / (1 + w))) - ball(p), 1
        )

    assert miss(odds.midpoint - odds.radius) < 0 < miss(odds.midpoint + odds.radius)
    assert odds.radius < odds.midpoint / 2 ** (bits - 4)


@given(st.integers(0, 10**30), st.integers(1, 10**9), st.integers(1, 12))
def test_exact_roots(top, bottom, degree):
    root = Fraction(top, bottom)
    assert exact_root(root**degree, degree) == root
    if degree > 1 and root:
        assert exact_root(2 * root**degree, degree) is None


@pytest.mark.parametrize("x", ["-40", "-1/3", "1/1000", "1/2", "9/10"])
@pytest.mark.parametrize("bits", [12, 200])
def test_the_dilogarithm(x, bits):
    assert_holds(Functions(bits).dilog(Fraction(x)), lambda: ball(x).polylog(2))
