"""The digits promised, against Arb by other routes, with the edges of each domain favoured."""

from fractions import Fraction

import pytest
from flint import acb_mat
from hypothesis import example, given
from hypothesis import strategies as st

from exactwls import reference
from exactwls.testing import rank_cases, rank_pair_cases

import oracles
from oracles import assert_digits, settled
from strategies import (
    DISTINCT_FAMILIES,
    digit_counts,
    families,
    joint_mgf_cases,
    mgf_cases,
    rank_subsets,
)

EDGES = ["1/100", "1e-12", "1/2"]


@given(families, rank_cases(1000), digit_counts)
@example("weibull", (1000, 632), 1000)
@example("loglogistic", (1001, 502), 1000)
@example("gumbel_max", (5000, 4500), 50)
def test_moments(family, case, digits):
    n, r = case
    found = reference.moments(family, n, [r], digits=digits)
    mean, variance = settled(lambda: oracles.mean_and_variance(family, n, r), digits)
    assert_digits(found.mean[0], mean, digits)
    assert_digits(found.variance[0], variance, digits)
    assert_digits(found.weight[0], 1 / oracles.exact(variance), digits)


@pytest.mark.parametrize("family", DISTINCT_FAMILIES)
def test_every_rank_at_once(family):
    found = reference.moments(family, 120, digits=40)
    for r, mean, variance in zip(found.ranks, found.mean, found.variance, strict=True):
        expected = settled(lambda r=r: oracles.mean_and_variance(family, 120, r), 40)
        assert_digits(mean, expected[0], 40)
        assert_digits(variance, expected[1], 40)


@pytest.mark.parametrize(
    ("n", "r"), [(10**7, 1), (10**7, 500), (10**7, 6_321_206), (10**7, 10**7), (5001, 5000)]
)
def test_gumbel_moments_past_the_sums(n, r):
    found = reference.moments("weibull", n, [r], digits=30)
    mean = settled(lambda: oracles.gumbel_by_quadrature(n, r, lambda z: z), 30)
    variance = settled(lambda: oracles.gumbel_by_quadrature(n, r, lambda z: (z - mean) ** 2), 30)
    assert found.bound == "proved"
    assert_digits(found.mean[0], mean, 30)
    assert_digits(found.variance[0], variance, 30)


@given(rank_cases(10**7), digit_counts)
def test_logistic_moments_at_any_size(case, digits):
    n, r = case
    found = reference.moments("logistic", n, r, digits=digits)
    mean, variance = settled(lambda: oracles.mean_and_variance("logistic", n, r), digits)
    assert_digits(found.mean[0], mean, digits)
    assert_digits(found.variance[0], variance, digits)


@given(families, rank_cases(1000), st.integers(0, 8), digit_counts)
@example("logistic", (7, 4), 3, 30)
def test_raw_moment(family, case, order, digits):
    expected = settled(lambda: oracles.raw_moment(family, *case, order), digits)
    assert_digits(reference.raw_moment(family, *case, order, digits=digits), expected, digits)


@given(mgf_cases(1000, 2000, EDGES), digit_counts)
@example(("weibull", 10, 7, -3), 40)
@example(("weibull", 10, 7, Fraction(-3) + Fraction(1, 10**30)), 40)
@example(("gumbel_max", 400, 2, 398), 30)
@example(("weibull", 400, 400, 10**7), 30)
@example(("weibull", 1000, 1000, Fraction(-1999, 2)), 400)
@example(("weibull", 10**7, 3, Fraction(-5, 2)), 30)
@example(("logistic", 10**7, 1, Fraction(10**9 - 1, 100)), 30)
def test_mgf(case, digits):
    expected = settled(lambda: oracles.mgf(*case), digits + 10)
    assert_digits(reference.mgf(*case, digits=digits), expected, digits)


@given(joint_mgf_cases(30, 40, EDGES), digit_counts)
@example(("loglogistic", 15, 14, 15, "0.7", "0.45"), 50)
@example(("loglogistic", 100, 50, 51, "-20.5", "10.25"), 50)
@example(("loglogistic", 100, 1, 100, "0.5", "0.5"), 120)
@example(("loglogistic", 200, 199, 200, "1.5", "0.49"), 50)
@example(("loglogistic", 200, 100, 150, -70, 3), 50)
@example(("weibull", 6, 2, 5, 2, 3), 30)
@example(("weibull", 200, 199, 200, 50, 50), 50)
@example(("weibull", 200, 199, 200, -100, "-99.5"), 30)
def test_joint_mgf(case, digits):
    expected = settled(lambda: oracles.joint_mgf(*case), digits + 15)
    assert_digits(reference.joint_mgf(*case, digits=digits), expected, digits)


@given(families, rank_pair_cases(60), digit_counts)
@example("weibull", (2000, 3, 40), 30)
@example("gumbel_max", (1000, 990, 1000), 30)
@example("logistic", (1000, 1, 1000), 20)
@example("logistic", (2000, 1000, 1001), 30)
def test_covariance(family, case, digits):
    n, r, s = case
    found = reference.covariance(family, n, [s, r], digits=digits)
    expected = settled(lambda: oracles.covariance_matrix(family, n, [s, r]).entries(), digits)
    for value, entry in zip(found, expected, strict=True):
        assert_digits(value, entry, digits)


@given(families, rank_subsets(16, 4), st.integers(1, 40))
@example("logistic", (5, [1, 2, 3, 4, 5]), 30)
@example("logistic", (5, [3, 4]), 30)
@example("logistic", (7, [2, 4, 6]), 30)
def test_blue(family, case, digits):
    n, ranks = case

    def oracle():
        means = [oracles.raw_moment(family, n, r, 1) for r in ranks]
        coefficients, errors = oracles.blue(means, oracles.covariance_matrix(family, n, ranks))
        values = coefficients.entries() + errors.entries()
        return [0 * x if abs(x) < 2.0**-100 else x for x in values]

    found = reference.blue(family, n, ranks, digits=digits)
    values = [*found.location, *found.scale, *found.covariance]
    for value, expected in zip(values, settled(oracle, max(digits, 30) + 5), strict=True):
        assert_digits(value, expected, digits)


@pytest.mark.parametrize(("family", "n"), [("weibull", 1), ("weibull", 10), ("logistic", 5)])
def test_determinant_and_condition_number(family, n):
    def oracle():
        matrix = oracles.covariance_matrix(family, n, range(1, n + 1))
        eigenvalues = sorted(value.real for value in acb_mat(matrix).eig())
        return [matrix.det(), eigenvalues[-1] / eigenvalues[0]]

    determinant, condition = settled(oracle, 50)
    assert_digits(reference.determinant(family, n, digits=40), determinant, 40)
    assert_digits(reference.condition_number(family, n, digits=40), condition, 40)
