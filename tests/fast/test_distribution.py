"""The float64 law of an order statistic: its stated bounds, and its arrays."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import stats

from exactwls import ArgumentError, ArgumentTypeError, LimitError, fast, reference
from exactwls.testing import rank_cases

from accuracy import EPS, law_errors, position_errors, quantile_error
from strategies import families, levels, positive_families, shapes

doubles = levels(300).map(float).filter(lambda p: p < 1)
often = settings(max_examples=4 * settings().max_examples)


@often
@given(rank_cases(10**7), st.just(0) | st.floats(0, 1), doubles)
@example((2, 1), 0.6345517623036425, 4.695799214942475e-09)
@example((10**7, 1), 0, 1e-300)
@example((10**7, 10**7 - 1), 0.5, 1e-300)
def test_positions(case, part, p):
    assert position_errors(case[0], min(case[0], case[1] + part), p).max() < 8


@pytest.mark.parametrize("n", [2, 7, 199, 200, 260, 10**7])
def test_median_ranks_on_both_sides_of_their_series(n):
    ranks = np.array([r for r in (1, 1.5, 2, 3, 20, 49, 51, 66, 68, 80, 99, 100, 130) if r <= n])
    assert position_errors(n, np.concatenate([ranks, n + 1 - ranks]), 0.5).max() < 3


@often
@given(families, rank_cases(10**7), doubles)
def test_quantiles_and_the_law_at_them(family, case, p):
    assert quantile_error(family, *case, p) < 8
    z = fast.quantile(family, *case, p)
    assert max(law_errors(family, *case, z)) < 1e-12


@often
@given(positive_families, rank_cases(10**5), levels(40).map(float), shapes("0.2", 1000))
def test_those_of_x(family, case, p, shape):
    if p < 1:
        assert quantile_error(family, *case, p, shape) < 8
        x = fast.quantile(family, *case, p, shape=shape)
        assert max(law_errors(family, *case, x, shape)) < 1e-12


@pytest.mark.parametrize(
    ("family", "n", "r", "z", "shape"),
    [
        ("weibull", 10**7, 1, -720, None),  # F is subnormal, and the tail is not
        ("logistic", 10**7, 10**7, 720, None),
        ("weibull", 10**7, 10**7, 6.58, None),
        ("gumbel_max", 10**7, 1, -6.58, None),
        ("weibull", 3, 1, 1e-200, 2),  # the density of Z underflows, and that of x does not
        ("loglogistic", 3, 3, 1e150, 1),
    ],
)
def test_tails_at_the_edge_of_the_doubles(family, n, r, z, shape):
    assert max(law_errors(family, n, r, z, shape)) < 1e-12


@pytest.mark.parametrize("family", ["weibull", "logistic", "gumbel_max"])
def test_beyond_the_doubles_a_tail_is_zero_without_a_warning(family):
    far, ranks = np.array([-1e308, -800, 800, 1e308]), [[1], [2], [3]]
    with np.errstate(all="raise"):
        assert fast.cdf(family, 3, ranks, far).tolist() == [[0, 0, 1, 1]] * 3
        assert fast.survival(family, 3, ranks, far).tolist() == [[1, 1, 0, 0]] * 3
        assert not fast.pdf(family, 3, ranks, far).any()


@pytest.mark.parametrize("family", ["weibull", "loglogistic"])
def test_the_ends_of_x(family):
    assert fast.pdf(family, 4, [1, 2, 3], 0, shape="0.5").tolist() == [math.inf, 6, 0]
    assert fast.cdf(family, 4, 1, [0, 1e308], shape=1000).tolist() == [0, 1]
    assert fast.survival(family, 4, 1, [0, 1e308], shape=1000).tolist() == [1, 0]
    assert fast.pdf(family, 4, 1, [5e-324, 1e308], shape=1000).tolist() == [0, 0]
    assert fast.quantile(family, 4, 1, 1e-300, shape="0.2") == 0


def test_symmetry_is_exact():
    assert fast.position(9, 5, 0.5) == fast.position(8, 4.5, 0.5) == 0.5
    assert fast.quantile("logistic", 9, 5, 0.5) == 0
    assert fast.cdf("logistic", 9, 5, 0) == fast.survival("logistic", 9, 5, 0) == 0.5


def test_against_scipys_order_statistics():
    ranks, z = np.arange(1, 13)[:, None], np.linspace(-4, 1.5, 12)
    law = stats.order_statistic(stats.make_distribution(stats.gumbel_l)(), r=ranks, n=12)
    for ours, theirs in (fast.pdf, law.pdf), (fast.cdf, law.cdf), (fast.survival, law.ccdf):
        np.testing.assert_allclose(ours("gumbel_min", 12, ranks, z), theirs(z), rtol=1e-12)
    np.testing.assert_allclose(fast.quantile("weibull", 12, ranks, 0.2), law.icdf(0.2), rtol=1e-12)


def test_arrays_broadcast_and_a_value_does_not_depend_on_its_neighbours():
    ranks, levels_ = np.arange(1, 1501), np.array([[0.05], [0.5]])
    whole = fast.position(1500, ranks, levels_)
    assert whole.shape == (2, 1500)
    for row, column in (0, 0), (0, 700), (1, 2), (1, 700), (1, 1499):
        alone = fast.position(1500, column + 1, levels_[row, 0])
        assert (type(alone), alone) == (float, whole[row, column])
    for same in range(1, 4), iter([1, 2, 3]), (1, 2.0, "3"), np.array([1, 2, 3], np.uint8):
        assert fast.position(1500, same, "1/2").tolist() == whole[1, :3].tolist()
    assert fast.cdf("weibull", 3, [], 0).shape == (0,)


def test_a_probability_in_text_keeps_its_distance_from_one():
    p = 1 - Fraction(1, 10**40)
    expected = reference.quantile("logistic", 5, 2, p)
    assert fast.quantile("logistic", 5, 2, [p])[0] == pytest.approx(float(expected), rel=8 * EPS)


@pytest.mark.parametrize(
    ("r", "z", "error", "message"),
    [
        ([1, 4], 0, ArgumentError, "r must be an integer from 1 to 3"),
        (np.array([1.0, 2.0]), 0, ArgumentTypeError, "r must be an integer"),
        ([1, 2.5, 3], 0, ArgumentTypeError, "r must be an integer"),
        ([True, 2], 0, ArgumentTypeError, "r must be an integer"),
        ([1, 10**30], 0, ArgumentError, "r must be an integer from 1 to 3"),
        (range(1, 10**12), 0, ArgumentError, "r must be an integer from 1 to 3"),
        (1, [0, math.nan, 1], ArgumentError, "z must be a finite real"),
        (1, np.array([0, math.inf]), ArgumentError, "z must be a finite real"),
        (1, np.array([1j]), ArgumentTypeError, "z must be a finite real"),
        (1, [[0, 1], [2]], ArgumentTypeError, "z must be a finite real"),
        (1, np.ma.array([0, 1], mask=[0, 1]), ArgumentError, "z must hold no masked"),
        (1, "1e400", LimitError, "range of float64"),
        ([1, 2], [0, 1, 2], ArgumentError, r"broadcast together; got \(2,\) and \(3,\)"),
    ],
)
def test_bad_arrays(r, z, error, message):
    with pytest.raises(error, match=message):
        fast.cdf("weibull", 3, r, z)
