"""Each route's own ball must hold the true value, at precisions too low for guard bits to help.

The public functions add so many guard bits that a wrong bound would rarely show in their digits.
"""

import math
from fractions import Fraction
from types import SimpleNamespace

import pytest
from flint import arb, arb_mat, ctx
from hypothesis import assume, given
from hypothesis import strategies as st

from exactwls import PrecisionError
from exactwls.reference import (
    _gumbel_chain,
    _gumbel_quadrature,
    _gumbel_tables,
    _kernels,
    _linear,
    _logistic,
)
from exactwls.reference._ball import Ball
from exactwls.reference._hypergeometric import sum_3f2
from exactwls.reference._precision import to_mpf
from exactwls.testing import rank_cases, rank_pair_cases

import oracles
from oracles import exact, settled
from strategies import joint_mgf_cases, reals_within

bit_counts = st.integers(8, 80)
ORACLE_DIGITS = 80


def assert_holds(ball, oracle):
    expected = exact(settled(oracle, ORACLE_DIGITS)) if callable(oracle) else exact(oracle)
    error = abs(ball.midpoint - expected)
    assert error <= ball.radius + abs(expected) / 10**ORACLE_DIGITS, (
        f"error {float(error):.3g} exceeds the radius {float(ball.radius):.3g}"
    )


@given(rank_cases(500), bit_counts)
def test_difference_table_moments(case, bits):
    n, r = case
    expected = settled(lambda: oracles.mean_and_variance("weibull", n, r), ORACLE_DIGITS)
    for ball, value in zip(_gumbel_tables.moments(n, [r], bits)[0], expected, strict=True):
        assert_holds(ball, value)


@given(rank_cases(1000), st.integers(0, 8), bit_counts)
def test_trapezoid_moments(case, order, bits):
    (ball,) = _gumbel_quadrature.raw_moments(*case, [order], bits)
    assert_holds(ball, lambda: oracles.raw_moment("weibull", *case, order))


@given(rank_cases(1000), st.data(), bit_counts)
def test_trapezoid_mgf(case, data, bits):
    n, r = case
    t = data.draw(reals_within(-r, 1000, "1/1000"))
    assert_holds(_gumbel_quadrature.mgf(n, r, t, bits), lambda: oracles.mgf("weibull", n, r, t))


@pytest.mark.parametrize(
    ("family", "route"),
    [("weibull", _gumbel_tables), ("weibull", _gumbel_chain), ("logistic", _logistic)],
)
@given(rank_pair_cases(40), bit_counts)
def test_covariance_routes(family, route, case, bits):
    n, r, s = case
    for pair, ball in route.covariances(n, [r, s], bits).items():
        assert_holds(ball, lambda pair=pair: oracles.covariance(family, n, *pair))


@given(joint_mgf_cases(16, 12, ["1/100"]), bit_counts)
def test_joint_mgf_routes(case, bits):
    family, *arguments = case
    assume(family != "gumbel_max")
    route = _gumbel_chain if oracles.LAW[family] == "gumbel" else _logistic
    assert_holds(Ball.of(route.joint_mgf(*arguments, bits), 400), lambda: oracles.joint_mgf(*case))


@given(*[st.fractions(Fraction(1, 100), 30, max_denominator=100)] * 4, st.booleans(), bit_counts)
def test_3f2_tail_where_gauss_gives_the_sum(a, b, c, excess, negative, bits):
    a = -a if negative else a
    e = a + b + excess
    assume(e > 0)

    def gauss():
        x, y, z = map(oracles.ball, (a, b, e))
        return z.gamma() * (z - x - y).gamma() / (z - x).gamma() * oracles.ball(e - b).rgamma()

    assert_holds(Ball.of(sum_3f2([a, b, c, c, e], bits), 400), gauss)


@given(st.integers(2, 5000), st.integers(8, 400))
def test_fixed_point_logarithms(n, bits):
    logs = _gumbel_tables.logarithms(n, bits)
    with ctx.workprec(bits + 64):
        worst = max(abs(int(logs[k]) - arb(k).log() * 2**bits).upper() for k in range(1, n + 1))
    assert worst < _gumbel_tables.LOG_ERROR


@given(rank_pair_cases(2000), st.integers(16, 400))
def test_tuned_product_kernel_against_the_generated_one_and_lieblein(case, bits):
    n, u, k = case
    tuned = int(_gumbel_tables.ProductKernel(n, bits)(k, u))
    with ctx.workprec(bits + 64):
        lib = SimpleNamespace(
            euler=arb.const_euler(),
            pi=arb.pi(),
            zeta=lambda s: arb(s).zeta(),
            log=lambda x: oracles.ball(x).log(),
            dilog=lambda x: oracles.ball(x).polylog(2),
        )
        lib = SimpleNamespace(
            **{name: _as_ball(value, bits + 64) for name, value in vars(lib).items()}
        )
        generated = _kernels.gumbel_product_kernel(k, u, lib).midpoint
        for expected in (generated, exact(oracles.lieblein_kernel(k - u, u))):
            assert abs(tuned - expected * 2**bits) < _gumbel_tables.KERNEL_ERROR


@given(rank_pair_cases(300), st.fractions(0, 100), st.sampled_from([-1, 0, 1]), bit_counts)
def test_tuned_overlaps_against_the_generated_recurrence(case, series, side, bits):
    """The recurrence is linear, so any start will do; the true one sits at an end of its ball."""
    n, r, last = case
    slack = Fraction(side * n * n, 2 ** (bits - 4))
    start, expected = Ball.of(series + slack, 400).widened(slack), 0
    for s, overlap, error in _logistic.overlaps(n, r, last, start, bits):
        assert abs(overlap - expected * 2**bits) <= error
        expected += series * _kernels.logistic_overlap_increment(n, r, s)
        constant, factor = _kernels.logistic_row_step(n, r, s)
        series = constant + factor * series
    assert s == last


def _as_ball(value, prec):
    if isinstance(value, arb):
        return Ball.of(exact(value), prec)
    return lambda x: _as_ball(value(x), prec)


@given(st.integers(1, 8), st.integers(1, 60), st.integers(45, 200), st.randoms())
def test_linear_algebra_holds_for_any_matrix_inside_the_balls(size, bits, known_bits, random):
    """The Hilbert matrix is ill conditioned, and each ball has its true entry at one end."""
    hilbert = [[Fraction(1, i + j + 1) for j in range(size)] for i in range(size)]
    slack = Fraction(1, 2**known_bits)
    moved = [
        hilbert[i][j] + random.choice([-slack, slack]) for i in range(size) for j in range(i, size)
    ]
    balls = _linear.symmetric([Ball.of(value, 400).widened(slack) for value in moved])
    assume(known_bits > 45 + 2 * size.bit_length())
    with ctx.workprec(1000):
        matrix = arb_mat([[oracles.ball(value) for value in row] for row in hilbert])
        solution, determinant = matrix.solve(arb_mat([[1]] * size)).entries(), matrix.det()
    for ball, expected in zip(_linear.solve(balls, [[1] * size], bits)[0], solution, strict=True):
        assert_holds(ball, expected)
    assert_holds(_linear.determinant(balls, bits), determinant)


def test_a_matrix_too_close_to_singular_is_refused():
    near = 1 - Fraction(1, 2**50)
    with pytest.raises(PrecisionError):
        to_mpf(lambda bits: _linear.solve([[1, near], [near, 1]], [[1, 0]], bits)[0], 10)


def test_a_ball_that_never_leaves_zero_raises():
    with pytest.raises(PrecisionError, match="exactly zero"):
        to_mpf(lambda bits: [Ball(1, 2, -bits, bits)], 10)


@given(st.fractions(), st.integers(1, 60), st.integers(0, 300))
def test_precision_rises_until_the_bound_is_small_enough(value, digits, lost_bits):
    assume(value)

    def enclose(bits):
        error = value * Fraction(2) ** (lost_bits - bits)
        return [Ball.of(value + error, bits).widened(error)]

    (found,) = to_mpf(enclose, digits)
    assert math.fabs((exact(found) / value - 1) * 10**digits) < 1
