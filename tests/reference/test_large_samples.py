"""Sizes past the reach of Arb's sums, against identities that no route is built on."""

from fractions import Fraction
from unittest.mock import patch

import pytest
from flint import arb, ctx
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exactwls import LimitError, reference
from exactwls._balls import Ball
from exactwls.reference import _computations, _kernels
from exactwls.testing import rank_pair_cases

import oracles
from oracles import assert_digits, exact, settled
from strategies import reals_within

N = 10**7
each_law = pytest.mark.parametrize("family", ["weibull", "logistic"])
fewer = settings(max_examples=settings.default.max_examples // 3)


def test_every_gumbel_rank_of_a_large_sample():
    n = 6000
    found = reference.moments("weibull", n, digits=30)
    means, variances = ([exact(x) for x in column] for column in (found.mean, found.variance))
    with ctx.workprec(200):
        assert_digits(sum(means) / n, -arb.const_euler(), 29)
        square = sum(b + a * a for a, b in zip(means, variances, strict=True)) / n
        assert_digits(square, arb.const_euler() ** 2 + arb.pi() ** 2 / 6, 29)
    for r in (300, 3793, 5999):
        mean = settled(lambda r=r: oracles.gumbel_by_quadrature(n, r, lambda z: z), 30)
        assert_digits(means[r - 1], mean, 30)


@pytest.mark.parametrize("shape", [None, 1, "2.5"])
def test_a_rank_is_the_same_alone_and_among_others(shape):
    ranks = [N // 2 + gap for gap in (4000, 0, 1, 1, 19, 700, 1500)] + [3, N]
    together = reference.moments("weibull", N, ranks, shape=shape, digits=25)
    for r, variance in zip(ranks, together.variance, strict=True):
        assert reference.moments("weibull", N, r, shape=shape, digits=25).variance == (variance,)


@each_law
@fewer
@given(rank_pair_cases(N - 1))
@example((N - 1, N - 2, N - 1))
def test_dropping_one_observation(family, case):
    """The product moment at n is a mixture of three at n + 1."""

    def product(n, r, s):
        low, high = map(exact, reference.moments(family, n, [r, s], digits=35).mean)
        return exact(reference.covariance(family, n, [r, s], digits=30)[0, 1]) + low * high

    n, r, s = case
    weights = {(r + 1, s + 1): r, (r, s + 1): s - r, (r, s): n + 1 - s}
    mixed = sum(weight * product(n + 1, *pair) for pair, weight in weights.items()) / (n + 1)
    assert abs(mixed - product(n, r, s)) < 1e-29


@each_law
@fewer
@given(rank_pair_cases(N))
@example((N, 1, N))
def test_the_covariance_is_the_joint_mgfs_mixed_derivative(family, case):
    n, r, s = case
    h = Fraction(1, 10**12)
    joint = exact(reference.joint_mgf(family, n, r, s, h, -h, digits=46))
    low, high = (exact(reference.mgf(family, n, k, t, digits=46)) for k, t in ((r, h), (s, -h)))
    expected = reference.covariance(family, n, [r, s], digits=12)[0, 1]
    assert_digits((low * high - joint) / h**2, expected, 10)


@each_law
@fewer
@given(rank_pair_cases(N), st.data())
def test_a_joint_mgf_tends_to_the_single_one(family, case, data):
    n, r, s = case
    t = data.draw(reals_within(max(-s, -100), min(n + 1 - s, 100), "1/100"))
    found = reference.joint_mgf(family, n, r, s, "1e-40", t, digits=30)
    assert_digits(found, reference.mgf(family, n, s, t, digits=40), 30)


def test_a_logistic_joint_mgf_whose_own_series_is_slow():
    """The paper's own series, summed term by term in Arb."""
    n, t1, t2 = 200, 9000, -9001
    found = exact(reference.joint_mgf("logistic", n, 1, 2, t1, t2, digits=30))
    given = _kernels.logistic_joint_mgf_parameters(n, 1, 2, Fraction(t1), Fraction(t2))
    with ctx.workprec(300):
        a, b, c, d, e = map(oracles.ball, given)
        total, term = arb(0), arb(1)
        for k in range(12_000):  # The later terms are below 1e-60, and fall like k**-202.
            total += term
            term *= (a + k) * (b + k) * (c + k) / ((d + k) * (e + k) * (k + 1))
        first = n * (n - 1) * b.gamma() * arb(n - 1 - t2).gamma() / (d.gamma() * e.gamma())
        assert_digits(found, first * total, 30)


def test_a_hopeless_request_is_refused_before_any_work():
    ranks = range(1, N, N // 399)
    with patch.object(Ball, "__mul__", side_effect=AssertionError("something was evaluated")):
        computation = _computations.covariance("weibull", N, ranks)
        with pytest.raises(LimitError, match=r"would take about \d+ minutes, and the limit"):
            _computations.check_cost(computation, 300)
    with pytest.raises(LimitError, match="at 300 digits this would take"):
        reference.blue("weibull", N, ranks, digits=300)
    with pytest.raises(LimitError, match="at 2000 digits this would take"):
        reference.covariance("gumbel_max", N, [1, 2, N // 2], digits=2000)


@pytest.mark.parametrize("family", ["weibull", "gumbel_max", "logistic"])
@pytest.mark.parametrize(
    ("quantity", "arguments", "digits"),
    [
        ("moments", (100_000, None), 200),
        ("moments", (5000, None), 2000),
        ("moments", (N, range(1, N, 2000)), 100),
        ("mgf", (N, N // 2, "0.5"), 2000),
        ("raw_moment", (N, N, 8), 2000),
        ("joint_mgf", (2000, 1999, 2000, "0.5", "0.25"), 500),
        ("covariance", (400, None), 2000),
        ("covariance", (2000, range(5, 2001, 5)), 50),
        ("blue", (400, None), 1000),
    ],
)
def test_long_but_useful_work_is_not_refused(family, quantity, arguments, digits):
    computation = getattr(_computations, quantity)(family, *arguments)
    assert _computations.check_cost(computation, digits) is None
