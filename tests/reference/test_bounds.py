"""Each route's own ball must hold the true value, at precisions too low for guard bits to help.

The public functions add so many guard bits that a wrong bound would rarely show in their digits.
"""

import math
from fractions import Fraction
from functools import partial
from itertools import count
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest
from flint import acb_mat, arb, arb_mat, ctx
from hypothesis import assume, example, given
from hypothesis import strategies as st

from exactwls import PrecisionError
from exactwls._balls import _linear
from exactwls._balls._ball import Ball, TooWideError
from exactwls._balls._precision import to_mpf
from exactwls._balls._special import Functions
from exactwls._core.arrays import Censoring, Group, Observations
from exactwls.families import get_family
from exactwls.reference import _kernels
from exactwls.reference._fitting import _certificates, _unit_terms
from exactwls.reference._fitting._likelihood import Likelihood
from exactwls.reference._gumbel import _chain, _differences, _integrals, _printed_sums
from exactwls.reference._logistic import _covariances, _hypergeometric, _powers
from exactwls.reference._logistic import _routes as _logistic
from exactwls.testing import rank_cases, rank_pair_cases

import oracles
from oracles import ORACLE_DIGITS, assert_holds, exact, settled
from strategies import joint_mgf_cases

bit_counts = st.integers(8, 80)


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
    """Any rounding would hide its remainder, so only the stopping rule has the low precision."""
    lib, y = Functions(prec), prec // 2 + 20 + beyond

    def rest():
        return arb(y).lgamma() - (y - 0.5) * arb(y).log() + y - (2 * arb.pi()).log() / 2

    assert_holds(lib._stirling_series(-1, Ball.of(y, 600)), rest)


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


def test_the_chain_counts_the_mass_that_it_loses():
    n, bits = 9, 30
    counts = _chain._Counts.first(n, bits).until(n)
    assert_holds(counts.total(), 1)
    # A weight of 1, given with all the error that is allowed.
    short = _chain._Weight(((1 << bits) - 3 * draws for draws in count(1)), 0)
    assert_holds(_chain._Counts(n, bits, 1, 500, [1 << bits], reach=501).times(short).total(), 1)
    # If all is lost at the first draw, the mean count is still inside.
    gone = _chain._Counts(n, bits, 1, 1, [], lost=1 << bits, power=1)
    assert_holds(gone.total(), sum(Fraction(n, k) for k in range(1, n + 1)))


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


@given(rank_cases(300), st.fractions(0, 30, max_denominator=50), bit_counts)
def test_alternating_sums_of_terms_that_are_off_in_the_worst_way(case, t, bits):
    n, r = case

    def term(k, lib):
        value = _kernels.gumbel_mgf_term(k, t, Functions(lib.prec + 100))
        slack = value.centre() / 2 ** (lib.prec - 6)
        return (value + slack * (-1) ** k).widened(slack)

    (ball,) = _differences.means(n, [r], term, bits)
    assert_holds(ball, lambda: oracles.mgf("weibull", n, r, t))


@given(st.integers(2, 10**7), st.integers(1, 300), st.integers(8, 400))
def test_a_run_of_logarithms(first, count, bits):
    rates = range(first, first + count)
    with ctx.workprec(bits + 64):
        pairs = zip(rates, _integrals.run_of_logarithms(rates, bits), strict=True)
        worst = max(abs(int(value) - arb(k).log() * 2**bits).upper() for k, value in pairs)
    assert worst < _integrals.LOG_ERROR


powers = st.fractions(Fraction(1, 50), 100, max_denominator=50)


@given(rank_pair_cases(14), powers, bit_counts)
def test_difference_table_of_powers(case, t, bits):
    n, r, s = case
    with patch.object(_differences, "Ball", lambda *parts: Ball(*parts[:3], 400)):
        ball = _differences.power_products(n, [r, s], t, bits)[r, s]
    assert_holds(ball, lambda: oracles.joint_mgf("weibull", n, r, s, t, t))


@given(powers, st.fractions(Fraction(1, 1000), Fraction(1, 2)), st.integers(16, 80))
@example(Fraction(1, 50), Fraction(1, 2), 80)
def test_the_power_kernels_series(t, w, bits):
    def series():
        return oracles.ball(w).hypgeom_2f1(1, oracles.ball(2 * t + 2), oracles.ball(t + 2))

    assert_holds(_integrals.PowerKernel(2, 2, t, bits)._hypergeometric(w), series)


@given(rank_pair_cases(12), powers.filter(lambda t: t < 8), bit_counts)
def test_the_recurrence_for_products_of_powers(case, t, bits):
    n, r, s = case
    n += math.ceil(t) + 1
    assume(2 * t < n + 1 - r)
    with patch.object(_powers._costs, "total", lambda *_, **__: math.inf):
        balls = _powers._products(n, r, range(r + 1, s + 2), t, bits).run()
    assert_holds(Ball.of(balls[-1], 400), lambda: oracles.joint_mgf("logistic", n, r, s + 1, t, t))


@given(rank_pair_cases(30), st.integers(8, 40))
def test_the_logistic_covariance_series(case, bits):
    n, r, s = case[0] + 24, *case[1:]
    r = min(r, n + 1 - s)
    sharp = Functions(400)
    with patch.object(_covariances, "Functions", lambda _: sharp):
        ball = _covariances.by_series(n, {r: {s}}, bits)[r, s]
    assert_holds(ball, lambda: oracles.covariance("logistic", n, r, s))


@given(rank_pair_cases(1000), bit_counts)
def test_the_logistic_series_meets_the_recurrences(case, bits):
    n, r, s = case[0] + 100, *case[1:]
    r, s = min((r, s), (n + 1 - s, n + 1 - r))
    sharp = _covariances.by_recurrences(n, {r: {s}}, 300)[r, s]
    assert_holds(_covariances.by_series(n, {r: {s}}, bits)[r, s], sharp.midpoint)


@given(joint_mgf_cases(12, 8, ["1/3"]), st.integers(20, 60))
def test_each_of_thomaes_forms(case, bits):
    family, *arguments = case
    assume(oracles.LAW[family] == "logistic")
    given = _kernels.logistic_joint_mgf_parameters(*arguments)
    first = _kernels.logistic_joint_mgf_first_term(*arguments, Functions(400))
    expected = settled(lambda: oracles.joint_mgf(*case), ORACLE_DIGITS)
    forms = list(_hypergeometric.thomae(given))
    assert len(forms) >= 4
    for form in forms:
        factor = _hypergeometric._thomae_factor(given, form, bits)
        assert_holds(factor * _hypergeometric.sum_3f2(form, bits) * first, expected)


def contains(ball, value):
    """Without a tolerance, and at any exponent."""
    return arb((int(ball.mid), ball.exp), (int(ball.rad), ball.exp)).contains(value)


@pytest.mark.parametrize("z", [22, 40, -15])
def test_a_survivors_hazard_near_one_and_in_the_far_tail(z):
    survival = _unit_terms.law_terms(get_family("gumbel_max")).survival
    value, slope, curvature = survival(Ball.of(z, 30), Functions(30), True)
    with ctx.workprec(400):
        t = arb(-z).exp()
        hazard = t / t.expm1()
        assert contains(value, (-(-t).exp()).log1p())
        assert contains(slope, -hazard)
        assert contains(curvature, hazard * (hazard + t - 1))


def test_an_exponential_in_the_far_tail():
    z = -(2**20) - 1
    assert contains(_unit_terms._exp(Ball.of(z, 64), Functions(64)), arb(z).exp())


@pytest.mark.parametrize(("off", "certified"), [(2**-40, True), (2**-20, False)])
def test_the_interval_newton_step_holds_the_maximum_or_refuses(off, certified):
    u = np.array([Ball.of(Fraction(each, 4), 400) for each in (-2, 0, 1)])
    data, lib = Observations((Group(Censoring.EXACT, u),)), Functions(64)
    likelihood = Likelihood(get_family("weibull"), data, 400)
    system = _certificates.System(likelihood, (_certificates.level_in_b, _certificates.level_in_c))
    best = _certificates.maximum(likelihood, None, Functions(400))
    point = tuple(lib.ball(each + Fraction(off)).centre() for each in best)
    here = likelihood.sums(*point, Functions(400))
    box = tuple(each.widened(Fraction(1, 2**32)) for each in point)
    within = likelihood.sums(*box, lib)
    if not certified:
        with pytest.raises(TooWideError, match="leaves its box"):
            system.certify(point, here, box, within)
        return
    for ball, expected in zip(system.certify(point, here, box, within), best, strict=True):
        assert_holds(ball, expected.midpoint)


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


def test_each_part_of_a_solutions_error():
    """An exact matrix, with in turn a rounded factor, a loose right side and a wrong factor."""
    bits, rows = 60, [[2, 1], [1, 3]]
    matrix = _linear._Matrix([[entry << bits for entry in row] for row in rows], 0, bits)
    factor = matrix.cholesky()
    assert abs(factor.lower[0][0] ** 2 - (2 << 2 * bits)) <= factor.error << bits
    loose = Ball.of(Fraction(1001, 1000), bits).widened(Fraction(1, 1000))
    for right, used in (([loose, 0], factor), ([1, 0], matrix.cholesky(1 << bits - 8))):
        assert_holds(_linear._solve_one(matrix, used, right)[0], Fraction(3, 5))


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


@given(st.integers(1, 30), bit_counts)
def test_printed_sums_of_moments_against_arb_and_the_tuned_table(n, bits):
    ranks = sorted({1, n // 2 + 1, n})
    tuned = _differences.moments(n, ranks, 200)
    for r, printed, table in zip(ranks, _printed_sums.moments(n, ranks, bits), tuned, strict=True):
        assert_holds(printed[0], lambda r=r: oracles.mean_and_variance("weibull", n, r)[0])
        assert_holds(printed[1], lambda r=r: oracles.mean_and_variance("weibull", n, r)[1])
        for own, other in zip(printed, table, strict=True):
            assert abs(own.midpoint - other.midpoint) < Fraction(1, 2**bits)


@given(rank_pair_cases(12), bit_counts)
def test_printed_sums_of_a_covariance_against_arb_and_the_tuned_table(case, bits):
    n, r, s = case
    printed = _printed_sums.covariances(n, [r, s], bits)[r, s]
    assert_holds(printed, lambda: oracles.covariance("weibull", n, r, s))
    tuned = _differences.covariances(n, [r, s], 200)[r, s]
    assert abs(printed.midpoint - tuned.midpoint) < Fraction(1, 2**bits)
