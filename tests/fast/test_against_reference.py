"""Each float64 function keeps its stated bound against reference."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from exactwls import fast
from exactwls.testing import rank_cases, rank_pair_cases

from accuracy import blue_errors, covariance_errors, joint_mgf_error, mgf_error, moment_errors
from strategies import DISTINCT_FAMILIES, families, joint_mgf_cases, mgf_cases, rank_subsets


@given(families, rank_cases(10**7))
def test_moments(family, case):
    n, r = case
    assert np.max(moment_errors(family, n, [r])) <= 4


@pytest.mark.parametrize("family", DISTINCT_FAMILIES)
@pytest.mark.parametrize("n", [1, 2, 3, 31, 32, 33, 64, 150, 151, 1000])
def test_moments_of_every_rank(family, n):
    assert np.max(moment_errors(family, n)) <= 4


@pytest.mark.parametrize(("n", "step"), [(5000, 1), (10**5, 9), (10**7, 1), (10**7, 700)])
def test_the_gumbel_mean_where_it_crosses_zero(n, step):
    crossing = round(n * (1 - np.exp(-1)))
    ranks = range(crossing - 60 * step, crossing + 60 * step, step)
    assert np.max(moment_errors("weibull", n, ranks)) <= 4


def test_variances_keep_a_margin_for_the_inputs_that_no_sweep_reaches():
    """The plain trapezoid rule puts the first four 3.3 to 4 eps off, and low ranks are worst."""
    hard = [(123457, 15266), (10**7, 477090), (10**6, 976), (192, 6)]
    for n, r in hard + [(n, r) for n in range(1009, 10**7, 99991) for r in (1, 2, 3, 6)]:
        assert np.max(moment_errors("weibull", n, [r])) <= 2.5


@pytest.mark.parametrize("family", DISTINCT_FAMILIES)
def test_a_rank_has_the_same_bits_alone_and_among_others(family):
    whole = fast.moments(family, 20_000)
    for r in (1, 6, 40, 700, 9000, 19_990, 20_000):
        alone = fast.moments(family, 20_000, r)
        assert (alone.mean, alone.variance) == (whole.mean[r - 1], whole.variance[r - 1])


@given(families, rank_pair_cases(1000))
def test_covariance(family, case):
    n, r, s = case
    assert covariance_errors(family, n, [s, r]).max() <= 1e-14


@pytest.mark.parametrize("family", DISTINCT_FAMILIES)
@pytest.mark.parametrize("n", [1, 2, 40, 41])
def test_whole_covariance_matrix(family, n):
    assert covariance_errors(family, n).max() <= 1e-14


@given(families, rank_subsets(100, 8))
@example("weibull", (99, [56, 57, 58]))
@example("weibull", (100, [51, 52, 53]))
@example("weibull", (100, range(1, 101)))
@example("logistic", (99, range(1, 100)))
@example("logistic", (5, [3, 4]))
def test_blue(family, case):
    assert max(errors.max() for errors in blue_errors(family, *case)) <= 1e-12


@given(mgf_cases(10**7, 25, ["1/2"]))
def test_mgf(case):
    assert mgf_error(*case) <= 1e-12


@given(joint_mgf_cases(300, 25, ["1/2"]))
def test_joint_mgf(case):
    assert joint_mgf_error(*case) <= 1e-12


@given(families, st.integers(1, 600))
@example("weibull", 2000)
def test_covariance_is_symmetric_and_positive_definite(family, n):
    matrix = fast.covariance(family, n)
    assert np.array_equal(matrix, matrix.T)
    assert np.all(np.diag(np.linalg.cholesky(matrix)) > 0)


@pytest.mark.parametrize("family", DISTINCT_FAMILIES)
def test_no_floating_point_trouble_even_when_the_caller_traps_it(family):
    with np.errstate(all="raise"):
        found = fast.moments(family, 100_000)
        fast.blue(family, 300)
        fast.joint_mgf(family, 50, 1, 50, 0.25, 0.25)
    assert np.all(np.diff(found.mean) > 0)
    assert np.array_equal(found.weight, 1 / found.variance)


def test_blue_is_exactly_zero_where_symmetry_says_so():
    found = fast.blue("logistic", 7)
    assert found.scale[3] == found.covariance[0, 1] == 0
    assert fast.blue("logistic", 7, [6, 4]).location.tolist() == [0, 1]
