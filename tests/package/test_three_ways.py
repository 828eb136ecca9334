"""symbolic against reference against fast, and each against identities that none is built on."""

import math
from fractions import Fraction
from functools import cache

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactwls import fast, reference, symbolic
from exactwls.testing import rank_cases, rank_pair_cases

from oracles import LAW, assert_digits, exact
from strategies import digit_counts, families, mgf_cases, rank_subsets

SYMBOLIC_DIGITS = 110


@cache
def dilogarithm(term):
    """A BLUE coefficient repeats each one hundreds of times, and evalf would sum it anew."""
    return term.evalf(2 * SYMBOLIC_DIGITS)


def value(x):
    """A result of any layer as a Fraction."""
    if isinstance(x, sympy.Expr):
        x = x.xreplace({term: dilogarithm(term) for term in x.atoms(sympy.polylog)})
        return exact(mpmath.mp.make_mpf(x.evalf(SYMBOLIC_DIGITS, maxn=2000)._mpf_)) if x != 0 else 0
    return exact(x)


def values(xs):
    return [value(x) for x in (np.ravel(xs) if isinstance(xs, np.ndarray) else xs)]


def assert_agree(closed, precise, digits, rough=None, tolerance=None):
    closed = values(closed)
    for found, expected in zip(precise, closed, strict=True):
        assert_digits(found, expected, digits)
    if rough is not None:
        np.testing.assert_allclose(np.ravel(rough), np.array(closed, dtype=float), **tolerance)


@given(families, rank_cases(40), digit_counts)
def test_moments(family, case, digits):
    n, r = case
    closed, rough = symbolic.moments(family, n, [r]), fast.moments(family, n, [r])
    precise = reference.moments(family, n, [r], digits=digits)
    assert_agree(closed.mean, precise.mean, digits, rough.mean, {"rtol": 1e-15, "atol": 1e-15})
    assert_agree(closed.variance, precise.variance, digits, rough.variance, {"rtol": 1e-15})
    assert_agree(closed.weight, precise.weight, digits, rough.weight, {"rtol": 2e-15})


@given(families, rank_cases(12), st.integers(0, 4), digit_counts)
def test_raw_moment(family, case, order, digits):
    precise = reference.raw_moment(family, *case, order, digits=digits)
    assert_agree([symbolic.raw_moment(family, *case, order)], [precise], digits)


@given(mgf_cases(20, 12, ["1/2"]), digit_counts)
def test_mgf(case, digits):
    precise = reference.mgf(*case, digits=digits)
    assert_agree([symbolic.mgf(*case)], [precise], digits, fast.mgf(*case), {"rtol": 1e-12})


@given(families, rank_pair_cases(8), digit_counts)
def test_covariance(family, case, digits):
    n, *ranks = case
    closed, rough = symbolic.covariance(family, n, ranks), fast.covariance(family, n, ranks)
    precise = reference.covariance(family, n, ranks, digits=digits)
    assert_agree(closed, precise, digits, rough, {"rtol": 1e-14})


@given(families, rank_subsets(4, 3), st.integers(1, 40))
def test_blue(family, case, digits):
    results = symbolic.blue(family, *case), reference.blue(family, *case, digits=digits)
    for field in ("location", "scale", "covariance"):
        rough = getattr(fast.blue(family, *case), field)
        closed, precise = (getattr(result, field) for result in results)
        assert_agree(closed, precise, digits, rough, {"rtol": 0, "atol": 1e-12})


# Each layer with the largest n drawn, for single ranks and for matrices, and its accuracy.
LAYERS = [(symbolic, 10, 4, 1e-100), (reference, 300, 30, 1e-48), (fast, 5000, 200, 1e-14)]
each_layer = pytest.mark.parametrize(
    ("layer", "max_n", "max_matrix_n", "tolerance"), LAYERS, ids=["symbolic", "reference", "fast"]
)


def law_moments(family):
    mean = {"gumbel_max": 1, "weibull": -1, "gumbel_min": -1}.get(family, 0) * sympy.EulerGamma
    return value(mean), value(sympy.pi**2 / (6 if LAW[family] == "gumbel" else 3))


@each_layer
@given(families, st.data())
def test_the_ranks_together_have_the_laws_moments(
    layer, max_n, max_matrix_n, tolerance, family, data
):
    mean, variance = law_moments(family)
    n, _ = data.draw(rank_cases(max_n))
    assert abs(sum(values(layer.moments(family, n).mean)) / n - mean) < tolerance
    n, _ = data.draw(rank_cases(max_matrix_n))
    assert abs(sum(values(layer.covariance(family, n))) / (n * variance) - 1) < tolerance


@each_layer
@given(families, st.data())
def test_dropping_one_observation(layer, max_n, max_matrix_n, tolerance, family, data):
    """r m(r+1, n) + (n-r) m(r, n) = n m(r, n-1), and its like for product moments."""

    def products(n, r, s):
        ranks = sorted({r, s})
        means = values(layer.moments(family, n, ranks).mean)
        return values(layer.covariance(family, n, ranks))[len(ranks) - 1] + means[0] * means[-1]

    def mean(n, r):
        return value(layer.moments(family, n, [r]).mean[0])

    n, r = data.draw(rank_cases(max_n))
    mixed = r * mean(n + 1, r + 1) + (n + 1 - r) * mean(n + 1, r)
    assert abs(mixed / (n + 1) - mean(n, r)) < tolerance
    n, r, s = data.draw(rank_pair_cases(max_matrix_n))
    mixed = (
        r * products(n + 1, r + 1, s + 1)
        + (s - r) * products(n + 1, r, s + 1)
        + (n + 1 - s) * products(n + 1, r, s)
    )
    assert abs(mixed / (n + 1) - products(n, r, s)) < tolerance * (1 + math.log(n)) ** 2


@each_layer
@given(families, st.data())
def test_blue_is_unbiased(layer, max_n, max_matrix_n, tolerance, family, data):
    n, ranks = data.draw(rank_subsets(max_matrix_n, 3))
    found, means = layer.blue(family, n, ranks), values(layer.moments(family, n, ranks).mean)
    for coefficients, expected in ((found.location, (1, 0)), (found.scale, (0, 1))):
        terms = values(coefficients)
        totals = sum(terms), sum(a * b for a, b in zip(terms, means, strict=True))
        for total, wanted in zip(totals, expected, strict=True):
            assert abs(total - wanted) < 100 * tolerance * max(map(abs, terms))


@pytest.mark.parametrize("layer", [symbolic, reference, fast])
@given(families, rank_cases(20))
def test_every_mgf_is_one_at_zero(layer, family, case):
    assert value(layer.mgf(family, *case, 0)) == 1


@given(families, rank_pair_cases(50))
def test_the_joint_mgf_has_the_covariance_as_its_mixed_derivative(family, case):
    n, r, s = case
    h = Fraction(1, 10**20)
    joint = exact(reference.joint_mgf(family, n, r, s, h, h, digits=70))
    apart = math.prod(exact(reference.mgf(family, n, k, h, digits=70)) for k in (r, s))
    assert_digits((joint - apart) / h**2, reference.covariance(family, n, [r, s])[0, 1], 18)
