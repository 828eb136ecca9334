"""The order statistics of x itself, at a given shape, in the three layers."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import stats

from exactwls import ArgumentError, DomainError, LimitError, fast, reference, symbolic
from exactwls.testing import rank_cases, rank_pair_cases

import oracles
from accuracy import x_covariance_errors, x_moment_errors
from oracles import assert_digits, exact, settled
from strategies import digit_counts, positive_families, rank_subsets, shapes, with_finite_means

each_layer = pytest.mark.parametrize("layer", [symbolic, reference, fast])
each_family = pytest.mark.parametrize("family", ["weibull", "loglogistic"])


def is_finite(family, n, r, power):
    return family == "weibull" or power < n + 1 - r


def value(x):
    """A finite result of any layer as a Fraction."""
    if isinstance(x, sympy.Expr):
        x = mpmath.mp.make_mpf(x.evalf(70, maxn=2000)._mpf_)
    return exact(x)


def oracle_covariance(family, shape, n, r, s):
    t = 1 / shape
    product = (
        oracles.joint_mgf(family, n, r, s, t, t) if r < s else oracles.mgf(family, n, r, 2 * t)
    )
    return product - oracles.mgf(family, n, r, t) * oracles.mgf(family, n, s, t)


@given(positive_families, shapes("0.01", 10**6), rank_cases(1000), digit_counts)
@example("weibull", Fraction(2), (35, 35), 30)
@example("weibull", Fraction(50), (3000, 1900), 30)
@example("loglogistic", Fraction(10**6), (10**7, 5 * 10**6), 30)
def test_reference_moments_against_arb(family, shape, case, digits):
    n, r = case
    found = reference.moments(family, n, [r], shape=shape, digits=digits)
    if is_finite(family, n, r, 1 / shape):
        mean = settled(lambda: oracles.mgf(family, n, r, 1 / shape), digits + 10)
        assert_digits(found.mean[0], mean, digits)
    else:
        assert found.mean[0] == mpmath.inf
    if is_finite(family, n, r, 2 / shape):
        variance = settled(lambda: oracle_covariance(family, shape, n, r, r), digits + 25)
        assert_digits(found.variance[0], variance, digits)
        assert_digits(found.weight[0], 1 / exact(variance), digits)
    else:
        assert (found.variance[0], found.weight[0]) == (mpmath.inf, 0)


@given(positive_families, shapes("0.1", 1000), rank_subsets(24, 5), st.integers(1, 40))
@example("loglogistic", Fraction(3, 2), (12, range(1, 13)), 20)
def test_reference_covariance_against_arb(family, shape, case, digits):
    n, ranks = with_finite_means(family, shape, *case)
    found = reference.covariance(family, n, ranks, shape=shape, digits=digits)
    for index in (1, len(ranks) - 1):
        r, s = sorted((ranks[0], ranks[index]))
        if is_finite(family, n, r, 2 / shape):
            expected = settled(lambda r=r, s=s: oracle_covariance(family, shape, n, r, s), 55)
            assert_digits(found[0, index], expected, digits)
        else:
            assert found[0, index] == mpmath.inf


@given(positive_families, shapes("0.2", 50), rank_cases(12), st.integers(0, 8), st.integers(1, 60))
def test_symbolic_moments_against_reference(family, shape, case, order, digits):
    n, r = case
    closed = symbolic.moments(family, n, [r], shape=shape)
    precise = reference.moments(family, n, [r], shape=shape, digits=digits)
    for found, expected in [
        (precise.mean[0], closed.mean[0]),
        (precise.variance[0], closed.variance[0]),
        (
            reference.raw_moment(family, n, r, order, shape=shape, digits=digits),
            symbolic.raw_moment(family, n, r, order, shape=shape),
        ),
    ]:
        assert (found == mpmath.inf) == (expected is sympy.oo)
        if expected is not sympy.oo:
            assert_digits(found, value(expected), digits)


@given(positive_families, shapes("0.2", 50), rank_pair_cases(7), st.integers(1, 60))
@example("loglogistic", Fraction(2), (9, 3, 7), 60)
@example("loglogistic", Fraction(1), (9, 3, 7), 60)
@example("weibull", Fraction(1, 2), (9, 3, 7), 60)
def test_symbolic_covariance_against_reference(family, shape, case, digits):
    n, ranks = with_finite_means(family, shape, case[0], case[1:])
    closed = symbolic.covariance(family, n, ranks, shape=shape)
    precise = reference.covariance(family, n, ranks, shape=shape, digits=digits)
    assert not closed.has(sympy.Float)
    for found, expected in zip(precise, closed, strict=True):
        assert (found == mpmath.inf) == (expected is sympy.oo)
        if expected is not sympy.oo:
            assert_digits(found, value(expected), digits)


@given(positive_families, shapes("0.2", 1000), rank_cases(10**7))
def test_fast_moments(family, shape, case):
    assert x_moment_errors(family, shape, case[0], case[1:]).max() <= 1e-12


@each_family
@pytest.mark.parametrize(("shape", "n"), [("0.25", 300), (2, 35), (50, 2000)])
def test_fast_moments_of_every_rank(family, shape, n):
    assert x_moment_errors(family, shape, n).max() <= 1e-12


@given(positive_families, shapes("0.2", 1000), rank_pair_cases(10**7) | rank_pair_cases(200))
@example("weibull", Fraction(50), (10**4, 1, 10**4))
@example("loglogistic", Fraction(1, 4), (10**4, 6001, 6002))
def test_fast_covariance(family, shape, case):
    n, ranks = with_finite_means(family, shape, case[0], case[:0:-1])
    assert x_covariance_errors(family, shape, n, ranks).max() <= 1e-12


@each_family
@pytest.mark.parametrize("shape", ["1/5", "2/9", "1/4", "997/3000", 2, 1000])
def test_fast_covariance_at_the_corners_of_its_limits(family, shape):
    for n in 20, 1_772_476, 10**7:
        ranks = [1, 2, 3, n - 11] if n > 20 else [1, 2, 9]
        assert x_covariance_errors(family, shape, n, ranks).max() <= 1e-12


@each_family
@pytest.mark.parametrize("shape", ["1.25", 50])
def test_fast_whole_matrix(family, shape):
    with np.errstate(all="raise"):
        assert x_covariance_errors(family, shape, 20).max() <= 1e-12


@each_layer
@pytest.mark.parametrize(("family", "law"), [("weibull", stats.weibull_min), ("fisk", stats.fisk)])
def test_the_ranks_together_have_the_laws_moments(layer, family, law):
    mean, variance = law(3.5).stats()
    means = [float(value(x)) for x in layer.moments(family, 6, shape=3.5).mean]
    entries = layer.covariance(family, 6, shape=3.5)
    total = sum(value(entries[i, j]) for i in range(6) for j in range(6))
    assert (np.mean(means), float(total / 6)) == pytest.approx((mean, variance), rel=1e-13)


@pytest.mark.parametrize(("layer", "digits"), [(symbolic, 28), (reference, 28), (fast, 12)])
def test_independent_spot_values(shared_rows, layer, digits):
    rows = shared_rows("values/data_scale.csv")
    rows = [row for row in rows if layer is not symbolic or int(row["n"]) <= 20]
    assert {row["quantity"] for row in rows} == {"mean", "variance", "covariance"}
    for row in rows:
        family, shape, n, r = row["family"], row["shape"], int(row["n"]), int(row["r"])
        if row["s"]:
            found = layer.covariance(family, n, [r, int(row["s"])], shape=shape)[0, 1]
        else:
            found = getattr(layer.moments(family, n, r, shape=shape), row["quantity"])[0]
        assert_digits(value(found), Fraction(row["value"]), digits)


@each_layer
def test_infinite_moments_stand_beside_the_finite(layer):
    found = layer.moments("loglogistic", 4, shape=1)
    assert [float(x) for x in found.mean] == pytest.approx([1 / 3, 1, 3, math.inf])
    assert [float(x) for x in found.variance] == pytest.approx([2 / 9, 2, math.inf, math.inf])
    assert [float(x) for x in found.weight] == pytest.approx([9 / 2, 1 / 2, 0, 0])
    matrix = layer.covariance("loglogistic", 5, [4, 3, 2], shape="0.6")
    infinite = [[float(matrix[i, j]) == math.inf for j in range(3)] for i in range(3)]
    assert infinite == [[True, True, False], [True, True, False], [False] * 3]


@each_layer
def test_an_undefined_covariance_is_refused(layer):
    with pytest.raises(DomainError, match=r"not defined at rank 5, .* choose ranks up to 3"):
        layer.covariance("loglogistic", 5, shape="1/2")
    with pytest.raises(DomainError, match="no rank has a finite mean"):
        layer.covariance("loglogistic", 2, [1], shape="1/2")


@each_layer
def test_a_result_says_which_variable_it_holds(layer):
    found, standard = layer.moments("weibull", 3, shape="2.5"), layer.moments("weibull", 3)
    assert (found.shape, standard.shape) == (Fraction(5, 2), None)
    assert found.variable == "x itself, weibull with shape 2.5 and scale 1"
    assert standard.variable.startswith("Z = shape * log(x/scale)")
    assert "shape 1/3 " in layer.moments("weibull", 1, shape="1/3").variable
    assert pickle.loads(pickle.dumps(found)) == found != standard


@each_layer
@pytest.mark.parametrize("function", ["moments", "covariance"])
@pytest.mark.parametrize(
    ("family", "options", "error", "message"),
    [
        ("logistic", {"shape": 2}, ArgumentError, "shape is only for weibull and loglogistic"),
        ("weibull", {"shape": 0}, ArgumentError, "shape must be positive; got 0"),
        ("weibull", {"shape": -1}, ArgumentError, "shape must be positive"),
        ("weibull", {"shape": math.nan}, ArgumentError, "shape must be a finite real"),
        ("weibull", {"shape": True}, TypeError, "shape must be a finite real"),
        ("weibull", {"shape": "0.001"}, LimitError, "shape must be from"),
        ("weibull", {"shape": 10**7}, LimitError, "shape must be from"),
        ("weibull", {"shape": 2, "removals": [1, 0]}, LimitError, "shape cannot go with removals"),
    ],
)
def test_bad_shapes(layer, function, family, options, error, message):
    with pytest.raises(error, match=message):
        getattr(layer, function)(family, 3, **options)


def test_fast_refuses_a_variance_that_could_overflow():
    with pytest.raises(LimitError, match="2/shape must not be within"):
        fast.moments("loglogistic", 3, shape=2 + Fraction(1, 10**400))


def test_symbols_for_n_and_r():
    n, r = sympy.symbols("n r", positive=True, integer=True)
    mean = symbolic.moments("loglogistic", n, r, shape=1).mean[0]
    assert sympy.cancel(sympy.gammasimp(mean) * (n - r)) == r
    assert symbolic.raw_moment("loglogistic", n, n, 2, shape=2) is sympy.oo
