import math
import subprocess
import sys
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import find, given

from exactwls import ArgumentError, ArgumentTypeError, DomainError, fast, reference
from exactwls.testing import assert_accurate, rank_cases, rank_pair_cases


def logistic_mean(n, r):
    return sum(Fraction(1, k) for k in range(1, r)) - sum(
        Fraction(1, k) for k in range(1, n - r + 1)
    )


def test_a_function_is_called_at_every_point():
    report = assert_accurate(logistic_mean, "logistic", range(1, 9), column="mean", atol=0)
    assert report.checked == 36
    assert_accurate(lambda n, r: float(logistic_mean(n, r)), "logistic", 30, column="mean")


def test_a_failure_gives_the_worst_input_result_reference_and_error():
    def flawed(n, r):
        return float(logistic_mean(n, r)) + {(3, 3): 2**-40, (2, 2): 2**-50}.get((n, r), 0)

    with pytest.raises(AssertionError) as failure:
        assert_accurate(flawed, "logistic", [2, 3], column="mean", ulps=2)
    lines = str(failure.value).partition("worst first:\n")[2].splitlines()
    assert lines[0].startswith("  mean at n=3, r=3: 4.1e+03 ULPs")
    assert lines[1].split() == ["found", repr(1.5 + 2**-40)]
    assert lines[2].split() == ["expected", "1.5000000000000000"]


def test_arrays_follow_the_order_of_the_ranks():
    ranks = [7, 2, 5]
    arrays = {
        "weight": fast.moments("weibull", 9, ranks).weight,
        "scale": fast.blue("weibull", 9, ranks).scale,
        "covariance": fast.covariance("weibull", 9, ranks),
    }
    for column, array in arrays.items():
        assert_accurate(array, "weibull", 9, ranks, column=column, rtol=1e-12)
        with pytest.raises(AssertionError):
            assert_accurate(array, "weibull", 9, sorted(ranks), column=column, rtol=1e-12)


def test_both_triangles_of_a_matrix_are_judged():
    matrix = fast.covariance("logistic", 3)
    assert_accurate(matrix[np.triu_indices(3)], "logistic", 3, column="covariance", rtol=1e-14)
    matrix[2, 0] = 0.5
    with pytest.raises(AssertionError, match="n=3, r=3, s=1"):
        assert_accurate(matrix, "logistic", 3, column="covariance", rtol=1e-14)


def test_grids():
    def least(n, r, t):
        return math.gamma(1 + t) / n**t

    assert_accurate(least, "weibull", [1, 7], [1], column="mgf", t=[-0.5, 0.1, 3], ulps=16)

    def joint(*point):
        return fast.joint_mgf("logistic", *point)

    assert_accurate(joint, "logistic", 4, [3, 1], column="joint_mgf", t1=0.5, t2=0.25, rtol=1e-12)


def test_high_precision_values_are_taken_exactly():
    matrix = reference.covariance("weibull", 3, digits=40)
    assert_accurate(matrix, "weibull", 3, column="covariance", rtol="1e-40")
    with pytest.raises(AssertionError):
        assert_accurate(matrix, "weibull", 3, column="covariance", rtol="1e-50")
    assert_accurate(["-1.270", "0.116"], "weibull", 2, column="mean")


@pytest.mark.parametrize("value", [math.nan, np.float32("inf"), mpmath.nan, None, np.ma.masked])
def test_what_is_not_finite_is_wrong(value):
    with pytest.raises(AssertionError, match="1 wrong of 1"):
        assert_accurate(lambda n, r: value, "logistic", 1, column="mean", atol=1)


def test_misuse_is_an_error_and_not_a_failure():
    with pytest.raises(ArgumentError, match="must hold 3 values"):
        assert_accurate([1.0], "weibull", 3, column="mean")
    with pytest.raises(ArgumentError, match="at least one"):
        assert_accurate([], "weibull", [], column="mean")
    with pytest.raises(ArgumentTypeError, match="one real number"):
        assert_accurate(lambda n, r: (1.0, 2.0), "weibull", 3, column="mean")
    with pytest.raises(DomainError):
        assert_accurate(lambda *_: 1 / 0, "weibull", 1, column="mgf", t=-1)


def test_the_function_s_own_error_names_the_input():
    with pytest.raises(ZeroDivisionError, match="n=3, r=2"):
        assert_accurate(lambda n, r: 1 / (r - 2), "weibull", 3, column="mean")


def test_only_the_strategies_need_hypothesis():
    program = (
        "import sys; sys.modules['hypothesis'] = None\n"
        "from exactwls.testing import *\n"
        "print(assert_accurate([0.0], 'logistic', 1, column='mean').checked); rank_cases()"
    )
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.stdout == "1\n"
    assert "pip install hypothesis" in result.stderr


@given(rank_cases(500, min_n=3), rank_pair_cases(500))
def test_the_strategies_stay_in_range(case, pair):
    assert 1 <= case[1] <= case[0]
    assert 3 <= case[0] <= 500
    assert 1 <= pair[1] < pair[2] <= pair[0] <= 500


def test_the_strategies_reach_the_top_rank_of_a_large_sample():
    n, r = find(rank_cases(10**6), lambda case: case[0] > 1000 and case[0] == case[1])
    assert r == n > 1000
