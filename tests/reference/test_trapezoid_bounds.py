"""The trapezoid rule's error terms, each with the others made too small to hide it."""

import math
from fractions import Fraction
from unittest.mock import patch

import pytest
from flint import arb, ctx
from hypothesis import assume, example, given
from hypothesis import strategies as st

from exactwls._balls._ball import Ball
from exactwls._balls._special import Functions
from exactwls.reference._gumbel import _pairs, _quadrature, _window
from exactwls.reference._gumbel._nodes import Fixed, LeftTail
from exactwls.testing import rank_cases, rank_pair_cases

import oracles
from oracles import ORACLE_DIGITS, assert_holds, exact, settled
from strategies import joint_mgf_cases, reals_within

few_bits = st.integers(4, 40)
roundings = pytest.mark.parametrize("extra", [0, 100], ids=["as it is", "without rounding"])


def sharper(module, name, extra):
    """The same grid, summed with more bits."""
    original = getattr(module, name)
    return patch.object(module, name, lambda *given: original(*given[:-1], given[-1] + extra))


def integrand(n, r, t, z):
    """f(z) exp(t z) without the density's constant."""
    x = z.exp()
    return (-(-x).expm1()) ** (r - 1) * (z * oracles.ball(1 + t) - (n - r + 1) * x).exp()


def rule(n, r, t, window, offset, weight=lambda z: 1):
    step = window.step
    indices = range(math.floor(window.low / step) - 1, math.ceil(window.high / step) + 1)
    nodes = (oracles.ball((index + offset) * step) for index in indices)
    total = sum(integrand(n, r, t, z) * weight(z) for z in nodes)
    return total * oracles.ball(step) * r * arb(n).bin(r)


@given(rank_pair_cases(10**7), st.fractions(0, 1, max_denominator=8), st.integers(2, 60))
def test_a_window_keeps_its_promise_at_any_n(case, offset, bits):
    n, low, high = case
    high = min(high, low + 3 * math.isqrt(min(low, n + 1 - low)))
    window = _window.plan(n, (low, high), (Fraction(0), Fraction(2)), bits)
    with ctx.workprec(200):
        for r in (low, high):
            mean = arb(n + 1).digamma() - arb(n + 1 - r).digamma()
            variance = arb(2).zeta(n + 1 - r) - arb(2).zeta(n + 1)
            for t, expected in enumerate([1, mean, variance + mean * mean]):
                assert abs(rule(n, r, t, window, offset) / expected - 1) < arb(2) ** -bits


def test_a_window_allows_for_a_kernel_that_grows_off_the_axis():
    """g = cosh(z/2)**-100 is at most 1 on the axis, and grows by sec(b/2)**100."""
    n, zero, bits = 1, Fraction(0), 20
    window = _window.plan(n, (1, 1), (zero, zero), bits, slack=100)
    with ctx.workprec(100):
        found = rule(n, 1, 0, window, 0, lambda z: (z / 2).cosh() ** -100)
        expected = oracles.gumbel_by_quadrature(n, 1, lambda z: (z / 2).cosh() ** -100)
        assert abs(found - expected) < arb(2) ** -bits


@roundings
@given(rank_pair_cases(600), st.integers(1, 8), few_bits)
def test_moments_of_a_block(extra, case, order, bits):
    n, low, high = case
    ranks = sorted({low, min(low + 1, high), min(low + 18, high), high})
    with sharper(_quadrature, "_Block", extra):
        rows = _quadrature.raw_moments(n, ranks, [1, order], bits).run()
    for r, row in zip(ranks, rows, strict=True):
        for k, ball in zip([1, order], row, strict=True):
            assert_holds(ball, lambda r=r, k=k: oracles.raw_moment("weibull", n, r, k))


@roundings
@given(rank_pair_cases(600), st.fractions(Fraction(1, 50), 200, max_denominator=50), few_bits)
def test_mgfs_of_a_block(extra, case, t, bits):
    n, low, high = case
    ranks = sorted({low, min(low + 3, high), high})
    with sharper(_quadrature, "_Block", extra):
        balls = _quadrature.mgfs(n, ranks, t, bits).run()
    for r, ball in zip(ranks, balls, strict=True):
        assert_holds(ball, lambda r=r: oracles.mgf("weibull", n, r, t))


def test_a_blocks_rounding_against_the_same_grid():
    n, ranks, zero = 500, range(200, 260), Fraction(0)
    window = _window.plan(n, (200, 259), (zero, zero), 10)
    rough, sharp = (_quadrature._Block(n, ranks, zero, window, b).sums([0, 2]) for b in (4, 300))
    for ours, theirs in zip(rough, sharp, strict=True):
        for ball, expected in zip(ours, theirs, strict=True):
            assert_holds(ball, expected.midpoint)


@given(rank_cases(1000), st.data(), st.integers(4, 80))
def test_one_mgf(case, data, bits):
    n, r = case
    t = data.draw(reals_within(-r, 1000, "1/1000"))
    assert_holds(_quadrature.mgf(n, r, t, bits).run(), lambda: oracles.mgf("weibull", n, r, t))


@pytest.mark.parametrize("length", [1, 2, 7])
@pytest.mark.parametrize("origin", [None, -1])
def test_the_left_tail_against_its_nodes(length, origin):
    n, r, t, step, first, lib = 7, 3, Fraction(-5, 2), Fraction(1, 4), -20, Functions(400)
    sums = LeftTail(n, r, t, step, first, length, lib).sums(3, origin and lib.ball(origin))
    with ctx.workprec(400):
        nodes = [oracles.ball((first - j) * step) for j in range(1700)]  # down to 1e-90
        for k, ball in enumerate(sums):
            terms = (
                integrand(n, r, t, z) * (k * (z - nodes[0])).exp() * (z - origin if origin else 1)
                for z in nodes
            )
            assert_holds(ball, sum(terms))


@pytest.mark.parametrize(("start_error", "ratio_error"), [(0, 0), (50, 0), (0, 50)])
def test_a_sweep_with_its_inputs_at_the_ends_of_their_errors(start_error, ratio_error):
    width, indices, steps = 16, range(-9, -3), [0, 1, 16, 17, 40, 41, 90]
    starts, ratios = [65000 - 7 * j for j in range(6)], [65470 - 3 * j for j in range(6)]
    fixed = Fixed(starts, start_error, 0), Fixed(ratios, ratio_error, width)
    rows = _quadrature._sweep(*fixed, indices, [0, 1, 2], steps)
    for step, row in zip(steps, rows, strict=True):
        for k, (total, error) in enumerate(row):
            expected = sum(
                (start + start_error) * Fraction(ratio + ratio_error, 2**width) ** step * index**k
                for start, ratio, index in zip(starts, ratios, indices, strict=True)
            )
            assert abs(total - expected) <= error


@roundings
@given(rank_pair_cases(40), st.integers(4, 24))
@example((300, 297, 300), 12)
@example((300, 2, 290), 12)
def test_the_covariance_of_a_pair(extra, case, bits):
    n, r, s = case
    assume(s > 3)  # Two long tails make too many nodes, and the series is then quick.
    moments = settled(lambda: oracles.mean_and_variance("weibull", n, r), ORACLE_DIGITS + 5)
    balls = tuple(Ball.of(exact(value), 280) for value in moments)
    with sharper(_pairs, "_double_sum", extra):
        ball = _pairs.covariance(n, r, s, lambda: balls, bits).run()
    assert_holds(ball, lambda: oracles.covariance("weibull", n, r, s))


@roundings
@given(joint_mgf_cases(40, 12, ["1/100"]), st.integers(4, 24))
@example(("weibull", 60, 59, 60, Fraction(50), Fraction(50)), 8)
@example(("weibull", 60, 30, 60, Fraction(5, 2), Fraction(-40)), 8)
@example(("weibull", 60, 2, 50, Fraction(-199, 100), Fraction(-1, 3)), 20)
def test_the_joint_mgf_of_a_pair(extra, case, bits):
    family, *arguments = case
    assume(family != "gumbel_max" and arguments[-1])
    with sharper(_pairs, "_double_sum", extra):
        route = _pairs.joint_mgf(*arguments, bits)
    assume(route.seconds < 0.3)
    assert_holds(route.run(), lambda: oracles.joint_mgf("weibull", *arguments))


@pytest.mark.parametrize("t", [None, Fraction(-7, 2), Fraction(19, 2)])
def test_the_kernels_remainder_against_the_same_grid(t):
    """With a long series for the tail, only the kernel's own series is cut short."""
    zero, kernel = Fraction(0), _pairs._Kernel(t)
    small, large = (
        _pairs._Variable(n, r, _window.plan(n, (r, r), (zero, zero), 10))
        for n, r in ((900, 1), (1000, 100))
    )
    with patch.object(_pairs._nodes, "series_length", lambda _: 40):
        rough, sharp = (_pairs._double_sum(small, large, kernel, b).run() for b in (4, 200))
    assert_holds(rough, sharp.midpoint)


def off_by(value, units):
    """A ball of 20 bits with the value at its upper end."""
    mid, _ = Ball.of(value, 60).fixed(19)
    return Ball(mid - units, units + 1, -19, 20)


@pytest.mark.parametrize(("weight_units", "ratio_units"), [(200, 0), (0, 200)])
def test_power_sums_of_inputs_at_the_ends_of_their_balls(weight_units, ratio_units):
    weights, ratios = [Fraction(9, 10), Fraction(7, 9)], [Fraction(99, 100), Fraction(49, 50)]
    balls = [off_by(w, weight_units) for w in weights], [off_by(x, ratio_units) for x in ratios]
    sums, size = _pairs._power_sums(*balls, 12)
    for k, ball in enumerate(sums):
        assert_holds(ball, sum(w * x**k for w, x in zip(weights, ratios, strict=True)))
    assert_holds(size, sum(weights))


@pytest.mark.parametrize("loose", range(3))
def test_the_near_sum_of_inputs_at_the_ends_of_their_balls(loose):
    x, u, v = Fraction(9, 10), Fraction(8, 9), Fraction(7, 8)
    balls = [[off_by(value, 500 * (at == loose))] for at, value in enumerate((x, u, v))]
    one, kernel = [Ball.of(1, 20)], _pairs._Kernel(Fraction(1))
    found = _pairs._near(balls[0], balls[1], one, balls[2], [1, 1], kernel, Functions(20))
    assert_holds(found, u * v * (1 + x))
