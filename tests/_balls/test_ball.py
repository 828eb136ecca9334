"""Every operation on balls must hold the exact result for every point of its operands."""

import operator
from fractions import Fraction
from itertools import product

import pytest
from flint import arb, ctx
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from exactwls._balls._ball import Ball, TooWideError
from exactwls._balls._special import Functions

import oracles

precisions = st.integers(8, 200)
balls = st.builds(
    Ball,
    st.integers(-(2**70), 2**70) | st.integers(-9, 9),
    st.sampled_from([0, 1]) | st.integers(0, 2**30),
    st.integers(-150, 150),
    precisions,
)
numbers = balls | st.integers(-(10**30), 10**30) | st.fractions()
positive_fractions = st.fractions(Fraction(1, 1000), 10**7, max_denominator=1000)
many = settings(max_examples=10 * settings.default.max_examples)


def ends(x):
    return (x.midpoint - x.radius, x.midpoint + x.radius) if isinstance(x, Ball) else (Fraction(x),)


def holds(ball, value):
    return abs(ball.midpoint - value) <= ball.radius


def assert_encloses(ball, oracle, lost_bits):
    with ctx.workprec(4 * ball.prec + 200):
        expected = oracle()
        assert abs(oracles.ball(ball.midpoint) - expected) <= oracles.ball(ball.radius)
        assert oracles.ball(ball.radius) <= (1 + abs(expected)) * arb(2) ** (lost_bits - ball.prec)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
@many
@given(balls, numbers, st.booleans())
def test_arithmetic_holds_every_corner(operation, a, b, swap):
    a, b = (b, a) if swap else (a, b)
    assume(operation is not operator.truediv or min(ends(b)) > 0 or max(ends(b)) < 0)
    try:
        result = operation(a, b)
    except TooWideError:
        assume(False)
    assert all(holds(result, operation(x, y)) for x in ends(a) for y in ends(b))


@many
@given(balls, st.integers(0, 9))
def test_powers_hold_both_ends(a, exponent):
    assert all(holds(a**exponent, x**exponent) for x in ends(a))


@many
@given(balls, numbers, st.integers(-100, 200))
def test_widening_fixing_and_magnitude(a, error, bits):
    assert all(
        holds(a.widened(error), x + s * e) for x in ends(a) for e in ends(error) for s in (1, -1)
    )
    mid, rad = a.fixed(bits)
    assert all(abs(x * Fraction(2) ** bits - mid) <= rad for x in ends(a))
    assert all(abs(x) < Fraction(2) ** a.magnitude for x in ends(a))


def test_division_of_short_balls_holds_every_corner():
    for top, mid, rad, prec in product(range(-9, 10), range(2, 9), range(1, 8), (3, 8)):
        if rad < mid:
            divisor = Ball(mid, rad, 0, 8)
            quotient = Ball(top, 0, 0, 8)._divided(mid, rad, 0, prec)
            assert all(holds(quotient, top / y) for y in ends(divisor))


def test_division_by_a_ball_around_zero_asks_for_more_precision():
    with pytest.raises(TooWideError):
        1 / Ball(1, 1, 0, 53)


@many
@given(st.integers(1, 2**40), st.integers(0, 2**36), st.integers(-45, -35), precisions)
def test_exp_and_log_hold_both_ends(mid, rad, exponent, prec):
    x, lib = Ball(mid, rad, exponent, prec), Functions(prec)
    try:
        results = [(lib.exp(x), arb.exp), (lib.log(x), arb.log), (lib.expm1(x), arb.expm1)]
    except TooWideError:
        assume(False)
    for result, function in results:
        for end in ends(x):
            assert_encloses(result, lambda f=function, e=end: f(oracles.ball(e)), prec + 16)


@given(positive_fractions, st.integers(48, 600), st.booleans())
def test_gamma(x, prec, negative):
    x = x % 50 - 50 if negative else x % 10**5
    assume(x.denominator > 1 or x > 0)
    lib = Functions(prec)
    assert_encloses(lib.ball(lib.gamma(x)), lambda: oracles.ball(x).gamma(), 32)


@given(st.integers(0, 7), positive_fractions, st.integers(24, 600))
def test_polygamma_and_its_steps_up_and_down(k, x, prec):
    lib = Functions(prec)

    def expected(y):
        y = oracles.ball(y)
        return (-1) ** (k + 1) * arb.fac_ui(k) * arb(k + 1).zeta(y) if k else y.digamma()

    for y in (x + 1, x + 2, x):
        assert_encloses(lib.polygamma(k, y), lambda y=y: expected(y), 24)
