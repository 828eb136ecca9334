"""Each route's own ball must hold the true value, at precisions too low for guard bits to help.

The public functions add so many guard bits that a wrong bound would rarely show in their digits.
"""

import math
from fractions import Fraction
from functools import partial
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from flint import acb_mat, arb, arb_mat, ctx
from hypothesis import assume, example, given
from hypothesis import strategies as st

from exactwls import PrecisionError
from exactwls._balls import _linear
from exactwls._balls._ball import Ball
from exactwls._balls._precision import to_mpf
from exactwls._balls._special import Functions
from exactwls.reference import _kernels
from exactwls.reference._gumbel import _chain, _differences, _integrals, _quadrature
from exactwls.reference._logistic import _covariances, _hypergeometric
from exactwls.reference._logistic import _routes as _logistic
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
    for ball, value in zip(_differences.moments(n, [r], bits)[0], expected, strict=True):
        assert_holds(ball, value)


@given(rank_pair_cases(40), bit_counts)
@example((40, 20, 40), 8)
def test_difference_table_radii_without_the_rounding_that_follows(case, bits):
    n, r, s = case
    with patch.multiple(
        _differences,
        Ball=lambda mid, rad, exp, prec: Ball(mid, rad, exp, prec + 400),
        Functions=lambda prec: Functions(prec + 400),
    ):
        ((mean, _),) = _differences.moments(n, [s], bits)
        sharp_moments = partial(_differences.moments, prec=bits + 300)
        with patch.object(_differences, "moments", lambda n, ranks, _: sharp_moments(n, ranks)):
            covariance = _differences.covariances(n, [r, s], bits)[r, s]
    assert_holds(mean, lambda: oracles.raw_moment("weibull", n, s, 1))
    assert_holds(covariance, lambda: oracles.covariance("weibull", n, r, s))


@given(st.integers(24, 200), st.integers(0, 1000))
def test_stirling_series_alone(prec, beyond):
    """The leading terms' rounding would hide its remainder."""
    lib, y = Functions(prec), prec // 2 + 20 + beyond

    def rest():
        return arb(y).lgamma() - (y - 0.5) * arb(y).log() + y - (2 * arb.pi()).log() / 2

    assert_holds(lib._stirling_series(-1, lib.ball(y)), rest)


@given(rank_cases(1000), st.integers(1, 8), bit_counts)
def test_trapezoid_moments(case, order, bits):
    ((ball,),) = _quadrature.raw_moments(case[0], case[1:], [order], bits).run()
    assert_holds(ball, lambda: oracles.raw_moment("weibull", *case, order))


@given(rank_cases(1000), st.data(), bit_counts)
def test_trapezoid_mgf(case, data, bits):
    n, r = case
    t = data.draw(reals_within(-r, 1000, "1/1000"))
    assert_holds(_quadrature.mgf(n, r, t, bits).run(), lambda: oracles.mgf("weibull", n, r, t))


@pytest.mark.parametrize(
    ("family", "route"),
    [
        ("weibull", _differences.covariances),
        ("weibull", _chain.covariances),
        ("logistic", lambda *arguments: _covariances.route(*arguments).run()),
    ],
)
@given(rank_pair_cases(40), bit_counts)
def test_covariance_routes(family, route, case, bits):
    n, r, s = case
    for pair, ball in route(n, [r, s], bits).items():
        assert_holds(ball, lambda pair=pair: oracles.covariance(family, n, *pair))


@given(joint_mgf_cases(16, 12, ["1/100"]), bit_counts)
def test_joint_mgf_routes(case, bits):
    family, *arguments = case
    assume(family != "gumbel_max")
    if oracles.LAW[family] == "gumbel":
        found = _chain.joint_mgf(*arguments, bits)
    else:
        found = _logistic.joint_mgf_route(*arguments, bits).run()
    assert_holds(Ball.of(found, 400), lambda: oracles.joint_mgf(*case))


@given(*[st.fractions(Fraction(1, 100), 30, max_denominator=100)] * 4, st.booleans(), bit_counts)
def test_3f2_tail_where_gauss_gives_the_sum(a, b, c, excess, negative, bits):
    a = -a if negative else a
    e = a + b + excess
    assume(e > 0)

    def gauss():
        x, y, z = map(oracles.ball, (a, b, e))
        return z.gamma() * (z - x - y).gamma() / (z - x).gamma() * oracles.ball(e - b).rgamma()

    assert_holds(Ball.of(_hypergeometric.sum_3f2([a, b, c, c, e], bits), 400), gauss)


@pytest.mark.parametrize(("a", "b", "e"), [("30.5", "30.25", "61.25"), ("-40.5", "0.25", "20")])
def test_3f2_tail_is_bounded_only_where_the_terms_fall(a, b, e):
    """At first the terms of one series rise, and those of the other alternate."""
    a, b, c, d, e = map(Fraction, (a, b, 1, 1, e))
    with patch.object(_hypergeometric, "_tail", wraps=_hypergeometric._tail) as tail:
        _hypergeometric.sum_3f2([a, b, c, d, e], 8)
    start = tail.call_args_list[0].args[1]
    assert all(0 <= (a + k) * (b + k) / ((1 + k) * (e + k)) <= 1 for k in range(start, start + 999))


@given(st.integers(2, 5000), st.integers(8, 400))
def test_fixed_point_logarithms(n, bits):
    logs = _integrals.logarithms(n, bits)
    with ctx.workprec(bits + 64):
        worst = max(abs(int(logs[k]) - arb(k).log() * 2**bits).upper() for k in range(1, n + 1))
    assert worst < _integrals.LOG_ERROR


@given(rank_pair_cases(2000), st.integers(16, 400))
def test_tuned_product_kernel_against_the_generated_one_and_lieblein(case, bits):
    n, u, k = case
    tuned = int(_integrals.ProductKernel(n, bits)(k, u))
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
            assert abs(tuned - expected * 2**bits) < _integrals.KERNEL_ERROR


@given(rank_pair_cases(300), st.fractions(0, 100), st.sampled_from([-1, 0, 1]), bit_counts)
def test_tuned_overlaps_against_the_generated_recurrence(case, series, side, bits):
    """The recurrence is linear, so any start will do; the true one sits at an end of its ball."""
    n, r, last = case
    slack = Fraction(side * n * n, 2 ** (bits - 4))
    start, expected = Ball.of(series + slack, 400).widened(slack), 0
    for s, overlap, error in _covariances.overlaps(n, r, last, start, bits):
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
        eigenvalues = sorted(value.real for value in acb_mat(matrix).eig())
        condition = eigenvalues[-1] / eigenvalues[0]
    for ball, expected in zip(_linear.solve(balls, [[1] * size], bits)[0], solution, strict=True):
        assert_holds(ball, expected)
    assert_holds(_linear.determinant(balls, bits), determinant)
    assert_holds(_linear.condition_number(balls, bits), condition)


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
